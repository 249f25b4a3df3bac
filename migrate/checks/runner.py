"""Run every check, and turn what they find into findings."""

from collections.abc import Iterable

from migrate.checks import (
    analysis_results,
    codelists,
    crf,
    data,
    dataset_names,
    datasets,
    file,
    guide,
    labels,
    links,
    origins,
    references,
    standards,
    structure,
    terminology,
    variables,
    where_clauses,
)
from migrate.checks.base import Hit, Scope
from migrate.checks.finding import finding_of
from migrate.checks.repairs import with_repair
from migrate.checks.schema_errors import not_yet_found
from migrate.checks.table import applicable, checks
from migrate.matter import Matter
from migrate.record import SEVERITIES

_MODULES = (
    file,
    structure,
    standards,
    references,
    datasets,
    dataset_names,
    variables,
    where_clauses,
    origins,
    crf,
    codelists,
    guide,
    labels,
    analysis_results,
    links,
    terminology,
    data,
)


def run_checks(scope: Scope) -> list[Matter]:
    """The findings, the most severe first."""
    hits = _hits(scope)
    found = (finding_of(scope.define, hit) for hit in hits)
    return in_order([*found, *_from_the_schema(scope, hits)])


def notes_on(scope: Scope) -> list[str]:
    """What the checks could not judge, or could judge only less surely."""
    return [*labels.notes(scope), *crf.notes(scope)]


def schema_findings(scope: Scope) -> list[Matter]:
    """Only the findings that it takes the schema to find."""
    return _from_the_schema(scope, _hits(scope)) if scope.schema_errors else []


def in_order(findings: Iterable[Matter]) -> list[Matter]:
    def turn(finding: Matter) -> tuple[int, str, int]:
        assert finding.breach is not None
        return SEVERITIES.index(finding.breach.severity), finding.rule, finding.breach.line or 0

    return sorted(dict.fromkeys(findings), key=turn)


def _hits(scope: Scope) -> list[Hit]:
    hits = [hit for module in _MODULES for check in module.CHECKS for hit in check(scope)]
    if unlisted := {hit.rule for hit in hits} - checks().keys():
        raise LookupError(f"mappings/checks.toml has no row for {', '.join(sorted(unlisted))}.")
    rules = applicable(scope.define)
    return [with_repair(scope.define, hit) for hit in hits if hit.rule in rules]


def _from_the_schema(scope: Scope, hits: list[Hit]) -> list[Matter]:
    found = (with_repair(scope.define, hit) for hit in not_yet_found(scope, hits))
    return [finding_of(scope.define, hit) for hit in found]
