"""Which of the file's codelists is safe to suggest for a variable that has none."""

from migrate.checks.base import Scope
from migrate.document.views import Codelist, Variable
from migrate.evidence.values import values_in_data, values_in_use
from migrate.standards import domains

_YES_OR_NO = "C66742"


def fitting_codelist(scope: Scope, variable: Variable, codes: tuple[str, ...]) -> str | None:
    """The fullest that is for the same CDISC codelist, and that nothing contradicts."""
    same = [codelist for codelist, own in scope.cdisc_codes.items() if not own.isdisjoint(codes)]
    if not same:
        return None
    same.sort(key=lambda codelist: (not codelist.code, -len(codelist.terms)))
    in_data = values_in_data(scope.data, variable)
    in_use = values_in_use(scope.data, variable)
    allowed = scope.memberships[variable.dataset].subset(variable)
    for codelist in same:
        terms = set(codelist.values)
        is_allowed = terms <= set(allowed or terms) and codelist.element.get("DataType") == "text"
        fits = max(map(len, terms), default=0) <= (variable.length or 0) or not variable.length
        is_its_own = terms == in_data or _is_for_any(codelist, variable, codes, allowed, in_data)
        if terms and terms >= in_use and is_allowed and fits and is_its_own:
            return codelist.oid
    return None


def _is_for_any(
    codelist: Codelist,
    variable: Variable,
    codes: tuple[str, ...],
    allowed: list[str] | None,
    in_data: set[str] | None,
) -> bool:
    """Most codelists are the subset of one variable, which says nothing of another's values."""
    if _YES_OR_NO in codes:
        return set(codelist.values) >= set(allowed or ("N", "Y"))
    # The parts of a split dataset, such as LBCH and LBHE, have the same names and other values.
    is_a_part = in_data is None and variable.column.startswith(domains.prefix(variable.dataset))
    namesakes = [u for u in codelist.users if u.column == variable.column and not u.parent]
    return not codelist.users or (bool(namesakes) and not is_a_part)
