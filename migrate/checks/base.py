"""What a check is given, and what it finds."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.schema import SchemaError
from migrate.document.views import STUDY, Codelist, Dataset, Subject, Variable
from migrate.evidence.annotations import AnnotatedCrf
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.lengths import Lengths
from migrate.evidence.library import Library
from migrate.evidence.page_finder import PageFinder
from migrate.evidence.releases import candidate_codes
from migrate.evidence.terminology import Release
from migrate.record import Offer, Severity
from migrate.standards.claims import Claim, main_claim
from migrate.standards.membership import Membership, memberships
from migrate.standards.profiles import Profile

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
    offers: Iterable[Offer] = ()
    """The rows that settle it together, where one suggestion cannot."""

    def repaired_by(self, rule: str) -> "Hit":
        """The same, for a fault that one of the rules of --fix mends."""
        return self._replace(suggestion=rule, answer="repair", answer_for=STUDY)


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
    _lengths: dict[Dataset, Lengths] = field(default_factory=dict)

    @cached_property
    def claim(self) -> Claim:
        return main_claim(self.define)

    @cached_property
    def memberships(self) -> dict[Dataset, Membership]:
        return memberships(self.define, self.claim)

    @cached_property
    def cdisc_codes(self) -> dict[Codelist, set[str]]:
        """The CDISC codelists that each of the file's may be."""
        codelists = self.define.codelists
        return {own: set(candidate_codes(own, self.memberships)) for own in codelists}

    @cached_property
    def page_finder(self) -> PageFinder | None:
        return PageFinder(self.crf, self.define) if self.crf else None

    def lengths(self, dataset: Dataset) -> Lengths:
        if dataset not in self._lengths:
            self._lengths[dataset] = Lengths(self.define, dataset, self.data)
        return self._lengths[dataset]

    def standard_variables(self) -> Iterator[tuple[Membership, Variable]]:
        """Those of which a guide may have something to say."""
        for dataset, member in self.memberships.items():
            if member.table and not dataset.element.get(n.IS_NON_STANDARD):
                ours = (v for v in dataset.variables if not v.ref.get(n.IS_NON_STANDARD))
                yield from ((member, variable) for variable in ours)

    @property
    def is_tabulation(self) -> bool:
        return self.claim.family in ("SDTM", "SEND")
