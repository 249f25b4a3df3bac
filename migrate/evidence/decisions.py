"""The user's decisions: reading the table, and finding the row that applies to a thing."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from migrate.document.views import STUDY, Variable
from migrate.errors import InputError
from migrate.evidence import fields
from migrate.evidence.tables import read_table

COLUMNS = ("location", "field", "value", "note")
FORMULA_SIGNS = ("=", "+", "-", "@")
_OF_THE_STUDY = ("standard", "ct_version", "context")


@dataclass(frozen=True)
class Decision:
    """One row of a decisions table."""

    location: str
    field: str
    value: str
    note: str = ""
    row: int | None = None
    """The row's number in the file that it was read from."""

    def __str__(self) -> str:
        return f"row {self.row} of the decisions" if self.row else "your decision"


def read_decisions(path: Path) -> list[Decision]:
    rows = []
    for number, cells in read_table(path, COLUMNS[:3]).records(*COLUMNS):
        location, field, value, note = (
            cells if path.suffix.lower() == ".xlsx" else map(_unguarded, cells)
        )
        rows.append(Decision(location, field, value, note, number))
    return rows


def _unguarded(cell: str) -> str:
    """Undo the apostrophe that keeps Excel from reading a CSV cell as a formula."""
    return cell[1:] if cell[:1] == "'" and cell.lstrip("'").startswith(FORMULA_SIGNS) else cell


class Decisions:
    """A checked table. It remembers which rows found something, and which settled what."""

    def __init__(self, rows: Iterable[Decision] = (), name: str = "decisions") -> None:
        self.name = name
        self.rows = [checked for row in rows if (checked := self._checked(row))]
        self.applied: dict[tuple[str, str], Decision] = {}
        self._fields = {row.field for row in self.rows}
        self._matched: set[Decision] = set()
        self._literal: dict[tuple[str, str], list[Decision]] = defaultdict(list)
        self._wild: dict[tuple[str, str], list[Decision]] = defaultdict(list)
        settled: dict[tuple[str, str, str], Decision] = {}
        for row in self.rows:
            key = _normal(row.location)
            its_set = row.value.rpartition("=")[0] if row.field == "ct_version" else ""
            self._agree(settled.setdefault((key, row.field, its_set), row), row, row.location)
            self._literal[key, row.field].append(row)
            if "*" in key:
                self._wild[_dataset(key), row.field].append(row)

    def has(self, *wanted: str) -> bool:
        return not self._fields.isdisjoint(wanted)

    def find(
        self, location: str, field: str, suits: Callable[[str], bool] = lambda _: True
    ) -> Decision | None:
        """The most specific row. A row with a wildcard counts only where its value `suits`."""
        if field not in self._fields:
            return None
        key = _normal(location)
        literal = self._literal.get((key, field), [])
        pool = self._wild.get(("", field), []) + self._wild.get((_dataset(key) or "*", field), [])
        wild = [r for r in pool if _pattern(r.location).fullmatch(location) and suits(r.value)]
        self._matched.update(literal, wild)
        if not literal and not wild:
            return None
        most = max(map(_specificity, literal or wild))
        best, *rivals = [row for row in literal or wild if _specificity(row) == most]
        for rival in rivals:
            self._agree(best, rival, location)
        self.applied[location, field] = best
        return best

    def take(self, field: str, is_wanted: Callable[[str], bool]) -> list[Decision]:
        """All the rows of a field whose location passes a test."""
        rows = [row for row in self.rows if row.field == field and is_wanted(row.location)]
        self._matched.update(rows)
        return rows

    def widen(self, items: list[Variable]) -> None:
        """Let LB.LBORRES[LBTESTCD=GLUC] reach items with more checks, if it names none itself."""
        known = {_normal(item.location) for item in items}
        for row in self.rows:
            variable, _, checks = _normal(row.location).upper().removesuffix("]").partition("[")
            if not checks or "*" in row.location or _normal(row.location) in known:
                continue
            wanted = set(re.sub(r"\s*=\s*", "=", checks).split(" AND "))
            for item in items:
                if item.parent and item.parent.location.upper() == variable:
                    clauses = [{str(check).upper() for check in c} for c in item.clauses]
                    if clauses and all(wanted <= clause for clause in clauses):
                        self._literal[_normal(item.location), row.field].append(row)

    def unmatched(self) -> list[Decision]:
        return [row for row in self.rows if row not in self._matched]

    def _checked(self, row: Decision) -> Decision | None:
        try:
            field = fields.read_field(row.field) if row.field or row.value else ""
            if not row.value.strip():
                return None
            if not row.location.strip():
                raise ValueError("the location is blank. Give one, such as study, LB or LB.LBORRES")
            location = row.location.strip()
            if location.lower() == STUDY or (location == "*" and field in _OF_THE_STUDY):
                location = STUDY
            return replace(
                row, location=location, field=field, value=fields.read_value(field, row.value)
            )
        except ValueError as error:
            where = f", row {row.row}" if row.row else ""
            raise InputError(f"{self.name}{where}: {error}.") from None

    def _agree(self, one: Decision, other: Decision, location: str) -> None:
        if one.value != other.value:
            raise InputError(
                f"{self.name}, rows {one.row} and {other.row}: they give {location} different "
                f"values of {one.field}, '{one.value}' and '{other.value}'. Remove one, or make "
                "its location more specific."
            )


def _normal(location: str) -> str:
    """Names match in any letter case. OIDs and the values in a where clause do not."""
    if match := re.match(r"(\w+):\s*(.*)", location, re.DOTALL):
        return f"{match[1].lower()}:{match[2]}"
    name, bracket, checks = location.partition("[")
    return name.upper().strip() + bracket + checks


def _dataset(key: str) -> str:
    name, dot, _ = key.partition(".")
    return name if dot and "*" not in name and ":" not in name else ""


def _specificity(row: Decision) -> int:
    return len(row.location.replace("*", ""))


@cache
def _pattern(location: str) -> re.Pattern[str]:
    *pieces, last = map(re.escape, location.split("*"))
    # Atomic groups keep a location with many wildcards from backtracking without end.
    middle = "".join(f"(?>.*?{piece})" for piece in pieces[1:])
    return re.compile(f"{pieces[0]}{middle}.*{last}", re.IGNORECASE | re.DOTALL)
