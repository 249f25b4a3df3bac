"""Compare two defines of any versions by what they say."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from migrate.compare.categories import Categories, Category, Versions
from migrate.compare.outline import Outline, Outliner
from migrate.compare.pairing import paired
from migrate.compare.values import mismatches
from migrate.document.define import Define
from migrate.document.reader import read_define
from migrate.files import read_file
from migrate.rules.ledger import Ledger
from migrate.rules.plan import lifting_rules
from migrate.rules.study import Study
from migrate.run.options import AnyPath
from migrate.run.result import FileInfo, describe_file


@dataclass(frozen=True, slots=True)
class Difference:
    location: str
    field: str
    old: str | None
    new: str | None
    category: Category


@dataclass(frozen=True)
class Comparison:
    old: FileInfo
    new: FileInfo
    differences: tuple[Difference, ...]


class _Side(NamedTuple):
    define: Define
    file: FileInfo
    versions: Versions

    @classmethod
    def read(cls, path: Path) -> "_Side":
        data = read_file(path)
        define = read_define(data, path, with_layout=False)
        return cls(define, describe_file(path, data, define), Versions.of(define))


def diff(old: AnyPath, new: AnyPath, *, content_only: bool = False) -> Comparison:
    """The differences between two defines, or only those that no change of version explains."""
    before, after = _Side.read(Path(old)), _Side.read(Path(new))
    _lift(before.define, after.versions.define)
    _lift(after.define, before.versions.define)
    codelists = list(paired(*(Outliner(side.define).codelists() for side in (before, after))))
    # The old file calls each codelist what the new one does, so a renamed OID is no difference.
    names = {
        _oid(own): _oid(other) if other else f"{_oid(own)} (removed)"
        for own, other in codelists
        if own
    }
    others = paired(Outliner(before.define, names).entries(), Outliner(after.define).entries())
    categories = Categories(before.versions, after.versions)
    differences = [
        Difference(pair.location, found.field, *found.in_words(), categories.of(pair, found))
        for pair, found in mismatches([*others, *codelists])
    ]
    kept = tuple(d for d in differences if d.category == "content" or not content_only)
    return Comparison(before.file, after.file, kept)


def as_compared(comparison: Comparison) -> Define:
    """The new file in the form whose locations the differences use."""
    define = _Side.read(comparison.new.path).define
    _lift(define, comparison.old.define_version)
    return define


def _lift(define: Define, other_version: str) -> None:
    """Only the structure of a later version lines up with one."""
    if define.version == "1.0" and other_version != "1.0":
        Ledger(define).run(lifting_rules(other_version), Study.bare(define, other_version))


def _oid(codelist: Outline) -> str:
    return codelist.location.partition(":")[2]
