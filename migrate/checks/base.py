"""What a check is given, and what it finds."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

from migrate.document.define import Define
from migrate.document.schema import SchemaError
from migrate.document.views import Dataset, Subject
from migrate.evidence.annotations import AnnotatedCrf
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.library import Library
from migrate.evidence.terminology import Release
from migrate.standards.claims import Claim, main_claim
from migrate.standards.membership import Membership, memberships
from migrate.standards.profiles import Profile

Severity = Literal["Reject", "Error", "Warning"]
SEVERITIES: tuple[Severity, ...] = ("Reject", "Error", "Warning")
NO_ANSWER = ""


class Hit(NamedTuple):
    """A broken rule. What is left out here comes from mappings/checks.toml."""

    rule: str
    subject: Subject | str
    cause: str
    suggestion: str | None = None
    """A value for the answer that is safe to offer."""
    answer: str | None = None
    """The decision field that settles it, or NO_ANSWER."""
    answer_for: Subject | str | list[str] | None = None
    """What that decision is about, if not the subject."""
    cdisc: tuple[int, ...] = ()
    severity: Severity | None = None
    in_full: Iterable[str] = ()
    """All of a list that the cause may cut short, so that an acceptance is for just these."""


Hits = Iterator[Hit]


@dataclass
class Scope:
    """A define, and whatever else there is to check it against."""

    define: Define
    schema_errors: list[SchemaError] = field(default_factory=list)
    folder: Path | None = None
    """Where its links start from, if they are to be looked for."""
    profile: Profile | None = None
    library: Library = field(default_factory=Library)
    chosen: dict[str, Release] = field(default_factory=dict)
    """The release to judge by, for each publishing set."""
    as_cited: set[str] = field(default_factory=set)
    """The sets in which a codelist that cites a release is judged by that one or not at all."""
    other_releases: list[Release] = field(default_factory=list)
    """Those in which to look for a term that the chosen release lacks."""
    data: DataFolder | None = None
    crf: AnnotatedCrf | None = None

    @cached_property
    def claim(self) -> Claim:
        return main_claim(self.define)

    @cached_property
    def memberships(self) -> dict[Dataset, Membership]:
        return memberships(self.define, self.claim)

    @property
    def is_tabulation(self) -> bool:
        return self.claim.family in ("SDTM", "SEND")
