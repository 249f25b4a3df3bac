"""From a location in the output back to the name by which a row must know its thing.

The two differ only where a row has changed a condition, or has removed one of two namesakes.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from migrate.decisions.binding import Decisions
from migrate.decisions.things import DefinePart, own_location
from migrate.document.locations import parse_location


@dataclass(frozen=True)
class Names:
    things: tuple[DefinePart, ...] = ()
    """Without their subjects, so that the define need not be kept in memory."""
    former: Mapping[str, str] = field(default_factory=dict)
    """What each thing that has moved was called when the rows were bound."""
    misleading: frozenset[str] = frozenset()
    """The locations that in a row would name something else."""

    @classmethod
    def of(cls, decisions: Decisions) -> "Names":
        former, misleading = {}, set()
        for name, subject in decisions.remaining().items():
            location = own_location(decisions.define, subject)
            if location != name:
                former[location] = name
                found = decisions.things.find(parse_location(location))
                if [thing.name for thing, _ in found] != [name]:
                    misleading.add(location)
        things = tuple(replace(thing, subject=None) for thing in decisions.things.all)
        return cls(things, former, frozenset(misleading))

    def when_bound(self, location: str) -> str:
        return self.former.get(location, location)

    def in_a_row(self, location: str, field: str | None) -> str:
        """A `where` row cannot know its item by the condition that it gives it."""
        needs_old_name = field == "where" or location in self.misleading
        return self.when_bound(location) if needs_old_name else location
