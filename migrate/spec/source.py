"""A spec workbook that has been read, with the define that it stands for."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from migrate.document.define import Define
from migrate.document.reader import read_define
from migrate.spec.book import Book, open_book
from migrate.spec.builder import Handle, build_define
from migrate.spec.contents import Contents, contents_of
from migrate.spec.layout import SheetLayout
from migrate.spec.reader import read_spec
from migrate.spec.tables import SheetRow, Spec


@dataclass(frozen=True)
class SpecSource:
    book: Book
    spec: Spec
    contents: Contents
    version: str
    xml: bytes
    rows: Mapping[Handle, SheetRow]

    @classmethod
    def read(cls, data: bytes, path: Path, *, to_migrate: bool = False) -> "SpecSource":
        book = open_book(data, path)
        return cls.of(book, read_spec(book, path), to_migrate=to_migrate)

    @classmethod
    def of(
        cls, book: Book, spec: Spec, version: str | None = None, *, to_migrate: bool = False
    ) -> "SpecSource":
        contents = contents_of(spec)
        version = version or contents.version
        built = build_define(contents, version, to_migrate=to_migrate)
        return cls(book, spec, contents, version, built.xml, built.rows)

    def define(self) -> Define:
        return read_define(self.xml, self.spec.path, with_layout=False)

    def has_formula(self, layout: SheetLayout, row: SheetRow, column: str) -> bool:
        return self.spec.table(layout).place(row, column) in self.book.saved
