"""Parse the rows of a decisions table, and refuse those that are wrong for any define."""

import re
from collections.abc import Callable, Collection, Container, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches

from migrate.decisions.cells import check_cells
from migrate.decisions.fields import VALUES
from migrate.decisions.refusals import RefusedRowsError, refuse_all
from migrate.decisions.row import Row, refusal
from migrate.decisions.seen import SeenCell, read_seen
from migrate.decisions.values import NONE, TEXT, Values, dates_by_set, names_release
from migrate.document import names as n
from migrate.document.conditions import Condition
from migrate.document.define import Define
from migrate.document.grammar import condition_in_words, parse_condition
from migrate.document.locations import (
    EVERYTHING,
    THE_STUDY,
    Kind,
    Location,
    parse_location,
    unquoted,
)
from migrate.document.views import STUDY
from migrate.english import listed
from migrate.facts import Facts
from migrate.record import ACCEPT, Decision
from migrate.standards.mappings import letters

_OF_THE_STUDY = ("standard", "ct_version", "context", "created")


@dataclass(frozen=True)
class Table:
    rows: tuple[Row, ...] = ()
    doubt: Facts | None = None
    """A question about the file that they came from."""
    withheld: frozenset[Row] = frozenset()
    """The rows that are out of date for all that they name."""
    aside: tuple[Row, ...] = ()
    """Further rows, which are for what the source has no place for."""

    def setting_aside(self, fields: Container[str]) -> "Table":
        rows = tuple(row for row in self.rows if row.field not in fields)
        return replace(self, rows=rows, aside=tuple(r for r in self.rows if r.field in fields))

    @property
    def in_force(self) -> list[Row]:
        return [row for row in self.rows if row not in self.withheld]

    def at(self, location: Location, field: str) -> list[Row]:
        """For what must be known before the file is read as a whole, such as its guide."""
        return [row for row in self.in_force if (row.target, row.field) == (location, field)]

    @property
    def repairs(self) -> set[str]:
        """The rules that rows ask for."""
        return {row.value for row in self.at(THE_STUDY, "repair")}

    def declarations(self) -> list[Row]:
        """The rows that declare a standard, in an order that does not depend on the table's."""
        rows = (row for row in self.in_force if row.field == "standard" and row.wanted)
        named = (r for r in rows if r.target.kind == Kind.STANDARD and "*" not in r.target.name)
        return sorted(named, key=_turn)


def _turn(declaration: Row) -> tuple[object, ...]:
    """First as a downgrade found them. Then guides before terminology, in the order of OIDs."""
    place = declaration.remembered.place if declaration.remembered else ""
    is_terminology, oid = names_release(declaration.value), declaration.target.name
    return not place, in_natural_order(place), is_terminology, in_natural_order(oid)


def in_natural_order(oid: str) -> tuple[str, str]:
    """STD.2 comes before STD.10."""
    return re.sub(r"\d+", lambda number: number[0].zfill(12), oid), oid


def parse_table(
    decisions: Iterable[Decision],
    define: Define,
    name: str = "decisions",
    *,
    without: Container[int] = (),
    check: Callable[[Row], None] = lambda row: None,
) -> Table:
    """A row with a blank value decides nothing, and is left out, as are those at `without`.

    `check` raises a ValueError for a row that is wrong for reasons which are not known here.
    """
    given = [decision for decision in decisions if decision.field or decision.value]
    known = _values_in(define) if given else set()
    rows, errors = [], []
    for index, decision in enumerate(given):
        if index in without:
            continue
        try:
            check_cells(decision)
            field, values = _find_field(decision.field)
            if decision.value.strip():
                row = _parse_row(decision, index, field, values, name, known)
                check(row)
                rows.append(_remembering(row, decision, define))
        except ValueError as error:
            errors.append(refusal(name, index, decision, str(error)))
    refuse_all([*errors, *_disagreements(rows)])
    return Table(tuple(rows))


