"""Apply `origin_type` and `origin_source` decisions, splitting any ItemDef that others share.

A source given by a wildcard reaches only the origins that can have it. One given by name is applied
even if the specification's table lacks the pair, and then asked about.
"""

from itertools import zip_longest
from typing import NamedTuple

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.setters import origins_in_words
from migrate.document.sharing import partition
from migrate.document.views import Variable, pages
from migrate.evidence.decisions import Decision
from migrate.evidence.fields import NONE, parts
from migrate.rules.base import Ask, Edit, Reports, decided, rule
from migrate.rules.context import Context
from migrate.standards import origins
from migrate.standards.origins import Kind


class _Wish(NamedTuple):
    kinds: tuple[Kind, ...]
    row: Decision
    is_source_assumed: bool


@rule("decided-origin")
def decided_origin(define: Define, context: Context) -> Reports:
    if not context.decisions.has("origin_type", "origin_source"):
        return
    family = context.claim.family
    wishes = {v: wish for v in define.items if (wish := _wish(v, context))}
    changing = {v: wish.kinds for v, wish in wishes.items() if wish.kinds != kinds_of(v)}
    for group, kinds in partition(define, changing):
        item = group[0].item
        before = origins_in_words(item)
        _write(group[0], kinds, context)
        for variable in group:
            edit = decided(variable, "origin", before, origins_in_words(item), wishes[variable].row)
            yield _with_assumed_source(edit, kinds) if wishes[variable].is_source_assumed else edit
    for variable, wish in wishes.items():
        for kind in wish.kinds if context.in_21 and variable in changing else ():
            if not (
                origins.uses_type(family, kind.type)
                and origins.pair_fits(family, kind.type, kind.source)
            ):
                source = f"source {kind.source}" if kind.source else "no source"
                yield Ask(
                    variable,
                    f"{kind.type} with {source} is outside the specification's table for "
                    f"{family or 'SDTM'}. It was applied as decided; check the decision.",
                )


def kinds_of(variable: Variable) -> tuple[Kind, ...]:
    found = []
    for origin in variable.origins:
        kind = origins.read_kind(origin.get("Type")) or Kind(origin.get("Type", ""))
        found.append(Kind(kind.type, origin.get("Source") or kind.source))
    return tuple(found)


def source_suits(family: str | None, kinds: tuple[Kind, ...], source: str) -> bool:
    """Whether a wildcard's source reaches a variable with these origins."""
    return any(origins.pair_fits(family, k.type, None if source == NONE else source) for k in kinds)


def _wish(variable: Variable, context: Context) -> _Wish | None:
    family, kinds = context.claim.family, kinds_of(variable)
    # An origin that is left to the value level is not filled in by a wildcard.
    type_row = context.decision(
        variable, "origin_type", lambda _: bool(kinds) or not variable.values
    )
    is_assumed = False
    if type_row:
        kinds, is_assumed = _with_types(family, kinds, parts(type_row.value))
    source_row = None
    if kinds and context.in_21:
        source_row = context.decision(
            variable, "origin_source", lambda v: source_suits(family, kinds, v)
        )
    if source_row:
        kinds, is_assumed = _with_sources(family, kinds, parts(source_row.value)), False
    row = source_row or type_row
    return _Wish(kinds, row, is_assumed and context.in_21) if row else None


def _with_types(
    family: str | None, kinds: tuple[Kind, ...], words: list[str]
) -> tuple[tuple[Kind, ...], bool]:
    """The origins with the decided types, and whether a source had to be assumed for one."""
    wanted = [origins.read_kind(word) or Kind(word) for word in words]
    places = _places([kind.type for kind in wanted], [kind.type for kind in kinds])
    retyped, is_assumed = [], False
    for new, place in zip(wanted, places, strict=True):
        sources = origins.sources_for(family, new.type)
        if place is not None and kinds[place].type == new.type and not (new.source and sources):
            retyped.append(kinds[place])
        else:
            retyped.append(Kind(new.type, (new.source or sources[0]) if sources else None))
            is_assumed |= len(sources) > 1 and not new.source
    return (*retyped, *(kind for i, kind in enumerate(kinds) if i not in places)), is_assumed


def _places(wanted: list[str], present: list[str]) -> list[int | None]:
    """Which origin each wanted type goes to: one of that type, so that its pages stay with it."""
    free = dict(enumerate(present))
    places: list[int | None] = []
    for name in wanted:
        places.append(place := next((i for i in free if free[i] == name), None))
        if place is not None:
            del free[place]
    spare = iter(free)
    return [next(spare, None) if place is None else place for place in places]


def _with_sources(
    family: str | None, kinds: tuple[Kind, ...], sources: list[str]
) -> tuple[Kind, ...]:
    """Sources go to origins in order. A single one goes to each of them that can have it."""
    given: list[str | None] = list(sources)
    if len(sources) == 1 and source_suits(family, kinds, sources[0]):
        given = [
            sources[0] if source_suits(family, (kind,), sources[0]) else None for kind in kinds
        ]
    return tuple(
        kind if source is None else Kind(kind.type, None if source == NONE else source)
        for kind, source in zip_longest(kinds, given[: len(kinds)])
    )


def _write(variable: Variable, kinds: tuple[Kind, ...], context: Context) -> None:
    existing = variable.origins
    places = _places([kind.type for kind in kinds], [kind.type for kind in kinds_of(variable)])
    for kind, place in zip(kinds, places, strict=True):
        origin = edits.add(variable.item, n.ORIGIN) if place is None else existing[place]
        if len(kinds) > 1:
            edits.move(origin, variable.item)  # To the end, so that they come in the order given.
        old_word = origins.word_in_20(context.claim.family, kind, bool(pages(origin)))
        origin.set("Type", kind.type if context.in_21 else old_word or kind.type)
        edits.put(origin, "Source", kind.source if context.in_21 else None)


def _with_assumed_source(edit: Edit, kinds: tuple[Kind, ...]) -> Edit:
    answer = ("origin_source", "; ".join(kind.source or NONE for kind in kinds))
    reason = f"{edit.reason} The source is the usual one for that type."
    return edit._replace(kind="assumed", reason=reason, answer=answer)
