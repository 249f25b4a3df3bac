"""Apply `origin_type` and `origin_source` decisions, splitting any ItemDef that others share.

A source given by a pattern reaches only the origins that can have it. One given by name is applied
even if the specification's table lacks the pair, and then asked about.
"""

from dataclasses import replace

from migrate.catalogue.origins import kinds_of, match_types, source_suits
from migrate.catalogue.properties import INHERITED_ORIGIN, ORIGIN
from migrate.decisions.effects import listed_values
from migrate.decisions.row import Row
from migrate.decisions.values import NONE, parts
from migrate.document.define import Define
from migrate.document.views import Variable
from migrate.facts import Facts, Which
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import assumed, decided
from migrate.rules.study import Study
from migrate.standards import origins
from migrate.standards.origins import OriginKind


class SourceOfADecidedType(Facts):
    title = "An origin that you gave has the usual source"
    says = "The source is the usual one for the type that you gave."


class PairIsNotAllowed(Facts):
    title = "An origin that you gave is not allowed"
    says = (
        "By your decision, {thing} has the origin {type} with the source {shown_source}. "
        "Define-XML does not allow that for {family}."
    )
    advice = "It was applied as you decided. Correct the decision, or accept the pair."
    type: Which[str]
    source: str | None
    family: str

    @property
    def shown_source(self) -> str:
        return self.source or "left out"


OriginKinds = tuple[OriginKind, ...]
_HANDED_DOWN = "It had the origin of its variable, which a decision has taken off the variable."


@rule("decided-origin")
def decided_origin(define: Define, study: Study) -> Steps:
    if study.decisions.bindings.keys().isdisjoint(("origin_type", "origin_source")):
        return
    before = {variable: kinds_of(variable) for variable in define.items}
    types = study.decisions.rows_for(before, "origin_type")
    yield [
        Edit(item, INHERITED_ORIGIN, variable, replace(decided(row), reason=_HANDED_DOWN))
        for variable, row in types.items()
        if variable.origins and None in listed_values(row)
        for item in variable.values
        if not item.origins and item not in types
    ]
    yield [_retyped(variable, row, study) for variable, row in types.items()]
    if not study.in_21:
        return
    sources = study.decisions.rows_for(before, "origin_source")
    yield [
        Edit(variable, ORIGIN, _with_sources(study.family, kinds_of(variable), row), decided(row))
        for variable, row in sources.items()
    ]
    for variable, kinds in before.items():
        if (variable in types or variable in sources) and kinds_of(variable) != kinds:
            yield from _ask_about_odd_pairs(variable, study.family)


def _retyped(variable: Variable, row: Row, study: Study) -> Edit:
    grounds = decided(row)
    if None in listed_values(row):
        return Edit(variable, ORIGIN, (), grounds)
    kinds, is_source_assumed = _with_types(study.family, kinds_of(variable), parts(row.value))
    if is_source_assumed and study.in_21:
        answer = ("origin_source", "; ".join(kind.source or NONE for kind in kinds))
        usual = assumed(SourceOfADecidedType(), answer)
        reason = f"{grounds.reason} {usual.reason}"
        grounds = replace(usual, reason=reason, overrules=True, row=row)
    return Edit(variable, ORIGIN, kinds, grounds)


def _with_types(
    family: str | None, kinds: OriginKinds, words: list[str]
) -> tuple[OriginKinds, bool]:
    """The origins with the decided types, and whether a source had to be assumed for one."""
    wanted = [origins.read_kind(word) or OriginKind(word) for word in words]
    places = match_types([kind.type for kind in wanted], [kind.type for kind in kinds])
    retyped, is_assumed = [], False
    for new, place in zip(wanted, places, strict=True):
        sources = origins.sources_for(family, new.type)
        implies_source = bool(new.source and sources)
        if place is not None and kinds[place].type == new.type and not implies_source:
            retyped.append(kinds[place])
        else:
            retyped.append(OriginKind(new.type, origins.usual_source(family, new)))
            is_assumed |= len(sources) > 1 and not new.source
    untouched = [kind for index, kind in enumerate(kinds) if index not in places]
    return (*retyped, *untouched), is_assumed


def _with_sources(family: str | None, kinds: OriginKinds, row: Row) -> OriginKinds:
    """Sources go to origins in order. A single one goes to each of them that can have it."""
    given = dict(enumerate(listed_values(row)))
    if len(given) == 1:
        suited = [i for i, kind in enumerate(kinds) if source_suits(family, (kind,), row.wanted)]
        given = dict.fromkeys(suited or given, row.wanted)
    return tuple(OriginKind(kind.type, given.get(i, kind.source)) for i, kind in enumerate(kinds))


def _ask_about_odd_pairs(variable: Variable, family: str | None) -> Steps:
    for kind in kinds_of(variable):
        is_used = origins.uses_type(family, kind.type)
        if not (is_used and origins.pair_fits(family, kind.type, kind.source)):
            yield from ask(
                variable,
                PairIsNotAllowed(kind.type, kind.source, family or "SDTM"),
                same_as=("DM0004", "DD0073"),
            )
