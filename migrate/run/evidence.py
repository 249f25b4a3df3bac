"""What a migration rested on besides its source, and what it therefore could not check."""

import hashlib
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from migrate.checks.base import Scope
from migrate.document import names as n
from migrate.english import listed
from migrate.evidence.releases import sets_of
from migrate.matter import Matter
from migrate.rules.plan import RULES
from migrate.run.options import Options
from migrate.run.request import skipped_rules

_UNREADABLE = "DM0005"


@dataclass(frozen=True)
class EvidenceFile:
    role: str
    path: Path

    @cached_property
    def sha256(self) -> str:
        """Datasets can be very large, so a file is read for this only if a report asks."""
        try:
            with self.path.open("rb") as stream:
                return hashlib.file_digest(stream, "sha256").hexdigest()
        except OSError:
            return "unreadable"


def files_used(scope: Scope, options: Options) -> Iterator[EvidenceFile]:
    named = {
        "Decisions": options.decisions,
        "Profile": options.profile,
        "Annotated CRF": options.acrf,
        "Schema": options.schema,
    }
    for role, given in named.items():
        if isinstance(given, str | os.PathLike) and Path(given).is_file():
            yield EvidenceFile(role, Path(given))
    for release in scope.chosen.values():
        yield EvidenceFile("Terminology", release.path)
    if scope.data:
        for path in dict.fromkeys(filter(None, map(scope.data.find, scope.define.datasets))):
            yield EvidenceFile("Dataset", path)


def not_checked(scope: Scope, options: Options, findings: Iterable[Matter]) -> Iterator[str]:
    yield from _data(scope, {found.location for found in findings if found.rule == _UNREADABLE})
    yield from _terminology(scope)
    has_crf = scope.claim.family == "SDTM" or bool(scope.define.annotated_crf())
    if has_crf and scope.crf is None:
        yield "The pages were not checked against the annotated CRF (--acrf)."
    for name in sorted(skipped_rules(options)):
        yield f"The rule {name} was skipped, which left this undone: {RULES[name].summary}"


def _data(scope: Scope, unreadable: set[str]) -> Iterator[str]:
    datasets = scope.define.datasets
    if scope.data is None or not scope.data.holds_any(datasets):
        yield "The define was not checked against the data (--data)."
        return
    with_records = (dataset for dataset in datasets if not dataset.element.get(n.HAS_NO_DATA))
    without_file = {dataset.location for dataset in with_records if not scope.data.find(dataset)}
    if absent := sorted(without_file | unreadable):
        yield f"The data folder has no readable file for {listed(absent, 12)}."


def _terminology(scope: Scope) -> Iterator[str]:
    lacking = [name for name in sets_of(scope.claim.family or "ADaM") if name not in scope.chosen]
    if not scope.chosen:
        yield "The codelists were not checked against terminology (--ct)."
    elif lacking:
        yield f"The codelists were not checked against {listed(lacking)} terminology (--ct)."
