"""Read the date of a terminology release as people and spreadsheets write it."""

import calendar
import datetime
import re

from migrate.standards.claims import PUBLISHING_SETS, publishing_set

ANY_SET = ""
_EXCEL_EPOCH = datetime.date(1899, 12, 30)
_MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split()  # noqa: SIM905


def read_date(text: str) -> str:
    """A date as YYYY-MM-DD. Raises ValueError if it is none, or could be either of two."""
    if re.fullmatch(r"[3-6]\d{4}(\.0*)?", text.strip()):  # A date cell that lost its format.
        text = str(_EXCEL_EPOCH + datetime.timedelta(days=float(text)))
    plain = re.sub(r"[T ]\d\d?:\d\d(:\d\d)?\S*( [AP]M)?$", "", text.strip().upper())
    parts = re.findall(r"\d+|[A-Z]+", re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", plain))
    named = [i for i, part in enumerate(parts) if part[:3] in _MONTHS]
    numbers = [int(part) for part in parts if part.isdecimal() and len(part) <= 4]
    if len(parts) != 3 or len(named) + len(numbers) != 3 or len(named) > 1:
        raise _no_date(text)
    if named:
        month, (day, year) = _MONTHS.index(parts[named[0]][:3]) + 1, numbers
        if day > 31:
            day, year = year, day
        elif year < 100:  # Excel's 17-Dec-21 and SAS's 17DEC21.
            year += 2000
    elif len(parts[0]) == 4:
        year, month, day = numbers
    else:
        day, month, year = numbers
        if len(parts[2]) < 4 or (day != month and max(day, month) <= 12):
            raise ValueError(
                f"the date '{text}' is ambiguous: day and month could be either way round. "
                "Write it as YYYY-MM-DD"
            )
        day, month = max(day, month), min(day, month)
    if not (
        2000 <= year <= 2999
        and 1 <= month <= 12
        and 1 <= day <= calendar.monthrange(year, month)[1]
    ):
        raise _no_date(text)
    return datetime.date(year, month, day).isoformat()


def _no_date(text: str) -> ValueError:
    return ValueError(f"'{text}' is not a release date. Write it as YYYY-MM-DD")


def read_set_and_date(text: str) -> tuple[str, str]:
    """Read [SET=]DATE."""
    name, _, date = text.rpartition("=")
    chosen = publishing_set(name) if name else ANY_SET
    if chosen is None:
        raise ValueError(f"'{name}' is no set of terminology. Use {', '.join(PUBLISHING_SETS)}")
    return chosen, read_date(date)


def find_date(text: str) -> str | None:
    """The date within a title such as `SEND Terminology 2019-06-28`."""
    match = re.search(
        r"(?<!\d)20\d\d([-_./ ]?)\d\d\1\d\d(?!\d)|\b\d\d?[- ]?[A-Za-z]{3,9}[- ]?20\d\d", text
    )
    try:
        return read_date(match[0]) if match else None
    except ValueError:
        return None
