"""What a migration is asked to do, and what that means for a given file."""

import os
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path

from migrate import options
from migrate.document.define import Define
from migrate.errors import OptionError
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.decisions import Decision, Decisions, read_decisions
from migrate.evidence.terminology import load_releases
from migrate.options import AnyPath, Dates
from migrate.rules.context import Context
from migrate.rules.plan import RULES
from migrate.standards.claims import highest_claim, version_key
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
        if isinstance(self.decisions, str | os.PathLike):
            return Decisions(read_decisions(table := Path(self.decisions)), str(table))
        return Decisions(self.decisions)

    def context(self, path: Path, define: Define) -> Context:
        profile = None if self.profile is None else load_profile(str(self.profile))
        folder = path.parent if self.data is True else self.data
        return Context(
            define,
            self._target(path, define, profile),
            ig=self.ig,
            lowers=True if profile else self.lowers,
            profile=profile,
            fix=self.fix,
            dates=options.dates(self.ct_version),
            releases=load_releases(options.paths(self.ct)),
            decisions=self.decision_table(),
            data=None if folder is False else DataFolder(Path(folder)),
        )

    def _target(self, path: Path, define: Define, profile: Profile | None) -> str:
        lowers = self.lowers
        if lowers is None:
            lowers = bool(
                profile
                or (self.ig and version_key(self.ig) < version_key(highest_claim(define).version))
            )
        elif not lowers and self.to and self.to < define.version:
            raise OptionError(
                f"{path}: it is Define-XML {define.version} already. Use `downgrade --to "
                f"{self.to}`."
            )
        target = self.to or (max(define.version, "2.0") if lowers else "2.1")
        return min(target, profile.define) if profile else target
