"""Hold a row against what it was an answer to."""

from dataclasses import replace
from typing import Any, NamedTuple

from migrate.decisions.additions import built_oid
from migrate.decisions.field import Field
from migrate.decisions.precedence import Specificity
from migrate.decisions.row import Row
from migrate.decisions.seen import SeenCell, digest, quotable
from migrate.decisions.states import States
from migrate.decisions.table import Table
from migrate.decisions.things import DefinePart
from migrate.document.locations import ANY, Kind, Location
from migrate.facts import Aside, Facts

_SAYS_IT_HAS_DATA = (("has_no_data", "No"), ("present", "Yes"))


class IsNew(Facts):
    says = "It was not there when the row was saved."


class HasDataNow(Facts):
    says = "It had no data when the row was saved, and now it has."


class WasAnotherCodelist(Facts):
    says = "{oid} was another codelist when the row was saved."
    oid: Aside[str]


class OidHasMoved(Facts):
    says = "Another {kind} had this OID when the row was saved."
    kind: str


class SaysSomethingElse(Facts):
    says = "It said {before} when the row was saved, and now says {after}."
    was: str | None
    """None if the row does not quote it."""
    now: str

    @property
    def before(self) -> str:
        return "something else" if self.was is None else _quoted(self.was)

    @property
    def after(self) -> str:
        return _quoted(self.now)


def _quoted(words: str) -> str:
    return f"'{words}'" if words else "nothing"


class Outdated(NamedTuple):
    """A row that is not applied to a thing, since that thing has changed or is new."""

    row: Row
    specificity: Specificity
    thing: DefinePart
    """Without its subject, so that the define need not be kept in memory."""
    was_there: bool
    """False for a thing that only a row would add."""
    reason: Facts
    now: SeenCell
    """What a new answer would be an answer to."""


def what_changed(
    states: States, row: Row, specificity: Specificity, thing: DefinePart, field: Field[Any]
) -> Facts | None:
    """Why a row no longer answers for a thing, or None if it does."""
    seen = row.remembered
    if seen is None or not seen.marks or (thing.subject is None and specificity.is_pattern):
        return None
    keys = states.identities.keys(thing.name)
    says_it_is_empty = row.wanted and (row.field, row.value) not in _SAYS_IT_HAS_DATA
    if says_it_is_empty and seen.empty.intersection(keys) and states.is_empty(thing) is False:
        return HasDataNow()
    if row.field == "codelist" and not states.identities.follow(_codelist(row), seen.identities):
        return WasAnotherCodelist(row.value)
    wanted = replace(row, wanted=built_oid(thing.location)) if row.builds else row
    if thing.subject is not None and field.holds(states.define, thing.subject, wanted):
        return None
    words = states.words(thing, field)
    earlier = [seen.states[key] for key in keys if key in seen.states]
    if digest(words) in earlier:
        return None
    if not earlier and not (thing.location.prefix and specificity.is_exact):
        return IsNew()
    was = seen.quote(earlier[0] if earlier else min(seen.states.values()))
    if was == quotable(words) and not earlier:
        return OidHasMoved(thing.location.prefix)
    return SaysSomethingElse(was, words)


def with_new_oids(table: Table, states: States, *, is_early: bool) -> Table:
    """Rows follow a definition that now has another OID. Standards are bound before the rest."""
    rows = (
        _followed(row, states) if (row.target.kind == Kind.STANDARD) == is_early else row
        for row in table.rows
    )
    return replace(table, rows=tuple(rows))


def named_by_oid(row: Row) -> list[str]:
    """The locations of the definitions that a row names by their OIDs."""
    owner = str(row.target.owner)
    in_location = [owner] if row.target.name and row.target.prefix and ANY not in owner else []
    if row.field != "codelist" or not row.wanted:
        return in_location
    # The CL.NY.Y that flag-codelist makes is in no source, and is known by its CL.NY.
    return [*in_location, *dict.fromkeys((_codelist(row), _codelist(row).removesuffix(".Y")))]


def _codelist(row: Row) -> str:
    return f"{Kind.CODELIST}:{(row.wanted or '').removeprefix('codelist:')}"


def _followed(row: Row, states: States) -> Row:
    seen = row.remembered
    if seen is None or not seen.identities:
        return row
    identities = states.identities
    for old in named_by_oid(row):
        new = identities.follow(old, seen.identities)
        if new is None or new == old:
            continue
        oid = Location.of(new).name
        if old == str(row.target.owner):
            target = replace(row.target, name=oid)
            row = replace(row, target=target, location=str(target))
        elif old == _codelist(row):
            row = replace(row, value=oid, wanted=oid)
        elif f"{old}.Y" == _codelist(row) and not identities.pairs(_codelist(row)):
            row = replace(row, value=f"{oid}.Y", wanted=f"{oid}.Y")
        else:
            continue
        seen = replace(seen, identities=identities.pairs(new))
    if seen is row.remembered:
        return row
    return replace(row, remembered=seen, seen=seen.cell(row.location, row.field))
