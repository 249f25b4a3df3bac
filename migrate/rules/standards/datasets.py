"""Link each dataset to its guide, or flag it as a custom domain (Define-XML 2.1, section 4.1).

Device and associated-persons datasets get their own guide. A domain that CDISC publishes elsewhere
is only assumed to be custom. With a guide version that mappings/ lacks, nothing is flagged.
"""

from dataclasses import replace

from migrate.catalogue.links import Link
from migrate.catalogue.properties import CLASS, STANDARD, SUBCLASS
from migrate.decisions.row import Row
from migrate.decisions.values import standard_attributes
from migrate.document.define import Define
from migrate.document.names import identifier
from migrate.document.views import STUDY, Dataset
from migrate.facts import Facts
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import Grounds, assumed, decided, exact
from migrate.rules.shared.declarations import decide_link, declare, declare_decided
from migrate.rules.study import Study
from migrate.standards import domains
from migrate.standards.claims import Claim, claim_of, guide_standards
from migrate.standards.guides import guide, published_in
from migrate.standards.membership import Membership, membership, memberships


class GuideHasNoTables(Facts):
    title = "This tool has no tables for the guide"
    says = (
        "This tool does not know the datasets and variables of {guide}, so none was flagged as "
        "non-standard."
    )
    advice = "Flag any custom ones with non_standard decisions. Then confirm the guide."
    guide: str


class DomainFromItsName(Facts):
    title = "The domain of a dataset is taken from its name"
    says = "Its names disagree, and it was taken to be {domain}."
    domain: str


class TakenToFollowTheGuide(Facts):
    title = "A dataset is taken to follow the guide"
    says = "With no tables for {guide}, it is taken to follow it."
    guide: str


class DomainDoesNotFitTheName(Facts):
    title = "The domain code does not fit the name of the dataset"
    says = (
        "{Thing} has the domain code {written}, which does not fit its name. It was judged as "
        "{domain}."
    )
    advice = "Correct the domain code, or rename the dataset in the source define."
    written: str | None
    domain: str


class DomainIsOfAnotherGuide(Facts):
    title = "A custom domain is standard in another guide"
    says = (
        "{guide} has no domain {domain}, so {thing} is flagged as custom. But {other_guide} has "
        "that domain."
    )
    advice = (
        "If the dataset follows that other guide, give it a standard decision, or correct the "
        "version of the study's guide. Otherwise confirm the flag."
    )
    guide: str
    domain: str
    other_guide: str


class FurtherGuideIsDeclared(Facts):
    title = "A further guide was declared"
    says = "Some datasets belong to this guide, and this version goes with {guide}."
    guide: str


@rule("dataset-standard")
def dataset_standard(define: Define, study: Study) -> Steps:
    claim = study.claim
    if study.judges and claim and study.family in ("SDTM", "SEND") and not guide(claim):
        yield from ask(STUDY, GuideHasNoTables(str(claim)), answer=("standard", str(claim)))
    for member in memberships(define, claim).values():
        yield from _link(define, study, member)


def _link(define: Define, study: Study, member: Membership) -> Steps:
    dataset = member.dataset
    before = Link.of(dataset.element)
    standard, flag = _decisions(study, member)
    yield from declare_decided(define, standard)

    is_judged = _is_ours_to_judge(member, before, study)
    is_custom = is_judged and member.is_custom
    is_standard = flag.value == "No" if flag else is_judged and not is_custom
    needs_other_guide = not before.oid or (is_judged and not member.claim.is_main)
    oid = before.oid
    if is_standard and needs_other_guide and study.claim and not standard:
        yield from _declare_companion(define, member.claim, study.claim)
        oid = _declared(define, member.claim)

    link = before
    if is_judged:
        link = Link(is_flagged=True) if is_custom else Link(oid)
    link = decide_link(define, link, oid, standard, flag)
    row = flag if link.is_flagged else standard or flag
    yield Edit(dataset, STANDARD, link, decided(row) if row else _grounds(member, study))
    if link != before and not row:
        yield from _questions(member, study)
    if row and link.is_flagged and not before.is_flagged and study.family == "ADaM":
        yield from _drop_class(dataset, row, study)


