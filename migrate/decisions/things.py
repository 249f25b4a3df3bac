"""The things in a define that a row can name, and finding those that a location does name."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from migrate.decisions.precedence import ITSELF, UNNAMED, NamedBy, Naming, Specificity
from migrate.document import names as n
from migrate.document.conditions import Clause, Condition
from migrate.document.define import Define
from migrate.document.locations import ANY, EVERYTHING, Location, fits, parse_location
from migrate.document.views import Subject, Variable, is_term
from migrate.grouping import grouped

_OTHER_DEFINITIONS = (n.METHOD_DEF, n.COMMENT_DEF, n.LEAF)
_NAMED_ONLY_IF_UNUSED = (n.ITEM_DEF, n.VALUE_LIST_DEF, n.WHERE_CLAUSE_DEF)
_STAR_IN_A_WORD = re.compile(r"[^\s=]\*[^\s,)]")


@dataclass(frozen=True, eq=False)
class DefinePart:
    name: str
    """Its location before any row is applied."""
    location: Location
    subject: Subject | None = None
    """None if the define does not have it: a row adds it, or only a question speaks of it."""
    later: Location | None = None
    """Its location once a row has renamed it."""

    @classmethod
    def named(cls, name: str, subject: Subject | None = None) -> "DefinePart":
        location = _as_its_own(name)
        if isinstance(subject, Variable):
            location = replace(location, condition=tuple(subject.clauses))
        return cls(name, location, subject)

    @classmethod
    def meeting(cls, name: str, condition: Condition) -> "DefinePart":
        """A value-level item that a row adds."""
        return cls(name, replace(_as_its_own(name), condition=condition))


def _as_its_own(name: str) -> Location:
    """What stands in a thing's own brackets needs no quotation marks."""
    return parse_location(name, known=[Location.of(name).member or ""])


def subjects_in(define: Define) -> Iterator[Subject]:
    yield define.root
    yield from define.datasets
    yield from define.items
    for holder in define.metadata.iterchildren(n.ITEM_GROUP_DEF, n.VALUE_LIST_DEF):
        yield from define.loose_refs(holder)
    for codelist in define.codelists:
        yield codelist
        yield from codelist.terms
    yield from define.metadata.iterchildren(*_OTHER_DEFINITIONS)
    yield from (*define.all(n.RESULT_DISPLAY), *define.all(n.ANALYSIS_RESULT), *define.standards())
    for element in define.metadata.iterchildren(*_NAMED_ONLY_IF_UNUSED):
        goes_by_oid = (
            Location.of(define.location(element)).prefix == n.LOCATED_BY_OID[n.tag_of(element)]
        )
        if goes_by_oid and not define.is_used(element):
            yield element


def own_location(define: Define, subject: Subject) -> str:
    """Unlike a change or a finding, a row names a term and not just its codelist."""
    return define.term_location(subject) if is_term(subject) else define.location(subject)


Found = list[tuple[DefinePart, Specificity]]
Named = tuple[DefinePart, Location]
"""A thing under one of its two locations."""


class DefineParts:
    def __init__(self, things: Iterable[DefinePart]) -> None:
        self.all = tuple(things)
        self._present = _Index((thing, thing.location) for thing in self.all)
        self._later = _Index((thing, thing.later) for thing in self.all if thing.later)

    def find(self, location: Location, *, owners_only: bool = False) -> Found:
        """What a location names now. Only if that is nothing, what it will name after the rows.

        With `owners_only` the row's field is one that datasets or codelists have themselves, so a
        pattern for those is not stretched to their variables or terms unless it says so.
        """
        if location == EVERYTHING:
            return [(thing, Specificity(UNNAMED, UNNAMED, UNNAMED)) for thing in self.all]
        return self._present.find(location, owners_only) or self._later.find(location, owners_only)

    def renamed_to(self, location: Location) -> list[DefinePart]:
        return [
            thing
            for thing, specificity in self._later.find(location, False)
            if specificity.is_exact
        ]


