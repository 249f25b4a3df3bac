"""An author's own words may be moved and joined to others, and are dropped only as `lost`."""

import re
from collections.abc import Iterable

from migrate.document import names as n
from migrate.proof.statements import TEXT, Statement

_IN_DRAFT_ARM = ("DisplayLabel", "Param", "ParamCD", "ResultIdentifier")
_PROSE = (TEXT, "Comment", "Description", n.LABEL, *_IN_DRAFT_ARM)
# A where clause says these with its structure.
_OPERATORS = "and eq ge gt in le lt ne not notin where is blank missing null"


def is_prose(statement: Statement) -> bool:
    return _place(statement) in (*_PROSE, "Origin", n.DOMAIN_KEYS) and bool(statement.value.strip())


def dropped(went: Iterable[Statement], surviving: Iterable[str]) -> list[str]:
    """The texts that none of the surviving texts has in it."""
    whole = "\n".join(map(plainly, surviving))
    return [statement.value for statement in went if not _survives(statement, whole)]


def plainly(text: str) -> str:
    return " ".join(text.split())


def has_whole(text: str, part: str) -> bool:
    """A part must start and end where a word does, so that 'able' is not found in 'unable'."""
    part = plainly(part)
    start = text.find(part)
    while start >= 0:
        end = start + len(part)
        if text[start - 1 : start] in ("", " ", "\n", "(") and not text[end : end + 1].isalnum():
            return True
        start = text.find(part, start + 1)
    return False


def _survives(statement: Statement, whole: str) -> bool:
    """What becomes structure is here held to its words. Its meaning has checks of its own."""
    place = _place(statement)
    if place == "Origin":
        return set(re.findall(r"\d+", statement.value)) <= _words(whole)
    if place == n.DOMAIN_KEYS:  # The DM of DM.USUBJID only says where the key is.
        return _words(re.sub(r"\w+\.", "", statement.value)) <= _words(whole)
    if "SelectionCriteria" in statement.place:
        return _words(statement.value) <= _words(f"{whole} {_OPERATORS}")
    return has_whole(whole, statement.value)


def _place(statement: Statement) -> str:
    return statement.place.rpartition(" > ")[2]


def _words(text: str) -> set[str]:
    return set(re.findall(r"\d+|[^\W\d]+", text.casefold()))
