"""What a check is given, and how it makes a finding."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from migrate.checks.check import Check
from migrate.checks.finding import NEEDS, by_field, level_of, places_of, without_field
from migrate.checks.ways_out import with_way_out
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.locations import Location
from migrate.document.schema import SchemaError
from migrate.document.views import Codelist, Dataset, Subject, Variable, elements_of
from migrate.evidence.annotations import AnnotatedCrf
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.lengths import Lengths
from migrate.evidence.library import Library
from migrate.evidence.page_finder import PageFinder
from migrate.evidence.releases import candidate_codes
from migrate.evidence.terminology import Release
from migrate.facts import Facts
from migrate.matter import Breach, Matter, Suggestion
from migrate.record import Severity
from migrate.standards.claims import Claim, main_claim
from migrate.standards.membership import Membership, memberships
from migrate.standards.profiles import Profile

NO_FIELD = ""
Findings = Iterator[Matter]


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
    breached: dict[n.Element, set[str]] = field(default_factory=dict)
    """The checks that each element has failed so far, which may explain its schema errors."""
    _lengths: dict[Dataset, Lengths] = field(default_factory=dict)

    def breach(
        self,
        check: Check,
        subject: Subject | str,
        found: Facts,
        suggest: Suggestion = None,
        *,
        field: str | None = None,
        field_of: Subject | str | list[str] | None = None,
        cdisc: tuple[int, ...] = (),
        severity: Severity | None = None,
    ) -> Matter:
        """A finding. `suggest` is a value for its field, or the rows that settle it together.

        `field`, `cdisc` and `severity` take the place of the check's own. `field_of` is what the
        decision is about, if that is not the subject. With NO_FIELD, a repair may still settle it.
        """
        define = self.define
        elements = () if isinstance(subject, str) else elements_of(subject)
        element = elements[0] if elements else None
        if check.applies_to(define):
            for own in elements:
                self.breached.setdefault(own, set()).add(check.id)
        covers = places_of(define, subject)
        if field := check.field if field is None else field:
            answer_at = covers if field_of is None else places_of(define, field_of)
            settling = by_field(define, element, field, answer_at, suggest)
        else:
            settling = without_field(define, element, check, suggest)
        reported_at = subject if isinstance(subject, str) else define.location(subject)
        elsewhere = next((at for at in settling.at if at not in covers), "")
        severity = severity or check.severity
        return Matter(
            rule=check.id,
            at=Location.of(covers[0]),
            found=with_way_out(found, settling.field, settling.repair, elsewhere),
            need=NEEDS[severity],
            suggested=settling.rows,
            field=settling.field,
            answer_at=settling.at,
            covers=covers,
            within="" if reported_at in covers else reported_at,
            breach=Breach(
                severity,
                check.title,
                cdisc or check.numbers("" if element is None else n.name_of(element)),
                check.pinnacle21.get(level_of(subject), ""),
                line=None if element is None else define.layout.lines.get(element),
            ),
        )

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
