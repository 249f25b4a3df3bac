"""The terms of a codelist against those of the CDISC codelist that it stands for."""

from collections.abc import Iterator
from dataclasses import replace

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.document import names as n
from migrate.document.descriptions import alias
from migrate.document.views import Codelist
from migrate.evidence.terminology import Release, StandardList
from migrate.facts import Aside, Facts, Which

# fmt: off
DD0024 = Check("DD0024", "Warning", "Term is not allowed for the variable",
               since="1.0", cdisc={"EnumeratedItem": (179,), "CodeListItem": (192,)})
DD0028 = Check("DD0028", "Warning", "Term and NCI code disagree",
               field="nci_code", cdisc={"EnumeratedItem": (179,), "CodeListItem": (192,)})
DD0029 = Check("DD0029", "Warning", "Added term is not marked as extended",
               field="extended", cdisc={"EnumeratedItem": (186,), "CodeListItem": (201,)})
DD0032 = Check("DD0032", "Error", "CDISC term lacks its NCI code",
               field="nci_code", cdisc={"EnumeratedItem": (98,), "CodeListItem": (99,)})
DD0034 = Check("DD0034", "Error", "Term's NCI code is unknown", field="nci_code")
DD0132 = Check("DD0132", "Error", "Term is added to a codelist that cannot be extended",
               field="present", since="2.1",
               cdisc={"EnumeratedItem": (187,), "CodeListItem": (202,)})
# fmt: on


class UsedBy(Facts):
    says = "The codelist is used by {variables}."
    variables: tuple[str, ...]


class CdiscCodelist(Facts):
    says = "CDISC's codelist {name} ({code}) in {release}"
    name: Aside[str]
    code: str
    release: Aside[str]


class AnotherSpelling(Facts):
    says = "The term is another spelling of {proper:quoted}."
    proper: str


class Synonym(AnotherSpelling):
    says = "The term is a synonym of {proper:quoted}."


class InOtherCodelists(Facts):
    says = "CDISC has a term of that spelling in {codelists}, perhaps with another meaning."
    codelists: tuple[str, ...]


class InOtherReleases(Facts):
    says = "The term is right in the release of {dates}."
    dates: tuple[str, ...]


Hints = Aside[tuple[Facts, ...]]


@kind_of(DD0028)
class CodeOfTermDiffers(Facts):
    says = "{Thing} has the NCI code {code}, and {cdisc} gives it {proper}. {hints:sentences}"
    advice = (
        "Check that this is the release which the study uses, and then correct the term or its "
        "code."
    )
    code: str
    proper: str
    cdisc: Which[CdiscCodelist]
    hints: Hints


class CodeOfAnotherTerm(CodeOfTermDiffers):
    says = (
        "{Thing} has the NCI code {code}, which is that of {proper:quoted} in {cdisc}. "
        "{hints:sentences}"
    )


class CodedTermNotInCodelist(Facts):
    says = (
        "{Thing} has the NCI code {code}, and neither the term nor that code is in {cdisc}. "
        "{hints:sentences}"
    )
    advice = CodeOfTermDiffers.advice
    code: str
    cdisc: Which[CdiscCodelist]
    hints: Hints


@kind_of(DD0032)
class TermLacksCode(Facts):
    says = "{Thing} has no NCI code, and {cdisc} gives it {proper}. {hints:sentences}"
    advice = "Give the term that NCI code."
    tips = {"--fix": "A migration with --fix and the same terminology adds it."}
    proper: str
    cdisc: Which[CdiscCodelist]
    hints: Hints


@kind_of(DD0034)
class UnknownTermCode(Facts):
    says = "{Thing} has the NCI code {code}, which {release} does not have. {hints:sentences}"
    advice = (
        "Check that this is the release which the study uses. If it is, remove the code and mark "
        "the term as extended."
    )
    code: str
    release: Aside[str]
    hints: Hints


