"""The data types of Define-XML 2.0 and 2.1 (conformance rules 140 to 146)."""

import re

SAS_NAME = r"[A-Za-z_][A-Za-z0-9_]{0,7}"
SIZED = ("text", "integer", "float")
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
    "datetime": r"[-+\d:.,/TZPYMWDHS]+",
}


def read_data_type(text: str) -> str | None:
    return _SPELLINGS.get(text.strip().lower())


def fits_type(value: str, data_type: str) -> bool:
    """A date or time may be partial, so only what is not ISO 8601 at all fails to fit."""
    kind = "datetime" if data_type in DATES_AND_TIMES else data_type
    return kind not in _FORMS or re.fullmatch(_FORMS[kind], value.strip()) is not None


def is_sas_name(text: str) -> bool:
    """Whether a version 5 transport file could have a dataset or variable of this name."""
    return bool(re.fullmatch(SAS_NAME, text))
