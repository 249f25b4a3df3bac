"""Datasets and variables against their implementation guide: flags, cores, types and codelists."""

from migrate.checks.base import Findings, Scope
from migrate.checks.building import a_codelist, has_measurements
from migrate.checks.check import Check, kind_of
from migrate.checks.terminology import is_unknown_code
from migrate.document import names as n
from migrate.document.views import Variable
from migrate.evidence.varying import coded_results
from migrate.facts import Aside, Facts, Which
from migrate.standards import domains
from migrate.standards.data_types import DATES_AND_TIMES, NUMERIC, iso_8601_types
from migrate.standards.guides import published_in
from migrate.standards.mappings import load
from migrate.standards.membership import Membership

# fmt: off
DM0031 = Check("DM0031", "Warning", "Dataset's non-standard flag disagrees with the guide",
               field="non_standard", since="2.1")
DM0032 = Check("DM0032", "Warning", "ADaM variable is flagged non-standard",
               field="non_standard", since="2.1")
DM0015 = Check("DM0015", "Warning", "Required variable is not Mandatory",
               field="mandatory", since="2.1", cdisc=(67,))
DM0033 = Check("DM0033", "Warning", "Data type differs from the guide", field="data_type")
DD0124 = Check("DD0124", "Error", "Variable lacks the codelist that the guide gives it",
               field="codelist", since="2.1", cdisc=(149,))
DD0118 = Check("DD0118", "Error", "Codelist is not the one that the guide gives the variable",
               field="nci_code")
# fmt: on

_DOMAINS, _UNITS = "C66734", "C71620"


@kind_of(DM0032)
class AdamVariableFlagged(Facts):
    says = "{Thing} is flagged non-standard."
    advice = "ADaM allows any variable, so none is flagged. Remove the flag."


@kind_of(DM0031)
class CustomDomainNotFlagged(Facts):
    title = "Custom domain is not flagged non-standard"
    says = "{Thing} is said to follow {guide}, which has no domain {domain}."
    advice = "Correct the non-standard flag, or the version of the guide."
    guide: str
    domain: str


class StandardDomainFlagged(CustomDomainNotFlagged):
    title = "Standard domain is flagged non-standard"
    says = "{Thing} is flagged non-standard, though {guide} has the domain {domain}."


def flags(scope: Scope) -> Findings:
    for dataset, member in scope.memberships.items():
        oid, is_flagged = map(dataset.element.get, (n.STANDARD_OID, n.IS_NON_STANDARD))
        guide, domain = str(member.claim), member.prefix
        if scope.claim.family == "ADaM":
            for variable in (item for item in dataset.items if item.ref.get(n.IS_NON_STANDARD)):
                yield scope.breach(DM0032, variable, AdamVariableFlagged(), "No")
        elif oid and not is_flagged and member.is_custom:
            suggest = None if published_in(domain) else "Yes"
            yield scope.breach(DM0031, dataset, CustomDomainNotFlagged(guide, domain), suggest)
        elif is_flagged and not oid and member.table and not domains.is_supplemental(dataset):
            yield scope.breach(DM0031, dataset, StandardDomainFlagged(guide, domain))


@kind_of(DM0015)
class RequiredNotMandatory(Facts):
    says = "{Thing} is required by {guide}, and is not marked Mandatory."
    advice = "Set Mandatory to Yes."
    guide: Aside[str]


def required_variables(scope: Scope) -> Findings:
    """What has no values cannot be Mandatory, whatever the guide says."""
    if not scope.is_tabulation:
        return
    for member, variable in scope.standard_variables():
        is_required = member.table is not None and member.table.cores.get(variable.column) == "Req"
        if is_required and variable.ref.get("Mandatory") == "No" and not _is_empty(variable):
            yield scope.breach(DM0015, variable, RequiredNotMandatory(str(member.claim)), "Yes")


