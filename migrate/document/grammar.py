"""Read a condition as a SAS programmer or a Pinnacle 21 user types it.

    condition = clause {or clause}
    clause    = operand {and operand}
    operand   = ( condition ) | check
    check     = NAME comparator value | NAME [not] in ( values ) | NAME is [not] blank

A value needs no quotation marks, unless it could be read as part of this grammar.
"""

import re
from collections.abc import Collection
from typing import NoReturn

from migrate.document.conditions import Clause, Condition, RangeCheck

_MOST_CLAUSES = 64
_MOST_BRACKETS = 100
_COMPARATORS = {
    "EQ": r"==?",
    "NE": r"[!^~¬]=|<>|≠",
    "LE": r"<=|≤",
    "GE": r">=|≥",
    "LT": r"<",
    "GT": r">",
}
_AND, _OR = r"and\b|&&?", r"or\b|\|\|?"
_IN = r"(not\s*|\^)?in\s*\("
_IS_BLANK = r"is\s+(not\s+)?(?:blank|missing|null)\b"
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)|\."
_QUOTED = (
    r"""(?P<mark>["'])(?P<text>(?:(?!(?P=mark)).|(?P=mark){2})*)(?P=mark)""",
    r"""(?P<mark>["“”„])(?P<text>[^"“”]*)["“”]""",
    r"""(?P<mark>['\u2018\u2019])(?P<text>.*?)['\u2018\u2019](?!\w)""",
)
_BRACKETED = r"\([^()=<>\"]*\)"
_BARE = rf"""(?:(?<![=<>])\s*[<>]=?)?
    (?: (?!\s+(?:and|or)(?:[\s(]|$)) (?![!^~¬]=) [^()=<>≠≤≥&|,;"“”] | {_BRACKETED} )*"""
_BARE_IN_LIST = rf"""(?:[^(),"“”]|{_BRACKETED})+"""
# Signs that a bare value is really something else: an operator, a function, a range or a remark.
_NO_VALUE = rf"""^\w*\( | ^[:?] | (?:^|[\s(])['\u2018\u2019] | ^\d+:\d+$ | /\*
    | \s(?:eq|ne|lt|le|gt|ge|contains|like|between)\s | \s{_IN} | \s{_IS_BLANK}"""


def parse_condition(
    text: str, known: Collection[str] = (), *, is_program: bool = False
) -> Condition:
    """Raises ValueError, with the place in the text.

    `known` are values that the file has, which need no quotation marks whatever is in them. In a
    program, every value but a number needs them.
    """
    try:
        return _Parser(text, (), is_program).whole()
    except ValueError:
        return _Parser(text, [value for value in known if value in text], is_program).whole()


def condition_in_words(condition: Condition) -> str:
    """The text that `parse_condition` reads as this condition."""
    return " or ".join(" and ".join(check.unmistakable() for check in c) for c in condition)


