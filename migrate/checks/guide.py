"""Datasets and variables against their implementation guide: flags, cores, types and codelists."""

from migrate.checks.base import Hit, Hits, Scope
from migrate.checks.building import a_codelist, has_measurements
from migrate.checks.terminology import is_unknown_code
from migrate.document import names as n
from migrate.document.views import Variable
from migrate.english import listed
from migrate.evidence.varying import coded_results
from migrate.standards import domains
from migrate.standards.data_types import DATES_AND_TIMES, NUMERIC, iso_8601_types
from migrate.standards.guides import published_in
from migrate.standards.mappings import load
from migrate.standards.membership import Membership

_DOMAINS, _UNITS = "C66734", "C71620"


def flags(scope: Scope) -> Hits:
    for dataset, member in scope.memberships.items():
        oid, is_flagged = map(dataset.element.get, (n.STANDARD_OID, n.IS_NON_STANDARD))
        if scope.claim.family == "ADaM":
            for variable in (item for item in dataset.items if item.ref.get(n.IS_NON_STANDARD)):
                yield Hit("DM0032", variable, "It is flagged non-standard.", "No")
        elif oid and not is_flagged and member.is_custom:
            cause = f"It names {member.claim}, which has no domain {member.prefix}."
            yield Hit("DM0031", dataset, cause, None if published_in(member.prefix) else "Yes")
        elif is_flagged and not oid and member.table and not domains.is_supplemental(dataset):
            cause = f"It is flagged non-standard, and {member.claim} has {member.prefix}."
            yield Hit("DM0031", dataset, cause)


def required_variables(scope: Scope) -> Hits:
    """What has no values cannot be Mandatory, whatever the guide says."""
    if not scope.is_tabulation:
        return
    for member, variable in scope.standard_variables():
        is_required = member.table is not None and member.table.cores.get(variable.column) == "Req"
        if is_required and variable.ref.get("Mandatory") == "No" and not _is_empty(variable):
            cause = f"{member.claim} requires it, and Mandatory is No."
            yield Hit("DM0015", variable, cause, "Yes")


def types(scope: Scope) -> Hits:
    if not scope.is_tabulation:
        return
    for dataset, member in scope.memberships.items():
        for variable in dataset.variables:
            if cause := _wrong_type(member, variable):
                yield Hit("DM0033", variable, cause)


def _wrong_type(member: Membership, variable: Variable) -> str | None:
    """A date is text too, and CDISC's examples give a Char variable the type of its values."""
    kind, fitting = variable.data_type, iso_8601_types(variable.column)
    if fitting and kind in (*NUMERIC, *DATES_AND_TIMES) and kind not in fitting:
        return f"It is {kind}, and such a variable is ISO 8601 text of a type like {fitting[0]}."
    is_numeric = member.table is not None and variable.column in member.table.numeric
    is_a_code = variable.column.endswith("CD")  # A dictionary's codes are numbers in name only.
    if is_numeric and kind == "text" and not is_a_code and not _is_empty(variable):
        return f"It is text, and {member.claim} makes it numeric."
    return None


def codelists(scope: Scope) -> Hits:
    define = scope.define
    for member, variable in scope.standard_variables():
        is_listed = member.table is not None and variable.column in member.table.codelists
        codes = member.codelists(variable) if is_listed else ()
        if codes and variable.codelist_oid is None and not _may_go_without(scope, variable, codes):
            cause = f"{member.claim} gives it the codelist {listed(codes)}, and it has none."
            yield Hit("DD0124", variable, cause, offers=a_codelist(scope, variable, codes))
    for codelist in define.codelists:
        code = codelist.code
        if not code or is_unknown_code(scope, codelist):
            continue
        for user in codelist.users:
            codes = () if user.parent else scope.memberships[user.dataset].codelists(user)
            if codes and code not in codes:
                cause = (
                    f"It has the code {code}, and the guide gives {user.location} the codelist "
                    f"{' or '.join(codes)}."
                )
                if user.column in load("terminology")["one_use_only"]:
                    cause += " Here RS is for tumors only, and any other scale belongs in QS."
                yield Hit("DD0118", codelist, cause)


def _is_empty(variable: Variable) -> bool:
    return bool(variable.ref.get(n.HAS_NO_DATA) or variable.dataset.element.get(n.HAS_NO_DATA))


def _may_go_without(scope: Scope, variable: Variable, codes: tuple[str, ...]) -> bool:
    """CDISC's examples give none to these: an empty variable, one that is described value by
    value, and one that holds the code of a domain, a unit or only measurements."""
    if _is_empty(variable) or variable.values or {_DOMAINS, _UNITS} & set(codes):
        return True
    return has_measurements(scope, variable) and not coded_results(scope.data, variable)


CHECKS = (flags, required_variables, types, codelists)
