"""Where clauses: what they say, as values and in words."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

SIGNS = {"EQ": "=", "NE": "!=", "LT": "<", "LE": "<=", "GT": ">", "GE": ">="}

_WORDS = re.compile(r"\w[\w./%+*-]*(?: [\w./%+*-]+)*|-\d[\d.]*")
_KEYWORD = re.compile(r"(?i)\b(?:and|or|not|notin|in|is|eq|ne|lt|le|gt|ge)\b")


@dataclass(frozen=True, order=True)
class RangeCheck:
    """One comparison, such as LBTESTCD EQ GLUC. An empty value means blank."""

    variable: str
    comparator: str
    values: tuple[str, ...]
    item_oid: str = ""

    def __str__(self) -> str:
        return self._in_words(self.values)

    @property
    def is_positive(self) -> bool:
        """Whether its values are those that it selects."""
        return self.comparator in ("EQ", "IN")

    def unmistakable(self) -> str:
        """In words, with quotation marks around any value that could be read in another way."""
        return self._in_words([self._quoted_if_needed(value) for value in self.values])

    def _quoted_if_needed(self, value: str) -> str:
        is_plain = _WORDS.fullmatch(value) and not _KEYWORD.search(value)
        could_be_several = " " in value and self.comparator not in SIGNS
        if (is_plain and not could_be_several) or (not value and self.comparator in ("EQ", "NE")):
            return value
        return '"{}"'.format(value.replace('"', '""'))

    def _in_words(self, values: Sequence[str]) -> str:
        if self.comparator in SIGNS and len(values) == 1:
            return f"{self.variable}{SIGNS[self.comparator]}{values[0]}"
        word = self.comparator.lower().replace("notin", "not in")
        return f"{self.variable} {word} ({', '.join(values)})"


Clause = tuple[RangeCheck, ...]
"""Checks that must all hold."""
Condition = tuple[Clause, ...]
"""Clauses of which one must hold."""


def unqualified(condition: Condition) -> Condition:
    """A location gives a variable without its dataset."""
    return tuple(
        tuple(replace(check, variable=check.variable.rpartition(".")[2]) for check in clause)
        for clause in condition
    )


def in_words(clauses: Sequence[Clause]) -> str:
    return " or ".join(" and ".join(map(str, clause)) for clause in clauses if clause)
