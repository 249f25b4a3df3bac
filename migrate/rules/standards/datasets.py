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
from migrate.rules.base import Ask, Edit, Steps, rule
from migrate.rules.grounds import Grounds, assumed, decided, exact
from migrate.rules.shared.declarations import decide_link, declare, declare_decided
from migrate.rules.study import Study
from migrate.standards import domains
from migrate.standards.claims import Claim, claim_of, guide_standards
from migrate.standards.guides import guide, published_in
from migrate.standards.membership import Membership, membership, memberships


@rule("dataset-standard")
def dataset_standard(define: Define, study: Study) -> Steps:
    claim = study.claim
    if study.judges and claim and study.family in ("SDTM", "SEND") and not guide(claim):
        yield Ask(
            STUDY,
            f"There are no tables for {claim}, so no dataset or variable was flagged as "
            "non-standard. Flag any custom ones with non_standard decisions, or confirm the guide.",
            answer=("standard", str(claim)),
        )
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
        return assumed(f"Its names disagree, and it was taken to be {member.prefix}.", answer)
    if member.is_custom and (elsewhere := published_in(member.prefix)):
        return assumed(
            f"{member.claim} has no domain {member.prefix}, but {elsewhere} has.", answer
        )
    if member.is_custom:
        return exact(f"{member.claim} has no domain {member.prefix}.")
    is_unchecked = member.claim.family in ("SDTM", "SEND") and not member.guides
    if is_unchecked and not study.is_guide_decided:
        return assumed(f"With no tables for {member.claim}, it is taken to follow it.", answer)
    return exact(f"The dataset follows {member.claim}.")


def _questions(member: Membership, study: Study) -> Steps:
    dataset, old = member.dataset, study.guide.previous
    was_standard = old is not None and not membership(dataset, old).is_custom
    if domains.names_disagree(dataset):
        yield Ask(
            dataset,
            f"Its Domain is {dataset.element.get('Domain')}, which does not fit its name. It was "
            f"judged as {domains.domain(dataset)}. Correct whichever is wrong.",
            answer=("domain", ""),
            suggestion=domains.domain(dataset),
        )
    elif member.is_custom and published_in(member.prefix) and not was_standard:
        # Where the version was lowered, guide-impact asks about this.
        yield Ask(
            dataset,
            f"{member.claim} has no domain {member.prefix}, so it is flagged as custom, but "
            f"{published_in(member.prefix)} has one. If it follows that, correct the guide's "
            "version with --ig or give it a standard decision. Otherwise confirm the flag.",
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
        reason = f"Some datasets belong to this guide, and this version goes with {main}."
        yield from declare(define, standard_attributes(name), assumed(reason, ("standard", name)))
