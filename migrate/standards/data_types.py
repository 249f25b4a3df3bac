"""The data types of Define-XML 2.0 and 2.1 (conformance rules 140 to 146)."""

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


def read_data_type(text: str) -> str | None:
    return _SPELLINGS.get(text.strip().lower())