def _decisions(study: Study, member: Membership) -> tuple[Row | None, Row | None]:
    dataset, old = member.dataset, study.guide.of_decisions
    standard = study.decisions.row_for(dataset, "standard")
    flag = study.decisions.row_for(dataset, "non_standard")
    if old and membership(dataset, old).is_custom != member.is_custom:
        # What only repeats the old version's judgement yields to the command line.
        if member.is_custom:
            standard = None
        if flag and (flag.value == "Yes") != member.is_custom:
            flag = None
    return standard and study.guide.in_step(standard), flag


def _is_ours_to_judge(member: Membership, link: Link, study: Study) -> bool:
    """What the file already says stands, unless a new guide version has tables that overrule it.

    ADaM's never do: only its author knows that an analysis dataset is not ADaM.
    """
    if not (study.judges and study.claim):
        return False
    has_tables = member.claim.family != "ADaM" and bool(member.guides)
    return link == Link() or (study.guide.is_new and has_tables)


def _grounds(member: Membership, study: Study) -> Grounds:
    answer = ("non_standard", "Yes" if member.is_custom else "No")
    if domains.names_disagree(member.dataset):
        return assumed(DomainFromItsName(member.prefix), answer)
    if member.is_custom and (elsewhere := published_in(member.prefix)):
        return assumed(
            DomainIsOfAnotherGuide(str(member.claim), member.prefix, str(elsewhere)), answer
        )
    if member.is_custom:
        return exact(f"{member.claim} has no domain {member.prefix}.")
    is_unchecked = member.claim.family in ("SDTM", "SEND") and not member.guides
    if is_unchecked and not study.is_guide_decided:
        return assumed(TakenToFollowTheGuide(str(member.claim)), answer)
    return exact(f"The dataset follows {member.claim}.")


def _questions(member: Membership, study: Study) -> Steps:
    dataset, old = member.dataset, study.guide.previous
    was_standard = old is not None and not membership(dataset, old).is_custom
    if domains.names_disagree(dataset):
        yield from ask(
            dataset,
            DomainDoesNotFitTheName(dataset.element.get("Domain"), domains.domain(dataset)),
            answer=("domain", ""),
            suggest=domains.domain(dataset),
            same_as=("DD0049", "DD0050"),
        )
    elif member.is_custom and (elsewhere := published_in(member.prefix)) and not was_standard:
        # Where the version was lowered, guide-impact asks about this.
        yield from ask(
            dataset,
            DomainIsOfAnotherGuide(str(member.claim), member.prefix, str(elsewhere)),
            answer=("non_standard", "Yes"),
        )


def _drop_class(dataset: Dataset, row: Row, study: Study) -> Steps:
    """An analysis dataset that is not ADaM has no class (Define-XML 2.1, section 4.1)."""
    if study.target == "2.1" and not study.decisions.row_for(dataset, "class"):
        reason = f"By {row} it is not ADaM, so it has no ADaM class."
        grounds = replace(decided(row), reason=reason)
        yield Edit(dataset, SUBCLASS, (), grounds)
        yield Edit(dataset, CLASS, None, grounds)


def _declared(define: Define, claim: Claim) -> str | None:
    """The OID of a guide: this very version if the file has it, or else the version that it has."""
    standards = [s for s in guide_standards(define) if claim_of(s).name == claim.name]
    best = max(standards, key=lambda standard: claim_of(standard) == claim, default=None)
    return None if best is None else identifier(best)


def _declare_companion(define: Define, companion: Claim, main: Claim) -> Steps:
    if not _declared(define, companion):
        name = str(companion)
        yield from declare(
            define,
            standard_attributes(name),
            assumed(FurtherGuideIsDeclared(str(main)), ("standard", name)),
        )
