"""Run every check, and turn what they find into findings."""

from dataclasses import dataclass
from typing import Literal

from migrate.checks import (
    codelists,
    data,
    datasets,
    file,
    links,
    origins,
    references,
    standards,
    terminology,
    variables,
)
from migrate.checks.base import Culprit, Scope
from migrate.document.define import Define
from migrate.document.schema import SchemaError
from migrate.document.views import Codelist, Dataset, Variable
from migrate.standards.mappings import load

Severity = Literal["Reject", "Error", "Warning"]
SEVERITIES: tuple[Severity, ...] = ("Reject", "Error", "Warning")

_CHECKS = (
    file.schema,
    file.header,
    file.blanks,
    standards.guide_names,
    standards.declarations,
    standards.flag_values,
    standards.agency,
    references.dangling,
    references.repeated_and_unused,
    datasets.attributes,
    datasets.splits,
    datasets.keys,
    datasets.classification,
    datasets.flags,
    datasets.parameters,
    variables.attributes,
    variables.types,
    origins.types,
    origins.methods,
    origins.crf_pages,
    codelists.meddra,
    codelists.numbering,
    codelists.flags,
    links.links,
    terminology.terminology,
    data.data,
)


@dataclass(frozen=True, slots=True)
class Finding:
    """One breach of a validation rule."""

    rule: str
    severity: Severity
    location: str
    line: int | None
    cause: str
    title: str
    remedy: str

    @property
    def message(self) -> str:
        return f"{self.cause} {self.remedy}"


def run_checks(scope: Scope) -> list[Finding]:
    """The findings, the most severe first."""
    table, version = load("checks"), scope.define.version
    applicable = set(table["also_10"].split()) if version == "1.0" else set(table["checks"])
    applicable -= set(table["only_21"].split()) if version == "2.0" else set()
    findings: dict[Finding, None] = {}
    for check in _CHECKS:
        for rule, subject, cause in check(scope):
            if rule in applicable:
                severity, title, remedy = table["checks"][rule]
                location, line = _place(scope.define, subject)
                findings[Finding(rule, severity, location, line, cause, title, remedy)] = None
    return sorted(findings, key=lambda f: (SEVERITIES.index(f.severity), f.rule, f.line or 0))


def _place(define: Define, subject: Culprit) -> tuple[str, int | None]:
    if isinstance(subject, str):
        return subject, None
    if isinstance(subject, SchemaError):
        return subject.location, subject.line
    if isinstance(subject, Variable):
        return subject.location, define.layout.lines.get(subject.item)
    if isinstance(subject, Dataset | Codelist):
        return subject.location, define.layout.lines.get(subject.element)
    return define.location(subject), define.layout.lines.get(subject)
