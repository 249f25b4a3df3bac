"""A location as a value: which kind of thing it names, and by which names or patterns."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cache, lru_cache

from migrate.document import names as n
from migrate.document.conditions import Condition
from migrate.document.grammar import parse_condition
from migrate.document.views import STUDY

ANY = "*"
_PREFIXES = "|".join(sorted(set(n.LOCATED_BY_OID.values())))
_PREFIXED = re.compile(rf"(?i)({_PREFIXES})\s*:\s*")
_BRACKETS = re.compile(r"(?s)\[(?:(.*)\]\s*(#\d+)?|(.*\*))")
_AS_WRITTEN = re.compile(
    rf"(?s)(?:(?P<prefix>{_PREFIXES}):)?(?P<head>.*?)(?:\[(?P<member>.*)\](?P<repeat>#\d+)?)?"
)
_BLANK_VALUE = re.compile(r"(?<=\w)=(?= and | or |$)")


class Kind(StrEnum):
    """The values of those that go by OID are the words before the colon."""

    STUDY = "study"
    DATASET = "dataset"
    VARIABLE = "variable"
    VALUE_LEVEL_ITEM = "value-level item"
    CODELIST = "codelist"
    TERM = "term"
    METHOD = "method"
    COMMENT = "comment"
    DOCUMENT = "document"
    STANDARD = "standard"
    DISPLAY = "display"
    RESULT = "result"
    UNUSED_ITEM = "item"
    UNUSED_VALUE_LIST = "valuelist"
    UNUSED_WHERE_CLAUSE = "whereclause"
    BROKEN_REFERENCE = "broken reference"


_NOUNS = {
    Kind.DISPLAY: "analysis display",
    Kind.RESULT: "analysis result",
    Kind.UNUSED_ITEM: "variable definition",
    Kind.UNUSED_VALUE_LIST: "value list",
    Kind.UNUSED_WHERE_CLAUSE: "where clause",
}


@dataclass(frozen=True)
class Location:
    prefix: str
    """The word before the colon, or `study`. It is blank for a dataset and what is in it."""
    name: str = ""
    """An OID, or a dataset's name."""
    variable: str | None = None
    member: str | None = None
    """The text in square brackets: a term, or the condition or name of a value-level item."""
    repeat: str = ""
    """The #2 that tells a second member from a first."""
    condition: Condition = field(default=(), compare=False)
    """What the member says, if it is a condition."""
    problem: str = field(default="", compare=False)
    """Why it is not."""

    @staticmethod
    @lru_cache(maxsize=10_000)
    def of(text: str) -> "Location":
        """A location as this tool writes it, which `str` gives back letter for letter."""
        if text == STUDY:
            return THE_STUDY
        parts = _AS_WRITTEN.fullmatch(text)
        assert parts is not None
        member, repeat = parts["member"], parts["repeat"] or ""
        if parts["prefix"]:
            return Location(parts["prefix"], parts["head"], None, member, repeat)
        dataset, dot, variable = parts["head"].partition(".")
        return Location("", dataset, variable if dot else None, member, repeat)

    def __str__(self) -> str:
        text = self.prefix + (
            f":{self.name}" if self.prefix and self.prefix != STUDY else self.name
        )
        if self.variable is not None:
            text += f".{self.variable}"
        return text if self.member is None else f"{text}[{self.member}]{self.repeat}"

    @property
    def kind(self) -> Kind:
        if self.member is None and self.prefix:
            return Kind(self.prefix)
        if self.member is None:
            return Kind.DATASET if self.variable is None else Kind.VARIABLE
        if self.prefix == Kind.CODELIST:
            return Kind.TERM
        return Kind.BROKEN_REFERENCE if self.member.startswith("item:") else Kind.VALUE_LEVEL_ITEM

    @property
    def owner(self) -> "Location":
        """The location without its member."""
        return Location(self.prefix, self.name, self.variable)

    @property
    def in_its_dataset(self) -> str:
        """Of a variable or a value-level item, all but the dataset."""
        return str(replace(self, name=self.variable or "", variable=None))

    @property
    def heading(self) -> str:
        """What a report lists it under: LB, study or codelists."""
        if self.prefix == STUDY:
            return STUDY
        return f"{self.prefix}s" if self.prefix else self.name

    @property
    def spoken(self) -> str:
        """With a blank value said in words. A decision may be written either way."""
        return str(self if self.member is None else replace(self, member=self.spoken_member))

    @property
    def spoken_member(self) -> str:
        member = self.member or ""
        return member if self.prefix else _BLANK_VALUE.sub(" is blank", member)

    @property
    def in_words(self) -> str:
        """How a sentence names it, such as `variable DM.AGE` or `codelist CL.SEX`."""
        if self.prefix == STUDY:
            return "the define"
        if self.kind is Kind.TERM:
            return f"the term '{self.member}' of codelist {self.name}"
        if self.kind is Kind.VALUE_LEVEL_ITEM and self.member == ANY:
            return f"each value-level item of {self.owner}"
        if self.kind is Kind.BROKEN_REFERENCE:
            return f"the entry {self}"
        noun = _NOUNS.get(self.kind, self.kind)
        return f"{noun} {self.name if self.prefix and self.member is None else self.spoken}"


THE_STUDY = Location(STUDY)
EVERYTHING = Location("", ANY)


def parse_location(text: str, known: Collection[str] = ()) -> Location:
    """What a user has typed, with its dataset and variable in capitals.

    Any text is a location, though it may name nothing. `known` values are taken as they are.
    """
    head, member, repeat = text.strip(), None, ""
    if head.lower() == STUDY:
        return THE_STUDY
    start = head.find("[")
    if start > 0 and (brackets := _BRACKETS.fullmatch(head, start)):
        head, member, repeat = head[:start].rstrip(), brackets[3] or brackets[1], brackets[2] or ""
    if prefixed := _PREFIXED.match(head):
        member = member if member is None or member in known else unquoted(member.strip())
        return Location(prefixed[1].lower(), head[prefixed.end() :], None, member, repeat)
    dataset, dot, variable = (part.strip() for part in head.upper().partition("."))
    condition: Condition = ()
    problem = ""
    if member is not None:
        try:
            condition = parse_condition(member, known)
        except ValueError as error:
            problem = str(error)
    return Location("", dataset, variable if dot else None, member, repeat, condition, problem)


def unquoted(text: str) -> str:
    quoted = re.fullmatch(r"""(?s)["“](.*)["”]|['\u2018](.*)['\u2019]""", text)
    return text if quoted is None else quoted[1] or quoted[2] or ""


def fits(text: str, pattern: str) -> bool:
    """A pattern's * stands for any text, and it ignores letter case. A plain name does not."""
    return _glob(pattern).fullmatch(text) is not None if ANY in pattern else text == pattern


@cache
def _glob(pattern: str) -> re.Pattern[str]:
    first, *middle, last = map(re.escape, pattern.split(ANY))
    # Atomic groups keep a pattern with many wildcards from backtracking without end.
    between = "".join(f"(?>.*?{piece})" for piece in middle)
    return re.compile(f"{first}{between}.*{last}", re.IGNORECASE | re.DOTALL)
