"""What became of one file in a run over several."""

from dataclasses import dataclass
from pathlib import Path

from migrate.record import SEVERITIES
from migrate.report.wording import tally
from migrate.review.verdict import State
from migrate.run.result import Result
from migrate.run.validation import Validation

_OF_A_VALIDATION = ("no errors", "errors")
_FAILED = "failed"


@dataclass(frozen=True)
class Outcome:
    path: Path
    status: int
    """The exit status that this file alone would give."""
    result: Result | Validation | None = None
    error: str | None = None

    @property
    def verdict(self) -> str:
        if isinstance(self.result, Validation):
            return _OF_A_VALIDATION[self.result.has_errors]
        return self.result.verdict.state if self.result else _FAILED

    @property
    def figures(self) -> dict[str, int]:
        if isinstance(self.result, Validation):
            severities = [finding.severity for finding in self.result.findings]
            return {severity: severities.count(severity) for severity in SEVERITIES}
        if self.result is None:
            return {}
        counts = self.result.verdict.open
        return {
            "Changes": len(self.result.changes),
            "Questions": counts["blocking"] + counts["question"],
            "Blocking": counts["blocking"],
            "Errors": self.result.verdict.errors,
        }


def verdicts_tally(outcomes: list[Outcome]) -> str:
    """The best first."""
    order = (*reversed(State), *_OF_A_VALIDATION, _FAILED)
    return tally([outcome.verdict for outcome in outcomes], order)
