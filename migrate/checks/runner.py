"""Run every check that applies."""

from collections.abc import Iterable

from migrate.checks import crf_pages, labels, table
from migrate.checks.base import Scope
from migrate.checks.schema_errors import not_yet_found, with_true_needs
from migrate.checks.table import checks
from migrate.matter import Matter
from migrate.record import SEVERITIES


def run_checks(scope: Scope) -> list[Matter]:
    """The findings, the most severe first."""
    found = _without_the_schema(scope)
    found += not_yet_found(scope, checks())
    return in_order(with_true_needs(found, scope.schema_errors, scope.define.version))


def notes_on(scope: Scope) -> list[str]:
    """What the checks could not judge, or could judge only less surely."""
    return [*labels.notes(scope), *crf_pages.notes(scope)]


def schema_findings(scope: Scope) -> list[Matter]:
    """Only the findings that it takes the schema to find."""
    if not scope.schema_errors:
        return []
    _without_the_schema(scope)  # The scope then knows which errors these explain.
    return not_yet_found(scope, checks())


def in_order(findings: Iterable[Matter]) -> list[Matter]:
    def turn(finding: Matter) -> tuple[int, str, int]:
        assert finding.breach is not None
        return SEVERITIES.index(finding.breach.severity), finding.rule, finding.breach.line or 0

    return sorted(dict.fromkeys(findings), key=turn)


def _without_the_schema(scope: Scope) -> list[Matter]:
    scope.breached.clear()
    functions = (function for module in table.MODULES for function in module.CHECKS)
    found = (finding for function in functions for finding in function(scope))
    return [finding for finding in found if checks()[finding.rule].applies_to(scope.define)]
