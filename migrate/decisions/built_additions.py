"""Plan what rows build from the evidence: a SUPP--'s items, and codelists with their terms."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from migrate.decisions.additions import Additions, NewCodelist, NewItem, built_oid, names_one
from migrate.decisions.binding import Binding, Decisions
from migrate.decisions.effects import chosen_terms
from migrate.decisions.row import Row
from migrate.decisions.things import DefinePart
from migrate.decisions.values import FROM_DATA, parts
from migrate.document import names as n
from migrate.document.conditions import Condition, RangeCheck
from migrate.document.locations import Kind, Location
from migrate.document.views import Codelist, Dataset, Subject, Variable
from migrate.english import listed
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.datafile import DataFile
from migrate.evidence.observed import NotObservedError, observed_values
from migrate.evidence.selection import admits
from migrate.evidence.values import values_tested_by

Built = tuple[Additions, dict[str, Binding]]
"""What is to be added, and the bindings as they then are, by the names of their things."""


class Planner:
    def __init__(self, decisions: Decisions, data: DataFolder | None) -> None:
        self._decisions, self._data = decisions, data

    def qualifiers(self) -> Built:
        """An item for each QNAM that no item is for, once the other rows have had their say."""
        items: list[NewItem] = []
        bindings = dict(self._decisions.bindings.get("values", {}))
        for name, binding in list(bindings.items()):
            row = binding.winner(None)
            if row is None or row.wanted is None:
                continue
            try:
                items += (NewItem(name, wanted, row) for wanted in self._undescribed(binding.thing))
            except NotObservedError as error:
                bindings[name] = binding.hindered(str(error))
        return Additions(items=tuple(items)), bindings

    def _undescribed(self, thing: DefinePart) -> Iterator[Condition]:
        if thing.location.variable != "QVAL" or thing.location.member is not None:
            raise NotObservedError("Only QVAL takes its items from the data.")
        described = [clause for own in self._conditions(thing.location) for clause in own]
        for name in self._observed(replace(thing.location, variable="QNAM"), ()):
            clause = (RangeCheck("QNAM", "EQ", (name,)),)
            checks = ([check for check in own if check.variable == "QNAM"] for own in described)
            if not any(own and all(admits(check, name) for check in own) for own in checks):
                yield (clause,)

    def codelists(self) -> Built:
        """Each variable that a row builds a codelist for gets one of its own."""
        made: list[NewCodelist] = []
        bindings = dict(self._decisions.bindings.get("codelist", {}))
        for name, binding in list(bindings.items()):
            row = binding.winner(None)
            if row is None or not row.builds:
                continue
            try:
                own = self._own_codelist(binding.thing)
                values = self._terms(binding.thing, row)
            except NotObservedError as error:
                bindings[name] = binding.hindered(str(error))
                continue
            oid = built_oid(binding.thing.location)
            if own and _serves(own, values, oid):
                bindings[name] = binding.having(row.wanted, own.oid)
                continue
            oid = self._decisions.define.new_oid(oid)
            made.append(NewCodelist(oid, tuple(values), row, name, own.oid if own else ""))
            bindings[name] = binding.wanting(row.wanted, oid)
        return Additions(codelists=tuple(made)), bindings

    def _own_codelist(self, thing: DefinePart) -> Codelist | None:
        subject = thing.subject
        own = self._decisions.define.codelist_of(subject) if isinstance(subject, Variable) else None
        if own and own.external is not None:
            raise NotObservedError(f"It has the dictionary {own.oid}, which is not replaced.")
        return own

    def _terms(self, thing: DefinePart, row: Row) -> list[str]:
        location = thing.later or thing.location
        if row.wanted == FROM_DATA:
            if location.member is not None and not location.condition:
                raise NotObservedError("It has no where clause to select its records.")
            if _tests_another_dataset(thing.subject, location.condition):
                raise NotObservedError("Its where clause tests another dataset.")
            return self._observed(location, location.condition)
        in_dataset = self._conditions(Location("", location.name))
        if values := values_tested_by(in_dataset, location.variable or ""):
            return values
        raise NotObservedError(f"No where clause of {location.name} gives it a value.")

    def _observed(self, location: Location, condition: Condition) -> list[str]:
        if self._data is None or (file := self._file(self._data, location.name)) is None:
            raise NotObservedError(f"The data of {location.name} was not read (--data).")
        return observed_values(self._data, file, location.variable or "", condition)

    def _file(self, data: DataFolder, name: str) -> DataFile | None:
        subjects = (thing.subject for thing, _ in self._decisions.things.find(Location("", name)))
        dataset = next((found for found in subjects if isinstance(found, Dataset)), None)
        return data.open(dataset) if dataset else data.open_named(name)

    def _conditions(self, within: Location) -> list[Condition]:
        """Those of the value-level items of a dataset or variable, as the rows leave them."""
        removals = self._decisions.bindings.get("present", {})
        found = []
        for thing in self._decisions.things.all:
            location = thing.later or thing.location
            is_within = location.name == within.name and within.variable in (
                None,
                location.variable,
            )
            if is_within and location.kind == Kind.VALUE_LEVEL_ITEM:
                row = removals[thing.name].winner(None) if thing.name in removals else None
                found += [] if row and row.value == "No" else [location.condition]
        return found


def _serves(own: Codelist, values: list[str], oid: str) -> bool:
    """One that an earlier run has built may have been given its planned terms since."""
    return set(values) <= set(own.values) if own.oid == oid else set(values) == set(own.values)


def _tests_another_dataset(subject: Subject | None, condition: Condition) -> bool:
    own = subject.dataset.variables if isinstance(subject, Variable) else []
    oids = {"", *(n.identifier(variable.item) for variable in own)}
    checks = (check for clause in condition for check in clause)
    return any("." in check.variable or check.item_oid not in oids for check in checks)


def plan_subsets(decisions: Decisions, rows: list[Row]) -> Additions:
    users = decisions.bindings.get("codelist", {})
    made: dict[str, NewCodelist] = {}
    for row in (row for row in rows if is_new_subset(decisions, row)):
        oid = row.target.name
        given = (b.thing for b in users.values() if (own := b.winner(None)) and own.wanted == oid)
        wholes = {thing.name: found for thing in given if (found := _present(decisions, thing))}
        if wholes:
            made.setdefault(oid, _subset(row, wholes))
        elif not any(outdated.row.wanted == oid for outdated in decisions.outdated):
            raise row.refusal(
                f"no row gives {oid} to a variable that has a codelist to copy. Add one such as "
                f"CM.CMSTRTPT,codelist,{oid}"
            )
    return Additions(codelists=tuple(made.values()))


def _subset(row: Row, wholes: Mapping[str, Codelist]) -> NewCodelist:
    """It is copied from the first of its users' codelists that has all of its terms."""
    for user, whole in wholes.items():
        if (values := chosen_terms(row, whole)) is not None:
            return NewCodelist(row.target.name, values, row, user, whole.oid)
    lacking = (f"'{value}'" for value in parts(row.value) if value not in whole.values)
    raise row.refusal(f"{whole.oid}, of which it is a subset, has no {listed(lacking)}")


