"""Which guide a file follows, and which it is to follow."""

from collections.abc import Container
from dataclasses import dataclass, replace

from migrate.decisions.binding import Decisions
from migrate.decisions.row import Row
from migrate.decisions.values import NONE, standard_attributes
from migrate.document.define import Define
from migrate.errors import OptionError
from migrate.standards.claims import (
    Claim,
    claim_of,
    guide_standards,
    main_claim,
    main_standard,
    read_claim,
    version_key,
)
from migrate.standards.profiles import Profile


@dataclass(frozen=True)
class GuidePlan:
    written: Claim
    """The main guide as the source names it."""
    stated: Claim
    """The same, as corrected by a decision, or completed by --ig."""
    ig: str | None = None
    profile: Profile | None = None
    wanted: Claim | None = None
    """The version that --ig or the profile asks for."""
    lowers: bool = False
    """Whether that is a ceiling for the versions that the file claims, or a floor."""
    previous: Claim | None = None
    """The version that is left behind, if any is."""
    of_decisions: Claim | None = None
    """That version again, if the decisions were saved for it. What only repeats it yields."""

    @classmethod
    def unchanged(cls, define: Define) -> "GuidePlan":
        return cls(main_claim(define), main_claim(define))

    @property
    def final(self) -> Claim:
        moves = self.wanted and self.moves(self.stated, self.wanted)
        return self.wanted if self.wanted and moves else self.stated

    @property
    def is_new(self) -> bool:
        """Whether the file is to be judged against another guide than its author's."""
        is_corrected = self.stated != self.written and bool(self.written.version or not self.ig)
        return is_corrected or self.previous is not None

    def moves(self, claim: Claim, to: Claim) -> bool:
        return to.is_before(claim.version) if self.lowers else claim.is_before(to.version)

    def moved(self, claim: Claim) -> Claim:
        """What becomes of a guide that the file claims. Companions move in step."""
        if self.wanted is None:
            return claim
        is_companion = claim.family == self.wanted.family and "with_main" in claim.entry
        target = self.wanted.companion(claim.name) if is_companion else self.wanted
        return target if claim.name == target.name and self.moves(claim, target) else claim

    def in_step(self, row: Row) -> Row:
        """A `standard` decision, with the version that the command line makes of its guide."""
        claim = claim_in(row)
        is_outdated = claim and self.previous and self.moved(claim) != claim
        return replace(row, value=str(self.moved(claim))) if is_outdated else row

    def is_command_lines(self, claim: Claim) -> bool:
        """Whether --ig or --profile goes to this very version, with all that that entails."""
        ceiling = self.profile.guides.get(claim.name) if self.profile else None
        return claim.name == self.written.name and claim.version in (self.ig, ceiling)


def plan_guide(
    define: Define,
    decisions: Decisions,
    ig: str | None,
    profile: Profile | None,
    lowers: bool | None,
    skipped: Container[str],
) -> GuidePlan:
    """`lowers` is None if the command does not say which way --ig goes."""
    plan = replace(GuidePlan.unchanged(define), ig=ig, profile=profile)
    if "decided-standard" not in skipped:
        plan = replace(plan, stated=_stated(define, decisions, plan))
    if "guide-version" in skipped:
        return plan
    main = main_standard(define)
    others = [claim_of(standard) for standard in guide_standards(define) if standard is not main]
    versions = [claim for claim in (plan.stated, *others) if claim.name == plan.stated.name]
    highest = max(versions, key=lambda claim: version_key(claim.version))
    if ig is not None:
        _check_ig(ig, plan.stated, highest, lowers)
    asked = [ig, profile.exceeded_by(highest) if profile else None]
    if not any(asked):
        return plan
    wanted = Claim(highest.name, min(filter(None, asked), key=version_key))
    if lowers is None:
        lowers = wanted.is_before(highest.version)
    plan = replace(plan, wanted=wanted, lowers=lowers)
    left_behind = (claim for claim in (plan.stated, highest) if plan.moves(claim, wanted))
    plan = replace(plan, previous=next(left_behind, None))
    row = decisions.row_for(define.root, "standard")
    is_for_source = row is not None and claim_in(row) == plan.written == plan.previous
    return replace(plan, of_decisions=plan.previous) if is_for_source else plan


def _stated(define: Define, decisions: Decisions, plan: GuidePlan) -> Claim:
    main = main_standard(define)
    if row := decisions.row_for(define.root, "standard"):
        claim = _main_guide(row)
    elif main is not None and (row := decisions.row_for(main, "standard")):
        claim = plan.written if row.value == NONE else claim_in(row)
    elif plan.ig in plan.written.versions and not plan.written.version:
        return Claim(plan.written.name, plan.ig)
    else:
        return plan.written
    return plan.written if plan.is_command_lines(claim) and plan.written.version else claim


def claim_in(row: Row) -> Claim:
    attributes = {} if row.value == NONE else standard_attributes(row.value)
    return read_claim(attributes.get("Name"), attributes.get("Version"))


def _main_guide(row: Row) -> Claim:
    claim = claim_in(row)
    if not claim.is_main:
        raise row.refusal(
            f"'{row.value}' cannot be a study's main guide. Use a version of SDTMIG, ADaMIG or "
            "SENDIG"
        )
    return claim


def _check_ig(ig: str, claim: Claim, highest: Claim, lowers: bool | None) -> None:
    if not claim.is_main:
        raise OptionError(
            "--ig needs a file that names SDTMIG, ADaMIG or SENDIG. Name it in a decisions table, "
            "in a row with the location study, the field standard and a value such as SDTMIG 3.3."
        )
    if ig not in claim.versions:
        raise OptionError(f"{claim.name} has no version {ig}. Choose {', '.join(claim.versions)}.")
    if lowers and highest.is_before(ig):
        raise OptionError(f"{ig} is above the file's {highest}. Use `upgrade --ig {ig}`.")
    if lowers is False and Claim(claim.name, ig).is_before(claim.version):
        raise OptionError(f"{ig} is below the file's {claim}. Use `downgrade --ig {ig}`.")
