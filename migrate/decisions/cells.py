"""What a cell of a decisions table means: what it shows, and in a CSV what it guards."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

from migrate.decisions.fields import VALUES
from migrate.record import Decision
from migrate.standards.mappings import letters

_ERRORS = r"#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NULL!|NUM!|SPILL!|CALC!)"
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
NEEDS_GUARD = (
    r"^'*(?:[=+\-@]"  # A formula.
    rf"|(?:{_ERRORS}|true|false)$"
    # A number or a date, unless it is a short whole number, which Excel leaves as it is.
    rf"|(?!(?:0|[1-9]\d{{0,10}})$)(?=.*\d)(?:[\d\s.,:/%$€£()+\-]|e(?=[+\-\d])|[ap]m|{_MONTH})+$)"
)
"""What Excel would run or rewrite on opening a CSV. The review page uses this pattern too."""
_NUMBER_FORMAT = re.compile(
    r"(?P<before>[^0#.]*)(?P<whole>[#0]*(?:,[#0]+)*)(?P<point>\.(?P<least>0*)(?P<more>#*))?"
    r"(?:E\+(?P<exponent>0+))?(?P<after>[^0#.]*)"
)
_LITERAL = r'"([^"]*)"|\\(.)|[_*].|\[[A-Za-z]+\]|([-+$€£() %])'
_EXCELS_DIGITS = 15
UNWORKED = "is a formula that Excel has not worked out"


class Unusable(str):
    """A cell that is no text or number. It holds what can be shown of it."""

    problem = ""

    @classmethod
    def because(cls, problem: str, text: object) -> "Unusable":
        cell = cls(text)
        cell.problem = problem
        return cell

    def strip(self, chars: str | None = None) -> str:
        return self

    def suits(self, field: str) -> bool:
        return False


class DateCell(Unusable):
    problem = "is a date, which Excel may have made of what you typed"

    def suits(self, field: str) -> bool:
        return letters(field) in ("CTVERSION", "CREATED")


class UnformattedNumber(Unusable):
    """In a workbook that does not give its formats, 26 may be shown as 26.0 or as 026."""

    problem = "is a number whose format can be read only from an .xlsx file"

    def suits(self, field: str) -> bool:
        values = (found for name, found in VALUES.items() if letters(name) == letters(field))
        return not any(found.is_text for found in values)


def check_cells(decision: Decision) -> None:
    for column in ("location", "field", "value"):
        if isinstance(cell := getattr(decision, column), Unusable):
            raise ValueError(
                f"its {column}, {cell}, {cell.problem}. Format the cell as text, and type it again"
            )


def guarded(cell: str, field: str = "") -> str:
    """Add the apostrophe that keeps Excel off a CSV's cell. A date of terminology may be a date."""
    is_date = field == "ct_version" and cell[:1].isdecimal()
    return f"'{cell}" if re.match(NEEDS_GUARD, cell, re.IGNORECASE) and not is_date else cell


def unguarded(cell: str) -> str:
    if re.fullmatch(_ERRORS, cell):
        return Unusable.because("is an error of Excel's", cell)
    return cell[1:] if cell.startswith("'") and re.match(NEEDS_GUARD, cell, re.IGNORECASE) else cell


def shown_cells(workbook: bytes) -> Iterator[tuple[str, int, int, str]]:
    """Each cell of an .xlsx file that holds no plain text: its sheet, row, column and meaning."""
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # About styles and extensions that it lacks.
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(workbook), data_only=data_only)
            for data_only in (True, False)
        )
    for sheet in formulas.worksheets:
        for (row, column), written in sheet._cells.items():  # Only the cells in use.
            cell = values[sheet.title].cell(row, column)
            if written.data_type == "f" and is_unworked(cell):
                yield sheet.title, row, column, Unusable.because(UNWORKED, written.value)
            elif cell.value is not None and cell.data_type != "s":
                yield sheet.title, row, column, as_shown(cell)


def is_unworked(saved: Any) -> bool:
    """Whether the cell that has a formula's saved value has none, not even a blank text."""
    return saved.value is None and saved.data_type == "n"


def as_shown(cell: Any) -> str:
    if cell.data_type == "e":
        return Unusable.because("is an error of Excel's", cell.value)
    if isinstance(cell.value, bool):
        return str(cell.value).upper()
    if isinstance(cell.value, datetime.date | datetime.time | datetime.timedelta):
        return DateCell(str(cell.value).removesuffix(" 00:00:00"))
    if isinstance(cell.value, str):
        return cell.value
    shown = as_formatted(cell.value, cell.number_format)
    problem = f"has the number format {cell.number_format}, which cannot be read"
    return Unusable.because(problem, cell.value) if shown is None else shown


def as_formatted(value: float, number_format: str) -> str | None:
    """A number as Excel shows it. None for a format that is not known here, such as a fraction."""
    number = Decimal(f"{value:.{_EXCELS_DIGITS}g}")
    if number_format.lower() in ("general", "@"):
        return f"{number:f}"
    sections = number_format.split(";")  # For positive numbers, negative ones and zero.
    wanted = 0 if number > 0 else 1 if number < 0 else 2
    has_own_section = wanted < len(sections)
    parts = _NUMBER_FORMAT.fullmatch(sections[wanted if has_own_section else 0])
    if parts is None or re.sub(_LITERAL, "", parts["before"] + " " + parts["after"]):
        return None
    before, after = (re.sub(_LITERAL, r"\1\2\3", parts[side]) for side in ("before", "after"))
    if "%" in re.sub(r'"[^"]*"|\\.', "", parts["after"]):
        number *= 100
    sign = "-" if number < 0 and not has_own_section else ""
    return f"{sign}{before}{_digits(abs(number), parts)}{after}".strip()


def _digits(number: Decimal, parts: re.Match[str]) -> str:
    least, more = len(parts["least"] or ""), len(parts["more"] or "")
    power = number.adjusted() if parts["exponent"] and number else 0
    precise = Context(prec=400, rounding=ROUND_HALF_UP)
    rounded = precise.quantize(number.scaleb(-power), Decimal(1).scaleb(-least - more))
    whole, _, fraction = f"{rounded:{',' if ',' in parts['whole'] else ''}f}".partition(".")
    text = whole.lstrip("0").zfill(parts["whole"].count("0"))
    if parts["point"]:
        text += "." + fraction.rstrip("0").ljust(least, "0")
    if parts["exponent"]:
        text += f"E{power:+0{len(parts['exponent']) + 1}d}"
    return text
