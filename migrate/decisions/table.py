"""The user's decisions, and finding the row that applies to a thing."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache

from migrate.catalogue.fields import ACCEPT
from migrate.catalogue.index import find_field
from migrate.decisions.decision import Decision
from migrate.document.views import STUDY, Codelist, Dataset, Variable
from migrate.errors import InputError

_OF_THE_STUDY = ("standard", "ct_version", "context")

Target = Dataset | Variable | Codelist | str
"""What a decision is looked up for: a view, or a location."""


class Decisions:
    """A checked table, whose rows never change. It notes which of them have been of use."""

    def __init__(
        self, rows: Iterable[Decision] = (), name: str = "decisions", doubt: str | None = None
    ) -> None:
        self.name = name
        self.doubt = doubt
        """A question about the file that they came from."""
        self.rows = tuple(checked for row in rows if (checked := self._checked(row)))
        self.applied: dict[tuple[str, str], Decision] = {}
        """The row that settled each (location, field)."""
        self.overruled: dict[tuple[str, str], Decision] = {}
        """The row that would have settled each (location, field), but for the command line."""
        self.acceptances = [row for row in self.rows if row.field.startswith(ACCEPT)]
        self._former: dict[str, str] = {}
        self._removed: dict[str, Decision] = {}
        self._fields = {row.field for row in self.rows}
        self._matched: set[Decision] = set()
        self._literal: dict[tuple[str, str], list[Decision]] = defaultdict(list)
        self._wild: dict[tuple[str, str], list[Decision]] = defaultdict(list)
        self._by_variable: dict[tuple[str, str], list[Decision]] = defaultdict(list)
        first: dict[tuple[str, str, str], Decision] = {}
        for row in self.rows:
            key = _normal(row.location)
            rival = first.setdefault((key, row.field, row.publishing_set), row)
            self._check_agreement(rival, row, row.location)
            self._literal[key, row.field].append(row)
            if "*" in key:
                self._wild[_dataset(key), row.field].append(row)
            elif "[" in key:
                self._by_variable[key.partition("[")[0], row.field].append(row)

    def has(self, *wanted: str) -> bool:
        return not self._fields.isdisjoint(wanted)

    def find(
        self, target: Target, field: str, suits: Callable[[str], bool] = lambda _: True
    ) -> Decision | None:
        """The most specific row. A row with a wildcard counts only where its value `suits`."""
        if field not in self._fields:
            return None
        location = target if isinstance(target, str) else target.location
        if (location, field) in self.overruled:
            return None
        named = self._literal.get((_normal(location), field), [])
        former = self._former.get(location)
        if former and not named:
            named = self._literal.get((_normal(former), field), [])
        if isinstance(target, Variable):
            named = named + self._naming_some_checks(target, field)
        wild = [row for row in self._with_wildcards(location, field) if suits(row.value)]
        self._matched.update(named, wild)
        candidates = named or wild
        if not candidates:
            return None
        most = max(map(_specificity, candidates))
        best, *rivals = [row for row in candidates if _specificity(row) == most]
        for rival in rivals:
            self._check_agreement(best, rival, location)
        self.applied[location, field] = best
        return best

    def set_aside(self, target: Target, field: str, value: str | None = None) -> None:
        """Have the row for a thing count for nothing. With `value`, only if it says that."""
        row = self.find(target, field)
        if row and value in (None, row.value):
            key = target if isinstance(target, str) else target.location, field
            self.overruled[key] = self.applied.pop(key)

    def take(self, field: str, is_wanted: Callable[[str], bool]) -> list[Decision]:
        """All the rows of a field whose location passes a test."""
        rows = [row for row in self.rows if row.field == field and is_wanted(row.location)]
        self._matched.update(rows)
        return rows

    def declarations(self) -> list[tuple[str, Decision]]:
        """The rows that declare a standard, each with its OID."""
        rows = (row for row in self.rows if row.field == "standard")
        located = ((_normal(row.location).partition(":"), row) for row in rows)
        return [(oid, row) for (kind, _, oid), row in located if kind == "standard"]

    def unmatched(self) -> list[Decision]:
        """The rows that found nothing, apart from acceptances and those about removed things."""
        removed = set(map(_normal, self._removed))
        idle = (row for row in self.rows if row not in self._matched)
        return [
            row
            for row in idle
            if not row.field.startswith(ACCEPT)
            and not removed & {_normal(row.location), _dataset(_normal(row.location))}
        ]

    def idle_acceptances(self) -> list[Decision]:
        return [row for row in self.acceptances if row not in self._matched]

    def note_moves(self, new_locations: dict[str, str]) -> None:
        """A decision has changed what things are called. Other rows may use either name."""
        self._former |= {new: old for old, new in new_locations.items()}

    def note_removed(self, locations: Iterable[str], row: Decision) -> None:
        self._removed |= dict.fromkeys(locations, row)

    def is_removed(self, location: str) -> bool:
        return location in self._removed

    def settling(self, location: str, field: str) -> Decision | None:
        """The row that has answered a field at a location, or removed the thing itself."""
        at_former = self.applied.get((self._former.get(location, location), field))
        return self.applied.get((location, field)) or at_former or self._removed.get(location)

    def refusal(self, row: Decision, problem: str) -> InputError:
        return InputError(f"{self.place_of(row)}: {problem}.")

    def place_of(self, row: Decision) -> str:
        """Where a row is, for the start of an error message."""
        return f"{self.name}, {row.position}" if row.row else self.name

    def _with_wildcards(self, location: str, field: str) -> list[Decision]:
        dataset = _dataset(_normal(location))
        rows = self._wild.get(("", field), [])
        if dataset:
            rows = rows + self._wild.get((dataset, field), [])
        return [row for row in rows if _pattern(row.location).fullmatch(location)]

    def _naming_some_checks(self, item: Variable, field: str) -> list[Decision]:
        """LB.LBORRES[LBTESTCD=GLUC] reaches items with more checks, unless one has just that."""
        if not (item.parent and item.clauses):
            return []
        clauses = [{str(check).upper() for check in clause} for clause in item.clauses]
        rows = self._by_variable.get((_normal(item.parent.location), field), [])
        partial = [row for row in rows if all(_checks(row.location) <= c for c in clauses)]
        if not partial:
            return []
        exact_locations = {_normal(sibling.location) for sibling in item.parent.values}
        return [row for row in partial if _normal(row.location) not in exact_locations]

    def _checked(self, row: Decision) -> Decision | None:
        try:
            if not row.field and not row.value:
                return None
            field = find_field(row.field)
            if not row.value.strip():
                return None
            location = row.location.strip()
            if not location:
                raise ValueError("the location is blank. Give one, such as study, LB or LB.LBORRES")
            if location.lower() == STUDY or (location == "*" and field.name in _OF_THE_STUDY):
                location = STUDY
            return replace(row, location=location, field=field.name, value=field.read(row.value))
        except ValueError as error:
            raise self.refusal(row, str(error)) from None

    def _check_agreement(self, one: Decision, other: Decision, location: str) -> None:
        if one.value != other.value and not one.field.startswith(ACCEPT):
            both = f"rows {one.row} and {other.row}"
            if one.sheet:
                both = f"{one.position} and {other.position}"
            raise InputError(
                f"{self.name}, {both}: they give {location} different "
                f"values of {one.field}, '{one.value}' and '{other.value}'. Remove one, or make "
                "its location more specific."
            )


def _normal(location: str) -> str:
    """Names match in any letter case. OIDs and the values in a where clause do not."""
    if match := re.match(r"(\w+):\s*(.*)", location, re.DOTALL):
        return f"{match[1].lower()}:{match[2]}"
    name, bracket, checks = location.partition("[")
    return name.upper().strip() + bracket + re.sub(r" is blank(?= and | or |\])", "=", checks)


@cache
def _checks(location: str) -> frozenset[str]:
    written = _normal(location).partition("[")[2].removesuffix("]").upper()
    return frozenset(re.sub(r"\s*=\s*", "=", written).split(" AND "))


def _dataset(key: str) -> str:
    name, dot, _ = key.partition(".")
    return name if dot and "*" not in name and ":" not in name else ""


def _specificity(row: Decision) -> int:
    return len(row.location.replace("*", ""))


@cache
def _pattern(location: str) -> re.Pattern[str]:
    first, *middle, last = map(re.escape, location.split("*"))
    # Atomic groups keep a location with many wildcards from backtracking without end.
    between = "".join(f"(?>.*?{piece})" for piece in middle)
    return re.compile(f"{first}{between}.*{last}", re.IGNORECASE | re.DOTALL)
