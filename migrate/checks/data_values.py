"""The define against the values in a dataset."""

from contextlib import suppress

from migrate.checks.base import Hit, Hits, Scope, Severity
from migrate.document import names as n
from migrate.document.views import Codelist, Dataset, Variable
from migrate.english import listed
from migrate.evidence.datafile import Cell, DataFile, Uncertain, as_shown
from migrate.evidence.samples import Samples
from migrate.evidence.survey import find_empty, find_values
from migrate.standards.data_types import DATES_AND_TIMES, fits_type

_MOST_TERMS = 100
"""With more to add than this, the codelist is the wrong one."""


def values(scope: Scope, dataset: Dataset, file: DataFile, samples: Samples) -> Hits:
    name = file.path.name
    present = [item for item in dataset.items if item.column in file.columns]
    found = find_values([item for item in present if _can_be_wrong(item, file)], file, samples)
    if not found.has_records:
        yield Hit("SD0001", dataset, f"{name} has no records.")
        return
    for variable, cells in found.values.items():
        codelist = scope.define.codelist_of(variable)
        if codelist and codelist.terms:
            yield from _outside_the_codelist(variable, codelist, cells, name)
        yield from _misfits(variable, cells, name)
    for variable, uncovered in found.uncovered.items():
        cause = f"{name} has values where {listed(sorted(uncovered), 5)}, and no item is for them."
        severity: Severity | None = "Error" if variable.column == "QVAL" else None
        yield Hit("DM0021", variable, cause, severity=severity, in_full=uncovered)
    if scope.define.version == "2.1":
        unflagged = [v for v in dataset.variables if not v.ref.get(n.HAS_NO_DATA)]
        for variable, is_empty in find_empty(unflagged, file, with_items=False).is_empty.items():
            if is_empty:
                yield Hit("DM0025", variable, f"It has no values in {name}.", "Yes")


def _can_be_wrong(variable: Variable, file: DataFile) -> bool:
    """A column is read only if its header leaves room for a fault."""
    if variable.parent or variable.codelist_oid or variable.data_type == "integer":
        return True
    stored = file.columns[variable.column].length
    return (
        variable.length is not None
        and variable.data_type == "text"
        and (stored is None or stored > variable.length)
    )


def _outside_the_codelist(item: Variable, codelist: Codelist, cells: set[Cell], name: str) -> Hits:
    texts, numbers = {term.strip(" ") for term in codelist.values}, set()
    for term in texts:
        with suppress(ValueError):
            numbers.add(as_shown(float(term)))
    outside = {
        as_shown(cell)
        for cell in cells
        if as_shown(cell) not in (texts if isinstance(cell, str) else numbers)
    }
    if outside:
        cause = f"{name} has {_quoted(outside)}, and {codelist.oid} does not."
        terms = [f"{codelist.location}[{value}]" for value in sorted(outside)[:_MOST_TERMS]]
        yield Hit("SD0037", item, cause, "Yes", "present", terms, in_full=outside)


def _misfits(variable: Variable, cells: set[Cell], name: str) -> Hits:
    kind, length = variable.data_type, variable.length
    texts = {as_shown(c) for c in cells if isinstance(c, str) and not isinstance(c, Uncertain)}
    numbers = {as_shown(cell) for cell in cells if not isinstance(cell, str)}
    # For a whole variable, text where numbers should be is a matter of the column's type.
    judged = texts if variable.parent else set()
    if kind == "integer":
        judged = judged | {number for number in numbers if "e" not in number}
    if misfits := {value for value in judged if not fits_type(value, kind)}:
        are_numbers = all(fits_type(value, "float") for value in misfits)
        wider = "float" if are_numbers and kind not in DATES_AND_TIMES else "text"
        cause = f"It is {kind}, and {name} has {_quoted(misfits)}."
        yield Hit("DM0022", variable, cause, wider, in_full=misfits)
    elif kind == "text" and length and (longest := max(map(len, texts), default=0)) > length:
        cause = f"Its length is {length}, and {name} has a value of {longest} characters."
        yield Hit("DM0023", variable, cause, str(longest))


def _quoted(found: set[str]) -> str:
    return listed((f"'{value}'" for value in sorted(found)), 5)
