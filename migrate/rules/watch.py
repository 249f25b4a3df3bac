"""How a rule that restructures the XML itself has its work recorded.

It watches a property, edits the tree, and yields the watch with its grounds. The values are read
from the file both times, so a rule cannot misreport them.
"""

import sys
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from migrate.catalogue.index import DEFINITION, followers, sightings
from migrate.catalogue.property import Property
from migrate.catalogue.reader import Reader
from migrate.catalogue.values import texts_in
from migrate.document import names as n
from migrate.document.dataset_reader import loose_location
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.document.views import Codelist, Dataset, Subject, Variable
from migrate.rules.grounds import Grounds


class Snapshot(NamedTuple):
    """A property's value at one moment."""

    words: str | None = None
    texts: tuple[str, ...] = ()
    form: tuple[str, ...] = ()

    @classmethod
    def of(cls, define: Define, subject: Subject, watched: Property) -> "Snapshot":
        value = watched.value_of(Reader(define), subject)
        if value is None:
            return cls()
        # A large file has the same few values many thousand times, and the record keeps them all.
        # Interning them, and the ledger's reasons, saves 50 MB for a 1.0 source of 19 MB.
        texts = tuple(sys.intern(str(text)) for text in texts_in(value))
        return cls(sys.intern(str(watched.words(value))), texts, watched.form_of(subject))


class Rewritten(NamedTuple):
    subject: Subject
    locations: list[str]
    property: Property
    before: Snapshot
    after: Snapshot
    grounds: Grounds
    is_reformatted: bool = False
    """Whether the XML has changed in a way that no value shows, such as its white space."""


class Watch:
    def __init__(self, define: Define, subject: Subject, watched: Property, at: str = "") -> None:
        self._define, self._subject, self._property = define, subject, watched
        self._locations = [at] if at else define.locations(subject)
        self.before = Snapshot.of(define, subject, watched)

    def done(self, grounds: Grounds) -> Rewritten:
        return self._record(Snapshot.of(self._define, self._subject, self._property), grounds)

    def reformatted(self, grounds: Grounds) -> Rewritten:
        return self.done(grounds)._replace(is_reformatted=True)

    def gone(self, grounds: Grounds) -> Rewritten:
        """The subject is no longer in the file."""
        return self._record(Snapshot(), grounds)

    def became(
        self, successor: Subject, grounds: Grounds, read_as: Property | None = None
    ) -> Rewritten:
        """Another element has taken the subject's place."""
        after = Snapshot.of(self._define, successor, read_as or self._property)
        locations = self._define.locations(successor)
        return Rewritten(successor, locations, self._property, self.before, after, grounds)

    def _record(self, after: Snapshot, grounds: Grounds) -> Rewritten:
        return Rewritten(
            self._subject, self._locations, self._property, self.before, after, grounds
        )


def added(
    define: Define, subject: Subject, grounds: Grounds, read_as: Property = DEFINITION
) -> Rewritten:
    """The subject is new to the file."""
    after = Snapshot.of(define, subject, read_as)
    return Rewritten(subject, define.locations(subject), read_as, Snapshot(), after, grounds)


def watch_whole(define: Define, subject: Subject) -> list[Watch]:
    """Watch a thing that is about to go, and each thing that it holds."""
    watches = [Watch(define, subject, DEFINITION)]
    members: list[Subject] = []
    if isinstance(subject, Dataset):
        members += [*subject.variables, *define.loose_refs(subject.element)]
    elif isinstance(subject, Variable):
        members += subject.values
        for value_list in define.value_lists(subject.item):
            for ref in define.loose_refs(value_list):
                location = loose_location(subject.location, ref)
                watches.append(Watch(define, ref, DEFINITION, at=location))
    elif not isinstance(subject, Codelist):
        members += subject.iterchildren(n.ITEM_REF, n.ANALYSIS_RESULT)
    return watches + [watch for member in members for watch in watch_whole(define, member)]


def watch_around(define: Define, *elements: Element) -> list[Watch]:
    """Watch every property that some elements are part of, wherever they are used."""
    seen = dict.fromkeys(pair for element in elements for pair in sightings(define, element))
    return [Watch(define, subject, watched) for subject, watched in seen]


def watch_followers(define: Define, tag: str, oid: str) -> list[Watch]:
    """Watch whatever refers to a definition."""
    return [Watch(define, subject, watched) for subject, watched in followers(define, tag, oid)]


def all_done(watches: Iterable[Watch], grounds: Grounds) -> Iterator[Rewritten]:
    return (watch.done(grounds) for watch in watches)


class Renamed(NamedTuple):
    """A definition has another OID, and every reference to it has followed."""

    locations: list[str]
    old_oid: str
    new_oid: str
    grounds: Grounds


class Moved(NamedTuple):
    """Things are known by other locations from here on."""

    new_locations: dict[str, str]


class Removed(NamedTuple):
    """A decision has removed the things at these locations, which settles all else about them."""

    locations: set[str]


class Relocation:
    """Watches the locations themselves, through an edit that changes what things are called."""

    def __init__(self, define: Define) -> None:
        self._define = define
        self._before = dict(_located(define))

    def done(self) -> Moved:
        self._define.reindex()
        after = dict(_located(self._define))
        pairs = ((old, after.get(key, old)) for key, old in self._before.items())
        return Moved({old: new for old, new in pairs if old != new})


def _located(define: Define) -> Iterator[tuple[Hashable, str]]:
    for dataset in define.datasets:
        yield dataset.element, dataset.location
        for ref in define.loose_refs(dataset.element):
            yield ref, loose_location(dataset.location, ref)
    for variable in define.items:
        yield define.identity(variable), variable.location
        for value_list in define.value_lists(variable.item):
            for ref in define.loose_refs(value_list):
                yield (define.identity(variable), ref), loose_location(variable.location, ref)
