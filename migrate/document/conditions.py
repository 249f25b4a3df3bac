"""Where clauses: what they say, in words, and whether a record meets them."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass

_SIGNS = {"EQ": "=", "NE": "!=", "LT": "<", "LE": "<=", "GT": ">", "GE": ">="}
_ORDERINGS: dict[str, Callable[[float, float], bool]] = {
    "LT": operator.lt,
    "LE": operator.le,
    "GT": operator.gt,
    "GE": operator.ge,
}


@dataclass(frozen=True, order=True)
class RangeCheck:
    """One comparison, such as LBTESTCD EQ GLUC. An empty value means blank."""

    variable: str
    comparator: str
    values: tuple[str, ...]
    item_oid: str = ""

    def __str__(self) -> str:
        return self._in_words(self.values)

    def unmistakable(self) -> str:
        """In words, with quotation marks around any value that could be read as several."""
        return self._in_words([f'"{value}"' if "," in value else value for value in self.values])

    def _in_words(self, values: Sequence[str]) -> str:
        if self.comparator in _SIGNS and len(values) == 1:
            return f"{self.variable}{_SIGNS[self.comparator]}{values[0]}"
        word = self.comparator.lower().replace("notin", "not in")
        return f"{self.variable} {word} ({', '.join(values)})"

    @property
    def is_understood(self) -> bool:
        return bool(self.values) and self.comparator in (*_SIGNS, "IN", "NOTIN")

    def admits(self, value: str | float | None) -> bool:
        """Whether a value in the data passes. As in SAS, missing sorts before every number."""
        wanted: list[str] | list[float]
        if isinstance(value, str):
            text, wanted = value.strip(), [v.strip() for v in self.values]
            order = (text > wanted[0]) - (text < wanted[0])
            found = text in wanted
        else:
            number = float("-inf") if value is None else value
            wanted = [_number(v) for v in self.values]
            order = (number > wanted[0]) - (number < wanted[0])
            found = number in wanted
        if ordering := _ORDERINGS.get(self.comparator):
            return ordering(order, 0)
        return found == (self.comparator in ("EQ", "IN"))


Clause = tuple[RangeCheck, ...]
"""Checks that must all hold. Of an item's several clauses, one must."""


def in_words(clauses: list[Clause]) -> str:
    return " or ".join(" and ".join(map(str, clause)) for clause in clauses if clause)


def _number(text: str) -> float:
    try:
        return float("-inf") if text.strip() in ("", ".") else float(text)
    except ValueError:
        return float("nan")
