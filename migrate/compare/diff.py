"""Compare two defines of any versions by what they say."""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from migrate.compare.categories import Categories, Category
from migrate.compare.outline import Entry, Facts, Outliner
from migrate.document.define import Define
from migrate.document.reader import read_define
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
    (old_info, before), (new_info, after) = _read(Path(old)), _read(Path(new))
    categories = Categories(before, after)
    if before.version != after.version:
        _lift(before, after.version)
        _lift(after, before.version)
    differences = (Difference(*raw, categories.of(*raw[1:])) for raw in _compare(before, after))
    kept = tuple(d for d in differences if d.category == "content" or not content_only)
    return Comparison(old_info, new_info, kept)


def _read(path: Path) -> tuple[FileInfo, Define]:
    data = read_file(path)
    define = read_define(data, path)
    return describe_file(path, data, define), define


def _lift(define: Define, other_version: str) -> None:
    """Give a 1.0 file the structure of later versions, which is the only way to line them up."""
    if define.version == "1.0":
        Ledger(Context(define, other_version)).run(lifting_rules(other_version))


def _compare(before: Define, after: Define) -> Iterator[Raw]:
    codelists = list(_paired(list(Outliner(before).codelists()), list(Outliner(after).codelists())))
    names = {
        old.location.partition(":")[2]: new.location.partition(":")[2]
        if new
        else f"{old.location.partition(':')[2]} (removed)"
        for old, new in codelists
        if old
    }
    pairs = [*_paired(Outliner(before, names).entries(), Outliner(after).entries()), *codelists]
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
    return {k: v for k, v in old.items() if k not in same}, {
        k: v for k, v in new.items() if k not in same
    }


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
