"""SAS transport files, versions 5 and 8, read through pyreadstat a slice at a time.

pyreadstat can only start at an offset by reading up to it. But records have a fixed width, so the
headers followed by any run of them are themselves a transport file, and that is what it is given.
"""

import io
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from pathlib import Path
from typing import Any, BinaryIO

from migrate.evidence.datafile import Chunk, Column, UnreadableError
from migrate.evidence.xpt_text import TextDecoder
from migrate.files import MEGABYTE

_CARD = 80
_LIBRARY_HEADER = 3 * _CARD
_MEMBER = b"HEADER RECORD*******MEMB"
_LAST_HEADER = re.compile(rb"HEADER RECORD\*{7}OBS(?:V8| {2}) {3}HEADER RECORD")
_FIRST_SLICE, _LARGEST_SLICE = MEGABYTE // 4, 8 * MEGABYTE


class Transport:
    holds_to_its_lengths = True

    def __init__(self, path: Path, names: Collection[str], known_texts: Iterable[str]) -> None:
        """A file may hold several datasets. `names` are those by which ours may go."""
        self.path = path
        self._size = path.stat().st_size
        self._decoder = TextDecoder(known_texts)
        with path.open("rb") as stream:
            library = _library_header(stream, self._size)
            start = _own_member(stream, names)
            stream.seek(start)
            member = stream.read(4 * MEGABYTE)
        end_of_headers = _LAST_HEADER.search(member)
        if end_of_headers is None:
            raise UnreadableError("it ends among its headers")
        self._header = library + member[: end_of_headers.start() + _CARD]
        self._first_record = start + end_of_headers.start() + _CARD
        self._describe(self._parse(b"", metadataonly=True)[1])

    def _describe(self, meta: Any) -> None:
        widths, types = meta.variable_storage_width, meta.readstat_variable_types
        texts = [meta.file_label or "", *(label or "" for label in meta.column_labels)]
        self.label, *labels = self._decoder.decode(texts)
        self.columns = {
            name.upper(): Column(name, types[name] != "string", widths[name], label)
            for name, label in zip(meta.column_names, labels, strict=True)
        }
        self._width = sum(widths.values())
        if not self._width:
            raise UnreadableError("it has no variables")

    def size_of(self, text: str) -> int:
        return self._decoder.sizes.get(text, len(text))

    def chunks(self, wanted: Callable[[], set[str]]) -> Iterator[tuple[Chunk, float]]:
        with self.path.open("rb") as stream:
            stream.seek(self._first_record)
            for records in self._slices(stream):
                keys = wanted() or list(self.columns)[:1]
                data, _ = self._parse(records, usecols=[self.columns[key].name for key in keys])
                if any(len(values) for values in data.values()):
                    chunk = {name.upper(): self._cells(name, data[name]) for name in data}
                    yield chunk, stream.tell() / self._size

    def _slices(self, stream: BinaryIO) -> Iterator[bytes]:
        """Runs of whole records, up to the end of the file or the start of the next dataset."""
        # Most variables show a value at once, so start small and read few columns of the rest.
        size = _FIRST_SLICE
        both = self._width * _CARD  # Ending on a card too, no slice cuts a header in two.
        while records := stream.read(max(1, size // both) * both):
            end = _next_member(records)
            records = records[:end]
            padding = records[len(records) - len(records) % self._width :]
            if padding.strip(b" \0"):
                raise UnreadableError("it ends in the middle of a record")
            yield records
            if end is not None:
                return
            size = min(size * 4, _LARGEST_SLICE)

    def _cells(self, name: str, values: Any) -> list[Any]:
        is_text = not self.columns[name.upper()].is_numeric
        return self._decoder.decode(list(values)) if is_text else list(values)

    def _parse(self, records: bytes, **options: Any) -> tuple[Any, Any]:
        import pyreadstat

        try:
            data, meta = pyreadstat.read_xport(
                io.BytesIO(self._header + records),
                output_format="dict",
                disable_datetime_conversion=True,
                encoding="latin1",  # That keeps every byte, for our own decoder.
                **options,
            )
        except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeError) as error:
            raise UnreadableError(str(error)) from None
        return data, meta


def _library_header(stream: BinaryIO, size: int) -> bytes:
    header = stream.read(_LIBRARY_HEADER)
    if header.startswith(b"**COMPRESSED**") or b"LIB CONTROL" in header:
        raise UnreadableError(
            "PROC CPORT made it, and a submission needs the XPORT engine's format"
        )
    if not header.startswith(b"HEADER RECORD*******LIB"):
        raise UnreadableError("it is not a SAS transport file of version 5 or 8")
    if size % _CARD:
        raise UnreadableError("it ends in the middle of a record")
    return header


def _own_member(stream: BinaryIO, names: Collection[str]) -> int:
    """Where our dataset starts. A file's only dataset is ours, whatever it is called."""
    found = []
    for start in _members(stream):
        stream.seek(start)
        headers = stream.read(3 * _CARD)
        width = 32 if headers.startswith(_MEMBER + b"V8") else 8
        found.append(headers[2 * _CARD + 8 :][:width].decode("latin-1").strip(" \0").upper())
        if found[-1] in names:
            return start
    if len(found) > 1:
        raise UnreadableError(f"it holds {', '.join(found)}, and none of them is this dataset")
    return _LIBRARY_HEADER


def _members(stream: BinaryIO) -> Iterator[int]:
    position = _LIBRARY_HEADER
    while True:
        stream.seek(position)
        block = stream.read(_CARD * 10_000)
        if not block:
            return
        at = _next_member(block)
        if at is not None:
            yield position + at
        position += len(block) if at is None else at + _CARD


def _next_member(cards: bytes) -> int | None:
    at = cards.find(_MEMBER)
    while at > 0 and at % _CARD:
        at = cards.find(_MEMBER, at + 1)
    return None if at < 0 else at