@kind_of(DM0033)
class NotAnIsoType(Facts):
    says = (
        "{Thing} has the data type {data_type}, and such a variable is ISO 8601 text of a type "
        "like {proper}."
    )
    advice = "Correct the data type, in the dataset too."
    data_type: str
    proper: str


class TextForANumber(Facts):
    says = "{Thing} has the data type text, and {guide} makes it numeric."
    advice = NotAnIsoType.advice
    guide: Aside[str]


def types(scope: Scope) -> Findings:
    if not scope.is_tabulation:
        return
    for dataset, member in scope.memberships.items():
        for variable in dataset.variables:
            if found := _wrong_type(member, variable):
                yield scope.breach(DM0033, variable, found)


def _wrong_type(member: Membership, variable: Variable) -> Facts | None:
    """A date is text too, and CDISC's examples give a Char variable the type of its values."""
    kind, fitting = variable.data_type, iso_8601_types(variable.column)
    if fitting and kind in (*NUMERIC, *DATES_AND_TIMES) and kind not in fitting:
        return NotAnIsoType(kind, fitting[0])
    is_numeric = member.table is not None and variable.column in member.table.numeric
    is_a_code = variable.column.endswith("CD")  # A dictionary's codes are numbers in name only.
    if is_numeric and kind == "text" and not is_a_code and not _is_empty(variable):
        return TextForANumber(str(member.claim))
    return None


@kind_of(DD0124)
class NoCodelist(Facts):
    says = "{Thing} has no codelist, and {guide} gives it the CDISC codelist {codes:or}."
    advice = (
        "Give the variable a codelist: one that the define has, or one that is built 'from data' "
        "or 'from values'."
    )
    guide: Aside[str]
    codes: tuple[str, ...]


@kind_of(DD0118)
class CodelistDiffersFromGuide(Facts):
    says = (
        "Variable {variable} uses {thing}, whose NCI code is {code}, and the guide gives that "
        "variable the codelist {in_guide:or}."
    )
    advice = "Correct the codelist's NCI code, or give the variable a codelist of its own."
    code: str
    variable: Which[str]
    in_guide: tuple[str, ...]


class ScaleOutsideOncology(CodelistDiffersFromGuide):
    says = (
        CodelistDiffersFromGuide.says
        + " Here RS is for tumors only, and any other scale belongs in QS."
    )


def codelists(scope: Scope) -> Findings:
    for member, variable in scope.standard_variables():
        is_listed = member.table is not None and variable.column in member.table.codelists
        codes = member.codelists(variable) if is_listed else ()
        if codes and variable.codelist_oid is None and not _may_go_without(scope, variable, codes):
            found = NoCodelist(str(member.claim), codes)
            yield scope.breach(DD0124, variable, found, a_codelist(scope, variable, codes))


def codelist_codes(scope: Scope) -> Findings:
    for codelist in scope.define.codelists:
        code = codelist.code
        if not code or is_unknown_code(scope, codelist):
            continue
        for user in codelist.users:
            codes = () if user.parent else scope.memberships[user.dataset].codelists(user)
            if codes and code not in codes:
                is_scale = user.column in load("terminology")["one_use_only"]
                kind = ScaleOutsideOncology if is_scale else CodelistDiffersFromGuide
                yield scope.breach(DD0118, codelist, kind(code, user.location, codes))


def _is_empty(variable: Variable) -> bool:
    return bool(variable.ref.get(n.HAS_NO_DATA) or variable.dataset.element.get(n.HAS_NO_DATA))


def _may_go_without(scope: Scope, variable: Variable, codes: tuple[str, ...]) -> bool:
    """CDISC's examples give none to these: an empty variable, one that is described value by
    value, and one that holds the code of a domain, a unit or only measurements."""
    if _is_empty(variable) or variable.values or {_DOMAINS, _UNITS} & set(codes):
        return True
    return has_measurements(scope, variable) and not coded_results(scope.data, variable)


CHECKS = (flags, required_variables, types, codelists, codelist_codes)
