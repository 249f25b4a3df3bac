"""SAS transport files, versions 5 and 8, read through pyreadstat a slice at a time.

pyreadstat can only start at an offset by reading up to it. But records have a fixed width, so the
header followed by any run of them is itself a transport file, and that is what it is given.
"""

import io
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from migrate.evidence.datafile import Chunk, Column, UnreadableError
from migrate.files import MEGABYTE

_CARD = 80
_LAST_HEADER = re.compile(rb"HEADER RECORD\*{7}OBS(?:V8| {2}) {3}HEADER RECORD")
_FIRST_SLICE, _LARGEST_SLICE = MEGABYTE // 4, 8 * MEGABYTE


class Transport:
    def __init__(self, path: Path) -> None:
        self.path = path
        with path.open("rb") as stream:
            start = stream.read(4 * MEGABYTE)
        match = _LAST_HEADER.search(start)
        if not match or not start.startswith(b"HEADER RECORD*******LIB"):
            raise UnreadableError("it is not a whole SAS transport file of version 5 or 8")
        self._header = start[: match.start() + _CARD]
        _, meta = self._parse(b"", metadataonly=True)
        self._names = {name.upper(): name for name in meta.column_names}
        self.columns = {
            key: Column(name, meta.readstat_variable_types[name] != "string", width)
            for key, name in self._names.items()
            for width in [meta.variable_storage_width[name]]
        }
        self._width = sum(meta.variable_storage_width.values())
        self._size = path.stat().st_size
        self._check_whole()

    def chunks(self, wanted: Callable[[], set[str]]) -> Iterator[tuple[Chunk, float]]:
        # Most variables show a value at once, so start small and read few columns of the rest.
        size = _FIRST_SLICE
        with self.path.open("rb") as stream:
            stream.seek(len(self._header))
            while records := stream.read(max(1, size // self._width) * self._width):
                names = [self._names[key] for key in wanted() or list(self._names)[:1]]
                data, _ = self._parse(records, usecols=names)
                if any(len(values) for values in data.values()):
                    chunk = {name.upper(): list(values) for name, values in data.items()}
                    yield chunk, stream.tell() / self._size
                size = min(size * 4, _LARGEST_SLICE)

    def _check_whole(self) -> None:
        if not self._width:
            raise UnreadableError("it has no variables")
        with self.path.open("rb") as stream:
            stream.seek(self._size - (self._size - len(self._header)) % self._width)
            if self._size % _CARD or stream.read().strip(b" \x00"):
                raise UnreadableError("it ends in the middle of a record")

    def _parse(self, records: bytes, **options: Any) -> tuple[Any, Any]:
        import pyreadstat

        def read(encoding: str | None) -> Any:
            return pyreadstat.read_xport(
                io.BytesIO(self._header + records),
                output_format="dict",
                disable_datetime_conversion=True,
                encoding=encoding,
                **options,
            )

        failures = (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeError)
        try:
            try:
                data, meta = read(None)
            except failures:
                data, meta = read("latin1")  # Keeps any legacy encoding's bytes apart.
        except failures as error:
            raise UnreadableError(str(error)) from None
        return data, meta
