"""What a user needs to know of a variable to answer a question about it."""

from collections.abc import Iterator
from contextlib import suppress

from migrate.catalogue.properties import ORIGIN
from migrate.document.define import Define
from migrate.document.views import Variable
from migrate.english import listed
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.datafile import Cell, UnreadableError
from migrate.evidence.observed import in_order
from migrate.evidence.privacy import Privacy
from migrate.evidence.survey import find_values
from migrate.grouping import grouped
from migrate.report.terminal import clipped
from migrate.run.result import Result
from migrate.standards.claims import main_claim
from migrate.standards.membership import Membership, memberships

_VALUES_SHOWN = 8
_CORES = {"Req": "Required", "Exp": "Expected", "Cond": "Conditional", "Perm": "Permissible"}


def about_matters(result: Result, define: Define) -> dict[str, str]:
    """By location, for each variable or value-level item that is asked about."""
    asked = {matter.location for matter in result.matters if matter.need not in ("routine", "loss")}
    items = [item for item in define.items if item.location in asked]
    members = memberships(define, main_claim(define))
    values = _values(DataFolder(result.data_folder), items) if result.data_folder else {}
    return {
        item.location: " ".join(_sentences(define, item, members[item.dataset], values.get(item)))
        for item in items
    }


def _values(folder: DataFolder, items: list[Variable]) -> dict[Variable, set[Cell]]:
    """A variable that has any private value is left out."""
    found: dict[Variable, set[Cell]] = {}
    for dataset, own in grouped(items, lambda item: item.dataset).items():
        if file := folder.open(dataset):
            with suppress(UnreadableError):
                present = [item for item in own if item.column in file.columns]
                privacy = Privacy(folder, file)
                for item, cells in find_values(present, file, folder.samples).values.items():
                    if not any(privacy.is_private(item.column, c, item.clauses) for c in cells):
                        found[item] = cells
    return found


def _sentences(
    define: Define, item: Variable, member: Membership, cells: set[Cell] | None
) -> Iterator[str]:
    yield f"Label: {item.label or 'none'}."
    inherited = ORIGIN.words_of(define, item.parent) if item.parent else None
    yield f"Origin: {clipped(ORIGIN.words_of(define, item) or inherited or 'none', 80)}."
    if core := member.core_of(item.column):
        yield f"Core: {_CORES[core]}."
    if cells:
        values = (f"'{clipped(value, 40)}'" for value in in_order(cells))
        yield f"In the data: {listed(values, _VALUES_SHOWN)}."
    elif cells is not None and not cells and not item.parent:
        yield "It has no values in the data."
