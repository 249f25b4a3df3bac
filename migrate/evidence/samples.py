"""The different values in a dataset's columns, read once however often they are asked for."""

from collections.abc import Callable, Collection, Iterator
from pathlib import Path

from migrate.evidence.datafile import Cell, Chunk, DataFile, UnreadableError
from migrate.progress import report_progress

DataRow = tuple[Cell, ...]
Columns = tuple[str, ...]


def chunks(data: DataFile, wanted: Callable[[], set[str]]) -> Iterator[Chunk]:
    try:
        for chunk, share in data.chunks(wanted):
            report_progress(data.path.name, share)
            yield chunk
    except OSError as error:
        raise UnreadableError.of(error) from None


def _records(chunk: Chunk, group: Columns) -> Iterator[DataRow]:
    if len(group) == 1:  # Making a tuple of each of its cells would take longer than reading it.
        return zip(set(chunk[group[0]]))
    return zip(*(chunk[name] for name in group), strict=True)


class Samples:
    """A migration checks its source and its output against the same files."""

    def __init__(self) -> None:
        self._found: dict[tuple[Path, Columns], set[DataRow]] = {}
        self.repeats: dict[tuple[Path, Columns], tuple[int, tuple[int, ...]]] = {}
        """For each set of keys, how many records repeat it, with an example."""
        self._sizes: dict[Path, dict[str, int]] = {}
        self.is_empty: dict[str, bool | None] = {}
        """By location, for what has been looked at. None where the data leaves a doubt."""

    def size_of(self, data: DataFile, text: str) -> int:
        """What a value that has been read takes in its file."""
        return self._sizes.get(data.path, {}).get(text, len(text))

    def distinct(self, data: DataFile, groups: Collection[Columns]) -> dict[Columns, set[DataRow]]:
        """For each group of columns, the combinations of values that the records have."""
        new: dict[Columns, set[DataRow]] = {
            group: set() for group in groups if (data.path, group) not in self._found
        }
        columns = {name for group in new for name in group}
        if new:
            for chunk in chunks(data, lambda: columns):
                for group, records in new.items():
                    records.update(_records(chunk, group))
            cells = {cell for records in new.values() for record in records for cell in record}
            texts = (c.strip(" ") for c in cells if isinstance(c, str) and not c.isascii())
            self._sizes.setdefault(data.path, {}).update({t: data.size_of(t) for t in texts})
        self._found |= {(data.path, group): records for group, records in new.items()}
        return {group: self._found[data.path, group] for group in groups}
