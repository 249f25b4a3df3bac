"""The `seen` cell of a row: what the row was an answer to.

It is written like the query of a web address. That is plain ASCII with no comma or quotation
mark, so it survives Excel and every code page.
"""

import base64
import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from urllib.parse import parse_qs, urlencode

from migrate.english import clipped
from migrate.grouping import grouped
from migrate.standards.mappings import letters

Pair = tuple[str, str]
_START = "for="
_LONGEST_CELL = 32000  # Excel holds 32,767 characters.
_LONGEST_QUOTE = 1000
_SETS_OF_PAIRS = {
    "at": "marks",
    "closes": "closes",
    "now": "later_marks",
    "id": "identities",
    "was": "quotes",
}
_SETS = {"empty": "empty", "offered": "offered"}
_TEXTS = {"of": "version", "asked": "stale_value", "place": "place", "kept": "kept"}


@lru_cache(maxsize=10_000)  # This saves 3% of the migration of CDISC's SDTM example.
def digest(text: str) -> str:
    """Seven letters and digits that stand for a text."""
    hashed = hashlib.sha256(text.encode("utf-8", "replace")).digest()
    return base64.b32encode(hashed[:5]).decode()[:7].lower()


@dataclass(frozen=True)
class SeenCell:
    marks: frozenset[Pair] = frozenset()
    """A key of each thing that was there, with the digest of what it said."""
    closes: frozenset[Pair] = frozenset()
    """For an `accept` row, a key of each matter that it is for, with the digest of its facts."""
    quotes: frozenset[Pair] = frozenset()
    """Some of those digests, with the words to quote."""
    empty: frozenset[str] = frozenset()
    """The keys of the things that had no data."""
    identities: frozenset[Pair] = frozenset()
    """The digest of each OID that the row may name, with a key of what had that OID."""
    offered: frozenset[str] = frozenset()
    """The digests of the values that the tool proposed."""
    version: str = ""
    """The Define-XML version of the source."""
    stale_value: str = ""
    """The digest of the row's value when it was saved as out of date. Another is a new answer."""
    later_marks: frozenset[Pair] = frozenset()
    """What that new answer is then an answer to."""
    place: str = ""
    """For a standard that a downgrade has taken out, its number among the file's standards."""
    kept: str = ""
    """Not blank if a downgrade wrote the row for the way back, and nobody has answered it."""

    @classmethod
    def of(cls, keys: Iterable[str], words: str) -> "SeenCell":
        """What one thing said."""
        state = digest(words)
        marks = frozenset((key, state) for key in keys)
        return cls(marks=marks, quotes=frozenset({(state, quotable(words))}))

    @cached_property
    def all_states(self) -> dict[str, set[str]]:
        by_key = grouped(self.marks, lambda mark: mark[0])
        return {key: {state for _, state in marks} for key, marks in by_key.items()}

    @cached_property
    def states(self) -> dict[str, str]:
        return dict(sorted(self.marks))

    def quote(self, state: str) -> str | None:
        return dict(self.quotes).get(state)

    def for_value(self, value: str) -> "SeenCell":
        """An out-of-date row whose value has been changed answers what was then asked."""
        if self.stale_value in ("", digest(value)):
            return self
        renewed = {key for key, _ in self.later_marks}
        kept = frozenset(mark for mark in self.marks if mark[0] not in renewed)
        return replace(
            self,
            marks=kept | self.later_marks,
            empty=self.empty - renewed,
            stale_value="",
            later_marks=frozenset(),
        )

    def cell(self, location: str, field: str) -> str:
        parts = [(key, getattr(self, name)) for key, name in _TEXTS.items()]
        parts += [(key, " ".join(sorted(getattr(self, name)))) for key, name in _SETS.items()]
        for key, name in _SETS_OF_PAIRS.items():
            pairs = sorted(map(".".join, getattr(self, name)))
            parts += [(key, pair) for pair in pairs] if key == "was" else [(key, " ".join(pairs))]
        return urlencode([("for", _owner(location, field)), *(part for part in parts if part[1])])

    def cells(self, location: str, field: str) -> Iterator[str]:
        """What is too long for one cell is shared among copies of the row."""
        cell = self.cell(location, field)
        keys = sorted({key for key, _ in self.marks | self.closes | self.later_marks})
        if len(cell) <= _LONGEST_CELL or len(keys) < 2:
            yield cell
            return
        middle = len(keys) // 2
        for half in (keys[:middle], keys[middle:]):
            yield from self._only(set(half)).cells(location, field)

    def _only(self, keys: set[str]) -> "SeenCell":
        return replace(
            self,
            marks=frozenset(mark for mark in self.marks if mark[0] in keys),
            closes=frozenset(mark for mark in self.closes if mark[0] in keys),
            later_marks=frozenset(mark for mark in self.later_marks if mark[0] in keys),
            empty=self.empty & keys,
        )


def together(parts: Iterable[SeenCell]) -> SeenCell:
    """Several things or matters. If they said many different things, none of that is quoted."""
    parts = list(parts)
    quotes = frozenset(quote for part in parts for quote in part.quotes)
    are_few = sum(len(state + words) for state, words in quotes) <= _LONGEST_QUOTE
    return SeenCell(
        marks=frozenset(mark for part in parts for mark in part.marks),
        closes=frozenset(mark for part in parts for mark in part.closes),
        quotes=quotes if are_few or len(quotes) == 1 else frozenset(),
        empty=frozenset(key for part in parts for key in part.empty),
    )


def quotable(words: str) -> str:
    return clipped(words, _LONGEST_QUOTE)


def is_ours(cell: str) -> bool:
    """A table of an earlier release may have a column of this name that is the user's own."""
    return cell.startswith(_START)


def read_seen(cell: str, location: str, field: str) -> SeenCell | None:
    """None if the row has none, or if it was copied or edited to be about something else."""
    parts = parse_qs(cell) if is_ours(cell) else {}
    if parts.get("for") != [_owner(location, field)]:
        return None

    def words(key: str) -> frozenset[str]:
        return frozenset(word for part in parts.get(key, ()) for word in part.split())

    def pairs(texts: Iterable[str]) -> frozenset[Pair]:
        return frozenset(text.partition(".")[::2] for text in texts)

    return SeenCell(
        marks=pairs(words("at")),
        closes=pairs(words("closes")),
        quotes=pairs(parts.get("was", ())),
        empty=words("empty"),
        identities=pairs(words("id")),
        offered=words("offered"),
        version="".join(words("of")),
        stale_value="".join(words("asked")),
        later_marks=pairs(words("now")),
        place="".join(words("place")),
        kept="".join(words("kept")),
    )


def _owner(location: str, field: str) -> str:
    return digest(f"{''.join(location.casefold().split())},{letters(field)}")
