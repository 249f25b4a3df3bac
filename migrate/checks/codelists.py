"""The terms, types and dictionaries of codelists, as far as the file alone can show."""

import re

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.checks.ways_out import WayOut
from migrate.document import names as n
from migrate.document.views import Codelist, Variable
from migrate.facts import Aside, Facts
from migrate.standards.data_types import DATES_AND_TIMES, SIZED, fits_type, read_data_type

# fmt: off
DD0025 = Check("DD0025", "Reject", "The MedDRA version is wrong",
               field="dictionary_version", since="1.0")
DD0112 = Check("DD0112", "Error", "MedDRA is not declared", field="codelist", since="1.0")
DD0113 = Check("DD0113", "Error", "Coded adverse event variable does not cite MedDRA",
               field="codelist")
OD0081 = Check("OD0081", "Warning", "Codelist is empty", field="present", cdisc=(165,))
OD0082 = Check("OD0082", "Warning", "Codelist mixes kinds of terms", cdisc=(165,))
DD0076 = Check("DD0076", "Error", "Only some terms have a rank",
               repair="partial-numbers", cdisc={"EnumeratedItem": (183,), "CodeListItem": (194,)})
DD0077 = Check("DD0077", "Error", "Only some terms have an order number",
               repair="partial-numbers", cdisc={"EnumeratedItem": (185,), "CodeListItem": (196,)})
DM0020 = Check("DM0020", "Warning", "Rank is not a whole number",
               cdisc={"EnumeratedItem": (182,), "CodeListItem": (193,)})
OD0076 = Check("OD0076", "Warning", "Codelist's data type is not allowed",
               field="data_type", since="1.0", cdisc=(174,))
OD0077 = Check("OD0077", "Warning", "Term does not fit its codelist's data type",
               field="data_type", since="1.0")
OD0078 = Check("OD0078", "Warning", "Text codelist's SAS format does not start with $",
               since="1.0", cdisc=(175,))
OD0080 = Check("OD0080", "Warning", "Variable and its codelist differ in data type",
               field="data_type", since="1.0")
# fmt: on

_FROM_MEDDRA = (
    *("AELLT", "AELLTCD", "AEDECOD", "AEPTCD", "AEHLT", "AEHLTCD", "AEHLGT", "AEHLGTCD"),
    *("AEBODSYS", "AEBDSYCD", "AESOC", "AESOCCD"),
)


@kind_of(DD0025)
class WrongMeddraVersion(Facts):
    says = "{Thing} gives the MedDRA version as {version:quoted}."
    advice = "Give a version that ends in .0 or .1, such as 24.0. Excel drops the .0."
    tips = {"--fix": "A migration with --fix restores it."}
    version: str


@kind_of(DD0112)
class MeddraNotDeclared(Facts):
    says = "{Thing} holds coded adverse events, and no codelist of the define names MedDRA."
    advice = (
        "Give the variable a codelist whose dictionary is MedDRA, with its version. A comment does "
        "not count."
    )


@kind_of(DD0113)
class MeddraNotCited(Facts):
    says = "{Thing} is coded with MedDRA, and does not refer to the MedDRA codelist {codelist}."
    advice = "Give the variable the MedDRA codelist."
    codelist: Aside[str]


def meddra(scope: Scope) -> Findings:
    define = scope.define
    dictionaries = [codelist for codelist in define.codelists if codelist.is_meddra]
    for codelist in dictionaries:
        assert codelist.external is not None
        version = codelist.external.get("Version", "")
        if not re.fullmatch(r"\d+\.[01]", version):
            suggest = f"{version}.0" if version.isdecimal() else None
            yield scope.breach(DD0025, codelist, WrongMeddraVersion(version), suggest)
    events = [dataset for dataset in define.datasets if "AEDECOD" in dataset.by_name]
    if events and not dictionaries:
        yield scope.breach(DD0112, events[0].by_name["AEDECOD"], MeddraNotDeclared())
    if not dictionaries:
        return
    oid = dictionaries[0].oid
    names = _FROM_MEDDRA if scope.is_tabulation else ("AEDECOD",)
    coded = [d.by_name[name] for d in events for name in names if name in d.by_name]
    for variable in coded:
        cited = map(define.codelist_of, variable.with_values())
        if not variable.ref.get(n.HAS_NO_DATA) and not any(c and c.is_meddra for c in cited):
            yield scope.breach(DD0113, variable, MeddraNotCited(oid), oid)


