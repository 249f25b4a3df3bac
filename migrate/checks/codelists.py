"""Codelists and dictionaries, as far as the file alone can show."""

import re

from migrate.checks.base import Hit, Hits, Scope
from migrate.checks.table import checks
from migrate.document import names as n
from migrate.document.views import STUDY, Codelist, Variable
from migrate.english import listed
from migrate.standards.claims import terminology_standards
from migrate.standards.data_types import DATES_AND_TIMES, SIZED, fits_type, read_data_type

_FROM_MEDDRA = (
    *("AELLT", "AELLTCD", "AEDECOD", "AEPTCD", "AEHLT", "AEHLTCD", "AEHLGT", "AEHLGTCD"),
    *("AEBODSYS", "AEBDSYCD", "AESOC", "AESOCCD"),
)


def meddra(scope: Scope) -> Hits:
    define = scope.define
    dictionaries = [codelist for codelist in define.codelists if codelist.is_meddra]
    for codelist in dictionaries:
        assert codelist.external is not None
        version = codelist.external.get("Version", "")
        if not re.fullmatch(r"\d+\.[01]", version):
            suggestion = f"{version}.0" if version.isdecimal() else None
            yield Hit("DD0025", codelist, f"The MedDRA version is '{version}'.", suggestion)
    events = [dataset for dataset in define.datasets if "AEDECOD" in dataset.by_name]
    if events and not dictionaries:
        cause = "Adverse events are coded, and no codelist names MedDRA."
        yield Hit("DD0112", events[0].by_name["AEDECOD"], cause)
    if not dictionaries:
        return
    names = _FROM_MEDDRA if scope.is_tabulation else ("AEDECOD",)
    coded = [d.by_name[name] for d in events for name in names if name in d.by_name]
    for variable in coded:
        cited = map(define.codelist_of, variable.with_values())
        if not variable.ref.get(n.HAS_NO_DATA) and not any(c and c.is_meddra for c in cited):
            cause = f"MedDRA is declared as {dictionaries[0].oid}, and it does not cite that."
            yield Hit("DD0113", variable, cause, dictionaries[0].oid)


def terms(scope: Scope) -> Hits:
    for codelist in scope.define.codelists:
        members = list(codelist.element.iterchildren(*n.TERMS, n.EXTERNAL_CODELIST))
        if not members:
            yield Hit("OD0081", codelist, "It has neither terms nor a dictionary.")
        elif (odd := next((m for m in members if m.tag != members[0].tag), None)) is not None:
            cause = f"It has both {n.name_of(members[0])} and {n.name_of(odd)}."
            yield Hit("OD0082", odd, cause)
        yield from _numbering(codelist)


def _numbering(codelist: Codelist) -> Hits:
    members = codelist.terms
    for rule, attribute in (("DD0076", "Rank"), ("DD0077", "OrderNumber")):
        count = sum(term.get(attribute) is not None for term in members)
        if 0 < count < len(members):
            numbers = checks()[rule].numbers(n.name_of(members[0]))
            cause = f"{count} of its {len(members)} terms have {attribute}."
            yield Hit(rule, codelist, cause, cdisc=numbers)
    for term in members:
        if (rank := term.get("Rank")) is not None and not re.fullmatch(r"[+-]?\d+", rank.strip()):
            yield Hit("DM0020", term, f"'{term.get('CodedValue')}' has the Rank '{rank}'.")


def types(scope: Scope) -> Hits:
    for codelist in scope.define.codelists:
        kind, sas_format = map(codelist.element.get, ("DataType", "SASFormatName"))
        if not kind:
            continue  # It is reported as missing.
        if kind not in SIZED:
            yield Hit("OD0076", codelist, f"Its type is '{kind}'.", read_data_type(kind))
            continue
        if misfits := [f"'{v}'" for v in codelist.values if v.strip() and not fits_type(v, kind)]:
            cause = f"Its type is {kind}, and it has {listed(misfits, 3)}."
            yield Hit("OD0077", codelist, cause, in_full=misfits)
        if kind == "text" and sas_format and not sas_format.startswith("$"):
            yield Hit("OD0078", codelist, f"Its SAS format is '{sas_format}'.")
        if codelist.external is not None:
            continue  # One dictionary serves both the terms and their numeric codes.
        for user in codelist.users:
            if _base_type(user) not in (kind, None):
                cause = f"It is {user.data_type}, and its codelist {codelist.oid} is {kind}."
                yield Hit("OD0080", user, cause)


def _base_type(variable: Variable) -> str | None:
    kind = "text" if variable.data_type in DATES_AND_TIMES else variable.data_type
    return kind if kind in SIZED else None


def names(scope: Scope) -> Hits:
    first_named: dict[str, str] = {}
    for codelist in scope.define.codelists:
        first = first_named.setdefault(codelist.name, codelist.oid)
        if first != codelist.oid and codelist.name.strip():
            unique = f"{codelist.name} ({codelist.oid})"
            yield Hit("DD0131", codelist, f"{first} is also named '{codelist.name}'.", unique)


def flags(scope: Scope) -> Hits:
    for codelist in scope.define.codelists:
        oid, is_flagged = map(codelist.element.get, (n.STANDARD_OID, n.IS_NON_STANDARD))
        standard, code = scope.define.find(n.STANDARD, oid), codelist.code
        if oid and is_flagged:
            yield Hit("DD0126", codelist, "It names a standard and is also flagged non-standard.")
        if standard is not None and standard.get("Type") == "IG":
            yield Hit("DD0125", codelist, "Its standard is a guide.")
        if codelist.external is not None:
            continue  # The specification exempts dictionaries.
        if not oid and not is_flagged and code:
            cause = "It has an NCI code, and names no release of terminology."
            yield Hit("DD0128", codelist, cause, None, "ct_version", STUDY, (176,))
        elif not oid and not is_flagged:
            cause = "It names no terminology and is not flagged non-standard."
            yield Hit("DD0128", codelist, cause, cdisc=(153,))
        elif is_flagged and code and not oid:
            cause = f"It is flagged non-standard, yet has the NCI code {code}."
            has_a_release = bool(terminology_standards(scope.define))
            yield Hit("DD0127", codelist, cause, "No" if has_a_release else None)
        elif not is_flagged and not code:
            yield Hit("DD0129", codelist, "It names CDISC terminology, yet has no NCI code.")


CHECKS = (meddra, terms, types, names, flags)
