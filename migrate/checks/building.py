"""The suggestions that build what a define lacks from its evidence."""

from migrate.checks.base import Scope
from migrate.checks.fitting_codelists import fitting_codelist
from migrate.checks.origins import can_hand_down
from migrate.checks.sizes import resizing
from migrate.decisions.offers import coded_items, item_at
from migrate.decisions.values import FROM_DATA, FROM_VALUES, NONE
from migrate.document import names as n
from migrate.document.conditions import RangeCheck
from migrate.document.descriptions import in_english, translations
from migrate.document.views import Codelist, Variable
from migrate.evidence.observed import is_legible
from migrate.evidence.qualifiers import read_qualifiers
from migrate.evidence.values import (
    cells_in_data,
    has_private_values,
    tested_values,
    values_in_data,
    values_in_use,
)
from migrate.evidence.varying import categories_of, coded_results
from migrate.record import Offer
from migrate.standards import origins
from migrate.standards.data_types import fits_type

_MOST_TERMS = 1000
"""With more values than this, a variable holds free text."""


def a_codelist(scope: Scope, variable: Variable, codes: tuple[str, ...]) -> list[Offer]:
    """The file's own codelist if one fits, and otherwise one of the values that are known."""
    if oid := fitting_codelist(scope, variable, codes):
        return [Offer(variable.location, "codelist", oid)]
    cells = cells_in_data(scope.data, variable)
    if cells is None and tested_values(variable) and not _is_a_name(scope, FROM_VALUES):
        return [Offer(variable.location, "codelist", FROM_VALUES)]
    if not cells or _is_a_name(scope, FROM_DATA) or not all(map(is_legible, cells)):
        return []
    if has_private_values(scope.data, variable):
        return []
    if has_measurements(scope, variable):
        return _for_each(variable, coded_results(scope.data, variable))
    if categories := categories_of(scope.data, variable):
        return _for_each(variable, categories)
    return [Offer(variable.location, "codelist", FROM_DATA)] if len(cells) <= _MOST_TERMS else []


def _is_a_name(scope: Scope, text: str) -> bool:
    return any(text in (codelist.oid, codelist.name) for codelist in scope.define.codelists)


def has_measurements(scope: Scope, variable: Variable) -> bool:
    """Whether a result has numbers among its values, which are the terms of no codelist."""
    values = values_in_data(scope.data, variable) if variable.column.endswith("STRESC") else None
    return any(fits_type(value, "float") for value in values or ())


def _for_each(variable: Variable, checks: list[RangeCheck]) -> list[Offer]:
    return coded_items(variable, checks) if _can_be_copied(variable) else []


def _can_be_copied(variable: Variable) -> bool:
    """Each copy would repeat whatever the variable lacks."""
    types = {origin.get("Type", "").capitalize() for origin in variable.origins}
    lacks_method = "Derived" in types and not variable.ref.get("MethodOID")
    return bool(types) and can_hand_down(variable, to_new_items=True) and not lacks_method


def qualifiers(scope: Scope, variable: Variable) -> list[Offer]:
    """An item for each QNAM of the data or, with no data, of QNAM's own codelist."""
    found = read_qualifiers(scope.data, variable) if scope.data else {}
    if not found:
        return _qualifiers_by_codelist(scope, variable)
    rows = [Offer(variable.location, "values", FROM_DATA)]
    if max(own.length for own in found.values()) > (variable.length or 0) > 0:
        rows += resizing(scope, variable)
    words = {word for own in found.values() for word in own.origins}
    of_items = {kind.type for kind in map(origins.read_kind, words) if kind}
    of_variable = {
        kind.type for o in variable.origins if (kind := origins.read_kind(o.get("Type")))
    }
    if of_variable and not of_items <= of_variable and can_hand_down(variable):
        rows.append(Offer(variable.location, "origin_type", NONE))
    return rows


def _qualifiers_by_codelist(scope: Scope, variable: Variable) -> list[Offer]:
    names = variable.dataset.by_name.get("QNAM")
    own = [c for c in scope.define.codelists if names and c.users == [names]]
    if not own or not _can_be_copied(variable):
        return []
    offers = []
    for term in own[0].terms:
        at = item_at(variable, RangeCheck("QNAM", "EQ", (term.get("CodedValue", ""),)))
        offers.append(Offer(at, "present", "Yes"))
        if label := in_english(translations(term, n.DECODE)):
            offers.append(Offer(at, "label", label))
    return offers


def a_subset(scope: Scope, user: Variable, codelist: Codelist, allowed: list[str]) -> list[Offer]:
    """Nothing, if the variable is known to have a value that the subset would lack."""
    kept = [value for value in codelist.values if value in allowed]
    if not kept or not values_in_use(scope.data, user) <= set(kept):
        return []
    for other in scope.define.codelists:
        if other.code == codelist.code and sorted(other.values) == sorted(kept):
            return [Offer(user.location, "codelist", other.oid)]
    oid = f"{codelist.oid}.{user.column}"
    if scope.define.find(n.CODELIST, oid) is not None:
        return []
    return [
        Offer(user.location, "codelist", oid),
        Offer(f"codelist:{oid}", "subset", "; ".join(kept)),
    ]