@kind_of(OD0081)
class EmptyCodelist(Facts):
    says = "{Thing} has neither terms nor a dictionary."
    advice = "Give the codelist its terms or a dictionary, or remove it."


@kind_of(OD0082)
class MixedTerms(Facts):
    says = (
        "{Thing} is written as the XML element {other}, and the codelist's first entry as {first}."
    )
    advice = (
        "Give a decode to all terms of the codelist or to none, and do not mix terms with a "
        "dictionary. {way_out}"
    )
    first: str
    other: str
    way_out: WayOut = None


@kind_of(DD0076, DD0077)
class SomeTermsNotNumbered(Facts):
    says = "In {thing}, {attribute} is given for only {numbered} of the {total} terms."
    advice = "Give it to all of the terms, or to none. {way_out}"
    numbered: int
    total: int
    attribute: str
    way_out: WayOut = None


@kind_of(DM0020)
class RankNotWhole(Facts):
    says = "{Thing} has the Rank {rank:quoted}."
    advice = "Give a whole number. {way_out}"
    rank: str
    way_out: WayOut = None


def terms(scope: Scope) -> Findings:
    for codelist in scope.define.codelists:
        members = list(codelist.element.iterchildren(*n.TERMS, n.EXTERNAL_CODELIST))
        if not members:
            yield scope.breach(OD0081, codelist, EmptyCodelist())
        elif (odd := next((m for m in members if m.tag != members[0].tag), None)) is not None:
            yield scope.breach(OD0082, odd, MixedTerms(n.name_of(members[0]), n.name_of(odd)))
        yield from _numbering(scope, codelist)


def _numbering(scope: Scope, codelist: Codelist) -> Findings:
    members = codelist.terms
    for check, attribute in ((DD0076, "Rank"), (DD0077, "OrderNumber")):
        count = sum(term.get(attribute) is not None for term in members)
        if 0 < count < len(members):
            found = SomeTermsNotNumbered(count, len(members), attribute)
            yield scope.breach(check, codelist, found, cdisc=check.numbers(n.name_of(members[0])))
    for term in members:
        if (rank := term.get("Rank")) is not None and not re.fullmatch(r"[+-]?\d+", rank.strip()):
            yield scope.breach(DM0020, term, RankNotWhole(rank))


@kind_of(OD0076)
class WrongCodelistType(Facts):
    says = "{Thing} has the data type {data_type:quoted}."
    advice = "Use text, integer or float."
    data_type: str


@kind_of(OD0077)
class TermsDoNotFitType(Facts):
    says = "{Thing} has the data type {data_type}, which does not fit {terms:quoted}."
    advice = "Correct the codelist's data type, or its terms."
    data_type: str
    terms: tuple[str, ...]


@kind_of(OD0078)
class FormatLacksDollar(Facts):
    says = "{Thing} is text, and has the SAS format {sas_format:quoted}."
    advice = "The name of a character format starts with $. {way_out}"
    sas_format: str
    way_out: WayOut = None


@kind_of(OD0080)
class TypeDiffersFromCodelist(Facts):
    says = "{Thing} has the data type {data_type}, and its codelist {codelist} has {of_codelist}."
    advice = "Correct the data type of the variable, or that of the codelist."
    data_type: str
    codelist: Aside[str]
    of_codelist: str


def types(scope: Scope) -> Findings:
    for codelist in scope.define.codelists:
        kind, sas_format = map(codelist.element.get, ("DataType", "SASFormatName"))
        if not kind:
            continue  # It is reported as missing.
        if kind not in SIZED:
            yield scope.breach(OD0076, codelist, WrongCodelistType(kind), read_data_type(kind))
            continue
        values = dict.fromkeys(codelist.values)
        if misfits := tuple(v for v in values if v.strip() and not fits_type(v, kind)):
            yield scope.breach(OD0077, codelist, TermsDoNotFitType(kind, misfits))
        if kind == "text" and sas_format and not sas_format.startswith("$"):
            yield scope.breach(OD0078, codelist, FormatLacksDollar(sas_format))
        if codelist.external is not None:
            continue  # One dictionary serves both the terms and their numeric codes.
        for user in codelist.users:
            if _base_type(user) not in (kind, None):
                found = TypeDiffersFromCodelist(user.data_type, codelist.oid, kind)
                yield scope.breach(OD0080, user, found)


def _base_type(variable: Variable) -> str | None:
    kind = "text" if variable.data_type in DATES_AND_TIMES else variable.data_type
    return kind if kind in SIZED else None


CHECKS = (meddra, terms, types)
