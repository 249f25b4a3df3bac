"""Declare the terminology, link each codelist with an NCI code to it, and flag the others.

External dictionaries get neither. With no date for the terminology, ask for it once
(Define-XML 2.1, section 5.3.13).
"""

from dataclasses import replace

from migrate.catalogue.fields import parts
from migrate.catalogue.links import Link
from migrate.catalogue.properties import STANDARD
from migrate.document.define import Define
from migrate.document.names import identifier
from migrate.document.views import STUDY, Codelist
from migrate.english import listed
from migrate.evidence.decisions import Decision
from migrate.evidence.releases import guide_codes, set_of, sets_of
from migrate.rules.base import Ask, Edit, Steps, rule
from migrate.rules.grounds import assumed, decided, exact
from migrate.rules.shared.declarations import decide_link, declare, declare_decided
from migrate.rules.study import Study
from migrate.rules.terminology.ranking import ranking
from migrate.standards.claims import TERMINOLOGY, terminology_standards
from migrate.standards.dates import read_set_and_date
from migrate.standards.membership import memberships


@rule("codelist-standard")
def codelist_standard(define: Define, study: Study) -> Steps:
    chosen = study.terminology.chosen
    needed = _sets_needed(define, study)
    for its_set in dict.fromkeys([*needed, *sorted(study.terminology.named_sets)]):
        if its_set in chosen and not terminology_standards(define, its_set):
            attributes = {"Name": TERMINOLOGY, "Type": "CT", "PublishingSet": its_set}
            attributes["Version"] = chosen[its_set].date
            yield from declare(define, attributes, exact(chosen[its_set].reason))
    oids = {its_set: _oid(define, its_set, choice.date) for its_set, choice in chosen.items()}
    undated = [] if terminology_standards(define) else needed
    members = memberships(define, study.claim)
    for codelist in define.codelists:
        its_set = _set_for(codelist, study)
        yield from _link(define, study, codelist, oids.get(its_set), guide_codes(codelist, members))
        is_unlinked = codelist.code and Link.of(codelist.element) == Link()
        if is_unlinked and not study.decisions.find(codelist, "standard"):
            undated.append(its_set)
    undated = [its_set for its_set in dict.fromkeys(undated) if its_set not in chosen]
    if undated and study.target == "2.1":
        form = "SET=YYYY-MM-DD" if len(undated) > 1 else "YYYY-MM-DD"
        yield Ask(
            STUDY,
            f"Which release of {listed(undated)} terminology does the study use? The reviewer's "
            f"guide names it.{ranking(define, study, undated)} Give it with --ct-version {form}.",
            blocking=True,
            answer=("ct_version", ""),
        )


def _sets_needed(define: Define, study: Study) -> list[str]:
    """The sets of the codelists that await a link, or else the one set that DD0150 demands."""
    unlinked = [c for c in define.codelists if c.code and not Link.of(c.element).oid]
    if unlinked or terminology_standards(define):
        return [_set_for(codelist, study) for codelist in unlinked]
    usual = sets_of(study.family)
    dated = [its_set for its_set in usual if its_set in study.terminology.chosen]
    return (dated or usual)[:1]


def _set_for(codelist: Codelist, study: Study) -> str:
    return set_of(codelist.code or "", study.family, study.terminology.releases)


def _oid(define: Define, its_set: str, date: str) -> str | None:
    declared = terminology_standards(define, its_set)
    best = max(declared, key=lambda standard: standard.get("Version") == date, default=None)
    return None if best is None else identifier(best)


def _link(
    define: Define, study: Study, codelist: Codelist, usual: str | None, by_guide: list[str]
) -> Steps:
    before = link = Link.of(codelist.element)
    is_open = before == Link() and codelist.external is None
    is_newly_coded = codelist.oid in study.source.uncoded
    if codelist.code and (is_open or is_newly_coded):
        link = Link(usual)
    elif is_open and study.upgrades:
        link = Link(is_flagged=True)
    standard = study.decisions.find(codelist, "standard") or _dated(codelist, study)
    flag = study.decisions.find(codelist, "non_standard")
    yield from declare_decided(define, standard)
    link = decide_link(define, link, usual if codelist.code else None, standard, flag)
    if link == before:
        return
    if row := (flag if link.is_flagged else standard or flag):
        yield Edit(codelist, STANDARD, link, decided(row))
    elif not link.is_flagged:
        yield Edit(codelist, STANDARD, link, exact("It has an NCI code."))
    elif not by_guide:
        yield Edit(codelist, STANDARD, link, exact("It has no NCI code."))
    else:
        answer = ("non_standard", "Yes")
        reason = f"It has no NCI code, though the guide gives its variable {listed(by_guide)}."
        yield Edit(codelist, STANDARD, link, assumed(reason, answer))
        remedy = "Check its terms" if study.terminology.releases else "Add the codes with --ct"
        yield Ask(
            codelist,
            "It has no NCI code, so it is flagged non-standard, but the guide gives its variable "
            f"CDISC terminology. {remedy}, or confirm the flag with a non_standard decision.",
            answer=answer,
        )


def _dated(codelist: Codelist, study: Study) -> Decision | None:
    """A codelist's own ct_version decision, as the `standard` decision that it amounts to."""
    row = study.decisions.find(codelist, "ct_version") if codelist.code else None
    if row is None:
        return None
    its_set, date = read_set_and_date(parts(row.value)[0])
    return replace(row, value=f"{TERMINOLOGY} {its_set or _set_for(codelist, study)} {date}")