class _Parser:
    def __init__(self, text: str, known: Collection[str], is_program: bool) -> None:
        self._text, self._at, self._is_program = text.rstrip(), 0, is_program
        self._known = sorted(filter(None, known), key=len, reverse=True)

    def whole(self) -> Condition:
        if self._text.count("(") > _MOST_BRACKETS:
            self._refuse("it has too many brackets")
        if self._text.endswith("]") and self._take(r"\["):
            self._text = self._text[:-1]
        self._take(r"where\s(?=\s*[\w(])")
        clauses = self._condition()
        if not self._take(r";?\s*\Z"):
            self._refuse("and, or, or the end was expected")
        return tuple(clauses)

    def _condition(self) -> list[Clause]:
        clauses = self._clause()
        while self._take(_OR):
            clauses += self._clause()
        return clauses

    def _clause(self) -> list[Clause]:
        """Define-XML has no brackets, so an `or` inside them makes several clauses."""
        clauses = self._operand()
        while self._take(_AND):
            alternatives = self._operand()
            clauses = [clause + more for clause in clauses for more in alternatives]
            if len(clauses) > _MOST_CLAUSES:
                self._refuse(f"it would take over {_MOST_CLAUSES} where clauses")
        return clauses

    def _operand(self) -> list[Clause]:
        if not self._take(r"\("):
            return [(self._check(),)]
        clauses = self._condition()
        if not self._take(r"\)"):
            self._refuse("a closing bracket was expected")
        return clauses

    def _check(self) -> RangeCheck:
        name = self._take(r"[^\W\d]\w*(?:\.\w+)*") or self._refuse("a variable was expected")
        variable = name[0].upper()
        if blank := self._take(_IS_BLANK):
            return RangeCheck(variable, "NE" if blank[1] else "EQ", ("",))
        if member := self._take(_IN):
            return RangeCheck(variable, "NOTIN" if member[1] else "IN", self._list())
        for comparator, signs in _COMPARATORS.items():
            if sign := self._take(rf"{signs}|{comparator}\b"):
                return RangeCheck(
                    variable, comparator, (self._value(may_be_absent=sign[0] in ("=", "!=")),)
                )
        return self._refuse("a comparison such as =, ne or in (...) was expected")

    def _value(self, *, may_be_absent: bool) -> str:
        value = self._marked_value(ends=rf"\s+(?:{_AND}|{_OR})|\s*\)|\s*\Z")
        if value is not None:
            return value
        return self._bare_value(_BARE, may_be_absent=may_be_absent)

    def _list(self) -> tuple[str, ...]:
        """SAS needs no commas between numbers or quoted values."""
        values: list[str] = []
        while True:
            value = self._marked_value(ends=r"\s*[,)]")
            if value is None and self._sees(rf"(?:(?:{NUMBER})(?![^\s,)])\s*)+[,)]"):
                value = self._bare_value(rf"\s*(?:{NUMBER})")
            if value is None and not values and self._sees(r"[^\s,()]++\s++[^,()]+\)"):
                self._refuse("it is not clear if this is one value or several")
            values.append(self._bare_value(_BARE_IN_LIST) if value is None else value)
            if self._take(r"\)"):
                return tuple(values)
            if not self._take(",") and not self._sees(rf"""["'“\u2018]|{NUMBER}"""):
                self._refuse("a comma or a closing bracket was expected")

    def _marked_value(self, ends: str) -> str | None:
        """A value whose end is certain, since it is quoted or since the file has it."""
        for pattern in _QUOTED:
            if quoted := self._take(pattern):
                # SAS ignores trailing blanks.
                return quoted["text"].replace(quoted["mark"] * 2, quoted["mark"]).rstrip()
        for value in self._known:
            if self._take(f"(?-i:{re.escape(value)})(?={ends})"):
                return value
        return None

    def _bare_value(self, pattern: str, *, may_be_absent: bool = False) -> str:
        found = _compiled(pattern).match(self._text, self._at)
        value = found[0].strip() if found else ""
        if self._is_program and not _compiled(NUMBER).fullmatch(value):
            self._refuse("a number or a quoted value was expected")
        if not found or _compiled(_NO_VALUE).search(value) or not (value or may_be_absent):
            self._refuse("one value was expected")
        self._at = found.end()
        return "" if value == "." else value  # SAS's missing number.

    def _sees(self, pattern: str) -> re.Match[str] | None:
        return _compiled(pattern).match(self._text, self._start())

    def _take(self, pattern: str) -> re.Match[str] | None:
        if found := self._sees(pattern):
            self._at = found.end()
        return found

    def _start(self) -> int:
        return len(self._text) - len(self._text[self._at :].lstrip())

    def _refuse(self, problem: str) -> NoReturn:
        rest = self._text[self._start() :]
        place = f"character {self._start() + 1}, '{rest[:30]}'" if rest else "its end"
        raise ValueError(
            f"'{self._text}' is not a condition: at {place}, {problem}. Write one like "
            "LBTESTCD=GLUC and LBSPEC in (BLOOD, URINE), with quotation marks around a value that "
            "has and, or, a comma or a sign in it"
        )


def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE | re.DOTALL | re.VERBOSE)
