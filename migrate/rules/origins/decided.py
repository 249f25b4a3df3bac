"""Apply `origin_type` and `origin_source` decisions, splitting any ItemDef that others share.

A source given by a wildcard reaches only the origins that can have it. One given by name is applied
even if the specification's table lacks the pair, and then asked about.
"""

from dataclasses import replace
from functools import partial

from migrate.catalogue.corrections import INHERITED_ORIGIN
from migrate.catalogue.fields import NONE, parts
from migrate.catalogue.origins import kinds_of, match_types, source_suits
from migrate.catalogue.properties import ORIGIN
from migrate.document.define import Define
from migrate.document.views import Variable
from migrate.rules.base import Ask, Edit, Steps, rule
from migrate.rules.grounds import Grounds, decided
from migrate.rules.study import Study
from migrate.standards import origins
from migrate.standards.origins import OriginKind

OriginKinds = tuple[OriginKind, ...]
_HANDED_DOWN = "It had the origin of its variable, which a decision has taken off the variable."


@rule("decided-origin")
def decided_origin(define: Define, study: Study) -> Steps:
    if not study.decisions.has("origin_type", "origin_source"):
        return
    wishes = {variable: wish for variable in define.items if (wish := _wish(variable, study))}
    changing = {v: wish for v, wish in wishes.items() if wish[0] != kinds_of(v)}
    yield [
        Edit(item, INHERITED_ORIGIN, variable, replace(grounds, reason=_HANDED_DOWN))
        for variable, (kinds, grounds) in changing.items()
        for item in (() if kinds else variable.values)
        if not item.origins and item not in wishes
    ]
    yield [Edit(v, ORIGIN, kinds, grounds) for v, (kinds, grounds) in changing.items()]
    if study.in_21:
        for variable, (kinds, _) in changing.items():
            yield from _ask_about_odd_pairs(variable, kinds, study.family)


def _wish(variable: Variable, study: Study) -> tuple[OriginKinds, Grounds] | None:
    family, kinds = study.family, kinds_of(variable)
    # An origin that is left to the value level is not filled in by a wildcard.
    takes_wildcard = bool(kinds) or not variable.values
    type_row = study.decisions.find(variable, "origin_type", lambda _: takes_wildcard)
    is_source_assumed = False
    if type_row and NONE in parts(type_row.value):
        study.decisions.find(variable, "origin_source")  # Such a row is moot, not mistaken.
        return (), decided(type_row)
    if type_row:
        kinds, is_source_assumed = _with_types(family, kinds, parts(type_row.value))
    if kinds and study.in_21:
        suits = partial(source_suits, family, kinds)
        if source_row := study.decisions.find(variable, "origin_source", suits):
            return _with_sources(family, kinds, parts(source_row.value)), decided(source_row)
    if type_row is None:
        return None
    grounds = decided(type_row)
    if is_source_assumed and study.in_21:
        answer = ("origin_source", "; ".join(kind.source or NONE for kind in kinds))
        reason = f"{grounds.reason} The source is the usual one for that type."
        grounds = replace(grounds, kind="assumed", reason=reason, answer=answer)
    return kinds, grounds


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


def _with_sources(family: str | None, kinds: OriginKinds, sources: list[str]) -> OriginKinds:
    """Sources go to origins in order. A single one goes to each of them that can have it."""
    given = dict(enumerate(sources))
    if len(sources) == 1 and source_suits(family, kinds, sources[0]):
        suited = (i for i, kind in enumerate(kinds) if source_suits(family, (kind,), sources[0]))
        given = dict.fromkeys(suited, sources[0])
    return tuple(
        OriginKind(kind.type, None if given[index] == NONE else given[index])
        if index in given
        else kind
        for index, kind in enumerate(kinds)
    )


def _ask_about_odd_pairs(variable: Variable, kinds: OriginKinds, family: str | None) -> Steps:
    for kind in kinds:
        is_used = origins.uses_type(family, kind.type)
        if not (is_used and origins.pair_fits(family, kind.type, kind.source)):
            source = f"source {kind.source}" if kind.source else "no source"
            yield Ask(
                variable,
                f"{kind.type} with {source} is outside the specification's table for "
                f"{family or 'SDTM'}. It was applied as decided; check the decision.",
            )
