"""Codelists and dictionaries, as far as the file alone can show."""

import re

from migrate.checks.base import Hits, Scope
from migrate.document import names as n


def meddra(scope: Scope) -> Hits:
    dictionaries = [codelist for codelist in scope.define.codelists if codelist.is_meddra]
    for codelist in dictionaries:
        assert codelist.external is not None
        if not re.fullmatch(r"\d+\.[01]", version := codelist.external.get("Version", "")):
            yield "DD0025", codelist, f"The MedDRA version is '{version}'."
    coded = [d.by_name["AEDECOD"] for d in scope.define.datasets if "AEDECOD" in d.by_name]
    if coded and not dictionaries:
        yield "DD0112", coded[0], "Adverse events are coded, and no codelist names MedDRA."
    for variable in coded if dictionaries else ():
        cited = map(scope.define.codelist_of, variable.with_values())
        if not any(codelist and codelist.is_meddra for codelist in cited):
            yield (
                "DD0113",
                variable,
                f"MedDRA is declared as {dictionaries[0].oid}, and it does not cite that.",
            )


def numbering(scope: Scope) -> Hits:
    for codelist in scope.define.codelists:
        terms = codelist.terms
        for rule, attribute in (("DD0076", "Rank"), ("DD0077", "OrderNumber")):
            count = sum(term.get(attribute) is not None for term in terms)
            if 0 < count < len(terms):
                yield rule, codelist, f"{count} of its {len(terms)} terms have {attribute}."


def flags(scope: Scope) -> Hits:
    first_named: dict[str, str] = {}
    for codelist in scope.define.codelists:
        if first_named.setdefault(codelist.name, codelist.oid) != codelist.oid:
            yield (
                "DD0131",
                codelist,
                f"{first_named[codelist.name]} is also named '{codelist.name}'.",
            )
        oid, is_flagged = map(codelist.element.get, (n.STANDARD_OID, n.IS_NON_STANDARD))
        standard = scope.define.find(n.STANDARD, oid)
        if oid and is_flagged:
            yield "DD0126", codelist, "It names a standard and is also flagged non-standard."
        if standard is not None and standard.get("Type") != "CT":
            yield "DD0125", codelist, "Its standard is a guide."
        if codelist.external is not None:
            continue  # The specification exempts dictionaries.
        if not oid and not is_flagged:
            yield "DD0128", codelist, "It names no terminology and is not flagged non-standard."
        elif is_flagged and codelist.code:
            yield (
                "DD0127",
                codelist,
                f"It is flagged non-standard, yet has the NCI code {codelist.code}.",
            )
        elif not is_flagged and not codelist.code:
            yield "DD0129", codelist, "It names CDISC terminology, yet has no NCI code."
