"""Compare the values of paired things, with DeepDiff."""

import sys
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from typing import Any, NamedTuple

from migrate.catalogue import properties
from migrate.catalogue.values import TEXT, Parts, Value, in_words
from migrate.compare.outline import Outline
from migrate.compare.pairing import Pair
from migrate.english import counted

Path = tuple[str | int, ...]
WHOLE_THING = "definition"
# These read as a whole. A difference anywhere inside one is shown as a difference in all of it.
_READ_WHOLE = ("where", "variable order", "term order")
_WORDS = {
    entry.field: entry.words
    for entry in (properties.ORIGIN, properties.STANDARD, properties.WHERE, properties.METHOD)
}


class Mismatch(NamedTuple):
    path: Path
    """The property, and the way down into its value."""
    old: "Value | None"
    new: "Value | None"

    @property
    def field(self) -> str:
        """A second origin is `origin 2`."""
        steps = [step for step in self.path if step not in (TEXT, 0)]
        words = " ".join(str(s + 1) if isinstance(s, int) else s for s in steps) or TEXT
        return words.replace("document document", "document").replace(
            "document href", "document file"
        )

    def in_words(self) -> tuple[str | None, str | None]:
        old, new = (None if side is None else self._words(side) for side in (self.old, self.new))
        # Words leave out what goes without saying, and that may be the very difference.
        return (_in_full(self.old), _in_full(self.new)) if old == new else (old, new)

    def _words(self, value: Value) -> str:
        last = self.path[-1]
        if isinstance(value, list) and last in ("variable order", "term order"):
            return ", ".join(map(in_words, value))
        if isinstance(value, dict) and last == WHOLE_THING:
            return in_words(value.get("label") or value.get("name") or value)
        return _WORDS.get(str(last), in_words)(value) or "(present)"


def _in_full(value: "Value | None") -> str:
    if isinstance(value, list):
        return f"{counted(len(value), 'value')}: {'; '.join(map(_in_full, value))}"
    if not isinstance(value, dict):
        return value or "(blank)"
    named = "; ".join(f"{key}: {_in_full(part)}" for key, part in value.items() if key != TEXT)
    if TEXT not in value:
        return named
    return f"{_in_full(value[TEXT])} ({named})" if named else _in_full(value[TEXT])


def mismatches(pairs: list[Pair]) -> Iterator[tuple[Pair, Mismatch]]:
    # DeepDiff is given only the properties that differ, and each distinct difference once. For
    # CDISC's SDTM example and its upgrade, `diff` then takes 0.8 s in place of 1.1 s.
    known: dict[str, list[Mismatch]] = {}
    for pair in pairs:
        old, new = _unequal(*_sides(pair))
        if old or new:
            key = repr((old, new))
            if key not in known:
                known[key] = _deep_diff(old, new)
            yield from ((pair, mismatch) for mismatch in known[key])


def _sides(pair: Pair) -> tuple[Parts, Parts]:
    old, new = pair
    if old and new:
        return old.values | _order(old, new), new.values | _order(new, old)
    return {WHOLE_THING: old.values} if old else {}, {WHOLE_THING: new.values} if new else {}


def _order(entry: Outline, other: Outline) -> Parts:
    """The order of the members that both have, so that one coming or going is no change of it."""
    if entry.order is None or other.order is None:
        return {}
    field, names = entry.order
    shared = set(other.order[1])
    return {field: [name for name in dict.fromkeys(names) if name in shared]}


def _unequal(old: Parts, new: Parts) -> tuple[Parts, Parts]:
    return (
        {field: value for field, value in old.items() if new.get(field) != value},
        {field: value for field, value in new.items() if old.get(field) != value},
    )


def _deep_diff(old: Parts, new: Parts) -> list[Mismatch]:
    # On Windows its import puts colorama's wrappers around both streams. These take them off.
    with redirect_stdout(sys.stdout), redirect_stderr(sys.stderr):
        from deepdiff import DeepDiff

    differences = DeepDiff(
        old, new, view="tree", threshold_to_diff_deeper=0, zip_ordered_iterables=True
    )
    found = {}
    for level in (level for levels in differences.values() for level in levels):
        path = tuple(level.path(output_format="list"))
        whole = next((i for i, step in enumerate(path, 1) if step in _READ_WHOLE), len(path))
        found[path[:whole]] = Mismatch(path[:whole], _at(old, path[:whole]), _at(new, path[:whole]))
    return sorted(found.values(), key=lambda mismatch: mismatch.field)


def _at(value: Any, path: Path) -> "Value | None":
    try:
        for step in path:
            value = value[step]
    except LookupError:
        return None
    found: Value = value
    return found
