"""Rows tied to the things that they name. From here on, a rule asks about a thing."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from migrate.catalogue.property import S
from migrate.decisions.additions import Additions
from migrate.decisions.field import Field
from migrate.decisions.memory import Outdated
from migrate.decisions.precedence import Specificity
from migrate.decisions.row import Row
from migrate.decisions.table import Table
from migrate.decisions.things import DefinePart, DefineParts, own_location, subjects_in
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import content
from migrate.document.views import Subject, Variable


class Match(NamedTuple):
    row: Row
    specificity: Specificity


def closest(matches: Iterable[Match]) -> list[Row]:
    """The rows that no other beats, in an order that does not depend on the table's."""
    found = list(matches)
    best = (
        row
        for row, specificity in found
        if not any(other.specificity.beats(specificity) for other in found)
    )
    return sorted(best, key=lambda row: (row.location, row.value, row.note))


Wording = frozenset[tuple[str, str]]
"""Each text or piece of code that a thing has, after the words for which one it is."""


@dataclass(frozen=True)
class Binding:
    """One field of one thing, and the rows that name it."""

    thing: DefinePart
    field: Field[Any]
    matches: tuple[Match, ...]
    family: str | None
    already_so: frozenset[Row]
    """The rows that held before any was applied."""
    wording: Wording
    obstacle: str = ""
    """Why the evidence does not give what its row wants. The row is then not applied."""

    def hindered(self, obstacle: str) -> "Binding":
        return replace(self, obstacle=obstacle)

    def wanting(self, asked: str | None, made: str) -> "Binding":
        """The same, with the value that was made for this thing in the rows that asked for one."""
        matches = (
            Match(replace(row, wanted=made) if row.wanted == asked else row, specificity)
            for row, specificity in self.matches
        )
        return replace(self, matches=tuple(matches))

    def having(self, asked: str | None, present: str) -> "Binding":
        """The same, where the thing has what would be made already."""
        binding = self.wanting(asked, present)
        rows = {row for row, _ in binding.matches if row.wanted == present}
        return replace(binding, already_so=self.already_so | rows)

    def suited(self, subject: Subject | None) -> list[Match]:
        """A pattern reaches only what suits it, which may depend on another field's row."""
        suits = self.field.suits
        if subject is None or suits is None or not self.field.follows:
            return list(self.matches)
        return [
            m
            for m in self.matches
            if not m.specificity.is_pattern or suits(subject, m.row, self.family)
        ]

    def winner(self, subject: Subject | None) -> Row | None:
        rows = closest(self.suited(subject))
        for rival in rows[1:]:
            if rival.wanted != rows[0].wanted:
                raise rows[0].conflict(rival, self.thing.name)
        return rows[0] if rows else None


def wording_of(define: Define, field: Field[S], subject: S) -> Wording:
    holder = field.text_of(define, subject) if field.text_of else None
    if holder is None:
        return frozenset()
    texts = (
        t for h in holder.iterchildren(n.DESCRIPTION, n.DECODE) for t in h.iter(n.TRANSLATED_TEXT)
    )
    found = {(f"text in '{text.get(n.LANG, 'en')}'", content(text).strip()) for text in texts}
    found |= {("code", content(code).strip()) for code in holder.iterchildren(n.FORMAL_EXPRESSION)}
    return frozenset(found)


@dataclass(frozen=True)
class Decisions:
    """A table, bound to a define."""

    define: Define
    table: Table = field(default_factory=Table)
    things: DefineParts = field(default_factory=lambda: DefineParts(()))
    names: dict[Hashable, str] = field(default_factory=dict)
    """Each thing's location when it was bound, by its identity."""
    added: frozenset[str] = frozenset()
    """The locations of the things that rows add."""
    bindings: Mapping[str, Mapping[str, Binding]] = field(default_factory=dict)
    """By the slot that they decide, and then by the name of their thing."""
    outdated: tuple[Outdated, ...] = ()
    additions: Additions = field(default_factory=Additions)
    """Those that the rules of building/ are to make."""

    def adding(self, more: Additions) -> "Decisions":
        known = {thing.name for thing in self.things.all} if more != Additions() else set()
        new = {thing.name: thing for thing in more.things() if thing.name not in known}
        return replace(
            self,
            things=DefineParts([*self.things.all, *new.values()]) if new else self.things,
            added=self.added.union(new),
            additions=self.additions + more,
        )

    def adopt(self, subject: Subject, name: str) -> None:
        """Know a thing that a row has added, even if its location should change."""
        self.names[self.define.identity(subject)] = name

    def name_of(self, subject: Subject) -> str | None:
        """What a thing was called when the rows were bound. None for what a rule has made since."""
        if name := self.names.get(self.define.identity(subject)):
            return name
        location = own_location(self.define, subject)
        return location if location in self.added else None

    def row_for(self, subject: Subject, field: str) -> Row | None:
        if field not in self.bindings:
            return None
        binding = self.bindings[field].get(self.name_of(subject) or "")
        return binding.winner(subject) if binding and not binding.obstacle else None

    def data_type_of(self, variable: Variable) -> str:
        """The type that it will have, for a rule that runs before its row is applied."""
        row = self.row_for(variable, "data_type")
        return row.value if row else variable.data_type

    def rows_for(self, subjects: Iterable[S], field: str) -> dict[S, Row]:
        if field not in self.bindings:
            return {}
        return {subject: row for subject in subjects if (row := self.row_for(subject, field))}

    def remaining(self) -> dict[str, Subject]:
        """The things that the define has now, by their names."""
        if not self.names:
            return {}
        named = ((self.name_of(subject), subject) for subject in subjects_in(self.define))
        return {name: subject for name, subject in named if name}
