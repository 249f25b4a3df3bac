"""Read a decisions table from the file in which the user keeps it, and write one as CSV."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from migrate.decisions.cells import (
    DateCell,
    UnformattedNumber,
    Unusable,
    guarded,
    shown_cells,
    unguarded,
)
from migrate.decisions.seen import is_ours
from migrate.document.encoding import decode
from migrate.english import listed
from migrate.errors import InputError
from migrate.evidence import code_pages
from migrate.evidence.code_pages import Reading
from migrate.evidence.tables import (
    Sheet,
    Table,
    cell_text,
    delimited_table,
    is_workbook,
    sheets,
    table_in,
)
from migrate.facts import Aside, Facts
from migrate.files import read_file
from migrate.record import Decision

COLUMNS = ("location", "field", "value", "note")
READ_COLUMNS = (*COLUMNS, "seen")
SAVED_COLUMNS = (*COLUMNS, "suggestion", "seen")
LISTS_SHEET = "Lists"
"""The hidden sheet on which a saved workbook keeps the values of its drop-downs."""
_REQUIRED = COLUMNS[:3]
_SAVE_AS_UTF8 = "In Excel, save the table as 'CSV UTF-8' or as a workbook."


class CodePageIsUnsure(Facts):
    title = "The text of the decisions may have been misread"
    says = (
        "{file} does not say which code page it is in. Line {line} could read "
        "{readings:quoted or}, and the first was used."
    )
    advice = _SAVE_AS_UTF8
    aspect = "encoding"
    file: Aside[str]
    line: Aside[int]
    readings: tuple[str, ...]


@dataclass(frozen=True)
class DecisionFile:
    rows: list[Decision]
    extras: list[str]
    """What the file has besides one table of our columns, which saving over it would drop."""
    doubt: Facts | None = None
    """A question, if its text may have been misread."""


def read_decision_file(path: Path) -> DecisionFile:
    data = read_file(path)
    if is_workbook(data):
        return _from_workbook(_as_shown(data, path), path)
    if _is_unicode(data):
        return _from_text(decode(data, path).text, path)
    return _from_code_page(data, path)


def as_csv(decisions: Iterable[Decision]) -> bytes:
    text = io.StringIO()
    rows = ([guarded(getattr(row, name), row.field) for name in SAVED_COLUMNS] for row in decisions)
    csv.writer(text).writerows([SAVED_COLUMNS, *rows])
    return text.getvalue().encode("utf-8-sig", "replace")  # Excel needs the mark to read UTF-8.


def _as_shown(data: bytes, path: Path) -> list[Sheet]:
    found = {sheet.name: sheet for sheet in sheets(data, path, _of_unknown_format)}
    # Only an .xlsx file gives up its number formats.
    with suppress(zipfile.BadZipFile, OSError, LookupError, TypeError, ValueError):
        for name, row, column, text in shown_cells(data):
            rows = found[name].rows
            rows += ([] for _ in range(row - len(rows)))
            rows[row - 1] += [""] * (column - len(rows[row - 1]))
            rows[row - 1][column - 1] = text
    return list(found.values())


def _of_unknown_format(cell: object) -> str:
    text = cell_text(cell)
    if isinstance(cell, str):
        return text
    if isinstance(cell, int | float):
        return UnformattedNumber(text)
    return DateCell(text)


def _decision(cells: list[str], number: int, sheet: str | None) -> Decision:
    """A cell that cannot mean what it shows stays `Unusable`. A note may be anything."""
    location, field, value, note, seen = cells
    if isinstance(value, Unusable) and value.suits(field):
        value = "".join(value)
    return Decision(location, field, value, "".join(note), number, sheet, seen="".join(seen))


def _from_workbook(all_sheets: list[Sheet], path: Path) -> DecisionFile:
    visible = (table_in(sheet, _REQUIRED) for sheet in all_sheets if sheet.is_visible)
    tables = [table for table in visible if table]
    if not tables:
        raise _no_header(path, "no visible sheet has")
    rows = [
        _decision(cells, number, table.sheet.name if len(tables) > 1 else None)
        for table in tables
        for number, cells in table.records(*READ_COLUMNS)
    ]
    others = [sheet for sheet in all_sheets if sheet is not tables[0].sheet]
    own = [s.name for s in others if s.rows and (s.is_visible or s.name != LISTS_SHEET)]
    return DecisionFile(rows, [f"the sheet '{name}'" for name in own] + _extras(tables[0]))


def _from_text(text: str, path: Path) -> DecisionFile:
    table = delimited_table(text, path, _REQUIRED)
    if table is None:
        raise _no_header(path, "no header row has")
    records = table.records(*READ_COLUMNS)
    rows = [_decision(list(map(unguarded, cells)), number, None) for number, cells in records]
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
    choices = listed((f"'{sample}'" for sample in samples), last_word="or")
    affected = [row for row in table.rows if row.value and not (row.location + row.value).isascii()]
    if affected and best.code_page != "cp1252":
        raise InputError(
            f"{path}, line {line}: the table does not say which code page it is in, and this line "
            f"could read {choices}. {_SAVE_AS_UTF8}"
        )
    doubt = CodePageIsUnsure(path.name, line, tuple(samples))
    rows = [replace(row, is_doubtful=row in affected) for row in table.rows]
    return DecisionFile(rows, table.extras, doubt)


def _disagreement(contenders: list[Reading]) -> tuple[int, list[str]]:
    """The first line that reads in several ways, and its words that are not plain ASCII."""
    lines = zip(*(reading.text.split("\n") for reading in contenders), strict=False)
    number, texts = next((i, texts) for i, texts in enumerate(lines, 1) if len(set(texts)) > 1)
    cells = (re.split(r'[,;\t"\r]', text) for text in texts)
    return number, [" ".join(c for c in row if not c.isascii())[:60] for row in cells]


def _extras(table: Table) -> list[str]:
    has_own_seen = any(not is_ours(cell) for _, (cell,) in table.records("seen"))
    has_more = has_own_seen or table.has_more_than(SAVED_COLUMNS)
    return ["columns or a title of your own"] if has_more else []


def _no_header(path: Path, problem: str) -> InputError:
    return InputError(
        f"{path}: {problem} the columns {', '.join(_REQUIRED)}. Add them, or check that it is "
        "the file you meant."
    )
