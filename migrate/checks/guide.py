"""Datasets and variables against their implementation guide: labels, cores and codelists."""

from collections.abc import Iterator

from migrate.checks.base import Hit, Hits, Scope
from migrate.checks.terminology import is_unknown_code
from migrate.document import names as n
from migrate.document.descriptions import child, content
from migrate.document.views import Variable
from migrate.english import listed
from migrate.evidence.releases import guide_codes
from migrate.standards import domains
from migrate.standards.labels import guide_label, is_label_of, same_label
from migrate.standards.membership import Membership

_DOMAINS, _UNITS = "C66734", "C71620"


def _standard_variables(scope: Scope) -> Iterator[tuple[Membership, Variable]]:
    for dataset, member in scope.memberships.items():
        if member.table and not dataset.element.get(n.IS_NON_STANDARD):
            ours = (v for v in dataset.variables if not v.ref.get(n.IS_NON_STANDARD))
            yield from ((member, variable) for variable in ours)


def labels(scope: Scope) -> Hits:
    for dataset, member in scope.memberships.items():
        if not dataset.element.get(n.IS_NON_STANDARD):
            proper = member.label()
            cause = _other_label(member, dataset.label, proper)
            if cause and not is_label_of(member.claim, member.prefix, dataset.label):
                yield Hit("DD0136", dataset, cause, proper)
    if scope.define.version != "2.1":
        return
    for member, variable in _standard_variables(scope):
        proper = member.label(variable)
        if cause := _other_label(member, variable.label, proper):
            yield Hit("DD0137", variable, cause, proper)


def _other_label(member: Membership, written: str, proper: str | None) -> str | None:
    if not proper or not written.strip() or same_label(written, proper):
        return None
    return f"Its label is '{written}', and {member.claim} has '{proper}'."


def required_variables(scope: Scope) -> Hits:
    if not scope.is_tabulation:
        return
    for member, variable in _standard_variables(scope):
        is_required = member.table is not None and member.table.cores.get(variable.column) == "Req"
        if is_required and variable.ref.get("Mandatory") == "No":
            cause = f"{member.claim} requires it, and Mandatory is No."
            yield Hit("DM0015", variable, cause, "Yes")


def codelists(scope: Scope) -> Hits:
    define = scope.define
    by_code = _codelists_by_code(scope)
    for member, variable in _standard_variables(scope):
        is_listed = member.table is not None and variable.column in member.table.codelists
        codes = member.codelists(variable) if is_listed else ()
        if codes and variable.codelist_oid is None and not _may_go_without(variable, codes):
            cause = f"{member.claim} gives it the codelist {listed(codes)}, and it has none."
            yield Hit("DD0124", variable, cause, next(filter(None, map(by_code.get, codes)), None))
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
                yield Hit("DD0118", codelist, cause)


def _codelists_by_code(scope: Scope) -> dict[str, str]:
    """The file's fullest codelist for each NCI code, whether it has the code or only the use."""
    found: dict[str, str] = {}
    for codelist in sorted(scope.define.codelists, key=lambda c: (bool(c.code), len(c.terms))):
        codes = [codelist.code] if codelist.code else guide_codes(codelist, scope.memberships)
        found |= dict.fromkeys(codes, codelist.oid)
    return found


def _may_go_without(variable: Variable, codes: tuple[str, ...]) -> bool:
    """CDISC's examples give none to these: an empty variable, one that is described value by
    value, and one that holds the code of a domain or a unit."""
    is_empty = variable.ref.get(n.HAS_NO_DATA) or variable.dataset.element.get(n.HAS_NO_DATA)
    return bool(is_empty or variable.values or {_DOMAINS, _UNITS} & set(codes))


def findings_about(scope: Scope) -> Hits:
    """A test code such as SEV or AESEV stands for a variable, whose label is the test's name."""
    for dataset, member in scope.memberships.items():
        variable = dataset.by_name.get("FATESTCD") if domains.prefix(dataset) == "FA" else None
        codelist = scope.define.codelist_of(variable) if variable else None
        if codelist is None:
            continue
        for term in codelist.terms:
            code, decode = term.get("CodedValue", ""), child(term, n.DECODE)
            text = None if decode is None else child(decode, n.TRANSLATED_TEXT)
            label = guide_label(member.claim, code[:2], code)
            label = label or guide_label(member.claim, "AE", f"AE{code}")
            if text is not None and label and not same_label(content(text), label):
                cause = f"{code} is '{content(text)}' here, and its variable is '{label}'."
                yield Hit("DD0116", term, cause, label)


CHECKS = (labels, required_variables, codelists, findings_about)
