"""Dataset-JSON 1.0 and 1.1, and its NDJSON form, streamed."""

import codecs
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

from migrate.evidence.datafile import Chunk, Column, UnreadableError

_RECORDS_AT_ONCE = 5000
_NUMERIC = ("integer", "float", "double", "decimal")
_ROW_NUMBER = "ITEMGROUPDATASEQ"  # 1.0's own first column, which is no variable.


class DatasetJson:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._is_lines = path.suffix.lower() == ".ndjson"
        with self._open() as stream:
            header = json.loads(stream.readline()) if self._is_lines else self._header(stream)
            self._records = header.get("records")
            self._rows_at = header.get("rows_at", "")
            self._places = {c["name"].upper(): i for i, c in enumerate(header["columns"])}
            self._width = len(header["columns"])
            self.columns = {
                c["name"].upper(): _column(c)
                for c in header["columns"]
                if c["name"].upper() != _ROW_NUMBER
            }

    def chunks(self, wanted: Callable[[], set[str]]) -> Iterator[tuple[Chunk, float]]:
        import ijson

        size, count = self.path.stat().st_size, 0
        with self._open() as stream:
            if self._is_lines:
                stream.readline()
                rows = (json.loads(line) for line in stream if line.strip())
            else:
                rows = ijson.items(stream, self._rows_at, use_float=True)
            while batch := list(islice(rows, _RECORDS_AT_ONCE)):
                if any(not isinstance(row, list) or len(row) != self._width for row in batch):
                    raise UnreadableError("a record does not have one value for each variable")
                count += len(batch)
                keys = wanted() or list(self.columns)[:1]
                yield {key: self._values(batch, key) for key in keys}, stream.tell() / size
        if isinstance(self._records, int) and count < self._records:
            raise UnreadableError(f"it should have {self._records} records and has {count}")

    def _values(self, batch: list[list[Any]], key: str) -> list[Any]:
        place = self._places[key]
        values = [row[place] for row in batch]
        hash(tuple(values))  # Raises TypeError for a list or an object in place of a value.
        if self.columns[key].is_numeric:  # The type `decimal` is written as text.
            return [(float(v) if v.strip() else None) if isinstance(v, str) else v for v in values]
        return ["" if value is None else value for value in values]

    def _header(self, stream: BinaryIO) -> dict[str, Any]:
        """The metadata, read without going through the records unless they come first."""
        import ijson

        header: dict[str, Any] = {}
        columns = ijson.ObjectBuilder()
        columns_at = None
        for at, event, value in ijson.parse(stream, use_float=True):
            parent, _, name = at.rpartition(".")
            is_ours = not parent or ".itemGroupData." in parent
            if is_ours and name == "records":
                header["records"] = value
            elif is_ours and name in ("columns", "items") and event == "start_array":
                columns_at = at
                header["rows_at"] = f"{parent}.itemData.item" if parent else "rows.item"
            if columns_at and "columns" not in header:
                columns.event(event, value)
                if at == columns_at and event == "end_array":
                    header["columns"] = columns.value
            elif columns_at and name in ("rows", "itemData"):
                break
        return header

    @contextmanager
    def _open(self) -> Iterator[BinaryIO]:
        import ijson

        try:
            with self.path.open("rb") as stream:
                if stream.read(3) != codecs.BOM_UTF8:
                    stream.seek(0)
                yield stream
        except (
            ijson.JSONError,
            ValueError,
            LookupError,
            TypeError,
            AttributeError,
            RecursionError,
        ):
            raise UnreadableError("it is not whole Dataset-JSON in UTF-8") from None


def _column(entry: dict[str, Any]) -> Column:
    kind = entry.get("dataType") or entry.get("type")
    is_numeric = kind in _NUMERIC if kind in (*_NUMERIC, "string") else None
    length = entry.get("length")
    return Column(entry["name"], is_numeric, length if isinstance(length, int) else None)
