"""Where clauses: what they say, as values and in words."""

from collections.abc import Sequence
from dataclasses import dataclass

SIGNS = {"EQ": "=", "NE": "!=", "LT": "<", "LE": "<=", "GT": ">", "GE": ">="}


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
        if self.comparator in SIGNS and len(values) == 1:
            return f"{self.variable}{SIGNS[self.comparator]}{values[0]}"
        word = self.comparator.lower().replace("notin", "not in")
        return f"{self.variable} {word} ({', '.join(values)})"


Clause = tuple[RangeCheck, ...]
"""Checks that must all hold. Of an item's several clauses, one must."""


def in_words(clauses: list[Clause]) -> str:
    return " or ".join(" and ".join(map(str, clause)) for clause in clauses if clause)
