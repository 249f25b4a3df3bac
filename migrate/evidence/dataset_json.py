"""Dataset-JSON 1.0 and 1.1, with its NDJSON and compressed forms, streamed."""

import codecs
import datetime
import io
import json
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import IO, Any

from migrate.evidence.datafile import Cell, Chunk, Column, UnreadableError, is_personal
from migrate.files import MEGABYTE

_RECORDS_AT_ONCE = 5000
_LONGEST_LINE = 50 * MEGABYTE
_NUMERIC = ("integer", "float", "double", "decimal")
_ROW_NUMBER = "ITEMGROUPDATASEQ"  # 1.0's own first column, which is no variable.
_SAS_EPOCH = datetime.datetime(1960, 1, 1)
_DAMAGE = (ValueError, LookupError, TypeError, AttributeError, RecursionError, zlib.error)


class DatasetJson:
    holds_to_its_lengths = False

    def __init__(self, path: Path) -> None:
        self.path = path
        self._is_lines = path.suffix.lower() in (".ndjson", ".dsjc")
        with self._open() as (stream, _):
            header = json.loads(next(_lines(stream))) if self._is_lines else _header(stream)
            self.label = str(header.get("label") or "")
            self._records = header.get("records")
            self._rows_at = header.get("rows_at", "")
            self._has_rows = header.get("has_rows", False)
            self._entries = {c["name"].upper(): (i, c) for i, c in enumerate(header["columns"])}
            self._width = len(header["columns"])
            self.columns = {
                key: _column(entry)
                for key, (_, entry) in self._entries.items()
                if key != _ROW_NUMBER
            }

    def size_of(self, text: str) -> int:
        return len(text)

    def chunks(self, wanted: Callable[[], set[str]]) -> Iterator[tuple[Chunk, float]]:
        import ijson

        size, count = self.path.stat().st_size, 0
        with self._open() as (stream, file):
            if self._is_lines:
                rows = map(json.loads, islice(_lines(stream), 1, None))
            else:
                rows = ijson.items(stream, self._rows_at, use_float=True)
            while batch := list(islice(rows, _RECORDS_AT_ONCE)):
                if any(not isinstance(row, list) or len(row) != self._width for row in batch):
                    raise UnreadableError("a record does not have one value for each variable")
                count += len(batch)
                keys = wanted() or list(self.columns)[:1]
                yield {key: self._cells(batch, key) for key in keys}, file.tell() / size
        if isinstance(self._records, int) and count < self._records:
            raise UnreadableError(f"it should have {self._records} records and has {count}")
        if not count and not self._has_rows:
            raise UnreadableError("it has no rows at all, so it may be a transfer of metadata only")

    def _cells(self, batch: list[list[Any]], key: str) -> list[Cell]:
        place, entry = self._entries[key]
        values = [row[place] for row in batch]
        if any(isinstance(value, list | dict) for value in values):
            raise UnreadableError(f"{key} has a list where a value should be")
        if self.columns[key].is_numeric:
            return [_number(value, entry) if isinstance(value, str) else value for value in values]
        return ["" if value is None else value for value in values]

    @contextmanager
    def _open(self) -> Iterator[tuple[IO[bytes], IO[bytes]]]:
        """The JSON, and the file that it comes from."""
        import ijson

        try:
            with self.path.open("rb") as file:
                if self.path.suffix.lower() == ".dsjc":
                    yield io.BufferedReader(_Inflated(file)), file
                    return
                if file.read(3) != codecs.BOM_UTF8:
                    file.seek(0)
                yield file, file
        except (ijson.JSONError, StopIteration, *_DAMAGE):
            raise UnreadableError("it is not whole Dataset-JSON in UTF-8") from None


class _Inflated(io.RawIOBase):
    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._inflater = zlib.decompressobj(32 + zlib.MAX_WBITS)  # Either zlib or gzip.

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = b""
        while not data and not self._inflater.eof:
            packed = self._inflater.unconsumed_tail or self._file.read(64 * 1024)
            data = self._inflater.decompress(packed, len(buffer))
            if not packed and not data:
                raise UnreadableError("it is cut short")
        buffer[: len(data)] = data
        return len(data)


def _lines(stream: IO[bytes]) -> Iterator[bytes]:
    while line := stream.readline(_LONGEST_LINE):
        if line.strip():
            yield line


def _header(stream: IO[bytes]) -> dict[str, Any]:
    """The metadata, read without going through the records unless they come first."""
    import ijson

    header: dict[str, Any] = {}
    columns = ijson.ObjectBuilder()
    columns_at = None
    for at, event, value in ijson.parse(stream, use_float=True):
        parent, _, name = at.rpartition(".")
        # 1.1 has everything at the top, and 1.0 under the dataset's OID.
        is_the_datasets = not parent or (".itemGroupData." in parent and ".items." not in at)
        if is_the_datasets and name in ("records", "label"):
            header[name] = value
        elif is_the_datasets and name in ("columns", "items") and event == "start_array":
            columns_at = at
            header["rows_at"] = f"{parent}.itemData.item" if parent else "rows.item"
        elif is_the_datasets and name in ("rows", "itemData") and event == "start_array":
            header["has_rows"] = True
        if columns_at and "columns" not in header:
            columns.event(event, value)
            if at == columns_at and event == "end_array":
                header["columns"] = columns.value
        if "columns" in header and "has_rows" in header:
            break
    return header


def _column(entry: dict[str, Any]) -> Column:
    kind = entry.get("targetDataType") or entry.get("dataType") or entry.get("type")
    is_numeric = kind in _NUMERIC if kind in (*_NUMERIC, "string") else None
    length = entry.get("length")
    length = length if isinstance(length, int) else None
    return Column(entry["name"], is_numeric, length, str(entry.get("label") or ""))


def _number(text: str, column: dict[str, Any]) -> float | None:
    kind = column.get("dataType") or column.get("type")
    try:
        return _read_number(text, kind) if text.strip() else None
    except ValueError:
        may_identify = is_personal(column["name"]) or len(text) > len("NaN")
        found = "a value that is no number" if may_identify else f"the value '{text}'"
        raise UnreadableError(f"{column['name']} is {kind}, and has {found}") from None


def _read_number(text: str, kind: str | None) -> float:
    """A decimal is written as text, and so is a date or time that SAS holds as a number."""
    if kind not in ("date", "datetime", "time"):
        return float(text.replace(",", ""))
    iso = f"1960-01-01T{text}" if kind == "time" else text
    since_epoch = datetime.datetime.fromisoformat(iso).replace(tzinfo=None) - _SAS_EPOCH
    return since_epoch.days if kind == "date" else since_epoch.total_seconds()
