"""All the formulas of a workbook, and which of them an edit would disturb."""

from bisect import bisect_left, insort
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from openpyxl.cell.cell import MergedCell
from openpyxl.workbook import Workbook
from openpyxl.worksheet.formula import ArrayFormula

from migrate.spec.book import Book, cells_of
from migrate.spec.editing.formulas import Formula, Target
from migrate.spec.editing.shifts import Area, Shift
from migrate.spec.tables import Place


class Dependencies:
    def __init__(self, book: Book) -> None:
        workbook = book.workbook
        self._named = dict(_named(workbook))
        self._formulas: dict[Place, Formula] = {}
        self.locked = set(book.saved)
        """The cells that a formula fills, and those that are merged into another."""
        for at in book.saved:
            value = workbook[at.sheet].cell(at.row, at.column).value
            self._formulas[at] = self._with_its_names(Formula.read(formula_text(value), at.sheet))
            if isinstance(value, ArrayFormula):
                self.locked.update(_cells_in(at.sheet, value.ref))
        for sheet in workbook.worksheets:
            merged = (at for at, cell in cells_of(sheet).items() if isinstance(cell, MergedCell))
            self.locked.update(Place(sheet.title, *at) for at in merged)

    def that(self, minds: Callable[[Formula], bool]) -> list[Place]:
        return [place for place, formula in self._formulas.items() if minds(formula)]

    def minding_rows(self, shift: Shift) -> list[Place]:
        return self.that(lambda formula: formula.minds_rows(shift)) if shift.rows else []

    def looking_for(self, heading: str, shift: Shift) -> list[Place]:
        return self.that(lambda formula: formula.looks_for(heading, shift))

    def reading(self, changed: Iterable[Place]) -> list[Place]:
        """The formulas whose values depend on these cells, directly or through other formulas."""
        touched, found = _Touched(), dict[Place, None]()
        for place in changed:
            touched.add(place)
        count = -1
        while count < len(found):
            count = len(found)
            for place, formula in self._formulas.items():
                if place not in found and any(map(touched.overlaps, formula.targets)):
                    found[place] = None
                    touched.add(place)
        return list(found)

    def _with_its_names(self, formula: Formula) -> Formula:
        """A name stands for its own formula, which may use further names."""
        for name in formula.names:  # The list grows as it is read.
            for named in (self._named.get(key) for key in (("", name), (formula.home, name))):
                if named is not None:
                    formula.targets += named.targets
                    formula.functions |= named.functions
                    formula.is_opaque |= named.is_opaque
                    formula.names += [new for new in named.names if new not in formula.names]
        return formula


class _Touched:
    """Cells, kept so that a search for any of them in an area is quick."""

    def __init__(self) -> None:
        self._rows: dict[str, dict[int, list[int]]] = {}

    def add(self, place: Place) -> None:
        by_column = self._rows.setdefault(place.sheet.lower(), {})
        insort(by_column.setdefault(place.column, []), place.row)

    def overlaps(self, target: Target) -> bool:
        title, area = target
        return any(
            bisect_left(rows, area.rows[0]) < bisect_left(rows, area.rows[1] + 1)
            for column, rows in self._rows.get(title, {}).items()
            if area.columns[0] <= column <= area.columns[1]
        )


def formula_text(value: Any) -> str:
    """An array formula is an object, and one for a what-if table has no text."""
    return value if isinstance(value, str) else getattr(value, "text", None) or ""


def _named(workbook: Workbook) -> Iterator[tuple[tuple[str, str], Formula]]:
    """Each name and each table, by the sheet that it is limited to, if any."""
    for name, defined in workbook.defined_names.items():
        yield ("", name.lower()), Formula.read(defined.attr_text or "", "")
    for sheet in workbook.worksheets:
        for name, defined in sheet.defined_names.items():
            formula = Formula.read(defined.attr_text or "", sheet.title)
            yield (sheet.title.lower(), name.lower()), formula
        for table in sheet.tables.values():
            yield ("", table.displayName.lower()), Formula.read(table.ref, sheet.title)


def _cells_in(title: str, reference: str) -> Iterator[Place]:
    if area := Area.read(reference):
        for row in range(area.rows[0], area.rows[1] + 1):
            columns = range(area.columns[0], area.columns[1] + 1)
            yield from (Place(title, row, column) for column in columns)
