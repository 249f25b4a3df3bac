"""The standards that the file claims."""

import re

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.document import names as n
from migrate.document.names import Element
from migrate.document.views import standard_in_words
from migrate.evidence.releases import sets_of
from migrate.facts import Aside, Facts
from migrate.standards.claims import (
    STATUSES,
    TERMINOLOGY,
    Claim,
    claim_of,
    guide_standards,
    main_standard,
    read_claim,
    set_of_standard,
    terminology_standards,
    version_key,
)
from migrate.standards.dates import find_date

# fmt: off
DD0021 = Check("DD0021", "Reject", "The standard's name is wrong", field="standard", since="1.0")
DD0022 = Check("DD0022", "Reject", "The standard's version is wrong",
               field="standard", since="1.0", cdisc=(263,))
DD0150 = Check("DD0150", "Reject", "The guide or its terminology is not declared",
               field="ct_version", since="2.1", only_submissions=True, cdisc=(31,))
DD0119 = Check("DD0119", "Error", "Terminology has no proper publishing set",
               field="standard", since="2.1", cdisc=(35,))
DM0035 = Check("DM0035", "Warning", "A guide has a publishing set", field="standard", since="2.1")
DD0138 = Check("DD0138", "Error", "Terminology has an unknown name or version",
               field="standard", since="2.1", cdisc=(263,))
DD0141 = Check("DD0141", "Error", "The standard's status is wrong",
               field="standard", since="2.1", cdisc=(264,))
DD0139 = Check("DD0139", "Warning", "Standard is not used", field="present", since="2.1")
# fmt: on


@kind_of(DD0021)
class GuideMisspelled(Facts):
    says = (
        "The define names the standard {name:quoted}, which Define-XML {version} spells {proper}."
    )
    advice = "Use the spelling of this version of Define-XML. Each version has its own."
    tips = {"--fix": "A migration with --fix corrects a spelling."}
    name: str
    version: str
    proper: str


@kind_of(DD0021)
class GuideUnknown(Facts):
    says = (
        "The define names the standard {name:quoted}, which is not an implementation guide that "
        "Define-XML {version} knows."
    )
    advice = "Name the implementation guide that the datasets follow."
    name: str
    version: Aside[str]


@kind_of(DD0022)
class GuideVersionUnknown(Facts):
    says = (
        "The define gives {guide} the version {version:quoted}, and the versions that it can have "
        "here are {known:whole}."
    )
    advice = "Give the version of the implementation guide that the datasets follow."
    tips = {"--ig": "A migration takes it from --ig."}
    guide: str
    version: str
    known: Aside[tuple[str, ...]]


class GuideVersionTooOld(Facts):
    says = (
        "The define follows {guide} {version}, and validators of Define-XML 2.0 and 2.1 want "
        "{earliest} or later."
    )
    advice = GuideVersionUnknown.advice
    tips = GuideVersionUnknown.tips
    guide: str
    earliest: str
    version: str


class VersionOfTheModel(Facts):
    says = (
        "The define gives {guide} the version {version}. That is the version of the model, and the "
        "guide's is {proper}."
    )
    advice = GuideVersionUnknown.advice
    tips = GuideVersionUnknown.tips
    guide: Aside[str]
    version: str
    proper: str


def guide_names(scope: Scope) -> Findings:
    define, version = scope.define, scope.define.version
    written = [(s, s.get("Name"), s.get("Version")) for s in guide_standards(define)]
    if version != "2.1":
        metadata = define.metadata
        written = [(metadata, metadata.get(n.STANDARD_NAME), metadata.get(n.STANDARD_VERSION))]
    for element, name, number in written:
        claim = read_claim(name, number)
        proper = claim.name_in(version)
        if name and not proper:
            yield scope.breach(DD0021, element, GuideUnknown(name, version))
        elif name and proper and name != proper:
            yield scope.breach(DD0021, element, GuideMisspelled(name, version, proper), str(claim))
        known = _versions(claim, version)
        if number and known and number not in known:
            yield scope.breach(DD0022, element, _wrong_version(claim, number, known))


def _wrong_version(claim: Claim, number: str, known: list[str]) -> Facts:
    if number in claim.entry.get("for_model", ()):
        return VersionOfTheModel(claim.name, number, claim.version)
    if version_key(number) < version_key(known[0]):
        return GuideVersionTooOld(claim.name, known[0], number)
    return GuideVersionUnknown(claim.name, number, tuple(known))


def _versions(claim: Claim, define_version: str) -> list[str]:
    later = claim.entry.get("only_21", ()) if define_version != "2.1" else ()
    earlier = claim.entry.get("only_10", []) if define_version == "1.0" else []
    known = [*earlier, *claim.versions, *claim.entry.get("between", ())]
    return sorted((version for version in known if version not in later), key=version_key)


@kind_of(DD0150)
class NoMainGuide(Facts):
    title = "No implementation guide is declared"
    says = "The define declares no main implementation guide, such as SDTMIG or ADaMIG."
    advice = "Declare the guide that the datasets follow, with its version."


