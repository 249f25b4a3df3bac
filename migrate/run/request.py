"""What a migration is asked to do, and what that means for a given file."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path

from migrate.decisions.table import Decision, Decisions
from migrate.document.define import Define
from migrate.errors import OptionError
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.library import load_library
from migrate.rules.plan import RULES
from migrate.rules.study.guide import plan_guide
from migrate.rules.study.releases import plan_releases
from migrate.rules.study.study import Source, Study
from migrate.run import options
from migrate.run.options import AnyPath, Dates
from migrate.standards.claims import Claim, highest_claim
from migrate.standards.profiles import Profile, load_profile


@dataclass(frozen=True)
class Request:
    """The arguments of `convert`, and the direction that a command implies."""

    to: str | None = None
    ig: str | None = None
    profile: AnyPath | None = None
    ct_version: Dates = ()
    ct: AnyPath | Collection[AnyPath] = ()
    data: AnyPath | bool = True
    decisions: AnyPath | Iterable[Decision] = ()
    fix: bool = False
    skip: str | Collection[str] = ()
    validator: str = "xmlschema"
    schema: AnyPath | None = None
    acrf: AnyPath | None = None
    lowers: bool | None = None

    @property
    def skipped(self) -> set[str]:
        return {self.skip} if isinstance(self.skip, str) else set(self.skip)

    def check(self) -> None:
        """Refuse what would be wrong for any file."""
        options.check_target(self.to)
        options.check_validator(self.validator)
        options.dates(self.ct_version)
        if unknown := sorted(self.skipped - RULES.keys()):
            raise OptionError(
                f"There is no rule '{unknown[0]}' to skip. `define-migrate rules` lists them."
            )

    def decision_table(self) -> Decisions:
        return options.decisions(self.decisions)

    def study(self, path: Path, define: Define) -> Study:
        """Work out all that the rules may know, before any of them runs."""
        profile = None if self.profile is None else load_profile(str(self.profile))
        target = self._target(define, profile)
        decisions, data = self.decision_table(), self._data_folder(path)
        lowers = True if profile else self.lowers
        guide = plan_guide(define, decisions, self.ig, profile, lowers, self.skipped)
        dates, library = options.dates(self.ct_version), load_library(options.paths(self.ct))
        terminology = plan_releases(define, guide.final.family, dates, library, decisions, data)
        crf = options.annotated_crf(self.acrf)
        return Study(Source.of(define), target, guide, terminology, decisions, data, self.fix, crf)

    def _data_folder(self, path: Path) -> DataFolder | None:
        if self.data is False:
            return None
        return DataFolder(path.parent if self.data is True else Path(self.data))

    def _target(self, define: Define, profile: Profile | None) -> str:
        if self.lowers is False and self.to and self.to < define.version:
            raise OptionError(
                f"it is Define-XML {define.version} already. Use `downgrade --to {self.to}`."
            )
        lowers = self.lowers
        if lowers is None:
            ig_is_lower = Claim(version=self.ig or "").is_before(highest_claim(define).version)
            lowers = profile is not None or ig_is_lower
        keeps_version = max(define.version, "2.0")
        target = self.to or (keeps_version if lowers else "2.1")
        return min(target, profile.define) if profile else target
