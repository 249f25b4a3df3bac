"""Insert and remove rows and columns as Excel does. By itself openpyxl moves only the cells."""

from collections.abc import Iterator, Mapping
from copy import copy
from itertools import pairwise
from typing import Any

from openpyxl.formatting.formatting import ConditionalFormattingList
from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook
from openpyxl.worksheet.cell_range import MultiCellRange
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.merge import MergedCellRange
from openpyxl.worksheet.table import TableColumn
from openpyxl.worksheet.worksheet import Worksheet

from migrate.spec.book import cells_of
from migrate.spec.editing.dependencies import formula_text
from migrate.spec.editing.formulas import Shifts, rewritten
from migrate.spec.editing.shifts import LAST_COLUMN, Area, Axis, Shift
from migrate.spec.tables import Place


def rewrite_formulas(
    workbook: Workbook, shifts: Shifts, table_columns: Mapping[str, str]
) -> Iterator[tuple[Place, str, str]]:
    """Point every formula at where its cells will be. Yields those of cells, before and after."""
    for sheet in workbook.worksheets:
        for at, cell in cells_of(sheet).items():
            old = formula_text(cell.value) if cell.data_type == "f" else ""
            if old and (new := rewritten(old, sheet.title, shifts, table_columns)) != old:
                is_array = isinstance(cell.value, ArrayFormula)
                cell.value = ArrayFormula(cell.value.ref, new) if is_array else new
                yield Place(sheet.title, *at), old, new
        for holder, attribute in _other_formulas(sheet):
            if text := getattr(holder, attribute):
                setattr(holder, attribute, rewritten(text, sheet.title, shifts, table_columns))
        for rule in (rule for area in sheet.conditional_formatting for rule in area.rules):
            rule.formula = [rewritten(text, sheet.title, shifts) for text in rule.formula]
        for pivot in vars(sheet)["_pivots"]:
            _move_source(pivot.cache.cacheSource.worksheetSource, shifts)
    for name in workbook.defined_names.values():
        name.attr_text = rewritten(name.attr_text or "", "", shifts, table_columns)


def _other_formulas(sheet: Worksheet) -> Iterator[tuple[Any, str]]:
    """Each object that holds a formula, with the attribute that does."""
    for validation in sheet.data_validations.dataValidation:
        yield from ((validation, "formula1"), (validation, "formula2"))
    yield from ((name, "attr_text") for name in sheet.defined_names.values())
    links = (cell.hyperlink for cell in cells_of(sheet).values() if cell.hyperlink)
    yield from ((link, "location") for link in links if not link.target)
    for column in (column for table in sheet.tables.values() for column in table.tableColumns):
        own = (column.calculatedColumnFormula, column.totalsRowFormula)
        yield from ((formula, "attr_text") for formula in own if formula is not None)


def _move_source(source: Any, shifts: Shifts) -> None:
    if source is not None and source.ref and (shift := shifts.get((source.sheet or "").lower())):
        source.ref, source.sheet = shift.ranges(source.ref), shift.new_title


def move_sheet(sheet: Worksheet, shift: Shift) -> None:
    """Move the cells, and all that lies over them."""
    if shift.rows or shift.columns:
        _move_cells(sheet, shift)
        _move_sizes(sheet, shift)
        _move_rules(sheet, shift)
        _move_filter(sheet.auto_filter, shift)
        for table in sheet.tables.values():
            _move_table(table, shift)
        _move_views(sheet, shift)
    if shift.new_title != sheet.title:
        sheet.title = shift.new_title


def _move_cells(sheet: Worksheet, shift: Shift) -> None:
    cells = cells_of(sheet)
    staying = [cell for cell in cells.values() if not shift.rows.removes((cell.row, cell.row))]
    cells.clear()
    for cell in staying:
        cell.row, cell.column = shift.rows.moved(cell.row), shift.columns.moved(cell.column)
        cells[cell.row, cell.column] = cell
        if cell.hyperlink:
            cell.hyperlink.ref = cell.coordinate
        if isinstance(cell.value, ArrayFormula):
            cell.value.ref = shift.ranges(cell.value.ref)
    merged = shift.ranges(str(sheet.merged_cells)).split()
    sheet.merged_cells = MultiCellRange([MergedCellRange(sheet, area) for area in merged])


