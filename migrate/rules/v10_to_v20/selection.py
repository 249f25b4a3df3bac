"""Read the selection criteria of draft ARM, where they are simple enough for a where clause."""

import re

from migrate.document.conditions import RangeCheck

_VALUE = r"""(?:"[^"]*"|'[^']*'|-?\d+(?:\.\d+)?)"""
_COMPARATORS = {
    "=": "EQ", "^=": "NE", "~=": "NE", "!=": "NE", "<": "LT", "<=": "LE", ">": "GT", ">=": "GE",
}  # fmt: skip
_CHECK = re.compile(
    rf"""\s*(?P<name>[A-Z_]\w*)\s*
    (?: (?P<sign>[\^~!<>]?=|[<>]|\b(?:EQ|NE|LT|LE|GT|GE)\b) \s* (?P<value>{_VALUE})
      | \b(?P<member>(?:NOT\s*)?IN) \s* \( \s* (?P<values>{_VALUE}(?:[\s,]+{_VALUE})*) \s* \) )
    \s*(?:AND\b(?!\s*$)|&(?!\s*$)|$)""",
    re.IGNORECASE | re.VERBOSE,
)


def read_selection(text: str) -> list[RangeCheck] | None:
    """The checks of `[ A="Y" and B in (1, 2) ]`. None unless the whole text is of that form."""
    text = re.sub(r"(?is)^\s*\[?\s*(?:where\s)?(.*?);?\s*]?\s*$", r"\1", text)
    checks, position = [], 0
    while position < len(text):
        match = _CHECK.match(text, position)
        if not match:
            return None
        word = "".join((match["sign"] or match["member"]).upper().split())
        values = re.findall(_VALUE, match["value"] or match["values"])
        unquoted = tuple(value[1:-1] if value[0] in "\"'" else value for value in values)
        checks.append(RangeCheck(match["name"].upper(), _COMPARATORS.get(word, word), unquoted))
        position = match.end()
    return checks
