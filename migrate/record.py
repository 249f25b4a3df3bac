"""The record of a migration: what was decided, what changed, and what is asked."""

import dataclasses
from collections.abc import Container
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from migrate.facts import Facts

ChangeKind = Literal["exact", "assumed", "lost"]
KINDS: tuple[ChangeKind, ...] = ("exact", "assumed", "lost")
"""From the least grave to the most."""
Severity = Literal["Reject", "Error", "Warning"]
SEVERITIES: tuple[Severity, ...] = ("Reject", "Error", "Warning")
Answer = tuple[str, str]
"""A field of the decisions table and a value for it, which may be blank."""
Status = Literal["applied", "already so", "overruled", "unmatched", "out of date"]
ACCEPT = "accept:"
"""What the field of a row that accepts a matter starts with."""
RENAMING = "OID"
"""The field of a change that gives a definition, or a copy of one, another OID."""
SPEC_FORMULA, SPEC_LOSS, SPEC_ROW, SPEC_WHERE = (
    "spec-formula",
    "spec-loss",
    "spec-row",
    "spec-where",
)
SPEC_RULES = (SPEC_FORMULA, SPEC_LOSS, SPEC_ROW, SPEC_WHERE)
"""What the questions about a spec workbook are put down to."""


@dataclass(frozen=True)
class Decision:
    """One row of a decisions table."""

    location: str
    field: str
    value: str
    note: str = ""
    row: int | None = None
    """The row's number in the file that it was read from."""
    sheet: str | None = None
    """The sheet that it was read from, if the workbook has several with decisions."""
    is_doubtful: bool = False
    """Whether its text may have been misread, for want of a stated encoding."""
    suggestion: str = ""
    """A safe value for a blank row of a saved table. It decides nothing."""
    seen: str = dataclasses.field(default="", compare=False)
    """What the row is an answer to, in the tool's own notation."""

    def __str__(self) -> str:
        return f"{self.position} of the decisions" if self.row else "your decision"

    @property
    def position(self) -> str:
        return f"row {self.row} on sheet '{self.sheet}'" if self.sheet else f"row {self.row}"

    @property
    def is_acceptance(self) -> bool:
        return self.field.startswith(ACCEPT)

    @property
    def which(self) -> str:
        """What tells it from the other rows that one location may have for its field."""
        if self.is_acceptance:
            return self.seen
        return self.value or self.suggestion if self.field == "repair" else self.publishing_set

    @property
    def publishing_set(self) -> str:
        """The study may have a ct_version row for each set of terminology."""
        return self.value.rpartition("=")[0] if self.field == "ct_version" else ""


class Offer(NamedTuple):
    """One of the rows of a suggestion that takes several, or that is for another place."""

    location: str
    field: str
    value: str

    def __str__(self) -> str:
        return f"{self.location},{self.field},{self.value}"


@dataclass(frozen=True, slots=True)
class Change:
    """One edit to the define, net of the steps that led to it."""

    rule: str
    kind: ChangeKind
    location: str
    field: str
    before: str | None
    after: str | None
    reason: str
    answer: Answer | None = None
    """The field and value of the decision that would confirm an assumption."""
    is_restorable: bool = False
    """Whether what was lost is only what an upgrade would assume again, such as a usual source."""
    why: tuple[Facts, ...] = dataclasses.field(default=(), compare=False, repr=False)
    """The facts behind an assumption or a loss. This is no part of the public API."""

    @property
    def is_notation(self) -> bool:
        """Whether the value is the same, and only the way that the XML holds it has changed."""
        return self.before == self.after

    def settled(self, reason: str) -> "Change":
        """An assumption, once the user has spoken."""
        return replace(self, kind="exact", reason=reason, answer=None, why=())


@dataclass(frozen=True, slots=True)
class CellChange:
    """One edit to a spec workbook, with the location and the rule of the change that caused it."""

    sheet: str
    cell: str | None
    """Its place in the output, such as K12. None if its row was deleted."""
    source_cell: str | None
    """None if its row or its column is new."""
    column: str
    before: str | None
    after: str | None
    location: str
    rule: str


@dataclass(frozen=True, slots=True)
class WithoutCell:
    """A value that a migration would give a define, and that a spec workbook cannot hold."""

    what: str
    location: str
    value: str | None
    advice: str


