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
_PART_OF_A_LINK = re.compile(r'"#.*!(?!\$?A\$?1")')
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
    texts: set[str] = field(default_factory=set)
    """What it has between quotation marks, in small letters."""
    is_opaque: bool = False
    """Whether it could refer to anything."""

    @classmethod
    def read(cls, text: str, home: str) -> "Formula":
        formula = cls(home.lower())
        tokens = _tokens(text)
        formula.is_opaque = tokens is None
        for at, token in enumerate(tokens or ()):
            if token.type == Token.FUNC and token.subtype == Token.OPEN:
                name = token.value.removesuffix("(").rpartition(".")[2].upper()
                formula.functions.add(name)
                is_unknown = name == "INDIRECT" and not _quoted_reference(tokens or [], at + 1)
                formula.is_opaque |= is_unknown or ":" in token.value  # As in A1:INDEX(...).
            elif reference := _reference_at(tokens or [], at):
                formula._take(reference)
            elif token.subtype == Token.TEXT:
                formula.texts.add(token.value[1:-1].lower())
                formula.is_opaque |= bool(_PART_OF_A_LINK.match(token.value))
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

    def looks_for(self, heading: str, shift: Shift) -> bool:
        return heading.lower() in self.texts and any(self._areas_on(shift))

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
    values = []
    for at, token in enumerate(tokens):
        old = _reference_at(tokens, at)
        new = old and _moved(old, home, shifts, columns or {})
        values.append(token.value.replace(old, new))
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
    if area is None:
        return prefix + rest
    # A list that is kept on one sheet and used on another takes in the rows that are added to it.
    is_a_list = area.rows[0] < area.rows[1] and shift.title.lower() != home.lower()
    return prefix + (shift.area(area, grows_down=is_a_list) or "#REF!")


def _tokens(text: str) -> list[Token] | None:
    try:
        return list(Tokenizer("=" + text.removeprefix("=")).items)
    except (TokenizerError, IndexError):
        return None


def _reference_at(tokens: list[Token], at: int) -> str:
    """A blank if the token is none, or if it leads to another file."""
    is_range = tokens[at].type == Token.OPERAND and tokens[at].subtype == Token.RANGE
    reference: str = tokens[at].value if is_range else _quoted_reference(tokens, at)
    return "" if _ANOTHER_FILE.match(reference) else reference


def _quoted_reference(tokens: list[Token], at: int) -> str:
    """That of INDIRECT("Sheet!A1") or HYPERLINK("#Sheet!A1", ...), where it is all one text."""
    if not 0 < at < len(tokens) - 1 or tokens[at].subtype != Token.TEXT:
        return ""
    function, text, following = tokens[at - 1].value.upper(), tokens[at].value[1:-1], tokens[at + 1]
    if function == "INDIRECT(" and following.value == ")":
        return str(text)
    is_link = function == "HYPERLINK(" and text.startswith("#") and following.value in (",", ")")
    return str(text[1:]) if is_link else ""


def _split(reference: str) -> tuple[str, str]:
    """The title of the sheet, if it is given, and the rest."""
    found = _OF_A_SHEET.fullmatch(reference)
    if found is None:
        return "", reference
    return found["plain"] or found["quoted"].replace("''", "'"), found["rest"]
