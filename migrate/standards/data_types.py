"""The data types of Define-XML 2.0 and 2.1 (conformance rules 140 to 146)."""

import re

SAS_NAME = r"[A-Za-z_][A-Za-z0-9_]{0,7}"
NUMERIC = ("integer", "float")
SIZED = ("text", *NUMERIC)
DATES_AND_TIMES = (
    "date",
    "time",
    "datetime",
    "partialDate",
    "partialTime",
    "partialDatetime",
    "incompleteDatetime",
    "durationDatetime",
    "intervalDatetime",
)
IN_10 = (*SIZED, "date", "time", "datetime")
_SPELLINGS = {name.lower(): name for name in (*SIZED, *DATES_AND_TIMES)} | dict.fromkeys(
    ("char", "character", "string"), "text"
)
_FORMS = {
    "integer": r"[+-]?\d+(\.0*)?",
    "float": r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?",
}
# SDTM leaves out the end of a date, and writes a dash for a part in the middle that is unknown.
_NO_SUCH_DAY = r"(?!02-3|(0[469]|11)-31)"
_DATE = rf"(\d{{4}}|-)(-{_NO_SUCH_DAY}(0[1-9]|1[0-2]|-)(-(0[1-9]|[12]\d|3[01]|-))?)?"
_TIME = r"([01]\d|2[0-4]|-)(:([0-5]\d|-)(:[0-6]\d([.,]\d+)?)?)?(Z|[+-]\d\d(:?\d\d)?)?"
_POINT = rf"{_DATE}(T{_TIME})?"
_DURATION = r"[+-]?P(?=.*\d)([\d.,]+[YMWD])*(T([\d.,]+[HMS])+)?"
_INTERVAL = rf"({_POINT}|{_DURATION})/({_POINT}|{_DURATION})"
_ISO_8601 = {
    "date": _DATE,
    "partialDate": _DATE,
    "time": f"T?{_TIME}",
    "partialTime": f"T?{_TIME}",
    "durationDatetime": f"{_DURATION}|{_INTERVAL}",
}
_POINTS = ("datetime", *(name for name in DATES_AND_TIMES if name != "durationDatetime"))
LONGEST_TEXT = 200
"""What a version 5 transport file can hold, in bytes."""


def read_data_type(text: str) -> str | None:
    return _SPELLINGS.get(text.strip().lower())


def fits_type(value: str, data_type: str) -> bool:
    """A date or time may be partial, and where it is uncertain it may be an interval."""
    form = _FORMS.get(data_type)
    if data_type in DATES_AND_TIMES:
        form = _ISO_8601.get(data_type, f"{_POINT}|{_INTERVAL}")
    return form is None or re.fullmatch(form, value.strip()) is not None


def iso_8601_types(variable: str) -> tuple[str, ...]:
    """The types that suit a tabulation variable by its name, the usual one first."""
    if variable.endswith("DTC"):
        return _POINTS
    is_duration = re.fullmatch(r"\w\w(DUR|ELTM|EVLINT|STINT|ENINT)", variable)
    return ("durationDatetime", "intervalDatetime") if is_duration else ()


def digits_of(number: str, decimals: int | None) -> int:
    """How many digits a number shows, with at most so many decimals."""
    whole, _, fraction = number.strip().lstrip("+-").partition(".")
    return len(whole) + len(fraction.rstrip("0")[:decimals])


def is_sas_name(text: str) -> bool:
    """Whether a version 5 transport file could have a dataset or variable of this name."""
    return bool(re.fullmatch(SAS_NAME, text))
