"""Compare two defines of any versions by what they say."""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from migrate.compare.categories import Categories, Category, Versions
from migrate.compare.facts import Facts
from migrate.compare.outline import Entry, Outliner
from migrate.document.reader import read_define, reclaim, version_of
from migrate.files import read_file
from migrate.options import AnyPath
from migrate.result import FileInfo, describe_file
from migrate.rules.context import Context
from migrate.rules.ledger import Ledger
from migrate.rules.plan import lifting_rules

Pair = tuple[Entry | None, Entry | None]
Raw = tuple[str, str, str | None, str | None]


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


def diff(old: AnyPath, new: AnyPath, *, content_only: bool = False) -> Comparison:
    """The differences between two defines, or only those that no change of version explains."""
    paths = Path(old), Path(new)
    contents = [read_file(path) for path in paths]
    old_version, new_version = map(version_of, contents, paths)
    # One tree at a time: two of them would be most of the memory for large files.
    after = _outline(paths[1], contents[1], old_version, None)
    reclaim(contents[1])
    before = _outline(paths[0], contents[0], new_version, after.codelists)
    categories = Categories(before.versions, after.versions)
    pairs = [*_paired(before.entries, after.entries), *_paired(before.codelists, after.codelists)]
    differences = (Difference(*raw, categories.of(*raw[1:])) for raw in _compare(pairs))
    kept = tuple(d for d in differences if d.category == "content" or not content_only)
    return Comparison(before.file, after.file, kept)


class _Side(NamedTuple):
    file: FileInfo
    versions: Versions
    entries: list[Entry]
    codelists: list[Entry]


def _outline(path: Path, data: bytes, other_version: str, others: list[Entry] | None) -> _Side:
    """One file's outline. Given the other's codelists, it calls its own by their names."""
    define = read_define(data, path)
    file, versions = describe_file(path, data, define), Versions.of(define)
    if define.version == "1.0" != other_version:
        # Only the structure of a later version lines up with one.
        Ledger(Context(define, other_version)).run(lifting_rules(other_version))
    codelists = list(Outliner(define).codelists())
    names = {
        _oid(own): _oid(other) if other else f"{_oid(own)} (removed)"
        for own, other in ([] if others is None else _paired(codelists, others))
        if own
    }
    return _Side(file, versions, Outliner(define, names).entries(), codelists)


def _oid(codelist: Entry) -> str:
    return codelist.location.partition(":")[2]


def _compare(pairs: list[Pair]) -> Iterator[Raw]:
    olds: dict[int, Facts] = {}
    news: dict[int, Facts] = {}
    found: dict[int, list[Raw]] = defaultdict(list)
    for number, (old, new) in enumerate(pairs):
        if old and new:
            if old.facts != new.facts:
                olds[number], news[number] = _unequal(old.facts, new.facts)
            found[number] += _reordered(old, new)
        elif entry := old or new:
            summary = _text(entry.facts.get("label") or entry.facts.get("name") or entry.facts)
            found[number].append(
                (entry.location, "definition", summary if old else None, summary if new else None)
            )
    for number, field, was, now in _deep_diff(olds, news):
        entry = pairs[number][1]
        assert entry is not None
        found[number].append((entry.location, field, was, now))
    for number in sorted(found):
        yield from sorted(found[number], key=lambda raw: raw[1])


def _paired(olds: list[Entry], news: list[Entry]) -> Iterator[Pair]:
    """Match entries by their surest key first, then what is left by the next. Children follow."""
    partner: dict[Entry, Entry] = {}
    left = olds
    for level in range(max((len(entry.keys) for entry in news), default=0)):
        waiting: dict[Hashable, deque[Entry]] = defaultdict(deque)
        for old in left:
            for key in old.keys[level : level + 1]:
                waiting[key].append(old)
        for new in news:
            if new not in partner and level < len(new.keys) and waiting.get(new.keys[level]):
                partner[new] = waiting[new.keys[level]].popleft()
        taken = set(partner.values())
        left = [old for old in left if old not in taken]
    for new in news:
        yield partner.get(new), new
        if new in partner:
            yield from _paired(partner[new].children, new.children)
    yield from ((old, None) for old in left)


def _reordered(old: Entry, new: Entry) -> list[Raw]:
    common = set(old.order) & set(new.order)
    was, now = ([name for name in entry.order if name in common] for entry in (old, new))
    field = "variable order" if new.children else "term order"
    return [(new.location, field, ", ".join(was), ", ".join(now))] if was != now else []


def _unequal(old: Facts, new: Facts) -> tuple[Facts, Facts]:
    """Both sides without what they agree on, which spares DeepDiff most of its work."""
    same = {key for key, value in old.items() if key in new and new[key] == value}
    was, now = ({k: v for k, v in side.items() if k not in same} for side in (old, new))
    return was, now


def _deep_diff(
    olds: dict[int, Facts], news: dict[int, Facts]
) -> Iterator[tuple[int, str, str | None, str | None]]:
    from deepdiff import DeepDiff
    from deepdiff.helper import notpresent

    # A change of version makes the same few differences thousands of times. Each is compared once.
    alike: dict[str, list[int]] = defaultdict(list)
    for number in olds:
        alike[repr((olds[number], news[number]))].append(number)
    groups = {numbers[0]: numbers for numbers in alike.values()}
    before, after = ({first: side[first] for first in groups} for side in (olds, news))
    for levels in DeepDiff(before, after, view="tree", threshold_to_diff_deeper=0).values():
        for level in levels:
            first, *path = level.path(output_format="list")
            field = " ".join(part for part in path if part != "text") or "text"
            was, now = (
                None if side is notpresent else _text(side) for side in (level.t1, level.t2)
            )
            yield from ((number, field, was, now) for number in groups[first])


def _text(value: Any) -> str:
    if not isinstance(value, dict):
        return str(value)
    parts = (
        _text(v) if key in ("text", "description") else f"{key}: {_text(v)}"
        for key, v in value.items()
    )
    return "; ".join(parts) or "(present)"
