"""What the define said before any row was applied, for the `seen` cells of the rows to save.

Which things are asked about is known only when the run ends. So the define is kept as text from
the moment when the rows are bound, and read again then.
"""

from dataclasses import replace
from functools import cached_property
from pathlib import Path

from lxml import etree

from migrate.decisions.bind import things_at
from migrate.decisions.fields import FIELDS, legal_value
from migrate.decisions.memory import named_by_oid
from migrate.decisions.row import Row
from migrate.decisions.seen import Pair, SeenCell, digest, together
from migrate.decisions.states import States
from migrate.decisions.things import DefinePart, DefineParts, own_location, subjects_in
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.encoding import Decoded
from migrate.document.layout import Layout
from migrate.document.locations import ANY, Kind, Location, parse_location
from migrate.document.parser import parse
from migrate.evidence.data_folder import DataFolder
from migrate.review.names import Names


class Snapshot:
    """Made of the source, for the fields that shape the file, and then told when rows are bound."""

    def __init__(self, source: Define, data: DataFolder | None) -> None:
        self.version = source.version
        self._data = data
        self._text = b""
        states = States(source, None)
        things = (
            DefinePart.named(source.location(s), s) for s in (source.root, *source.standards())
        )
        self.early = {
            (thing.name, field.name): states.seen(thing, field)
            for thing in things
            for field in FIELDS[thing.location.kind].values()
            if field.is_early
        }
        self.source_identities = states.identities

    def take(self, define: Define) -> None:
        self._text = etree.tostring(define.root, encoding="utf-8")

    def read(self) -> States:
        root = parse(self._text.decode(), Path(), keeps_indentation=False)
        metadata = next(root.iter(n.METADATA_VERSION))
        no_text, no_layout = Decoded("", "UTF-8", None), Layout("", "\n")
        define = Define(root, metadata, self.version, set(), no_text, no_layout)
        return States(define, self._data)


class Baseline:
    def __init__(self, snapshot: Snapshot, names: Names) -> None:
        self._snapshot = snapshot
        self._names = names

    def for_answer(self, location: str, field: str, *offered: str) -> SeenCell:
        """For a row that is yet to be filled in, which may come to name any codelist."""
        target = parse_location(self._names.when_bound(location))
        things = [thing for thing, _ in things_at(self._things, target, field)]
        seen = self._seen(things, field, [str(target.owner)])
        others = self._codelists if field == "codelist" else frozenset()
        values = frozenset(digest(legal_value(field, value)) for value in offered if value)
        return replace(seen, identities=seen.identities | others, offered=values)

    def for_row(self, row: Row) -> SeenCell:
        things = [thing for thing, _ in things_at(self._things, row.target, row.field)]
        return self._seen(things, row.field, named_by_oid(row))

    def _seen(self, things: list[DefinePart], field: str, named: list[str]) -> SeenCell:
        taking = (thing for thing in things if field in FIELDS[thing.location.kind])
        seen = together(self._of_thing(thing, field) for thing in taking)
        pairs = (pair for at in named if ANY not in at for pair in self._pairs(at))
        return replace(seen, identities=frozenset(pairs), version=self._snapshot.version)

    def _of_thing(self, thing: DefinePart, name: str) -> SeenCell:
        field = FIELDS[thing.location.kind][name]
        if field.is_early and thing.location.kind in (Kind.STUDY, Kind.STANDARD):
            not_yet_there = SeenCell.of([digest(thing.name)], "")
            return self._snapshot.early.get((thing.name, name), not_yet_there)
        return self._states.seen(thing, field)

    def _pairs(self, location: str) -> frozenset[Pair]:
        is_early = Location.of(location).kind is Kind.STANDARD
        identities = self._snapshot.source_identities if is_early else self._states.identities
        return identities.pairs(location)

    @cached_property
    def _states(self) -> States:
        return self._snapshot.read()

    @cached_property
    def _codelists(self) -> frozenset[Pair]:
        locations = (codelist.location for codelist in self._states.define.codelists)
        return frozenset(pair for at in locations if ANY not in at for pair in self._pairs(at))

    @cached_property
    def _things(self) -> DefineParts:
        define = self._states.define
        subjects = {own_location(define, subject): subject for subject in subjects_in(define)}
        if self._names.things:  # These know what the rows add and rename.
            return DefineParts(replace(t, subject=subjects.get(t.name)) for t in self._names.things)
        return DefineParts(DefinePart.named(name, subject) for name, subject in subjects.items())
