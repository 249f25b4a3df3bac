"""All that the rules may know, as one frozen value."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from migrate.decisions.binding import Decisions
from migrate.document.define import Define
from migrate.document.locations import THE_STUDY
from migrate.document.names import Element
from migrate.evidence.annotations import AnnotatedCrf
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.releases import set_of
from migrate.rules.study.guide import GuidePlan
from migrate.rules.study.releases import ReleasePlan
from migrate.standards.claims import Claim
from migrate.standards.classes import read_class
from migrate.standards.define_releases import release_needed


@dataclass(frozen=True)
class Source:
    """What the source said, for rules that must know whether an earlier rule has changed it."""

    dialects: frozenset[str]
    classes: Mapping[Element, str | None]
    """The class of each ItemGroupDef, in the standard's spelling."""
    uncoded: frozenset[str]
    """The OIDs of the codelists that had no NCI code."""
    has_codes: bool
    has_old_attributes: bool
    """Whether anything has the Origin or Comment attribute of 1.0."""
    release_needed: str

    @classmethod
    def of(cls, define: Define) -> "Source":
        classes = {dataset.element: read_class(dataset.class_name) for dataset in define.datasets}
        uncoded = frozenset(codelist.oid for codelist in define.codelists if not codelist.code)
        has_codes = any(codelist.code for codelist in define.codelists)
        has_old_attributes = any(
            name in element.attrib
            for element in (*classes, *define.uses)
            for name in ("Origin", "Comment")
        )
        needed = release_needed(define).release
        return cls(define.dialects(), classes, uncoded, has_codes, has_old_attributes, needed)


@dataclass(frozen=True)
class Study:
    source: Source
    target: str
    """The Define-XML version to write."""
    guide: GuidePlan
    decisions: Decisions
    terminology: ReleasePlan = field(default_factory=ReleasePlan)
    data: DataFolder | None = None
    fix: bool = False
    crf: AnnotatedCrf | None = None

    @classmethod
    def bare(cls, define: Define, target: str) -> "Study":
        """What is known from the file alone."""
        return cls(Source.of(define), target, GuidePlan.unchanged(define), Decisions(define))

    @property
    def claim(self) -> Claim:
        """The main guide that the output follows."""
        return self.guide.final

    @property
    def family(self) -> str | None:
        return self.claim.family

    @property
    def is_guide_decided(self) -> bool:
        return bool(self.decisions.table.at(THE_STUDY, "standard"))

    def set_of(self, code: str) -> str:
        """The publishing set in which this study finds a CDISC codelist."""
        in_tabulation = self.family in ("SDTM", "SEND")
        return set_of(
            code, self.family, None if in_tabulation else self.terminology.release("ADaM")
        )

    @property
    def upgrades(self) -> bool:
        """Whether the file is on its way to 2.1 from something older."""
        return self.target == "2.1" and self.source.dialects != {"2.1"}

    @property
    def changes_version(self) -> bool:
        return self.source.dialects != {self.target}

    @property
    def in_21(self) -> bool:
        """Whether things are written in 2.1's form. A downgrade converts them last of all."""
        return self.target == "2.1" or "2.1" in self.source.dialects

    @property
    def working_version(self) -> str:
        return "2.1" if self.in_21 else "2.0"

    @property
    def judges(self) -> bool:
        """Whether to judge what is standard. A 2.1 author's word stands while the guide does."""
        return self.upgrades or self.guide.is_new
