"""The standards that the file claims."""

import re

from migrate.checks.base import Hit, Hits, Scope
from migrate.document import names as n
from migrate.document.names import Element
from migrate.document.views import standard_in_words
from migrate.english import listed
from migrate.evidence.releases import sets_of
from migrate.standards.claims import (
    STATUSES,
    TERMINOLOGY,
    Claim,
    all_claims,
    claim_of,
    guide_standards,
    main_standard,
    read_claim,
    set_of_standard,
    terminology_standards,
    version_key,
)
from migrate.standards.dates import find_date


def guide_names(scope: Scope) -> Hits:
    define, version = scope.define, scope.define.version
    written = [(s, s.get("Name"), s.get("Version")) for s in guide_standards(define)]
    if version != "2.1":
        metadata = define.metadata
        written = [(metadata, metadata.get(n.STANDARD_NAME), metadata.get(n.STANDARD_VERSION))]
    for element, name, number in written:
        claim = read_claim(name, number)
        proper = claim.name_in(version)
        if name and name != proper:
            cause = (
                f"Define-XML {version} spells it {proper}"
                if proper
                else "it is no guide of this version"
            )
            yield Hit(
                "DD0021",
                element,
                f"The standard is '{name}', but {cause}.",
                str(claim) if proper else None,
            )
        known = _versions(claim, version)
        if number and known and number not in known:
            yield Hit("DD0022", element, _wrong_version(claim, number, known))


def _wrong_version(claim: Claim, number: str, known: list[str]) -> str:
    if version_key(number) < version_key(known[0]) and number not in claim.entry.get(
        "for_model", ()
    ):
        return (
            f"Validators of Define-XML 2.0 and 2.1 want {claim.name} {known[0]} or later, and the "
            f"file says {number}."
        )
    if number in claim.entry.get("for_model", ()):
        return f"{number} is the version of the model, and the guide's is {claim.version}."
    return f"{claim.name} has no version '{number}' here. It has {listed(known)}."


def _versions(claim: Claim, define_version: str) -> list[str]:
    later = claim.entry.get("only_21", ()) if define_version != "2.1" else ()
    earlier = claim.entry.get("only_10", []) if define_version == "1.0" else []
    known = [*earlier, *claim.versions, *claim.entry.get("between", ())]
    return sorted((version for version in known if version not in later), key=version_key)


def declarations(scope: Scope) -> Hits:
    define, claim = scope.define, scope.claim
    if define.version != "2.1":
        return
    sets = set(map(set_of_standard, terminology_standards(define)))
    if not guide_standards(define) or (claim.name and not claim.is_main):
        yield Hit("DD0150", define.metadata, "No main guide is declared.", None, "standard")
    elif claim.family and sets.isdisjoint(sets_of(claim.family)):
        wanted = " or ".join(sets_of(claim.family))
        yield Hit(
            "DD0150", define.metadata, f"{claim.name} is declared without {wanted} terminology."
        )
    needed = _needed_though_unused(scope)
    for standard in define.standards():
        name, its_set = standard_in_words(standard), standard.get("PublishingSet")
        if standard.get("Type") == "CT" and not its_set:
            cause = f"{name} does not say whose terminology it is."
            yield Hit("DD0119", standard, cause, _with_usual_set(standard, claim))
        elif standard.get("Type") == "CT" and set_of_standard(standard) not in (its_set, None):
            proper = f"{TERMINOLOGY} {set_of_standard(standard)} {standard.get('Version')}"
            cause = f"Its publishing set is '{its_set}', for {set_of_standard(standard)}."
            yield Hit("DD0119", standard, cause, proper if _is_release(standard) else None)
        if standard.get("Type") == "IG" and its_set is not None:
            cause = f"{claim_of(standard)} is a guide, and has the publishing set '{its_set}'."
            yield Hit("DM0035", standard, cause, str(claim_of(standard)) or None)
        if standard.get("Type") == "CT" and not _is_release(standard):
            yield Hit("DD0138", standard, f"{name} is not a release of CDISC terminology.")
        if (status := standard.get("Status", "Final")).capitalize() not in STATUSES:
            yield Hit("DD0141", standard, f"{name} has the status '{status}'.")
        # Define-XML's own terminology governs the file's attributes, so no codelist cites it.
        if not define.is_used(standard) and its_set != "DEFINE-XML" and standard not in needed:
            yield Hit("DD0139", standard, f"No dataset or codelist refers to {name}.")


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


def flag_values(scope: Scope) -> Hits:
    if scope.define.version != "2.1":
        return
    for element in scope.define.metadata.iter(n.ITEM_GROUP_DEF, n.ITEM_REF, n.CODELIST):
        if (value := element.get(n.IS_NON_STANDARD, "Yes")) != "Yes":
            yield Hit("DD0130", element, f"IsNonStandard is '{value}'.")


def agency(scope: Scope) -> Hits:
    profile, define = scope.profile, scope.define
    if profile is None:
        return
    limit = f"Profile {profile.name} of {profile.date} accepts up to"
    if define.version > profile.define:
        yield Hit(
            "DM0003",
            define.metadata,
            f"The file is Define-XML {define.version}. {limit} {profile.define}.",
        )
    for claim in all_claims(define):
        if highest := profile.exceeded_by(claim):
            yield Hit("DM0003", define.metadata, f"The file follows {claim}. {limit} {highest}.")


CHECKS = (guide_names, declarations, flag_values, agency)
