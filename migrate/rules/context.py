"""What the rules know besides the define, and what they tell each other."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from migrate.document.define import Define
from migrate.document.views import Codelist, Dataset, Variable
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.decisions import Decision, Decisions
from migrate.evidence.terminology import Release
from migrate.standards.claims import Claim, main_claim
from migrate.standards.membership import Membership, memberships
from migrate.standards.profiles import Profile


@dataclass(frozen=True)
class Choice:
    """The terminology release of one publishing set, and what says so."""

    date: str
    reason: str
    is_stated: bool = True
    """False if it rests only on which file was given."""


@dataclass
class Context:
    define: Define
    target: str
    """The Define-XML version to write."""
    ig: str | None = None
    lowers: bool | None = None
    """Whether `ig` is a ceiling for the guide's version, or a floor. None lets `ig` tell."""
    profile: Profile | None = None
    fix: bool = False
    dates: dict[str, str] = field(default_factory=dict)
    releases: list[Release] = field(default_factory=list)
    decisions: Decisions = field(default_factory=Decisions)
    data: DataFolder | None = None

    # Left by one rule for those after it.
    previous_claim: Claim | None = None
    """The main guide before `guide-version` changed it."""
    unversioned: Claim = field(default_factory=Claim)
    """A guide that the source names without a version, which 2.1 cannot declare."""
    has_new_standard: bool = False
    reclassified: set[str] = field(default_factory=set)
    chosen: dict[str, Choice] = field(default_factory=dict)
    named_sets: set[str] = field(default_factory=set)
    """The publishing sets that the user named, which are declared even if nothing uses them."""
    newly_coded: set[str] = field(default_factory=set)
    _is_widened: bool = False

    @property
    def upgrades(self) -> bool:
        """Whether the file is on its way to 2.1 from something older."""
        return self.target == "2.1" and self.define.dialects != {"2.1"}

    @property
    def in_21(self) -> bool:
        """Whether facts are written in 2.1's form. A downgrade converts them last of all."""
        return self.target == "2.1" or "2.1" in self.define.dialects

    @property
    def judges(self) -> bool:
        """Whether to judge what is standard. A 2.1 author's word stands while the guide does."""
        return self.upgrades or self.has_new_standard

    @cached_property
    def claim(self) -> Claim:
        claim = main_claim(self.define)
        return claim if claim.name else self.unversioned

    @cached_property
    def memberships(self) -> dict[Dataset, Membership]:
        return memberships(self.define, self.claim)

    def refresh(self) -> None:
        """Drop what was worked out from the define, which a rule has just edited."""
        self.define.refresh()
        self.__dict__.pop("claim", None)
        self.__dict__.pop("memberships", None)

    def decision(
        self,
        subject: Dataset | Variable | Codelist,
        field: str,
        suits: Callable[[str], bool] = lambda _: True,
    ) -> Decision | None:
        if isinstance(subject, Variable) and subject.clauses and not self._is_widened:
            self.decisions.widen(self.define.items)
            self._is_widened = True
        return self.decisions.find(subject.location, field, suits)

    def release(self, publishing_set: str) -> Release | None:
        """The file of the release that was chosen for a set, if it was given."""
        choice = self.chosen.get(publishing_set)
        wanted = (publishing_set, choice.date if choice else None)
        return next((r for r in self.releases if (r.publishing_set, r.date) == wanted), None)
