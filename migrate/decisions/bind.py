"""Bind each row to its things, once, and before any row is applied.

The few fields that shape the file's structure are bound to the source. All others are bound when
the file has its target's structure, since only then do the items of a 1.0 file have conditions.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from migrate.decisions.additions import adds_term, makes_codelist
from migrate.decisions.binding import Binding, Decisions, Match, wording_of
from migrate.decisions.built_additions import (
    Built,
    Planner,
    is_new_subset,
    plan_flag_subsets,
    plan_subsets,
)
from migrate.decisions.field import Field
from migrate.decisions.fields import FIELDS
from migrate.decisions.memory import Outdated, what_changed, with_new_oids
from migrate.decisions.named_additions import plan_items, plan_named
from migrate.decisions.refusals import refuse_all
from migrate.decisions.row import Row
from migrate.decisions.states import States
from migrate.decisions.table import Table
from migrate.decisions.things import DefinePart, DefineParts, Found, own_location, subjects_in
from migrate.decisions.values import FROM_DATA, FROM_VALUES
from migrate.document.conditions import in_words, unqualified
from migrate.document.define import Define
from migrate.document.locations import Kind, Location
from migrate.document.views import Dataset, Variable, is_term
from migrate.english import listed
from migrate.evidence.data_folder import DataFolder
from migrate.standards.claims import Claim

Bindings = dict[str, dict[str, Binding]]


def bind_early(table: Table, define: Define) -> Decisions:
    states = States(define, None)
    table = with_new_oids(table, states, is_early=True)
    early = {f.name for fields in FIELDS.values() for f in fields.values() if f.is_early}
    rows = [row for row in table.rows if row.field in early]
    if not rows:
        return Decisions(define, table)
    found = _with_things(Decisions(define, table), [row.target for row in table.declarations()])
    binder = _Binder(states, None, is_early=True)
    return binder.finish(found, binder.bind(found, rows))


def following_repairs(early: Decisions, new_oids: Mapping[Location, str]) -> Decisions:
    """A typed row names a thing by the source's OID, which a repair may have replaced since."""
    rows = [row for row in early.table.rows if row.target in new_oids and not row.is_acceptance]
    if not rows:
        return early
    present = {own_location(early.define, subject) for subject in subjects_in(early.define)}
    followed = {
        row: replace(row, target=replace(row.target, name=new_oids[row.target]))
        for row in rows
        if str(row.target) not in present
    }
    table = replace(early.table, rows=tuple(followed.get(row, row) for row in early.table.rows))
    return replace(early, table=table)


def bind_content(
    early: Decisions, claim: Claim | None = None, data: DataFolder | None = None
) -> Decisions:
    """Each step may add things, or give them other names, that the rows of the next can use."""
    if not early.table.rows:
        return early
    claim = claim or Claim()
    states = States(early.define, data)
    table = with_new_oids(early.table, states, is_early=False)
    rows = [row for row in table.rows if not (row.is_acceptance or row.is_unclear)]
    binder = _Binder(states, claim.family, is_early=False)

    found = _with_things(replace(early, table=table, bindings={}), _named_codelists(early, rows))
    found = found.adding(plan_named(early.define, rows, found.things, claim, data))
    found = _with_renamings(found, binder, rows)
    found = _with_items(found, binder, rows, data)
    found = _with_codelists(found, binder, rows, data)
    other_fields = {row.field for row in rows} - {"where", "values", "codelist"}
    found = _with_rows_for(other_fields, found, binder, rows)

    slots = dict.fromkeys([*found.bindings, *early.bindings])
    bindings = {
        slot: {**early.bindings.get(slot, {}), **found.bindings.get(slot, {})} for slot in slots
    }
    return binder.finish(found, bindings)


def _with_renamings(found: Decisions, binder: "_Binder", rows: list[Row]) -> Decisions:
    """A row that renames a thing knows it by its present name. Other rows may use either."""
    found = _with_rows_for({"where", "sas_name", "name", "value"}, found, binder, rows)
    return _with_new_names(found)


def _with_items(
    found: Decisions, binder: "_Binder", rows: list[Row], data: DataFolder | None
) -> Decisions:
    """The value-level items that rows name, and then those for the QNAMs that are left."""
    found = found.adding(plan_items(rows, found.things))
    found = _with_rows_for({"present", "values"}, found, binder, rows)
    return _with_built(found, "values", Planner(found, data).qualifiers())


