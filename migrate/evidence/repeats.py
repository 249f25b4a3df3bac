"""Find the records of a dataset that its keys do not tell apart."""

from array import array
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from migrate.evidence.datafile import DataFile
from migrate.evidence.samples import Columns, Samples, chunks

# Each record is kept as eight bytes, and only one heap at a time becomes a set.
_HEAPS = 256


class Repeats(NamedTuple):
    records: int
    """How many records have the keys of an earlier one."""
    example: tuple[int, ...]
    """The numbers of the first two records that have the same keys."""


def find_repeats(data: DataFile, keys: Columns, samples: Samples) -> Repeats:
    if (data.path, keys) not in samples.repeats:
        samples.repeats[data.path, keys] = _count(data, keys)
    return Repeats(*samples.repeats[data.path, keys])


def _count(data: DataFile, keys: Columns) -> Repeats:
    heaps = [array("q") for _ in range(_HEAPS)]
    for mark in _marks(data, keys):
        heaps[mark % _HEAPS].append(mark)
    counts = (pair for heap in heaps for pair in Counter(heap).items())
    repeated = {mark: count - 1 for mark, count in counts if count > 1}
    if not repeated:
        return Repeats(0, ())
    first_with: dict[int, int] = {}
    for number, mark in enumerate(_marks(data, keys), 1):
        if mark in repeated and first_with.setdefault(mark, number) != number:
            break
    return Repeats(sum(repeated.values()), (first_with[mark], number))


def _marks(data: DataFile, keys: Columns) -> Iterator[int]:
    """The text is hashed, since -1 and -2 have one hash, and each NaN has its own."""
    for chunk in chunks(data, lambda: set(keys)):
        for record in zip(*(chunk[name] for name in keys), strict=True):
            yield hash(repr(record))
