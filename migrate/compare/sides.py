"""Read two files, and bring them to forms that line up."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from migrate.compare.categories import Versions
from migrate.document.define import Define
from migrate.document.reader import read_define
from migrate.evidence.tables import is_workbook
from migrate.files import read_file
from migrate.rules.ledger import Ledger
from migrate.rules.plan import lifting_rules
from migrate.rules.study import Study
from migrate.run.result import FileInfo, describe_file


class Side(NamedTuple):
    define: Define
    file: FileInfo
    versions: Versions
    notes: tuple[str, ...] = ()


def read_sides(old: Path, new: Path) -> tuple[Side, Side]:
    before, after = _read(old), _read(new)
    _lift(before.define, after.versions.define)
    _lift(after.define, before.versions.define)
    if before.file.is_workbook or after.file.is_workbook:
        return _as_a_workbook_says(before), _as_a_workbook_says(after)
    return before, after


def _read(path: Path) -> Side:
    data = read_file(path)
    if not is_workbook(data):
        define = read_define(data, path, with_layout=False)
        return Side(define, describe_file(path, data, define), Versions.of(define))
    from migrate.spec.source import SpecSource

    source = SpecSource.read(data, path)
    define = source.define()
    notes = [f"{path.name}, {cell_problem}" for cell_problem in source.contents.cell_problems]
    if source.spec.analysis_words:
        notes.append(f"The analysis sheets of {path.name} are not compared.")
    file = replace(describe_file(path, data, define), is_workbook=True)
    return Side(define, file, Versions.of(define), tuple(notes))


def _lift(define: Define, other_version: str) -> None:
    """Only the structure of a later version lines up with one."""
    if define.version == "1.0" and other_version != "1.0":
        Ledger(define).run(lifting_rules(other_version), Study.bare(define, other_version))


def _as_a_workbook_says(side: Side) -> Side:
    """Putting a define into rows and reading it back leaves just what cells can hold."""
    from migrate.spec.builder import build_define
    from migrate.spec.listings import as_contents, listings_of

    built = build_define(as_contents(listings_of(side.define)), side.define.version)
    return side._replace(define=read_define(built.xml, side.file.path, with_layout=False))
