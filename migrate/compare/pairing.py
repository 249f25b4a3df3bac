"""Match the things of one file with those of another."""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from migrate.compare.outline import Outline


class Pair(NamedTuple):
    old: Outline | None
    new: Outline | None

    @property
    def location(self) -> str:
        entry = self.new or self.old
        assert entry is not None
        return entry.location


def paired(olds: list[Outline], news: list[Outline]) -> Iterator[Pair]:
    """Match entries by their surest key first, then what is left by the next. Children follow."""
    partners: dict[Outline, Outline] = {}
    unmatched = olds
    for level in range(max((len(entry.keys) for entry in news), default=0)):
        waiting: dict[Hashable, deque[Outline]] = defaultdict(deque)
        for old in unmatched:
            if level < len(old.keys):
                waiting[old.keys[level]].append(old)
        for new in news:
            if new not in partners and level < len(new.keys) and waiting.get(new.keys[level]):
                partners[new] = waiting[new.keys[level]].popleft()
        taken = set(partners.values())
        unmatched = [old for old in unmatched if old not in taken]
    for new in news:
        yield Pair(partners.get(new), new)
        if new in partners:
            yield from paired(partners[new].children, new.children)
    yield from (Pair(old, None) for old in unmatched)
