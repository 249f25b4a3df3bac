"""Which of several rows names a thing most closely."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from migrate.document.locations import ANY, fits


class NamedBy(IntEnum):
    """How one part of a location is named, from the loosest way to the closest."""

    NOTHING = 0
    PATTERN = 1
    SOME_CHECKS = 2
    OWN_NAME = 3


@dataclass(frozen=True)
class Naming:
    named_by: NamedBy
    pattern: str = ""
    checks: frozenset[object] = frozenset()

    @classmethod
    def of(cls, name: str) -> "Naming":
        return cls(NamedBy.PATTERN, name.upper()) if ANY in name else ITSELF

    def is_within(self, other: "Naming") -> bool:
        """Whether it is at least as close: whatever it names, the other names too."""
        if self.named_by != other.named_by:
            return self.named_by > other.named_by
        return fits(self.pattern, other.pattern) and self.checks >= other.checks


ITSELF = Naming(NamedBy.OWN_NAME)
UNNAMED = Naming(NamedBy.NOTHING)


class Specificity(NamedTuple):
    """How a row names a thing. The parts count in this order."""

    member: Naming
    variable: Naming
    name: Naming

    def beats(self, other: "Specificity") -> bool:
        """At the first part where they differ, the narrower wins. If neither is, they tie."""
        for own, others in zip(self, other, strict=True):
            if not (own.is_within(others) and others.is_within(own)):
                return own.is_within(others)
        return False

    @property
    def is_exact(self) -> bool:
        return all(part == ITSELF for part in self)

    @property
    def is_pattern(self) -> bool:
        return self.name != ITSELF or any(part.named_by == NamedBy.PATTERN for part in self)