def _with_codelists(
    found: Decisions, binder: "_Binder", rows: list[Row], data: DataFolder | None
) -> Decisions:
    """The codelists that rows build, and then the subsets of those that there are."""
    found = _with_rows_for({"present", "codelist"}, found, binder, rows)
    found = _with_built(found, "codelist", Planner(found, data).codelists())
    found = found.adding(plan_subsets(found, rows))
    found = found.adding(plan_flag_subsets(found))
    _check_codelists(found, rows)
    return found


def _with_rows_for(
    fields: set[str], found: Decisions, binder: "_Binder", rows: list[Row]
) -> Decisions:
    own = [_with_oid(found, row) for row in rows if row.field in fields]
    return replace(found, bindings={**found.bindings, **binder.bind(found, own)})


def _with_built(found: Decisions, field: str, built: Built) -> Decisions:
    additions, bindings = built
    if bindings:
        found = replace(found, bindings={**found.bindings, field: bindings})
    return found.adding(additions)


def _named_codelists(decisions: Decisions, rows: list[Row]) -> Iterator[Location]:
    making = (row for row in rows if makes_codelist(row) or is_new_subset(decisions, row))
    yield from (row.target.owner for row in making)
    yield from (row.target for row in rows if adds_term(row))


def _with_things(decisions: Decisions, additions: Iterable[Location]) -> Decisions:
    """A row for something that another row adds is bound to that."""
    define = decisions.define
    things = [
        DefinePart.named(own_location(define, subject), subject) for subject in subjects_in(define)
    ]
    names = {define.identity(t.subject): t.name for t in things if t.subject is not None}
    added = {str(location) for location in additions} - set(names.values())
    things += map(DefinePart.named, sorted(added))
    return replace(decisions, things=DefineParts(things), names=names, added=frozenset(added))


def things_at(things: DefineParts, location: Location, field: str) -> Found:
    owner = Kind.CODELIST if location.prefix else Kind.DATASET
    return things.find(location, owners_only=field in FIELDS[owner])


def reached(things: DefineParts, row: Row) -> Iterator[tuple[DefinePart, Match]]:
    for thing, specificity in things_at(things, row.target, row.field):
        yield thing, Match(row, specificity)


class _Binder:
    """Binds rows, and sets aside each thing for which a row is out of date."""

    def __init__(self, states: States, family: str | None, *, is_early: bool) -> None:
        self._states = states
        self._family = family
        self._is_early = is_early
        self._outdated: dict[tuple[Row, str], Outdated] = {}

    def bind(self, decisions: Decisions, rows: list[Row]) -> Bindings:
        found: dict[tuple[str, DefinePart, Field[Any]], list[Match]] = {}
        for row in rows:
            for thing, match in reached(decisions.things, row):
                field = FIELDS[thing.location.kind].get(row.field)
                if field and field.is_early == self._is_early and self._holds(thing, field, match):
                    found.setdefault((row.slot, thing, field), []).append(match)
        bindings: Bindings = {}
        for (slot, thing, field), matches in found.items():
            bindings.setdefault(slot, {})[thing.name] = self._binding(thing, field, matches)
        return bindings

    def finish(self, decisions: Decisions, bindings: Bindings) -> Decisions:
        outdated = (*decisions.outdated, *self._outdated.values())
        every = (binding for by_name in bindings.values() for binding in by_name.values())
        bound = {match.row for binding in every for match in binding.matches}
        table = replace(decisions.table, withheld=frozenset(o.row for o in outdated) - bound)
        return replace(decisions, table=table, bindings=bindings, outdated=outdated)

    def _holds(self, thing: DefinePart, field: Field[Any], match: Match) -> bool:
        if not _takes(thing, field, match, self._family):
            return False
        if reason := what_changed(self._states, *match, thing, field):
            now = self._states.seen(thing, field)
            named, was_there = replace(thing, subject=None), thing.subject is not None
            self._outdated[match.row, thing.name] = Outdated(*match, named, was_there, reason, now)
        return not reason

    def _binding(self, thing: DefinePart, field: Field[Any], matches: list[Match]) -> Binding:
        binding = Binding(thing, field, tuple(matches), self._family, frozenset(), frozenset())
        define, subject = self._states.define, thing.subject
        if subject is None:
            return binding
        already_so = frozenset(row for row, _ in matches if field.holds(define, subject, row))
        return replace(binding, already_so=already_so, wording=wording_of(define, field, subject))


