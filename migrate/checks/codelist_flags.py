"""What Define-XML 2.1 asks of a codelist: a name of its own, and whether it is CDISC's."""

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.document import names as n
from migrate.document.views import STUDY
from migrate.facts import Aside, Facts
from migrate.standards.claims import terminology_standards

# fmt: off
DD0131 = Check("DD0131", "Error", "Two codelists have the same name",
               field="name", since="2.1", cdisc=(172,))
DD0125 = Check("DD0125", "Error", "Codelist's standard is not terminology",
               field="standard", since="2.1", cdisc=(152,))
DD0126 = Check("DD0126", "Error", "Codelist is both standard and non-standard",
               field="non_standard", since="2.1")
DD0127 = Check("DD0127", "Error", "Non-standard codelist has an NCI code",
               field="non_standard", since="2.1", cdisc=(176,))
DD0128 = Check("DD0128", "Error", "Codelist is neither standard nor non-standard",
               field="non_standard", since="2.1", cdisc=(153, 176))
DD0129 = Check("DD0129", "Error", "Standard codelist has no NCI code",
               field="nci_code", since="2.1", cdisc=(153, 249))
# fmt: on


@kind_of(DD0131)
class CodelistNameUsedTwice(Facts):
    says = "{Thing} has the name {name:quoted}, which codelist {other} has too."
    advice = "Rename one of the codelists."
    other: Aside[str]
    name: str


def names(scope: Scope) -> Findings:
    first_named: dict[str, str] = {}
    for codelist in scope.define.codelists:
        first = first_named.setdefault(codelist.name, codelist.oid)
        if first != codelist.oid and codelist.name.strip():
            unique = f"{codelist.name} ({codelist.oid})"
            yield scope.breach(
                DD0131, codelist, CodelistNameUsedTwice(first, codelist.name), unique
            )


@kind_of(DD0126)
class CodelistIsStandardAndNot(Facts):
    says = "{Thing} names a standard, and is also flagged non-standard."
    advice = (
        "Say whether the codelist is non-standard. It can have the standard or the flag, not both."
    )


@kind_of(DD0125)
class CodelistFollowsAGuide(Facts):
    says = "{Thing} names an implementation guide as its standard."
    advice = "Name the release of terminology that the codelist follows."


@kind_of(DD0128)
class CodelistIsNeither(Facts):
    says = "{Thing} names no terminology, and is not flagged non-standard."
    advice = (
        "If the codelist is CDISC's, name the release of terminology. Otherwise flag it "
        "non-standard."
    )


class CodeWithoutRelease(Facts):
    title = "CDISC codelist names no release of terminology"
    says = "{Thing} has an NCI code, and names no release of terminology."
    advice = "Give the date of the terminology release that the study uses."


@kind_of(DD0127)
class CodeOnNonStandard(Facts):
    says = "{Thing} is flagged non-standard, yet has the NCI code {code}."
    advice = (
        "A subset or an extension of a CDISC codelist is standard. Remove the flag, so that the "
        "codelist names its terminology."
    )
    code: str


@kind_of(DD0129)
class StandardWithoutCode(Facts):
    says = "{Thing} names CDISC terminology, yet has no NCI code."
    advice = "Give the codelist its NCI code, or flag it non-standard."
    tips = {"--ct": "An upgrade with --ct looks for the code."}


def flags(scope: Scope) -> Findings:
    for codelist in scope.define.codelists:
        oid, is_flagged = map(codelist.element.get, (n.STANDARD_OID, n.IS_NON_STANDARD))
        standard, code = scope.define.find(n.STANDARD, oid), codelist.code
        if oid and is_flagged:
            yield scope.breach(DD0126, codelist, CodelistIsStandardAndNot())
        if standard is not None and standard.get("Type") == "IG":
            yield scope.breach(DD0125, codelist, CodelistFollowsAGuide())
        if codelist.external is not None:
            continue  # The specification exempts dictionaries.
        if not oid and not is_flagged and code:
            found = CodeWithoutRelease()
            yield scope.breach(
                DD0128, codelist, found, field="ct_version", field_of=STUDY, cdisc=(176,)
            )
        elif not oid and not is_flagged:
            yield scope.breach(DD0128, codelist, CodelistIsNeither(), cdisc=(153,))
        elif is_flagged and code and not oid:
            suggest = "No" if terminology_standards(scope.define) else None
            yield scope.breach(DD0127, codelist, CodeOnNonStandard(code), suggest)
        elif not is_flagged and not code:
            yield scope.breach(DD0129, codelist, StandardWithoutCode())


CHECKS = (names, flags)
