"""Rows that both a rule and a check suggest."""

from collections.abc import Iterable

from migrate.decisions.values import FROM_DATA
from migrate.document.conditions import RangeCheck
from migrate.document.views import Variable
from migrate.record import Offer


def item_at(variable: Variable, check: RangeCheck) -> str:
    """How a row names the value-level item for one check."""
    return f"{variable.location}[{check.unmistakable()}]"


def coded_items(variable: Variable, checks: Iterable[RangeCheck]) -> list[Offer]:
    """A value-level item for each check, with a codelist of its own."""
    offers: list[Offer] = []
    for check in checks:
        at = item_at(variable, check)
        offers += (Offer(at, "present", "Yes"), Offer(at, "codelist", FROM_DATA))
    return offers
