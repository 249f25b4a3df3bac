"""Declare the terminology, link each codelist with an NCI code to it, and flag the others.

External dictionaries get neither. A release is declared only if a codelist cites it, or if the file
would have none (DD0150). With no date for it, ask for that once (Define-XML 2.1, section 5.3.13).
"""

from collections.abc import Generator
from dataclasses import replace

from migrate.catalogue.links import Link
from migrate.catalogue.properties import STANDARD
from migrate.decisions.row import Row
from migrate.decisions.values import parts
from migrate.document import names as n
from migrate.document.blanks import is_bare_nci_code
from migrate.document.define import Define
from migrate.document.names import identifier
from migrate.document.views import STUDY, Codelist
from migrate.evidence.releases import guide_codes, sets_of
from migrate.facts import Aside, Facts, Which
from migrate.matter import Matter, ask
from migrate.rules.base import Edit, Note, Step, Steps, rule
from migrate.rules.grounds import assumed, decided, exact
from migrate.rules.shared.declarations import decide_link, declare, declare_decided
from migrate.rules.study import Study
from migrate.rules.terminology.ranking import ranking
from migrate.rules.terminology.release import OnlyReleaseGiven
from migrate.standards.claims import TERMINOLOGY, terminology_standards
from migrate.standards.dates import read_set_and_date
from migrate.standards.membership import memberships


class DateIsNeeded(Facts):
    title = "Which release of terminology does the study use?"
    says = (
        "Define-XML 2.1 must give the date of the {publishing_set} terminology that the study "
        "uses, and the source does not have it. {rankings:sentences}"
    )
    advice = "The reviewer's guide usually names the release. Give its date, as YYYY-MM-DD."
    publishing_set: Which[str]
    rankings: Aside[tuple[Facts, ...]]
    tips = {"--ct-version": "You can give it with --ct-version."}


class CodeHasNoContext(Facts):
    title = "A codelist with a damaged NCI code is flagged non-standard"
    says = "Its NCI code has no context, and does not count until that is repaired."


class CdiscHasSuchACodelist(Facts):
    title = "A codelist is flagged non-standard, but may be CDISC's"
    says = (
        "{Thing} has no NCI code, so it is flagged non-standard. But CDISC has a codelist for its "
        "variables: {codes}."
    )
    advice = "Compare its terms with CDISC's. Give it that NCI code, or confirm the flag."
    codes: Aside[tuple[str, ...]]
    tips = {"--ct": "With --ct and the study's release, the terms are compared for you."}


class NothingToCompareWith(Facts):
    title = "Codelists are taken to be non-standard"
    says = "The file has no NCI codes at all, and no release was given to compare it with."


@rule("codelist-standard")
def codelist_standard(define: Define, study: Study) -> Steps:
    members = memberships(define, study.claim)
    undated = []
    for codelist in define.codelists:
        yield from _link(define, study, codelist, guide_codes(codelist, members))
        is_unlinked = codelist.code and Link.of(codelist.element) == Link()
        if is_unlinked and not study.decisions.row_for(codelist, "standard"):
            undated.append(study.set_of(codelist.code or ""))
    if study.target != "2.1":
        return
    usual = sets_of(study.family)
    if not undated and not any(terminology_standards(define, its_set) for its_set in usual):
        dated = [its_set for its_set in usual if its_set in study.terminology.chosen]
        undated = [] if dated else usual[:1]
        for its_set in dated[:1]:
            yield from _release_oid(define, study, its_set)
    for its_set in sorted(study.terminology.named_sets):
        if not terminology_standards(define, its_set):
            yield Note(f"No codelist is from {its_set} terminology, so that was not declared.")
    for its_set in dict.fromkeys(undated):
        yield from _ask_for_the_date(define, study, its_set)


def _ask_for_the_date(define: Define, study: Study, its_set: str) -> list[Matter]:
    found = DateIsNeeded(its_set, ranking(define, study, [its_set]))
    return ask(STUDY, found, need="blocking", answer=("ct_version", ""), same_as=("DD0150",))


def _release_oid(define: Define, study: Study, its_set: str) -> Generator[Step, None, str | None]:
    """The OID of a set's chosen release, which is declared if the file has none of that set."""
    choice = study.terminology.chosen.get(its_set)
    if choice is None:
        return None
    if declared := terminology_standards(define, its_set):
        return identifier(max(declared, key=lambda s: s.get("Version") == choice.date))
    attributes = {"Name": TERMINOLOGY, "Type": "CT", "PublishingSet": its_set}
    grounds = exact(choice.reason)
    if not choice.is_stated:
        grounds = assumed(
            OnlyReleaseGiven(choice.reason), ("ct_version", f"{its_set}={choice.date}")
        )
    standard = yield from declare(define, attributes | {"Version": choice.date}, grounds)
    return identifier(standard)


def _link(define: Define, study: Study, codelist: Codelist, by_guide: list[str]) -> Steps:
    before = link = Link.of(codelist.element)
    standard = study.decisions.row_for(codelist, "standard") or _dated(codelist, study)
    flag = study.decisions.row_for(codelist, "non_standard")
    is_open = before == Link() and codelist.external is None
    awaits_link = is_open or codelist.oid in study.source.uncoded
    wants_usual = flag.value == "No" and not before.oid if flag else awaits_link
    usual = None
    if codelist.code and wants_usual and not standard:
        usual = yield from _release_oid(define, study, study.set_of(codelist.code))
    if codelist.code and awaits_link:
        link = Link(usual or before.oid)
    elif is_open and (study.upgrades or codelist.location in study.decisions.added):
        link = Link(is_flagged=True)
    yield from declare_decided(define, standard)
    link = decide_link(define, link, usual, standard, flag)
    if link == before:
        return
    if row := (flag if link.is_flagged else standard or flag):
        yield Edit(codelist, STANDARD, link, decided(row))
    elif link.is_flagged:
        yield from _flag(study, codelist, by_guide)
    else:
        yield Edit(codelist, STANDARD, link, exact("It has an NCI code."))


def _flag(study: Study, codelist: Codelist, by_guide: list[str]) -> Steps:
    answer, flagged = ("non_standard", "Yes"), Link(is_flagged=True)
    has_release = any(map(study.terminology.release, sets_of(study.family)))
    if any(map(is_bare_nci_code, codelist.element.iterchildren(n.ALIAS))):
        yield Edit(codelist, STANDARD, flagged, assumed(CodeHasNoContext()))
    elif by_guide:
        found = CdiscHasSuchACodelist(tuple(by_guide))
        yield Edit(codelist, STANDARD, flagged, assumed(found, answer))
        yield from ask(codelist, found, answer=answer, same_as=("DD0031",))
    elif has_release or study.source.has_codes:
        yield Edit(codelist, STANDARD, flagged, exact("It has no NCI code."))
    else:
        yield Edit(codelist, STANDARD, flagged, assumed(NothingToCompareWith(), answer))


def _dated(codelist: Codelist, study: Study) -> Row | None:
    """A codelist's own ct_version decision, as the `standard` decision that it amounts to."""
    row = study.decisions.row_for(codelist, "ct_version") if codelist.code else None
    if row is None:
        return None
    its_set, date = read_set_and_date(parts(row.value)[0])
    return replace(
        row, value=f"{TERMINOLOGY} {its_set or study.set_of(codelist.code or '')} {date}"
    )