def _takes(thing: DefinePart, field: Field[Any], match: Match, family: str | None) -> bool:
    """A field may allow less for one kind of thing, which a pattern then passes over."""
    row, is_pattern = match.row, match.specificity.is_pattern
    try:
        field.values.read(field.name, row.value)
    except ValueError as error:
        if is_pattern:
            return False
        raise row.refusal(str(error)) from None
    if is_pattern and field.suits and not field.follows:
        if thing.subject is None:  # Whatever a row adds can have an origin of its own.
            return field.name == "origin_type"
        return field.suits(thing.subject, row, family)
    return True


def _with_new_names(decisions: Decisions) -> Decisions:
    """What a renaming brings about need not be added as well."""
    things = [_renamed(decisions, thing) for thing in decisions.things.all]
    brought = decisions.added & {str(thing.later) for thing in things if thing.later}
    staying = DefineParts(thing for thing in things if thing.name not in brought)
    return replace(decisions, things=staying, added=decisions.added - brought)


def _renamed(decisions: Decisions, thing: DefinePart) -> DefinePart:
    subject, later = thing.subject, thing.location
    if subject is not None and is_term(subject) and (row := decisions.row_for(subject, "value")):
        return replace(thing, later=replace(later, member=row.wanted))
    if not isinstance(subject, Dataset | Variable):
        return thing
    dataset = subject if isinstance(subject, Dataset) else subject.dataset
    goes_by_sas_name = sum(other.name == dataset.name for other in decisions.define.datasets) > 1
    if goes_by_sas_name and (row := decisions.row_for(dataset, "sas_name")) and row.wanted:
        later = replace(later, name=row.wanted.upper())
    if (row := decisions.row_for(subject, "where")) and later.member is not None:
        text = in_words(unqualified(row.condition)) or subject.name
        later = replace(later, member=text, repeat="", condition=row.condition)
    return thing if later == thing.location else replace(thing, later=later)


def _with_oid(decisions: Decisions, row: Row) -> Row:
    """A `codelist` row gives an OID, or a name that only one has, before or after the rows."""
    if row.field != "codelist" or row.wanted is None:
        return row
    wanted = row.wanted.removeprefix("codelist:")
    if _is_a_codelist(decisions, wanted):
        return replace(row, wanted=wanted)
    before = {codelist.oid: codelist.name for codelist in decisions.define.codelists}
    after = dict(before)
    for binding in decisions.bindings.get("name", {}).values():
        if binding.thing.location.kind == Kind.CODELIST and (renaming := binding.winner(None)):
            after[binding.thing.location.name] = renaming.wanted or ""
    having = [[oid for oid in names if names[oid] == wanted] for names in (before, after)]
    meant = {oids[0] for oids in having if len(oids) == 1}
    if len(meant) == 1:
        return replace(row, wanted=meant.pop())
    if wanted.lower() in (FROM_DATA, FROM_VALUES) and not any(having):
        return replace(row, wanted=wanted.lower(), builds=True)
    if rivals := [oid for oids in having for oid in oids]:
        raise row.refusal(f"{listed(rivals)} are all named '{wanted}'. Give the OID of one")
    return replace(row, wanted=wanted)  # Another row may yet build it.


def _is_a_codelist(decisions: Decisions, oid: str) -> bool:
    locations = (thing.location for thing in decisions.things.all)
    return any(at.kind == Kind.CODELIST and at.name == oid for at in locations)


def _check_codelists(decisions: Decisions, rows: list[Row]) -> None:
    giving = (_with_oid(decisions, row) for row in rows if row.field == "codelist")
    naming = (row for row in giving if row.wanted is not None and not row.builds)
    refuse_all(
        row.refusal(
            f"the file has no codelist '{row.wanted}'. Give the OID of one, or make it with "
            f"rows such as codelist:{row.wanted}[TERM],present,Yes"
        )
        for row in naming
        if not _is_a_codelist(decisions, row.wanted or "")
    )
