"""Find the written cells whose validation does not offer their new text."""

from collections.abc import Iterable, Iterator

from migrate.grouping import grouped
from migrate.spec.book import Book, cells_of
from migrate.spec.editing.formulas import Formula
from migrate.spec.tables import Place


def off_their_lists(book: Book, written: Iterable[Place]) -> Iterator[Place]:
    for title, places in grouped(written, lambda place: place.sheet).items():
        sheet = book.workbook[title]
        for validation in sheet.data_validations.dataValidation:
            is_list = validation.type == "list"
            if is_list and (choices := _choices(book, validation.formula1 or "", title)):
                under = (place for place in places if place.cell in validation.sqref)
                yield from (at for at in under if sheet[at.cell].value not in choices)


def _choices(book: Book, source: str, home: str) -> set[str]:
    """Those that are typed in, or that stand in one range. Any other list is not known."""
    if source.startswith('"'):
        return {choice.strip() for choice in source.strip('"').split(",")}
    formula = Formula.read(source, home)
    if formula.functions or len(formula.targets) != 1:
        return set()
    title, area = formula.targets[0]
    return {
        str(cell.value)
        for sheet in book.workbook.worksheets
        if sheet.title.lower() == title
        for (row, column), cell in cells_of(sheet).items()
        if area.rows[0] <= row <= area.rows[1] and area.columns[0] <= column <= area.columns[1]
    }