@dataclass(frozen=True, slots=True)
class Question:
    """Something that the file cannot say, and how to answer it."""

    rule: str
    location: str
    message: str
    blocking: bool
    answer: Answer | None = None
    """The decision field that answers it, and the value assumed so far."""
    covers: tuple[str, ...] = ()
    """For a question about several things, their locations."""
    suggestion: str = ""
    """A value for the answer that is safe to offer, where none is assumed."""
    cause: str = ""
    """If the question repeats a finding, that finding's cause. Its rule is then the check's id."""
    publishing_sets: tuple[str, ...] = ()
    """For a question about the date of terminology, the sets that need one."""
    in_full: tuple[str, ...] = dataclasses.field(default=(), compare=False, repr=False)
    """All of a list that the message may cut short."""
    offers: tuple[Offer, ...] = ()
    """The rows that settle it together, where one suggestion cannot."""

    @property
    def locations(self) -> tuple[str, ...]:
        """Where it is answered."""
        return self.covers or (self.location,)

    def without(self, settled: Container[str]) -> "Question | None":
        """A question about several things stays open for those that are not settled."""
        left = tuple(at for at in self.locations if at not in settled)
        if not left:
            return None
        return replace(self, covers=left) if self.covers else self


@dataclass(frozen=True, slots=True)
class Finding:
    """One breach of a validation rule."""

    rule: str
    severity: Severity
    location: str
    line: int | None
    cause: str
    title: str
    remedy: str
    answer: str | None = None
    """The decision field that would settle it, if there is one."""
    answer_at: tuple[str, ...] = ()
    """The locations for that decision. There are several where a definition is shared."""
    suggestion: str = ""
    covers: tuple[str, ...] = ()
    """Each location that has the fault. A term has one of its own here."""
    cdisc_rules: tuple[int, ...] = ()
    in_full: tuple[str, ...] = dataclasses.field(default=(), compare=False, repr=False)
    """All of a list that the cause may cut short."""
    offers: tuple[Offer, ...] = ()
    """The rows that settle it together, where one suggestion cannot."""
    pinnacle21_rule: str = ""
    """The id under which Pinnacle 21 reports the same fault, if that is not `rule`."""
    sheet: str | None = None
    cell: str | None = None
    """In a spec workbook, these two take the place of the line."""

    @property
    def place(self) -> str:
        """Where it is in its file, if that is known."""
        if self.cell:
            return f"{self.sheet}!{self.cell}"
        return f"line {self.line}" if self.line else ""

    @property
    def message(self) -> str:
        return f"{self.cause} {self.remedy}"


@dataclass(frozen=True, slots=True)
class Doubt:
    """An assumption that the file itself gives a reason to doubt."""

    rule: str
    location: str
    """As a decision would name it. VS.VSORRES[*] stands for all of a variable's items."""
    reason: str
    answer: Answer
    covers: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Accepted:
    """A question, an assumption, a finding or a loss that the user has closed, and why."""

    rule: str
    location: str
    reason: str
    is_compared: bool = True
    """False if it was accepted under 0.3.0, and its row does not show what its values then were."""
    is_loss: bool = False


@dataclass(frozen=True, slots=True)
class Receipt:
    """What became of one row of the decisions."""

    decision: Decision
    status: Status
    reason: str
    """Why, where the status alone does not say."""
    covers: tuple[str, ...]
    """The locations at which it has that status."""
    answer_at: str
    """The location at which a new answer would take its place."""
    is_as_offered: bool = False
    """Whether the row confirms a value that the tool proposed, rather than one that was typed."""
    is_kept: bool = False
    """Whether a downgrade wrote the row for the way back, so that nobody decided it."""


@dataclass(frozen=True, slots=True)
class Citation:
    """What the row says that a change was made for. A value of None is the row's `none`."""

    location: str
    field: str
    value: str | None


@dataclass(frozen=True, slots=True)
class Entry:
    """A change with its values, which is what the proof holds against the files."""

    change: Change
    places: tuple[str, ...] | None
    """The attributes and children that it accounts for. None if a whole thing came or went."""
    old: tuple[str, ...]
    new: tuple[str, ...]
    """Each piece of text in the value, before and after."""
    overruled: tuple[str, ...] = ()
    """The text that the user or the data has overruled, so that it need not survive."""
    moved_to: tuple[str, ...] = ()
    """The locations to which the old text has gone."""
    cites: Citation | None = None
    """The row that gave the new value."""
    is_decided: bool = False
    """Whether a row had a part in it, even if a rule has since changed the value again."""


@dataclass(frozen=True)
class Record:
    entries: list[Entry]
    moves: dict[str, str] = dataclasses.field(default_factory=dict)
    """The location in the output of each thing that had another in the source."""
