"""Compare two defines of any versions by what they say."""

from dataclasses import dataclass
from pathlib import Path

from migrate.compare.categories import Categories, Category
from migrate.compare.outline import Outline, Outliner
from migrate.compare.pairing import paired
from migrate.compare.sides import read_sides
from migrate.compare.values import mismatches
from migrate.document.define import Define
from migrate.document.locations import Location
from migrate.progress import report_progress
from migrate.run.options import AnyPath
from migrate.run.result import FileInfo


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
    notes: tuple[str, ...] = ()


def diff(old: AnyPath, new: AnyPath, *, content_only: bool = False) -> Comparison:
    """The differences between two files, or only those that no change of version explains.

    If either is a spec workbook, only what a workbook can say is compared.
    """
    report_progress("Reading", 0)
    before, after = read_sides(Path(old), Path(new))
    report_progress("Comparing", 0.3)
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
    return Comparison(before.file, after.file, kept, before.notes + after.notes)


def as_compared(comparison: Comparison) -> Define:
    """The new file in the form whose locations the differences use."""
    return read_sides(comparison.old.path, comparison.new.path)[1].define


def _oid(codelist: Outline) -> str:
    return Location.of(codelist.location).name
