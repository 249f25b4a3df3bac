"""A where clause as the text of a cell: PARAMCD IN (A, B) and DTYPE EQ AVERAGE.

A variable of another dataset has that dataset in front, as in DM.SEX.
"""

import csv
import re

from migrate.document.conditions import Condition, RangeCheck
from migrate.document.grammar import parse_condition

_START = r"(\w+(?:\.\w+)?)\s+(EQ|NE|LT|LE|GT|GE|IN|NOTIN)\b"
_OUTSIDE_QUOTES = r'(?=(?:[^"]*"[^"]*")*[^"]*$)'
_AND, _OR = (rf"\s+(?i:{word})\s+(?={_START}){_OUTSIDE_QUOTES}" for word in ("and", "or"))
_LISTS = ("IN", "NOTIN")


def read_where(text: str) -> Condition | None:
    """None if the text is no condition."""
    checks = [list(map(_check, _split(_AND, clause))) for clause in _split(_OR, text)]
    if all(map(all, checks)):
        return tuple(tuple(filter(None, clause)) for clause in checks)
    try:
        return parse_condition(text)
    except ValueError:
        return None


def read_values(comparator: str, text: str) -> tuple[str, ...]:
    """Only a list is split at its commas."""
    if comparator not in _LISTS:
        quoted = re.fullmatch(r'"((?:[^"]|"")*)"', text)
        return (quoted[1].replace('""', '"') if quoted else text,)
    inside = text[1:-1] if text.startswith("(") and text.endswith(")") else text
    values = next(csv.reader([inside.replace("\n", " ")], skipinitialspace=True)) or [""]
    return tuple(value.strip() for value in values)


def where_text(condition: Condition) -> str:
    return " or ".join(" and ".join(map(_check_text, clause)) for clause in condition)


def is_known_form(condition: Condition) -> bool:
    """Whether public workbooks show how Pinnacle 21 takes such a condition."""
    checks = [check for clause in condition for check in clause]
    return len(condition) == 1 and not any(
        check.comparator in ("NE", "NOTIN")
        or "." in check.variable
        or any(map(_needs_quotes, check.values))
        for check in checks
    )


def _split(pattern: str, text: str) -> list[str]:
    ends = list(re.finditer(pattern, text))
    starts = [0, *(end.end() for end in ends)]
    stops = [*(end.start() for end in ends), len(text)]
    return [text[start:stop] for start, stop in zip(starts, stops, strict=True)]


def _check(text: str) -> RangeCheck | None:
    found = re.fullmatch(rf"{_START}(.*)", text, re.DOTALL)
    if found is None:
        return None
    variable, comparator, values = found.groups()
    return RangeCheck(variable, comparator, read_values(comparator, values.strip()))


def _check_text(check: RangeCheck) -> str:
    values = ", ".join(map(_value_text, check.values))
    shown = f"({values})" if check.comparator in _LISTS else values
    return f"{check.variable} {check.comparator} {shown}"


def _value_text(value: str) -> str:
    return '"{}"'.format(value.replace('"', '""')) if _needs_quotes(value) else value


def _needs_quotes(value: str) -> bool:
    return not value or bool(re.search(f'[,"]|{_AND}|{_OR}', value))
