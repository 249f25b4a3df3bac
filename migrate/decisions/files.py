"""Read a decisions table from the file in which the user keeps it."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from migrate.decisions.decision import Decision
from migrate.document.encoding import decode
from migrate.english import listed
from migrate.errors import InputError
from migrate.evidence import code_pages
from migrate.evidence.code_pages import Reading
from migrate.evidence.tables import Sheet, Table, delimited_table, is_workbook, sheets, table_in
from migrate.files import read_file

COLUMNS = ("location", "field", "value", "note")
SAVED_COLUMNS = (*COLUMNS, "suggestion")
FORMULA_SIGNS = ("=", "+", "-", "@")
LISTS_SHEET = "Lists"
"""The hidden sheet on which a saved workbook keeps the values of its drop-downs."""
_REQUIRED = COLUMNS[:3]
_SAVE_AS_UTF8 = "In Excel, save the table as 'CSV UTF-8' or as a workbook."


@dataclass(frozen=True)
class DecisionFile:
    rows: list[Decision]
    extras: list[str]
    """What the file has besides one table of our columns, which saving over it would drop."""
    doubt: str | None = None
    """A question, if its text may have been misread."""


def read_decision_file(path: Path) -> DecisionFile:
    data = read_file(path)
    if is_workbook(data):
        return _from_workbook(list(sheets(data, path)), path)
    if _is_unicode(data):
        return _from_text(decode(data, path).text, path)
    return _from_code_page(data, path)


def _from_workbook(all_sheets: list[Sheet], path: Path) -> DecisionFile:
    visible = (table_in(sheet, _REQUIRED) for sheet in all_sheets if sheet.is_visible)
    tables = [table for table in visible if table]
    if not tables:
        raise _no_header(path, "no visible sheet has")
    rows = [
        Decision(location, field, value, note, number, table.sheet.name if tables[1:] else None)
        for table in tables
        for number, (location, field, value, note) in table.records(*COLUMNS)
    ]
    others = [sheet for sheet in all_sheets if sheet is not tables[0].sheet]
    own = [s.name for s in others if s.rows and (s.is_visible or s.name != LISTS_SHEET)]
    return DecisionFile(rows, [f"the sheet '{name}'" for name in own] + _extras(tables[0]))


def _from_text(text: str, path: Path) -> DecisionFile:
    table = delimited_table(text, path, _REQUIRED)
    if table is None:
        raise _no_header(path, "no header row has")
    rows = []
    for number, cells in table.records(*COLUMNS):
        location, field, value, note = map(_unguarded, cells)
        rows.append(Decision(location, field, value, note, number))
    return DecisionFile(rows, _extras(table))


def _is_unicode(data: bytes) -> bool:
    """Text in a code page is next to never valid UTF-8, unless it is a word or two of Chinese."""
    if b"\0" in data[:4] or data.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")):
        return True
    try:
        text = data.decode("utf-8")
    except UnicodeDecodeError:
        return False
    is_beyond_chance = text.isascii() or max(text) > "\u07ff"
    return is_beyond_chance or code_pages.is_plausible(text) or not code_pages.readings(data)


def _from_code_page(data: bytes, path: Path) -> DecisionFile:
    found = code_pages.readings(data)
    if not found:
        line = next(i for i, text in enumerate(data.splitlines(), 1) if not text.isascii())
        raise InputError(
            f"{path}, line {line}: the table is not in Unicode, and its text fits no code page. "
            f"{_SAVE_AS_UTF8}"
        )
    contenders = [found[0], *code_pages.rivals(found)]
    # Western text often fits its neighbours' code pages too, and is by far the commonest.
    best = next((reading for reading in contenders if reading.code_page == "cp1252"), found[0])
    table = _from_text(best.text, path)
    if len(contenders) == 1:
        return table
    line, samples = _disagreement([best, *contenders])
    choices = listed(f"'{sample}'" for sample in samples).replace("' and '", "' or '")
    affected = [row for row in table.rows if row.value and not (row.location + row.value).isascii()]
    if affected and best.code_page != "cp1252":
        raise InputError(
            f"{path}, line {line}: the table does not say which code page it is in, and this line "
            f"could read {choices}. {_SAVE_AS_UTF8}"
        )
    doubt = (
        f"{path.name} does not say which code page it is in. Line {line} could read {choices}, "
        f"and the first was used. {_SAVE_AS_UTF8}"
    )
    rows = [replace(row, is_doubtful=row in affected) for row in table.rows]
    return DecisionFile(rows, table.extras, doubt)


def _disagreement(contenders: list[Reading]) -> tuple[int, list[str]]:
    """The first line that reads in several ways, and its words that are not plain ASCII."""
    lines = zip(*(reading.text.split("\n") for reading in contenders), strict=False)
    number, texts = next((i, texts) for i, texts in enumerate(lines, 1) if len(set(texts)) > 1)
    cells = (re.split(r'[,;\t"\r]', text) for text in texts)
    return number, [" ".join(c for c in row if not c.isascii())[:60] for row in cells]


def _extras(table: Table) -> list[str]:
    has_more = table.has_more_than(SAVED_COLUMNS)
    return ["columns or a title of your own"] if has_more else []


def _no_header(path: Path, problem: str) -> InputError:
    return InputError(
        f"{path}: {problem} the columns {', '.join(_REQUIRED)}. Add them, or check that it is "
        "the file you meant."
    )


def _unguarded(cell: str) -> str:
    """Undo the apostrophe that keeps Excel from reading a CSV cell as a formula."""
    is_guarded = cell.startswith("'") and cell.lstrip("'").startswith(FORMULA_SIGNS)
    return cell[1:] if is_guarded else cell