def _move_sizes(sheet: Worksheet, shift: Shift) -> None:
    """Widths, heights and what is hidden. One entry may stand for a run of columns."""
    rows, columns = dict(sheet.row_dimensions), list(sheet.column_dimensions.values())
    sheet.row_dimensions.clear()
    for number, size in rows.items():
        if not shift.rows.removes((number, number)):
            size.index = shift.rows.moved(number)
            sheet.row_dimensions[size.index] = size
    sheet.column_dimensions.clear()
    for run in columns:
        run.reindex()
        first, last = run.min or 1, run.max or 1
        cuts = sorted(
            {first, last + 1, *(at for at in shift.columns.inserted if first < at <= last)}
        )
        for start, stop in pairwise(cuts):
            part = copy(run)
            part.min, end = shift.columns.span((start, stop - 1))
            if part.min <= LAST_COLUMN:
                part.max, part.index = min(end, LAST_COLUMN), get_column_letter(part.min)
                sheet.column_dimensions[part.index] = part


def _move_rules(sheet: Worksheet, shift: Shift) -> None:
    """Validations and conditional formats. They take in new rows, but no new column."""
    validations = sheet.data_validations.dataValidation
    for validation in validations:
        validation.sqref = MultiCellRange(shift.ranges(str(validation.sqref), grows_down=True))
    sheet.data_validations.dataValidation = [own for own in validations if own.sqref]
    formats, sheet.conditional_formatting = (
        sheet.conditional_formatting,
        ConditionalFormattingList(),
    )
    for area in formats:
        if moved := shift.ranges(str(area.sqref), grows_down=True):
            for rule in area.rules:
                sheet.conditional_formatting.add(moved, rule)


def _move_filter(its_filter: Any, shift: Shift) -> None:
    area = Area.read(its_filter.ref or "") if its_filter is not None else None
    if area is None:
        return
    its_filter.ref = shift.area(area, grows_down=True, grows_right=True) or None
    for column in its_filter.filterColumn:
        first = area.columns[0]
        column.colId = shift.columns.moved(first + column.colId) - shift.columns.moved(first)
    _move_sorting(its_filter.sortState, shift)


def _move_sorting(state: Any, shift: Shift) -> None:
    for part in () if state is None else (state, *state.sortCondition):
        part.ref = shift.ranges(part.ref) or part.ref


def _move_table(table: Any, shift: Shift) -> None:
    """Its new columns are named by `name_table_columns`, once they have their headings."""
    area = Area.read(table.ref)
    assert area is not None
    first, last = area.columns
    columns = list(table.tableColumns)
    highest = max(column.id for column in columns)
    inside = [at for at in shift.columns.inserted if first < at <= last + 1]
    for count, at in enumerate(inside):
        columns.insert(at - first + count, TableColumn(id=highest + count + 1, name=""))
    table.tableColumns = columns
    table.ref = shift.area(area, grows_down=not table.totalsRowCount, grows_right=True)
    _move_filter(table.autoFilter, shift)
    _move_sorting(table.sortState, shift)


def name_table_columns(sheet: Worksheet, headings: Mapping[tuple[int, int], str]) -> None:
    """Excel refuses a table whose columns are not named as its header's cells are."""
    for table in sheet.tables.values():
        area = Area.read(table.ref)
        assert area is not None
        for number, column in enumerate(table.tableColumns, area.columns[0]):
            unnamed = column.name or f"Column{column.id}"
            column.name = headings.get((area.rows[0], number), unnamed)


def _move_views(sheet: Worksheet, shift: Shift) -> None:
    """Frozen panes, pictures, and what is printed."""
    pane = sheet.sheet_view.pane
    if pane is not None and pane.state in ("frozen", "frozenSplit"):
        pane.xSplit = _last(shift.columns, pane.xSplit)
        pane.ySplit = _last(shift.rows, pane.ySplit)
        pane.topLeftCell = shift.ranges(pane.topLeftCell or "") or pane.topLeftCell
    for drawing in (*vars(sheet)["_images"], *vars(sheet)["_charts"]):
        corners = (getattr(drawing.anchor, name, None) for name in ("_from", "to"))
        for corner in (corner for corner in corners if corner is not None):  # They count from 0.
            corner.col = shift.columns.moved(corner.col + 1) - 1
            corner.row = shift.rows.moved(corner.row + 1) - 1
    if sheet.print_area:
        areas = " ".join(part.rpartition("!")[2] for part in sheet.print_area.split(","))
        sheet.print_area = shift.ranges(areas, grows_down=True, grows_right=True).split()
    if sheet.print_title_cols:
        sheet.print_title_cols = shift.ranges(sheet.print_title_cols)
    for breaks, axis in ((sheet.row_breaks, shift.rows), (sheet.col_breaks, shift.columns)):
        for page_break in breaks.brk:
            page_break.id = _last(axis, page_break.id)


def _last(axis: Axis, count: float | None) -> int | None:
    """How many lines the first `count` have become."""
    return axis.span((1, int(count)))[1] if count else None