def _values_in(define: Define) -> set[str]:
    """What a condition may compare with. In 1.0 the name of a value-level item is such a value."""
    terms = (value for codelist in define.codelists for value in codelist.values)
    checked = (element.text or "" for element in define.metadata.iter(n.CHECK_VALUE))
    return {*terms, *checked, *(item.name for item in define.items if item.parent)}


def _find_field(text: str) -> tuple[str, Values]:
    if accepting := re.fullmatch(r"(?i)\s*accept\s*:\s*(\S+)\s*", text):
        is_check = re.fullmatch(r"(?i)[a-z]{2}\d{4}[a-z]?", accepting[1])
        return ACCEPT + (accepting[1].upper() if is_check else accepting[1].lower()), TEXT
    for name, values in VALUES.items():
        if letters(name) == letters(text):
            return name, values
    raise ValueError(f"'{text}' is not a field. {_fields_meant(text)}")


def _fields_meant(text: str) -> str:
    if letters(text) == letters(ACCEPT):
        return "Name the rule whose matter you accept, as in accept:DD0137"
    if close := get_close_matches(text.strip().lower(), VALUES, n=3, cutoff=0.75):
        return f"You may mean {listed(close, last_word='or')}"
    return f"The fields are {', '.join(sorted(VALUES))} and accept:RULE"


def _parse_row(
    decision: Decision, index: int, field: str, values: Values, table: str, known: Collection[str]
) -> Row:
    location = decision.location.strip()
    if not location:
        raise ValueError("the location is blank. Give one, such as study, LB or LB.LBORRES")
    target = parse_location(location, known)
    if target == THE_STUDY or (target == EVERYTHING and field in _OF_THE_STUDY):
        location, target = STUDY, THE_STUDY
    value = values.read(field, decision.value)
    wanted = None if value == NONE else value
    is_text = values.is_text and not field.startswith(ACCEPT)
    if is_text and value != unquoted(value) and unquoted(value).lower() == NONE:
        wanted = unquoted(value)
    condition: Condition = ()
    if field == "where" and wanted:
        condition = parse_condition(wanted, known)
        wanted = condition_in_words(condition)
    is_unclear = is_text and field != "decode" and value != NONE and value.lower() == NONE
    return Row(
        *(location, field, value, decision.note),
        *(decision.row, decision.sheet, decision.is_doubtful, decision.suggestion),
        table=table,
        index_in_table=index,
        target=target,
        wanted=wanted,
        condition=condition,
        slot=slot_of(target, field, value),
        is_unclear=is_unclear,
    )


def _remembering(row: Row, written: Decision, source: Define) -> Row:
    """What a downgrade saw in its 2.1 source says nothing of the 2.0 file that it made."""
    seen = read_seen(written.seen, written.location, written.field)
    if seen is None:
        return row
    if seen.version == "2.1" and source.version != "2.1" and not row.is_acceptance:
        seen = SeenCell(offered=seen.offered, place=seen.place, kept="yes")
    seen = seen.for_value(row.value)
    return replace(row, remembered=seen, seen=seen.cell(row.location, row.field))


def slot_of(target: Location, field: str, value: str) -> str:
    if (target, field) == (THE_STUDY, "ct_version"):
        return f"{field} of {sorted(dates_by_set(value))}"
    if field == "repair":  # The study may have a row for each rule.
        return f"{field} by {value}"
    return field


def _disagreements(rows: list[Row]) -> Iterator[RefusedRowsError]:
    """Rows that answered different deliveries may differ. Binding tells which is out of date."""
    first: dict[Hashable, tuple[str | None, Row]] = {}
    for row in rows:
        if row.is_acceptance or row.is_unclear:
            continue
        is_dated = (row.target, row.field) == (THE_STUDY, "ct_version")
        parts = dates_by_set(row.value) if is_dated else {"": row.wanted}
        for part, wanted in parts.items():
            key = row.target, row.field if is_dated else row.slot, part, row.remembered
            earlier, rival = first.setdefault(key, (wanted, row))
            if earlier != wanted:
                yield rival.conflict(row, row.location)
