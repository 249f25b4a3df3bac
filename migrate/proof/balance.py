"""Hold what one thing gained and lost against what the record says that it gained and lost."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from migrate.grouping import grouped
from migrate.proof import prose
from migrate.proof.statements import Statement, flattened
from migrate.record import Entry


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
        claiming = grouped(self._entries, lambda entry: _claim_of(entry, claims))
        for place in dict.fromkeys([*was, *now, *claims.values()]):
            before, after = was.get(place, []), now.get(place, [])
            entries = claiming.get(place, [])
            if before == after and not entries:  # This saves a fifth of the proof.
                continue
            went, came = _differences(before, after)
            if not entries:
                if went or came:
                    yield Gap(place, _shown(went), _shown(came))
            elif gap := self._imbalance(went, came, entries):
                yield Gap(place, *gap)
            elif dropped := self._dropped(went, came, entries, stated_at):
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
        """What came, with what the record says went, must be what went with what it says came."""
        gained, lost = [own.value for own in came], [own.value for own in went]
        for entry in entries:
            gained += entry.old
            lost += entry.new
        gained, lost = self._values(gained), self._values(lost)
        if sorted(gained) == sorted(lost):
            return None
        return list(Counter(lost) - Counter(gained)), list(Counter(gained) - Counter(lost))

    def _dropped(
        self,
        went: list[Statement],
        came: list[Statement],
        entries: list[Entry],
        stated_at: Callable[[str], list[Statement]],
    ) -> list[str]:
        """Prose that is in the record, and yet neither in the output nor called lost."""
        texts = list(filter(prose.is_prose, went))
        if not texts:
            return []
        elsewhere: list[Statement] = []
        # Text may move to another property, such as a comment to a method, and be overruled there.
        excused = [text for entry in self._entries for text in entry.overruled]
        for entry in entries:
            if entry.change.kind == "lost":
                excused += entry.old
            for location in entry.moved_to:
                elsewhere += stated_at(location)
        # Most text is found at once in what came, so the rest of the thing is seldom read.
        if not prose.dropped(texts, [*excused, *(own.value for own in came)]):
            return []
        survivors = flattened([*self._output, *elsewhere])
        return prose.dropped(texts, [*excused, *(own.value for own in survivors)])

    def _disordered(self, came: list[Statement], entries: list[Entry]) -> list[str]:
        """New values must come in the order in which the record gives them."""
        if len(entries) > 1 or entries[0].places is None:
            return []
        for same_place in grouped(came, lambda statement: statement.place).values():
            if len(same_place) == 1:
                continue
            values = self._values(statement.value for statement in same_place)
            recorded = self._values(entries[0].new)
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
    if not (statements and others):
        return statements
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
