"""Where a cell or a range goes when rows and columns are inserted and removed."""

import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass

from openpyxl.utils import column_index_from_string, get_column_letter

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)(\d{1,7}))?")
Span = tuple[int, int]
"""The first and the last of some rows or columns."""


@dataclass(frozen=True)
class Axis:
    """The rows of a sheet, or its columns. All numbers are those from before the change."""

    inserted: tuple[int, ...] = ()
    """For each new line, the one that it goes in front of. They are in order."""
    removed: tuple[int, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.inserted or self.removed)

    def moved(self, line: int) -> int:
        """For a line that is removed, this is the place of what follows it."""
        return line + bisect_right(self.inserted, line) - bisect_left(self.removed, line)

    def new_lines(self) -> list[int]:
        return [
            line + earlier - bisect_left(self.removed, line)
            for earlier, line in enumerate(self.inserted)
        ]

    def removes(self, span: Span) -> bool:
        """Whether nothing is left of it."""
        return self._removed_in(span) == span[1] - span[0] + 1

    def disturbs(self, span: Span) -> bool:
        """Whether counting from its start could now lead to another line."""
        inside = bisect_right(self.inserted, span[1]) - bisect_right(self.inserted, span[0])
        return bool(inside or self._removed_in(span))

    def span(self, span: Span, *, grows: bool = False) -> Span:
        """With `grows`, it takes in the new lines that directly follow it."""
        first, last = span
        if grows:
            return self.moved(first), self.moved(last + 1) - 1
        return self.moved(first), self.moved(last) - self._removed_in((last, last))

    def _removed_in(self, span: Span) -> int:
        return bisect_right(self.removed, span[1]) - bisect_left(self.removed, span[0])


@dataclass(frozen=True)
class Area:
    """A reference such as B2, $B$2:C9, B:C or 2:9."""

    text: str
    columns: Span
    rows: Span

    @classmethod
    def read(cls, text: str) -> "Area | None":
        corners = [_CORNER.fullmatch(part) for part in text.split(":")]
        letters = [corner[2] for corner in corners if corner and corner[2]]
        digits = [corner[4] for corner in corners if corner and corner[4]]
        if (len(corners), len(letters), len(digits)) not in (
            (1, 1, 1),
            (2, 2, 2),
            (2, 2, 0),
            (2, 0, 2),
        ):
            return None
        columns = [column_index_from_string(name) for name in letters] or [1, LAST_COLUMN]
        rows = [int(number) for number in digits] or [1, LAST_ROW]
        if max(columns) > LAST_COLUMN:
            return None  # It is a name, such as YES1.
        return cls(text, (min(columns), max(columns)), (min(rows), max(rows)))

    def written_with(self, columns: Span, rows: Span) -> str:
        """The same form of reference, to other lines."""
        if (columns, rows) == (self.columns, self.rows):
            return self.text
        corners = self.text.split(":")
        if len(corners) == 1 and rows[0] != rows[1]:
            corners *= 2
        written = []
        for text, column, row in zip(corners, columns, rows, strict=False):
            name = get_column_letter(min(column, LAST_COLUMN))
            with_column = re.sub("[A-Za-z]+", name, text)
            written.append(re.sub(r"\d+", str(min(row, LAST_ROW)), with_column))
        return ":".join(written)


@dataclass(frozen=True)
class Shift:
    """What happens to one sheet."""

    title: str
    new_title: str
    rows: Axis = Axis()
    columns: Axis = Axis()

    def area(self, area: Area, *, grows_down: bool = False, grows_right: bool = False) -> str:
        """A blank if nothing is left of it."""
        if self.rows.removes(area.rows):
            return ""
        columns = self.columns.span(area.columns, grows=grows_right)
        rows = self.rows.span(area.rows, grows=grows_down)
        return area.written_with(columns, (rows[0], LAST_ROW) if area.rows[1] == LAST_ROW else rows)

    def ranges(self, text: str, *, grows_down: bool = False, grows_right: bool = False) -> str:
        """The same for references between blanks, as a validation or a filter has them."""
        areas = filter(None, map(Area.read, text.split()))
        moved = (self.area(a, grows_down=grows_down, grows_right=grows_right) for a in areas)
        return " ".join(filter(None, moved))