@kind_of(DD0024)
class TermNotInClosedCodelist(Facts):
    title = "Term is not in a CDISC codelist that cannot be extended"
    says = "{Thing} is not in {cdisc}, which cannot be extended. {hints:sentences}"
    advice = (
        "Use CDISC's term in the data and the source define, or explain yours in the reviewer's "
        "guide and accept it."
    )
    cdisc: Which[CdiscCodelist]
    hints: Hints


@kind_of(DD0132)
class ExtendsClosedCodelist(TermNotInClosedCodelist):
    title = ""
    says = "{Thing} is marked as extending {cdisc}, which cannot be extended. {hints:sentences}"
    advice = (
        "Remove the term and use CDISC's, or explain yours in the reviewer's guide and accept it."
    )


@kind_of(DD0029)
class TermNotMarkedExtended(Facts):
    says = "{Thing} is not in {cdisc}, and is not marked as extended. {hints:sentences}"
    advice = "If the study added the term, mark it as extended, with no NCI code."
    tips = {"--fix": "A migration with --fix and the same terminology marks those without a code."}
    cdisc: Which[CdiscCodelist]
    hints: Hints


def judge_terms(
    scope: Scope,
    codelist: Codelist,
    known: StandardList,
    release: Release,
    variables: tuple[str, ...],
) -> Findings:
    cdisc = CdiscCodelist(known.name, known.code, str(release))
    users = (UsedBy(variables),) if variables else ()
    is_coded = bool(codelist.code)
    for term in codelist.terms:
        value, code = term.get("CodedValue", ""), alias(term, n.NCI_CODE)
        if proper := known.codes.get(value):
            if code and code != proper:
                yield scope.breach(
                    DD0028, term, CodeOfTermDiffers(code, proper, cdisc, users), proper
                )
            elif not code and is_coded:
                yield scope.breach(DD0032, term, TermLacksCode(proper, cdisc, users), proper)
            continue
        causes = tuple(_likely_causes(scope, value, known, release))
        hints = (*causes, *users)
        if code and code in known.values:
            yield scope.breach(
                DD0028, term, CodeOfAnotherTerm(code, known.values[code], cdisc, hints)
            )
            continue
        if code and any(code in r.contents.term_codes for r in (release, *scope.other_releases)):
            yield scope.breach(DD0028, term, CodedTermNotInCodelist(code, cdisc, hints))
        if code and code not in release.contents.term_codes:
            yield scope.breach(DD0034, term, UnknownTermCode(code, str(release), hints))
        is_extended = term.get(n.EXTENDED_VALUE)
        if not known.is_extensible:
            yield scope.breach(DD0024, term, TermNotInClosedCodelist(cdisc, hints))
        if not known.is_extensible and is_extended:
            # A codelist cannot lose its last term, so then it is the codelist that has to go.
            has_others = any(own in known.codes for own in codelist.values)
            found = ExtendsClosedCodelist(cdisc, hints)
            breach = scope.breach(DD0132, term, found, field_of=None if has_others else codelist)
            yield replace(breach, same_as=(DD0024.id,))
        if known.is_extensible and is_coded and not is_extended:
            suggest = None if causes else "Yes"
            yield scope.breach(DD0029, term, TermNotMarkedExtended(cdisc, hints), suggest)


def _likely_causes(
    scope: Scope, value: str, known: StandardList, release: Release
) -> Iterator[Facts]:
    """Where the term does come from."""
    if proper := known.term_for(value):
        yield AnotherSpelling(proper) if proper.lower() == value.lower() else Synonym(proper)
    if others := release.contents.homes.get(value):
        yield InOtherCodelists(tuple(map(str, others)))
    dates = tuple(
        other.date
        for other in scope.other_releases
        if other.publishing_set == release.publishing_set
        and known.code in other.codelists
        and value in other.codelists[known.code].codes
    )
    if dates:
        yield InOtherReleases(dates)


CHECKS = ()