@kind_of(DD0150)
class NoTerminology(Facts):
    title = "No terminology is declared"
    says = "The define declares {guide}, but no release of {publishing_sets:or} terminology."
    advice = "Give the date of the terminology release that the study uses."
    tips = {"--ct-version": "An upgrade with --ct-version adds it."}
    guide: str
    publishing_sets: tuple[str, ...]


def declarations(scope: Scope) -> Findings:
    define, claim = scope.define, scope.claim
    if define.version != "2.1":
        return
    sets = set(map(set_of_standard, terminology_standards(define)))
    if not guide_standards(define) or (claim.name and not claim.is_main):
        yield scope.breach(DD0150, define.metadata, NoMainGuide(), field="standard")
    elif claim.family and sets.isdisjoint(sets_of(claim.family)):
        found = NoTerminology(claim.name, tuple(sets_of(claim.family)))
        yield scope.breach(DD0150, define.metadata, found)


@kind_of(DD0119)
class NoPublishingSet(Facts):
    says = "The define declares {standard}, and does not say whose terminology that is."
    advice = "The PublishingSet of terminology must be SDTM, ADaM or SEND."
    standard: Aside[str]


@kind_of(DD0119)
class PublishingSetMisspelled(Facts):
    says = "{Thing} has the publishing set {written:quoted}, which should be {proper}."
    advice = "Correct the spelling of the PublishingSet."
    tips = {"--fix": "A migration with --fix corrects it."}
    written: str
    proper: str


@kind_of(DM0035)
class GuideHasPublishingSet(Facts):
    says = "The define declares the guide {guide} with the publishing set {publishing_set:quoted}."
    advice = "Only terminology has a publishing set. Declare the guide without one."
    guide: str
    publishing_set: str


@kind_of(DD0138)
class NotARelease(Facts):
    says = "The define declares {standard:quoted}, which is not a release of CDISC terminology."
    advice = "The name must be CDISC/NCI, and the version the date of the release, as YYYY-MM-DD."
    standard: str


@kind_of(DD0141)
class WrongStatus(Facts):
    says = "The define gives the standard {standard} the status {status:quoted}."
    advice = "Use Final, Provisional or Draft."
    standard: str
    status: str


@kind_of(DD0139)
class StandardNotUsed(Facts):
    says = "The define declares {standard}, and no dataset or codelist refers to it."
    advice = "Refer to the standard where it applies, or remove it."
    standard: str


def declared_standards(scope: Scope) -> Findings:
    define = scope.define
    if define.version != "2.1":
        return
    needed = _needed_though_unused(scope)
    for standard in define.standards():
        name, its_set = standard_in_words(standard), standard.get("PublishingSet")
        if standard.get("Type") == "CT":
            yield from _terminology(scope, standard)
        if standard.get("Type") == "IG" and its_set is not None:
            guide = str(claim_of(standard))
            yield scope.breach(DM0035, standard, GuideHasPublishingSet(guide, its_set), guide)
        if (status := standard.get("Status", "Final")).capitalize() not in STATUSES:
            yield scope.breach(DD0141, standard, WrongStatus(name, status))
        # Define-XML's own terminology governs the file's attributes, so no codelist cites it.
        if not define.is_used(standard) and its_set != "DEFINE-XML" and standard not in needed:
            yield scope.breach(DD0139, standard, StandardNotUsed(name))


def _terminology(scope: Scope, standard: Element) -> Findings:
    name, written = standard_in_words(standard), standard.get("PublishingSet")
    if not written:
        usual = _with_usual_set(standard, scope.claim)
        yield scope.breach(DD0119, standard, NoPublishingSet(name), usual)
    elif (meant := set_of_standard(standard)) and meant != written:
        proper = f"{TERMINOLOGY} {meant} {standard.get('Version')}"
        found = PublishingSetMisspelled(written, meant)
        yield scope.breach(DD0119, standard, found, proper if _is_release(standard) else None)
    if not _is_release(standard):
        yield scope.breach(DD0138, standard, NotARelease(name))


def _with_usual_set(standard: Element, claim: Claim) -> str | None:
    """Only a tabulation guide has just one set of terminology."""
    sets = sets_of(claim.family) if claim.family else []
    return f"{TERMINOLOGY} {sets[0]} {standard.get('Version')}" if len(sets) == 1 else None


def _needed_though_unused(scope: Scope) -> list[Element | None]:
    """DD0150 demands the main guide and one release, whether or not anything cites them."""
    define = scope.define
    releases = [r for s in sets_of(scope.claim.family) for r in terminology_standards(define, s)]
    return [main_standard(define), *([] if any(map(define.is_used, releases)) else releases[:1])]


def _is_release(standard: Element) -> bool:
    version = standard.get("Version", "")
    return standard.get("Name") == TERMINOLOGY and bool(
        re.fullmatch(r"20\d\d-\d\d-\d\d", version) and find_date(version)
    )


CHECKS = (guide_names, declarations, declared_standards)
