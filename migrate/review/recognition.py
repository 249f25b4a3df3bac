"""Know a matter again, in another run, command or delivery, by its rule, its place and its facts.

Users keep what is made here in their `seen` cells, so a change to it reopens their answers.
"""

import hashlib
import json
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

from migrate.catalogue.index import DEFINITION
from migrate.decisions.identities import Identities
from migrate.decisions.seen import SeenCell, digest, quotable
from migrate.facts import Private, compared, flattened, telling
from migrate.grouping import grouped
from migrate.matter import Matter
from migrate.review.names import Names
from migrate.review.of_changes import OfAChange


@dataclass(frozen=True)
class Recogniser:
    identities: Identities
    names: Names
    options: frozenset[str]
    """Those that the run was given."""

    def identified(self, matters: Iterable[Matter]) -> list[Matter]:
        """Each with its id. Those that only their values tell apart are numbered by these."""
        found = list(matters)
        ids = list(map(self._id, found))
        for alike in grouped(range(len(found)), ids.__getitem__).values():
            if len(alike) > 1:
                alike.sort(key=lambda index: _values(found[index], self.identities.without_oids))
            for number, index in enumerate(alike[1:], 2):
                ids[index] += f"-{number}"
        return [
            replace(matter, id=own, options=self.options)
            for matter, own in zip(found, ids, strict=True)
        ]

    def seen(self, matter: Matter) -> SeenCell:
        """What a row that accepts a matter remembers of it."""
        marks = (product(self.keys(part), self.states(part)) for part in matter.whole)
        quote = self.states(matter.whole[0])[0], quotable(values_in_words(matter))
        return SeenCell(
            closes=frozenset(mark for own in marks for mark in own), quotes=frozenset({quote})
        )

    def keys(self, matter: Matter) -> list[str]:
        """A matter is an earlier one if they share any of these."""
        return [digest(_name(matter, place)) for place in self.places(matter.covers)]

    def states(self, matter: Matter) -> list[str]:
        """It is unchanged if they share any of these as well."""
        return [digest(_values(matter, reading)) for reading in self.readings()]

    def places(self, locations: Iterable[str]) -> Iterator[str]:
        """The keys of some things, which have no OID in them."""
        for location in locations:
            for name in {location, self.names.when_bound(location)}:
                yield from self.identities.keys(name)

    def readings(self) -> list[Callable[[str], str]]:
        """An OID such as USUBJID may also be a plain word, so a value is taken in each way."""
        without_oids = self.identities.without_oids
        return [str, without_oids, partial(without_oids, keeps_words=True)]

    def _id(self, matter: Matter) -> str:
        place = self.identities.keys(min(matter.covers))[0]
        hashed = hashlib.sha256(_name(matter, place).encode())
        return f"{matter.rule}-{hashed.hexdigest()[:12]}"


def _name(matter: Matter, place: str) -> str:
    return json.dumps([matter.rule, place, *map(str, telling(matter.found))])


def _values(matter: Matter, reading: Callable[[str], str]) -> str:
    def text(value: object) -> str:
        return value.fingerprint if isinstance(value, Private) else reading(str(value))

    found = matter.found
    facts = [list(map(text, flattened(fact))) for fact in compared(found).values()]
    if isinstance(found, OfAChange) and found.field == DEFINITION.field:
        facts = [list(map(in_any_order, values)) for values in facts]
    return json.dumps(facts)


def in_any_order(value: str) -> str:
    """The parts of a definition come in the order of the file's attributes, which means nothing."""
    return ";".join(sorted(" ".join(part.split()) for part in re.split(r"[;:] |[()]", value)))


def values_in_words(matter: Matter) -> str:
    """For the question that is asked if they have changed."""
    named = []
    for part in matter.whole:
        for name, fact in compared(part.found).items():
            values = (str(value) for value in flattened(fact) if value not in (None, ""))
            if text := ", ".join(values):
                named.append(f"{name.replace('_', ' ')} = {text}")
    return "; ".join(dict.fromkeys(named))
