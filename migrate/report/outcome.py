"""What became of one file in a run over several."""

from dataclasses import dataclass
from pathlib import Path

from migrate.record import SEVERITIES
from migrate.run.result import Result
from migrate.run.validation import Validation

VERDICTS = ("done", "findings", "failed")
"""A word for each exit status."""


@dataclass(frozen=True)
class Outcome:
    path: Path
    status: int
    """The exit status that this file alone would give."""
    result: Result | Validation | None = None
    error: str | None = None

    @property
    def verdict(self) -> str:
        return VERDICTS[self.status]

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
        }
