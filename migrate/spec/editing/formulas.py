"""What a formula refers to, and how it must be written once those cells have moved."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.utils import quote_sheetname

from migrate.spec.editing.shifts import Area, Shift

Shifts = Mapping[str, Shift]
"""By the title of each sheet, in small letters."""
Target = tuple[str, Area]
"""Such a title, and an area of that sheet."""

_OF_A_SHEET = re.compile(r"(?:'(?P<quoted>(?:[^']|'')+)'|(?P<plain>[^'!\[\]]+))!(?P<rest>.+)")
_ANOTHER_FILE = re.compile(r"'?\[\d+\]")
# These find a cell by counting from the start of a range.
_COUNT_COLUMNS = {"VLOOKUP", "INDEX", "COLUMNS", "CHOOSECOLS", "TAKE", "DROP", "SORT"}
_COUNT_ROWS = {"HLOOKUP", "INDEX", "CHOOSEROWS", "TAKE", "DROP"}
# These can reach outside the range that they are given.
_STRAY_COLUMNS = {"OFFSET", "ADDRESS", "COLUMN"}
_STRAY_ROWS = {"OFFSET", "ADDRESS", "ROW"}


@dataclass
class Formula:
    home: str
    """The title of its own sheet, in small letters."""
    targets: list[Target] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    """The named ranges and the tables that it uses, in small letters."""
    functions: set[str] = field(default_factory=set)
    is_opaque: bool = False
    """Whether it could refer to anything."""

    @classmethod
    def read(cls, text: str, home: str) -> "Formula":
        formula = cls(home.lower())
        tokens = _tokens(text)
        formula.is_opaque = tokens is None
        for token in tokens or ():
            if token.type == Token.FUNC and token.subtype == Token.OPEN:
                formula.functions.add(token.value.removesuffix("(").rpartition(".")[2].upper())
                formula.is_opaque |= ":" in token.value  # As in A1:INDEX(...).
            elif _is_reference(token):
                formula._take(token.value)
        formula.is_opaque |= "INDIRECT" in formula.functions
        return formula

    def _take(self, reference: str) -> None:
        title, rest = _split(reference)
        area = Area.read(rest)
        if ":" in title or (area is None and ":" in rest.partition("[")[0]):
            self.is_opaque = True  # It spans sheets, or its ends are named apart.
        elif area is None:
            self.names.append(rest.partition("[")[0].lower())
        else:
            self.targets.append((title.lower() or self.home, area))

    def minds_columns(self, shift: Shift) -> bool:
        """Whether no rewriting would keep it right if those columns were inserted."""
        areas = list(self._areas_on(shift))
        counts = any(shift.columns.disturbs(area.columns) for area in areas)
        return self._strays(shift, _STRAY_COLUMNS) or (counts and self._calls(_COUNT_COLUMNS))

    def minds_rows(self, shift: Shift) -> bool:
        areas = list(self._areas_on(shift))
        if any(shift.rows.removes(area.rows) for area in areas):
            return True
        counts = any(shift.rows.disturbs(area.rows) for area in areas)
        return self._strays(shift, _STRAY_ROWS) or (counts and self._calls(_COUNT_ROWS))

    def _areas_on(self, shift: Shift) -> Iterator[Area]:
        return (area for title, area in self.targets if title == shift.title.lower())

    def _calls(self, functions: set[str]) -> bool:
        return not functions.isdisjoint(self.functions)

    def _strays(self, shift: Shift, functions: set[str]) -> bool:
        is_near = self.home == shift.title.lower() or any(self._areas_on(shift))
        return self.is_opaque or (is_near and self._calls(functions))


def rewritten(
    text: str, home: str, shifts: Shifts, columns: Mapping[str, str] | None = None
) -> str:
    """A formula, with or without its sign. `columns` renames those of tables, by `table[Old]`."""
    tokens = _tokens(text) or []
    values = [
        _moved(token.value, home, shifts, columns or {}) if _is_reference(token) else token.value
        for token in tokens
    ]
    if values == [token.value for token in tokens]:
        return text
    return ("=" if text.startswith("=") else "") + "".join(values)


def _moved(reference: str, home: str, shifts: Shifts, columns: Mapping[str, str]) -> str:
    title, rest = _split(reference)
    if "[" in rest:
        table = rest.partition("[")[0].lower()
        return re.sub(r"\[[^\[\]]+\]", lambda old: columns.get(table + old[0], old[0]), reference)
    shift, area = shifts.get((title or home).lower()), Area.read(rest)
    if shift is None:
        return reference
    prefix = reference.removesuffix(rest)
    if title and shift.new_title != shift.title:
        prefix = f"{quote_sheetname(shift.new_title)}!"
    return prefix + (rest if area is None else shift.area(area) or "#REF!")


def _tokens(text: str) -> list[Token] | None:
    try:
        return list(Tokenizer("=" + text.removeprefix("=")).items)
    except (TokenizerError, IndexError):
        return None


def _is_reference(token: Token) -> bool:
    is_range = token.type == Token.OPERAND and token.subtype == Token.RANGE
    return is_range and not _ANOTHER_FILE.match(token.value)


def _split(reference: str) -> tuple[str, str]:
    """The title of the sheet, if it is given, and the rest."""
    found = _OF_A_SHEET.fullmatch(reference)
    if found is None:
        return "", reference
    return found["plain"] or found["quoted"].replace("''", "'"), found["rest"]
