"""Find elements that are in both files and have changed places."""

from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import combinations
from typing import NamedTuple

from lxml import etree

from migrate.document import names as n
from migrate.document.names import Element, local, tag_of
from migrate.proof.statements import Reading

_NAMED_BY = ("OID", "ID", "ItemOID", "CodedValue", "leafID")


class Swap(NamedTuple):
    parent: Element
    """In the output."""
    first: str
    second: str
    """Two children, in the order that the source has them."""
    follows_schema: bool
    """Whether they are of different kinds, and are now in the order that the schema requires."""


def swaps(source: Reading, output: Reading) -> Iterator[Swap]:
    yield from _compare(source, output, source.define.root, output.define.root)


def _compare(source: Reading, output: Reading, old: Element, new: Element) -> Iterator[Swap]:
    was, now = _children(source, old), _children(output, new)
    common = [key for key in was if key in now]
    if swap := _siblings_swapped(new, common, now) or _kinds_swapped(new, was, now):
        yield swap
    for key in common:
        if len(was[key]) and len(now[key]) and not _is_untouched(was[key], now[key]):
            yield from _compare(source, output, was[key], now[key])
    for old_child, new_child in _unmatched_pairs(was, now):
        yield from _compare(source, output, old_child, new_child)


def _is_untouched(old: Element, new: Element) -> bool:
    """Asking this first saves 2% of the migration of CDISC's SDTM example."""
    if old.tag in (n.STUDY_ELEMENT, n.METADATA_VERSION):
        return False  # These are the whole file, which is too much to copy for a shortcut.
    return etree.tostring(old, with_tail=False) == etree.tostring(new, with_tail=False)


Key = tuple[str, Hashable, int]
"""A child's tag, what tells it from its siblings, and how many just like it come before."""


def _children(reading: Reading, parent: Element) -> dict[Key, Element]:
    seen: Counter[Hashable] = Counter()
    children = {}
    for child in parent.iterchildren("{*}*"):
        name = tag_of(child), _name(reading, child)
        children[*name, seen[name]] = child
        seen[name] += 1
    return children


def _name(reading: Reading, element: Element) -> Hashable:
    for attribute in _NAMED_BY:
        if (name := element.get(attribute)) is not None:
            return reading.original(name)  # A copy stands behind its original, as its second.
    return *map(reading.original, element.values()), (element.text or "").strip()


def _kinds_swapped(
    parent: Element, was: dict[Key, Element], now: dict[Key, Element]
) -> Swap | None:
    old_kinds, new_kinds = (list(dict.fromkeys(key[0] for key in side)) for side in (was, now))
    if old_kinds == new_kinds:
        return None
    shared = [kind for kind in old_kinds if kind in new_kinds]
    for first, second in combinations(shared, 2):
        if new_kinds.index(first) > new_kinds.index(second):
            return Swap(parent, local(first), local(second), _follows_schema(parent))
    return None


def _siblings_swapped(parent: Element, common: list[Key], now: dict[Key, Element]) -> Swap | None:
    places = {key: place for place, key in enumerate(now)}
    latest: dict[str, Key] = {}
    crossing = None
    for before, key in zip([None, *common], common, strict=False):
        earlier = latest.get(key[0])
        if earlier and places[earlier] > places[key]:
            # An extension has no place of its own, and moves with the element that follows it.
            is_sorted = n.is_extension(key[0]) and _follows_schema(parent)
            return Swap(parent, _in_words(earlier), _in_words(key), is_sorted)
        if before and places[before] > places[key]:
            crossing = crossing or (before, key)
        latest[key[0]] = key
    if crossing is None:
        return None
    return Swap(parent, _in_words(crossing[0]), _in_words(crossing[1]), _follows_schema(parent))


def _unmatched_pairs(
    was: dict[Key, Element], now: dict[Key, Element]
) -> Iterator[tuple[Element, Element]]:
    """An origin has no name, so one that has changed is known only as its parent's one origin."""
    old, new = ([key for key in side if key[0] == n.ORIGIN] for side in (was, now))
    if len(old) == len(new) == 1 and old != new:
        yield was[old[0]], now[new[0]]


def out_of_order(root: Element) -> list[Element]:
    """The elements whose children are not in the order of the 2.0 and 2.1 schemas."""
    parents = root.iter(*(f"{{*}}{name}" for name in n.CHILD_RANKS))
    return [parent for parent in parents if len(parent) > 1 and not _follows_schema(parent)]


def _follows_schema(parent: Element) -> bool:
    ranks = n.CHILD_RANKS.get(local(tag_of(parent)), {})
    kinds = (local(tag_of(child)).replace("ComputationMethod", "MethodDef") for child in parent)
    ranked = [ranks[kind] for kind in kinds if kind in ranks]
    return bool(ranks) and ranked == sorted(ranked)


def _in_words(key: Key) -> str:
    tag, name, _ = key
    return f"{local(tag)} {name}" if isinstance(name, str) else local(tag)