def plan_flag_subsets(decisions: Decisions) -> Additions:
    """A row may name the CL.NY.Y of an output, which flag-codelist would make too late."""
    define, made = decisions.define, {}
    for name, binding in decisions.bindings.get("codelist", {}).items():
        row = binding.winner(None)
        if row is None or not (oid := row.wanted or "").endswith(".Y"):
            continue
        whole = define.find(n.CODELIST, oid.removesuffix(".Y"))
        is_new = not define.is_taken(oid) and f"codelist:{oid}" not in decisions.added
        if is_new and whole is not None and "Y" in Codelist(whole, oid).values:
            made[oid] = NewCodelist(oid, ("Y",), row, name, n.identifier(whole))
    return Additions(codelists=tuple(made.values()))


def is_new_subset(decisions: Decisions, row: Row) -> bool:
    is_subset = row.field == "subset" and row.target.kind == Kind.CODELIST and names_one(row.target)
    return is_subset and decisions.define.find(n.CODELIST, row.target.name) is None


def _present(decisions: Decisions, thing: DefinePart) -> Codelist | None:
    """An item that a row adds starts with the codelist of its variable."""
    subjects = [thing.subject, *(t.subject for t, _ in decisions.things.find(thing.location.owner))]
    variables = (subject for subject in subjects if isinstance(subject, Variable))
    return next(filter(None, map(decisions.define.codelist_of, variables)), None)