class _Index:
    def __init__(self, things: Iterable[Named]) -> None:
        named = list(things)
        self._at = grouped(named, lambda pair: pair[1])
        self._under = grouped(named, lambda pair: pair[1].owner)

    def find(self, location: Location, owners_only: bool) -> Found:
        """What is spelled just as the location is, is all that it means."""
        # A question may be located at a pattern, which does not make that pattern a thing.
        is_a_pattern = ANY in str(location.owner) or location.member == ANY
        spelled = (thing for thing, _ in self._at.get(location, ()))
        if real := [thing for thing in spelled if thing.subject is not None or not is_a_pattern]:
            return [(thing, Specificity(ITSELF, ITSELF, ITSELF)) for thing in real]
        if location.member is not None:
            return self._members(location, location.member)
        has_members = str(location).endswith(ANY) and not (location.prefix and owners_only)
        return [
            (thing, Specificity(Naming.of(ANY), *namings))
            for owner, namings in self._owners(location, owners_only).items()
            for thing, own in self._under[owner]
            if own.member is None or has_members
        ]

    def _owners(
        self, location: Location, owners_only: bool
    ) -> dict[Location, tuple[Naming, Naming]]:
        """What the part before the brackets names, and how it names its variable and its name."""
        if ANY not in str(location.owner):
            return {location.owner: (ITSELF, ITSELF)} if location.owner in self._under else {}
        found: dict[Location, tuple[Naming, Naming]] = {}
        for name, variable in _readings(location, owners_only):
            for owner in self._under:
                if owner.prefix == location.prefix and _owner_fits(owner, name, variable):
                    found.setdefault(owner, (Naming.of(variable or ANY), Naming.of(name)))
        return found

    def _members(self, location: Location, member: str) -> Found:
        owners = self._owners(location, owners_only=False)
        members = {
            owner: [(thing, own) for thing, own in self._under[owner] if own.member is not None]
            for owner in owners
        }
        found = [
            (thing, Specificity(naming, *owners[owner]))
            for owner, candidates in members.items()
            for thing, naming in _named_members(location, candidates)
        ]
        texts = (own.member or "" for candidates in members.values() for _, own in candidates)
        # Where values have stars in them, as units do, h*g/mL is a value even if it is not there.
        is_value = _STAR_IN_A_WORD.search(member) and any(ANY in text for text in texts)
        if ANY not in member or is_value or (found and member != ANY):
            return found
        return [
            (thing, Specificity(Naming.of(f"[{member}]"), *owners[owner]))
            for owner, candidates in members.items()
            for thing, own in candidates
            if _member_fits(own, location)
        ]


def _readings(location: Location, owners_only: bool) -> Iterator[tuple[str, str | None]]:
    """Patterns for a name and a variable. With no dot, a * may stand for that too, as in *DY."""
    name = location.name
    yield name, location.variable
    if location.prefix or location.variable is not None:
        return
    for star in reversed([at for at, letter in enumerate(name) if letter == ANY]):
        if star == len(name) - 1 or not owners_only:
            yield name[: star + 1], name[star:]


def _owner_fits(owner: Location, name: str, variable: str | None) -> bool:
    if owner.variable is None or variable is None:
        return owner.variable == variable and fits(owner.name, name)
    return fits(owner.name, name) and fits(owner.variable, variable)


def _member_fits(own: Location, pattern: Location) -> bool:
    """In a condition, a * stays within its value. Elsewhere it stands for any text."""
    if len(pattern.condition) != 1 or not own.condition:
        return fits(own.member or "", pattern.member or "")
    wanted = _checks(pattern.condition[0], in_capitals=True)
    clauses = (_checks(clause, in_capitals=True) for clause in own.condition)
    return all(any(c.fits(check) for c in clause) for clause in clauses for check in wanted)


def _named_members(location: Location, candidates: list[Named]) -> list[tuple[DefinePart, Naming]]:
    """Those that have this text or condition. Failing that, those that have all of its checks."""
    for meaning in (_text, _condition, partial(_condition, in_capitals=True)):
        wanted = meaning(location), location.repeat
        if same := [thing for thing, own in candidates if (meaning(own), own.repeat) == wanted]:
            return [(thing, ITSELF) for thing in same]
    if len(location.condition) != 1 or location.repeat:
        return []
    checks = _checks(location.condition[0], in_capitals=True)
    return [
        (thing, Naming(NamedBy.SOME_CHECKS, checks=checks))
        for thing, own in candidates
        if own.condition and all(checks <= _checks(c, in_capitals=True) for c in own.condition)
    ]


def _text(location: Location) -> object:
    return location.member


def _condition(location: Location, in_capitals: bool = False) -> object:
    return {_checks(clause, in_capitals) for clause in location.condition} or location.member


class _Check(NamedTuple):
    """What a check means, whatever the order of its values. A=1 is A in (1)."""

    variable: str
    comparator: str
    values: frozenset[str]

    def fits(self, pattern: "_Check") -> bool:
        each_fits = all(any(fits(value, p) for p in pattern.values) for value in self.values)
        return each_fits and (self.variable, self.comparator) == pattern[:2]


def _checks(clause: Clause, in_capitals: bool) -> frozenset[_Check]:
    return frozenset(
        _Check(
            check.variable.rpartition(".")[2].upper(),
            {"EQ": "IN", "NE": "NOTIN"}.get(check.comparator, check.comparator),
            frozenset(value.upper() if in_capitals else value for value in check.values),
        )
        for check in clause
    )
