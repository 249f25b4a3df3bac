"""The things in a define that a row can name, and finding those that a location does name."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from migrate.decisions.locations import ANY, EVERYTHING, Location, fits, parse_location
from migrate.decisions.precedence import ITSELF, UNNAMED, Naming, Reach, Way
from migrate.document import names as n
from migrate.document.conditions import Clause, Condition
from migrate.document.define import Define
from migrate.document.views import Subject, Variable, is_term
from migrate.grouping import grouped

_OTHER_DEFINITIONS = (n.METHOD_DEF, n.COMMENT_DEF, n.LEAF)
_NAMED_ONLY_IF_UNUSED = (n.ITEM_DEF, n.VALUE_LIST_DEF, n.WHERE_CLAUSE_DEF)
_STAR_IN_A_WORD = re.compile(r"[^\s=]\*[^\s,)]")


@dataclass(frozen=True, eq=False)
class Thing:
    name: str
    """Its location before any row is applied."""
    location: Location
    subject: Subject | None = None
    """None if the define does not have it: a row adds it, or only a question speaks of it."""
    later: Location | None = None
    """Its location once a row has renamed it."""

    @classmethod
    def named(cls, name: str, subject: Subject | None = None) -> "Thing":
        location = parse_location(name)
        if isinstance(subject, Variable):
            location = replace(location, condition=tuple(subject.clauses))
        return cls(name, location, subject)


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
        if not define.is_used(element):
            yield element


def own_location(define: Define, subject: Subject) -> str:
    """Unlike a change or a finding, a row names a term and not just its codelist."""
    return define.term_location(subject) if is_term(subject) else define.location(subject)


Found = Iterator[tuple[Thing, Reach]]
Members = list[tuple[Thing, Naming]]


class Things:
    def __init__(self, things: Iterable[Thing]) -> None:
        self.all = tuple(things)
        self._at = grouped(self.all, lambda thing: thing.location)
        self._later_at = grouped(filter(lambda t: t.later, self.all), lambda thing: thing.later)
        self._under: dict[Location, list[Thing]] = {}
        for thing in self.all:
            for owner in {thing.location.owner, (thing.later or thing.location).owner}:
                self._under.setdefault(owner, []).append(thing)

    def find(self, location: Location, *, owners_only: bool = False) -> Found:
        """What is spelled just as the location is, is all that it means.

        With `owners_only` the row's field is one that datasets or codelists have themselves, so a
        pattern for those is not stretched to their variables or terms unless it says so.
        """
        if location == EVERYTHING:
            yield from ((thing, Reach(UNNAMED, UNNAMED, UNNAMED)) for thing in self.all)
        elif spelled := self._spelled(location):
            yield from ((thing, Reach(ITSELF, ITSELF, ITSELF)) for thing in spelled)
        elif location.member is None:
            yield from self._by_pattern(location, owners_only)
        else:
            yield from self._members(location, location.member)

    def _spelled(self, location: Location) -> list[Thing]:
        """A pattern is never a thing of the file, though a question may be located at one."""
        found = self._at.get(location) or self._later_at.get(location, [])
        is_only_a_pattern = ANY in str(location.owner) or location.member == ANY
        return [thing for thing in found if thing.subject is not None or not is_only_a_pattern]

    def _by_pattern(self, location: Location, owners_only: bool) -> Found:
        is_open_ended = str(location).endswith(ANY)
        has_members = is_open_ended and not (location.prefix and owners_only)
        for owner, variable, name in self._owners(location, owners_only):
            for thing in self._under[owner]:
                if thing.location.member is None or has_members:
                    yield thing, Reach(Naming.of(ANY), variable, name)

    def _owners(
        self, location: Location, owners_only: bool
    ) -> Iterator[tuple[Location, Naming, Naming]]:
        """Each dataset, variable or definition that the part before the brackets names."""
        if ANY not in str(location.owner):
            if location.owner in self._under:
                yield location.owner, ITSELF, ITSELF
            return
        patterns = list(_readings(location, owners_only))
        for owner in self._under:
            for name, variable in patterns:
                if owner.prefix == location.prefix and _owner_fits(owner, name, variable):
                    yield owner, Naming.of(variable or ANY), Naming.of(name)
                    break

    def _members(self, location: Location, member: str) -> Found:
        owners = list(self._owners(location, owners_only=False))
        members = {
            owner: [thing for thing in self._under[owner] if thing.location.member is not None]
            for owner, _, _ in owners
        }
        found = {owner: _named_members(location, things) for owner, things in members.items()}
        texts = (thing.location.member or "" for things in members.values() for thing in things)
        # Where values have stars in them, as units do, h*g/mL is a value even if it is not there.
        is_value = _STAR_IN_A_WORD.search(member) and any(ANY in text for text in texts)
        if ANY in member and not is_value and (member == ANY or not any(found.values())):
            found = {owner: _fitting_members(member, things) for owner, things in members.items()}
        for owner, variable, name in owners:
            yield from ((thing, Reach(naming, variable, name)) for thing, naming in found[owner])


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


def _names_of(thing: Thing) -> list[Location]:
    return [thing.location, thing.later] if thing.later else [thing.location]


def _fitting_members(pattern: str, things: list[Thing]) -> Members:
    naming = Naming.of(f"[{pattern}]")
    return [
        (thing, naming)
        for thing in things
        if any(fits(own.member or "", pattern) for own in _names_of(thing))
    ]


def _named_members(location: Location, things: list[Thing]) -> Members:
    """Those that have this text or condition. Failing that, those that have all of its checks."""
    present = [(thing, thing.location) for thing in things]
    later = [(thing, thing.later) for thing in things if thing.later]
    for is_same in (_has_same_text, _has_same_condition, _has_same_in_capitals):
        for candidates in (present, later):
            same = [
                t
                for t, own in candidates
                if own.repeat == location.repeat and is_same(own, location)
            ]
            if same:
                return [(thing, ITSELF) for thing in same]
    if len(location.condition) != 1 or location.repeat:
        return []
    checks = _checks(location.condition[0], in_capitals=True)
    naming = Naming(Way.BY_SOME_CHECKS, checks=checks)
    having = (thing for thing, own in (*present, *later) if _always_tests(own.condition, checks))
    return [(thing, naming) for thing in dict.fromkeys(having)]


def _has_same_text(one: Location, other: Location) -> bool:
    return one.member == other.member


def _has_same_condition(one: Location, other: Location, in_capitals: bool = False) -> bool:
    own, others = ({_checks(c, in_capitals) for c in side.condition} for side in (one, other))
    return bool(own) and own == others


def _has_same_in_capitals(one: Location, other: Location) -> bool:
    return _has_same_condition(one, other, in_capitals=True)


def _always_tests(condition: Condition, checks: frozenset[object]) -> bool:
    return bool(condition) and all(checks <= _checks(c, in_capitals=True) for c in condition)


def _checks(clause: Clause, in_capitals: bool) -> frozenset[object]:
    """What a clause means, whatever the order of its checks and values. A=1 is A in (1)."""
    return frozenset(
        (
            check.variable.rpartition(".")[2].upper(),
            {"EQ": "IN", "NE": "NOTIN"}.get(check.comparator, check.comparator),
            frozenset(value.upper() if in_capitals else value for value in check.values),
        )
        for check in clause
    )
