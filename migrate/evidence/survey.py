"""Learn from a dataset's records what a define should say about them."""

from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from itertools import compress

from migrate.document.conditions import RangeCheck
from migrate.document.views import Dataset, Variable
from migrate.evidence.datafile import (
    Chunk,
    DataFile,
    UnreadableError,
    Value,
    has_value,
    is_blank,
    spellings,
)

watcher: ContextVar[Callable[[str, float], None] | None] = ContextVar("watcher", default=None)
"""If set, it is told the name of each file being read and the share of it that is done."""


class Selection:
    """The values of a variable, or those that a value-level item's where clauses select."""

    def __init__(self, variable: Variable) -> None:
        self.variable = variable
        self.clauses = [[_in_any_encoding(check) for check in c] for c in variable.clauses]
        self.tested = tuple(sorted({k.variable.upper() for c in self.clauses for k in c}))
        self.columns = {variable.column, *self.tested}

    def is_decidable(self, data: DataFile) -> bool:
        """False if a column is absent, a where clause is empty, or it looks at another dataset."""
        own = {v.item.get("OID") for v in self.variable.dataset.variables} if self.tested else set()
        checks = [check for clause in self.clauses for check in clause]
        return (
            self.columns <= data.columns.keys()
            and (not self.variable.parent or (bool(self.clauses) and all(self.clauses)))
            and all(
                c.is_understood and (c.item_oid in own or _is_own_name(c, self.variable))
                for c in checks
            )
        )

    def selects(self, record: tuple[Value, ...]) -> bool:
        values = dict(zip(self.tested, record, strict=True))
        return any(all(k.admits(values[k.variable.upper()]) for k in c) for c in self.clauses)


def _is_own_name(check: RangeCheck, variable: Variable) -> bool:
    """Split datasets share where clauses that name one of them, but any QSTESTCD is a QS's own."""
    name = check.variable.upper()
    return name[:2] == variable.column[:2] or name in ("QNAM", "PARAMCD", "PARAM")


def _in_any_encoding(check: RangeCheck) -> RangeCheck:
    if all(value.isascii() for value in check.values) or check.comparator[0] in "LG":
        return check
    return replace(check, values=tuple(s for value in check.values for s in spellings(value)))


def _chunks(data: DataFile, wanted: Callable[[], set[str]]) -> Iterator[Chunk]:
    try:
        for chunk, share in data.chunks(wanted):
            if progress := watcher.get():
                progress(data.path.name, share)
            yield chunk
    except OSError as error:
        raise UnreadableError(error.strerror) from None


@dataclass
class Emptiness:
    has_records: bool = False
    is_empty: dict[Variable, bool] = field(default_factory=dict)
    """For each variable and value-level item that the file can speak for."""


def find_empty(dataset: Dataset, data: DataFile) -> Emptiness:
    """Read until every variable and value-level item has shown a value, or the file ends."""
    pending = [s for s in map(Selection, dataset.items) if s.is_decidable(data)]
    found = Emptiness(is_empty={selection.variable: False for selection in pending})
    for chunk in _chunks(data, lambda: {c for s in pending for c in s.columns}):
        found.has_records = True
        filled = {name for name in {s.variable.column for s in pending} if has_value(chunk[name])}
        records: dict[tuple[str, tuple[str, ...]], set[tuple[Value, ...]]] = {}
        still_empty = []
        for selection in pending:
            column, tested = selection.variable.column, selection.tested
            if column in filled and tested and (column, tested) not in records:
                present = {value: not is_blank(value) for value in set(chunk[column])}
                rows = zip(*(chunk[name] for name in tested), strict=True)
                records[column, tested] = set(compress(rows, map(present.get, chunk[column])))
            if column not in filled or (
                tested and not any(map(selection.selects, records[column, tested]))
            ):
                still_empty.append(selection)
        if not (pending := still_empty):
            break
    found.is_empty |= {selection.variable: True for selection in pending}
    return found


def distinct_values(
    variables: list[Variable], data: DataFile
) -> tuple[bool, dict[Variable, set[Value]]]:
    """Whether the file has records, and the different values of some variables and items."""
    selections = [s for s in map(Selection, variables) if s.is_decidable(data)]
    columns = {column for selection in selections for column in selection.columns}
    found: dict[Variable, set[Value]] = {selection.variable: set() for selection in selections}
    has_records = False
    for chunk in _chunks(data, lambda: columns):
        has_records = True
        grouped: dict[tuple[str, tuple[str, ...]], dict[tuple[Value, ...], set[Value]]] = {}
        for selection in selections:
            key = column, tested = selection.variable.column, selection.tested
            if key not in grouped:
                grouped[key] = {}
                for row in set(zip(*(chunk[name] for name in (column, *tested)), strict=True)):
                    if not is_blank(row[0]):
                        grouped[key].setdefault(row[1:], set()).add(row[0])
            for record, values in grouped[key].items():
                if not tested or selection.selects(record):
                    found[selection.variable] |= values
        if not selections:
            break
    return has_records, found


def records(data: DataFile, names: tuple[str, ...]) -> Iterator[dict[str, str]]:
    """Some columns of a small dataset, as text. A column that the file lacks is blank."""
    present = set(names) & data.columns.keys()
    for chunk in _chunks(data, lambda: present):
        for row in zip(*chunk.values(), strict=True):
            texts = (str(value or "").strip() for value in row)
            yield dict.fromkeys(names, "") | dict(zip(chunk, texts, strict=True))
