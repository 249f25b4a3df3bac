"""Hold what one thing gained and lost against what the record says that it gained and lost."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from migrate.document import names as n
from migrate.proof.statements import TEXT, Statement, flattened
from migrate.record import Entry

# Where an author's own words are. They may be moved and merged, and dropped only as `lost`.
_IN_DRAFT_ARM = ("DisplayLabel", "Param", "ParamCD", "ResultIdentifier")
_PROSE = (TEXT, "Comment", "Description", n.LABEL, n.DOMAIN_KEYS, *_IN_DRAFT_ARM)
# A where clause says these with its structure.
_OPERATORS = {"and", "eq", "ge", "gt", "in", "le", "lt", "ne", "not", "notin", "where"}


class Gap(NamedTuple):
    """What is wrong in one place: what went with no record, and what came with none."""

    place: str
    went: list[str]
    came: list[str]


class Account:
    """One thing in the source and in the output, with the entries for it."""

    def __init__(
        self,
        source: list[Statement],
        output: list[Statement],
        entries: Sequence[Entry],
        original: Callable[[str], str],
    ) -> None:
        self._source, self._output, self._entries = source, output, entries
        self._original = original

    def gaps(self, stated_at: Callable[[str], list[Statement]]) -> Iterator[Gap]:
        """`stated_at` reads another location of the output, to which text may have moved."""
        claims = self._claims()
        was, now = _by_place(self._source, claims), _by_place(self._output, claims)
        for place in dict.fromkeys([*was, *now, *claims.values()]):
            before, after = was.get(place, []), now.get(place, [])
            entries = [e for e in self._entries if _claim_of(e, claims) == place]
            if before == after and not entries:
                continue
            went, came = _differences(before, after)
            if not entries:
                if went or came:
                    yield Gap(place, _shown(went), _shown(came))
            elif gap := self._imbalance(went, came, entries):
                yield Gap(place, *gap)
            elif dropped := self._dropped(went, entries, stated_at):
                yield Gap(place, dropped, [])
            elif disordered := self._disordered(came, entries):
                yield Gap(place, [], disordered)

    def _claims(self) -> dict[str, str]:
        """Each place that an entry accounts for, and the first place of that entry's property."""
        if any(entry.places is None for entry in self._entries):
            places = {statement.place for statement in (*self._source, *self._output)}
            places.update(place for entry in self._entries for place in entry.places or ())
            return dict.fromkeys([*places, ""], "")
        return {place: e.places[0] for e in self._entries if e.places for place in e.places}

    def _values(self, texts: Iterable[str]) -> list[str]:
        return [self._original(value) for text in texts if (value := text.strip())]

    def _imbalance(
        self, went: list[Statement], came: list[Statement], entries: list[Entry]
    ) -> tuple[list[str], list[str]] | None:
        balance = Counter(self._values(statement.value for statement in came))
        balance.subtract(self._values(statement.value for statement in went))
        for entry in entries:
            balance.update(self._values(entry.old))
            balance.subtract(self._values(entry.new))
        missing, surplus = list(-balance), list(+balance)
        return (missing, surplus) if missing or surplus else None

    def _dropped(
        self,
        went: list[Statement],
        entries: list[Entry],
        stated_at: Callable[[str], list[Statement]],
    ) -> list[str]:
        """Prose that is in the record, and yet neither in the output nor called lost."""
        prose = {statement.value: _prose_words(statement) for statement in went}
        if not any(prose.values()):
            return []
        survivors = list(self._output)
        surviving: set[str] = set(_OPERATORS)
        # Text may move to another property, such as a comment to a method, and be overruled there.
        surviving |= _words(text for entry in self._entries for text in entry.overruled)
        for entry in entries:
            if entry.change.kind == "lost":
                surviving |= _words(entry.old)
            for location in entry.moved_to:
                survivors += stated_at(location)
        surviving |= _words(statement.value for statement in flattened(survivors))
        return [text for text, words in prose.items() if not words <= surviving]

    def _disordered(self, came: list[Statement], entries: list[Entry]) -> list[str]:
        """New values must come in the order in which the record gives them."""
        if len(entries) > 1 or entries[0].places is None:
            return []
        by_place: dict[str, list[str]] = {}
        for statement in came:
            by_place.setdefault(statement.place, []).extend(self._values([statement.value]))
        recorded = self._values(entries[0].new)
        for values in by_place.values():
            remaining = iter(recorded)
            is_all_recorded = Counter(values) <= Counter(recorded)
            if is_all_recorded and not all(value in remaining for value in values):
                return values
        return []


def _claim_of(entry: Entry, claims: dict[str, str]) -> str | None:
    if entry.places is None:
        return ""
    return claims[entry.places[0]] if entry.places else None


def _by_place(statements: list[Statement], claims: dict[str, str]) -> dict[str, list[Statement]]:
    found: dict[str, list[Statement]] = {}
    for statement in statements:
        found.setdefault(claims.get(statement.place, statement.place), []).append(statement)
    return found


def _differences(
    before: list[Statement], after: list[Statement]
) -> tuple[list[Statement], list[Statement]]:
    was, now = list(flattened(before)), list(flattened(after))
    return _without(was, now), _without(now, was)


def _without(statements: list[Statement], others: list[Statement]) -> list[Statement]:
    left = Counter(other[:2] for other in others)
    kept = []
    for statement in statements:
        if left[statement[:2]]:
            left[statement[:2]] -= 1
        else:
            kept.append(statement)
    return kept


def _shown(statements: list[Statement]) -> list[str]:
    values = [statement.value for statement in statements if statement.value.strip()]
    return values or [str(statement.identity) for statement in statements]


def _prose_words(statement: Statement) -> set[str]:
    place = statement.place.rpartition(" > ")[2]
    if place == "Origin":  # Its words become a type, and its numbers must stay as pages.
        return set(re.findall(r"\d+", statement.value))
    return _words([statement.value]) if place in _PROSE else set()


def _words(texts: Iterable[str]) -> set[str]:
    return set(re.findall(r"\d+|[^\W\d]+", " ".join(texts).casefold()))
