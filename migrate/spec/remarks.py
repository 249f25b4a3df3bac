"""What the user is told of a workbook: the cells that are only kept, and what was not written."""

import re
from collections.abc import Iterable, Iterator

from migrate.document.views import STUDY
from migrate.english import listed
from migrate.grouping import grouped
from migrate.record import WithoutCell
from migrate.spec import layout as sheets
from migrate.spec.editing.orders import Edited
from migrate.spec.layout import SheetLayout
from migrate.spec.source import SpecSource
from migrate.spec.tables import Place, SheetRow
from migrate.spec.where import is_known_form, where_text

_FEW = 4
_NEEDS = {"Source": "Origin", "Expression Context": "Expression Code"}
_IDS = {
    "Codelist": (sheets.CODELISTS, sheets.DICTIONARIES),
    "Method": (sheets.METHODS,),
    "Comment": (sheets.COMMENTS,),
    "Join Comment": (sheets.COMMENTS,),
    "Document": (sheets.DOCUMENTS,),
}


def _some(places: Iterable[Place]) -> str:
    return listed(map(str, places), _FEW)


def _cells(source: SpecSource) -> Iterator[tuple[SheetLayout, SheetRow, str, Place]]:
    """Each cell that has a text."""
    for layout, rows in source.contents.rows.items():
        table = source.spec.table(layout)
        yield from (
            (layout, row, name, table.place(row, name)) for row in rows for name in row.cells
        )


def notes_on(source: SpecSource) -> Iterator[str]:
    unknown, unread = [], []
    for layout, row, name, place in _cells(source):
        if _is_of_unknown_form(source, row, name):
            unknown.append(place)
        elif _is_unread(layout, row, name):
            unread.append(place)
    if unknown:
        yield (
            "No public workbook shows how Pinnacle 21 reads cells like these, so they are kept as "
            f"they are. Check them in the generated define: {_some(unknown)}."
        )
    if unread:
        yield f"These cells are kept but not read, as their rows do not use them: {_some(unread)}."
    if source.spec.analysis_words:
        yield (
            "The analysis sheets are kept as they are, and are not checked. If a dataset, a "
            "variable or a value that they name changes, correct them yourself."
        )
    datasets = source.contents.of(sheets.DATASETS)
    blank = [row["Dataset"] for row in datasets if not row["Standard"]]
    if 0 < len(blank) < len(datasets):
        yield f"A blank Standard means non-standard, as for {listed(blank, 8)}."


def _is_of_unknown_form(source: SpecSource, row: SheetRow, name: str) -> bool:
    if name == "Where Clause":
        condition = source.contents.conditions.get(row)
        if condition is None or row in source.contents.by_id:
            return False
        is_as_written = where_text(condition).replace(" ", "") == row[name].replace(" ", "")
        return not (is_known_form(condition) and is_as_written)
    if name == "Pages":
        return bool(row["Origin"]) and not re.fullmatch(r"[\d\s]+", row[name])
    return name in ("Assigned Value", "Common", "Join Comment")


def _is_unread(layout: SheetLayout, row: SheetRow, name: str) -> bool:
    if name == "Pages":
        return not (row["Origin"] or row["Document"])
    if name == "Predecessor":
        return row["Origin"].lower() != "predecessor"
    return name in _NEEDS and not row[_NEEDS[name]]


def note_on_ids(source: SpecSource) -> Iterator[str]:
    """The checks report each of these, but a migration only counts what its source had too."""
    known = {
        name: {row["ID"] for layout in layouts for row in source.contents.of(layout)}
        for name, layouts in _IDS.items()
    }
    unknown = [
        f"{place} ({row[name]})"
        for _, row, name, place in _cells(source)
        if name in known and row[name] not in known[name]
    ]
    if unknown:
        yield f"In the output, these ids name nothing: {listed(unknown, _FEW)}. `validate` has all."


def notes_on_edits(edited: Edited, written: SpecSource) -> Iterator[str]:
    if own := [place for place in edited.stale if not is_read(written, place)]:
        yield f"These formulas of yours read cells that have changed. Check them: {_some(own)}."
    if edited.rows_at_the_end:
        yield (
            "A formula counts the rows of their sheet, so these new rows are at its end: "
            f"{_some(edited.rows_at_the_end)}."
        )
    if edited.off_list:
        yield f"The drop-down lists of these cells lack their new values: {_some(edited.off_list)}."


def notes_on_missing(missing: Iterable[WithoutCell]) -> Iterator[str]:
    for (what, advice), same in grouped(missing, lambda one: (one.what, one.advice)).items():
        values = listed(map(_with_its_place, same), _FEW)
        yield f"No cell holds {what}, so the workbook lacks {values}. {advice}"


def _with_its_place(missing: WithoutCell) -> str:
    value = f"'{missing.value}'" if missing.value else "its removal"
    return value if missing.location == STUDY else f"{value} at {missing.location}"


def is_read(source: SpecSource, place: Place) -> bool:
    return any(
        table.title == place.sheet and number == place.column and layout.column(name).is_read
        for layout, table in source.spec.tables.items()
        for name, number in table.columns.items()
    )
