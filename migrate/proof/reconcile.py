"""Find every difference between a source and its output that the record does not account for."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.layout import stylesheet_instructions, top_level
from migrate.document.reader import read_define
from migrate.document.views import STUDY
from migrate.proof.balance import Account, Gap
from migrate.proof.citations import citation_gaps
from migrate.proof.meaning import Meanings
from migrate.proof.order import out_of_order, swaps
from migrate.proof.statements import Reading, Statement
from migrate.proof.things import DefineParts
from migrate.record import RENAMING, Entry, Record

_ELEMENT_ORDER = "element order"


@dataclass(frozen=True, slots=True)
class Unexplained:
    """A difference that no change accounts for, which means that this tool has a bug."""

    location: str
    field: str
    before: str | None
    after: str | None


def reconcile(source: bytes, output: bytes, record: Record, path: Path) -> list[Unexplained]:
    # Reading takes memory that is free again afterwards, so the larger file goes first.
    new, old = (read_define(data, path, with_layout=False) for data in (output, source))
    return list(unexplained(old, new, record))


def unexplained(old: Define, new: Define, record: Record) -> Iterator[Unexplained]:
    return _Reconciliation(old, new, record).unexplained()


class _Reconciliation:
    def __init__(self, old: Define, new: Define, record: Record) -> None:
        self._renamed = _renamed(record.entries)
        self._source, self._output = Reading(old, {}), Reading(new, self._renamed)
        was, now = DefineParts(old), DefineParts(new)
        # Where a used comment has gone and its unused twin is left, that twin is no orphan.
        twins = {at for at in was.repeated if at.startswith("comment:")}
        unused = was.unused | (now.unused - twins)
        self._orphans = sorted(at for at in unused & was.used if at.startswith("comment:"))
        self._was = was.by_location(unused, lambda at: self._home(record.moves.get(at, at)))
        self._now = now.by_location(unused | now.unused, self._home)
        self._meanings = Meanings(old, new)
        self._came_from = {now: was for was, now in record.moves.items()}
        self._entries: dict[str, list[Entry]] = {}
        for entry in record.entries:
            if entry.change.field != RENAMING:
                self._entries.setdefault(self._home(entry.change.location), []).append(entry)

    def unexplained(self) -> Iterator[Unexplained]:
        for location in dict.fromkeys([*self._was, *self._now, *self._entries]):
            for place, went, came in list(self._gaps(location)) or self._of_meaning(location):
                field = n.local(place) or "definition"
                yield Unexplained(location, field, _joined(went), _joined(came))
        yield from (Unexplained(at, "use", "used", "unused") for at in self._orphans)
        yield from self._reordered()
        yield from self._misplaced()
        yield from self._annotations()

    def _home(self, location: str) -> str:
        """Standards are part of the study, and a definition is known by its OID in the source."""
        home, bracket, member = location.partition("[item:")
        if bracket:
            return f"{self._home(home)}{bracket}{self._output.original(member[:-1])}]"
        kind, colon, oid = location.partition(":")
        if not colon or kind not in n.LOCATED_BY_OID.values():
            return location
        return STUDY if kind == "standard" else f"{kind}:{self._output.original(oid)}"

    def _gaps(self, location: str) -> Iterator[Gap]:
        before = [own for thing in self._was.get(location, ()) for own in self._source.of(thing)]
        after = self._stated_at(location)
        entries = self._entries.get(location, [])
        for gap in Account(before, after, entries, self._output.original).gaps(self._stated_at):
            if not self._is_displaced(gap, before, after):
                yield gap

    def _of_meaning(self, location: str) -> Iterator[Gap]:
        """A thing with no entries has not changed, or else it has a gap already."""
        entries = self._entries.get(location, [])
        was, now = self._was.get(location, []), self._now.get(location, [])
        if entries and len(was) == len(now) == 1:
            yield from self._meanings.gaps(was[0], now[0], entries)
        names = {location, *(entry.change.location for entry in entries)}
        yield from citation_gaps(entries, [*names, self._came_from.get(location, location)])

    def _stated_at(self, location: str) -> list[Statement]:
        things = self._now.get(self._home(location), ())
        return [own for thing in things for own in self._output.of(thing)]

    def _is_displaced(self, gap: Gap, before: list[Statement], after: list[Statement]) -> bool:
        """A vendor's element outlives the element that held it, and is left in that one's place."""
        if gap.went or not n.is_extension(gap.place):
            return False
        in_source = {self._source.element(e) for e in self._source.define.root.iter(gap.place)}
        arrivals = [own for own in after if own.place == gap.place and own not in before]
        return bool(arrivals) and all(
            any(own.inner == known.inner for known in in_source) for own in arrivals
        )

    def _reordered(self) -> Iterator[Unexplained]:
        for parent, first, second, follows_schema in swaps(self._source, self._output):
            location = self._home(self._output.define.location(parent))
            entries = self._entries.get(location, [])
            is_sorted = follows_schema and self._was_sorted(location)
            is_nameless = first == second and first in ("Origin", "CheckValue")
            is_decided = is_nameless and any(entry.overruled for entry in entries)
            gone = {entry.change.field for entry in entries if entry.change.after is None}
            # Terms are known by their values, so one that takes another's value seems to move.
            is_respelled = any(f"term {own.partition(' ')[2]}" in gone for own in (first, second))
            if not (is_sorted or is_decided or is_respelled):
                yield Unexplained(location, "order", f"{first}, {second}", f"{second}, {first}")

    def _misplaced(self) -> Iterator[Unexplained]:
        """New elements have no order to keep but the schema's, unless the source broke that too."""
        disordered = out_of_order(self._output.define.root)
        inherited = {e.tag for e in out_of_order(self._source.define.root)} if disordered else set()
        for parent in disordered:
            location = self._home(self._output.define.location(parent))
            if parent.tag not in inherited or self._was_sorted(location):
                yield Unexplained(
                    location, "order", None, f"{n.local(n.tag_of(parent))} disordered"
                )

    def _was_sorted(self, location: str) -> bool:
        entries = self._entries.get(location, [])
        return any(entry.change.field == _ELEMENT_ORDER for entry in entries)

    def _annotations(self) -> Iterator[Unexplained]:
        """XML comments and instructions may move, and a copied definition repeats its own."""
        was, now = (_annotations(reading.define) for reading in (self._source, self._output))
        for text in was - now:
            yield Unexplained(STUDY, "XML comment", text, None)
        for text in sorted(now.keys() - was.keys()):
            yield Unexplained(STUDY, "XML comment", None, text)


def _renamed(entries: list[Entry]) -> dict[str, str]:
    """Each new OID, and the one in the source that it goes back to."""
    renamed: dict[str, str] = {}
    for change in (entry.change for entry in entries if entry.change.field == RENAMING):
        if change.before is not None and change.after is not None:
            renamed[change.after] = renamed.get(change.before, change.before)
    return renamed


def _annotations(define: Define) -> Counter[str]:
    stylesheets = stylesheet_instructions(define.root)
    nodes = (node for top in top_level(define.root) for node in top.iter(etree.Comment, etree.PI))
    return Counter(str(node) for node in nodes if node not in stylesheets)


def _joined(values: list[str]) -> str | None:
    return "; ".join(values) or None
