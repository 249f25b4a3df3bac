"""The grounds for a change: its kind and its reason."""

from dataclasses import dataclass, replace
from functools import lru_cache

from migrate.decisions.row import Row
from migrate.facts import Facts, say
from migrate.record import Answer, ChangeKind


class TextMayBeMisread(Facts):
    title = "A decision may have been misread"
    says = "Its table does not say which code page it is in."


@dataclass(frozen=True, slots=True)
class Grounds:
    kind: ChangeKind
    reason: str
    answer: Answer | None = None
    """The decision that would confirm an assumption."""
    overrules: bool = False
    """Whether the user or the data has spoken, which settles any earlier change to the value."""
    moved_to: tuple[str, ...] = ()
    """The locations to which text that is taken from here has gone."""
    at: str | None = None
    """Where to record it, if that is not the subject's own location."""
    is_restorable: bool = False
    """Whether what is lost is only what an upgrade would assume again."""
    row: Row | None = None
    """The decision that asks for it."""
    why: Facts | None = None
    """For an assumption or a loss, the facts that its reason was made from."""


def exact(reason: str) -> Grounds:
    """The source or the user determines the new value."""
    return Grounds("exact", reason)


def assumed(why: Facts, answer: Answer | None = None) -> Grounds:
    """The new value is a reasoned default."""
    return Grounds("assumed", _reason(why), answer, why=why)


def lost(why: Facts, *, is_restorable: bool = False) -> Grounds:
    """The target cannot hold the old value."""
    return Grounds("lost", _reason(why), is_restorable=is_restorable, why=why)


@lru_cache(maxsize=1000)  # Thousands of changes have the same few reasons.
def _reason(why: Facts) -> str:
    return say(why.says, why)


def moved(reason: str, to: str) -> Grounds:
    """The old value is now at another location."""
    return Grounds("exact", reason, moved_to=(to,))


def decided(row: Row) -> Grounds:
    reason = f"By {row}: {row.note}" if row.note else f"By {row}."
    grounds = assumed(TextMayBeMisread()) if row.is_doubtful else exact(reason)
    return replace(grounds, reason=reason, overrules=True, row=row)


def because(row: Row, evidence: str) -> Grounds:
    """A row has asked for it, and the evidence has given its content."""
    grounds = decided(row)
    return replace(grounds, reason=f"{grounds.reason.removesuffix('.')}. {evidence}")
