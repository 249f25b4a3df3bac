"""Link each dataset to its guide, or flag it as a custom domain (Define-XML 2.1, section 4.1).

Device and associated-persons datasets get their own guide. With a guide version that mappings/
lacks, nothing is flagged.
"""

from migrate.catalogue.fields import standard_attributes
from migrate.catalogue.links import Link
from migrate.catalogue.properties import STANDARD
from migrate.document.define import Define
from migrate.document.names import identifier
from migrate.document.views import STUDY
from migrate.rules.base import Ask, Edit, Steps, rule
from migrate.rules.grounds import assumed, decided, exact
from migrate.rules.shared.declarations import decide_link, declare, declare_decided
from migrate.rules.study import Study
from migrate.standards.claims import Claim, claim_of, guide_standards
from migrate.standards.guides import guide
from migrate.standards.membership import Membership, memberships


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
    standard = study.decisions.find(dataset, "standard")
    flag = study.decisions.find(dataset, "non_standard")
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
    if row := (flag if link.is_flagged else standard or flag):
        grounds = decided(row)
    elif is_custom:
        grounds = exact(f"{member.claim} has no domain {member.prefix}.")
    else:
        grounds = exact(f"The dataset follows {member.claim}.")
    yield Edit(dataset, STANDARD, link, grounds)


def _is_ours_to_judge(member: Membership, link: Link, study: Study) -> bool:
    """What the file already says stands, unless a new guide version has tables that overrule it.

    ADaM's never do: only its author knows that an analysis dataset is not ADaM.
    """
    if not (study.judges and study.claim):
        return False
    has_tables = member.claim.family != "ADaM" and bool(member.guides)
    return link == Link() or (study.guide.is_new and has_tables)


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
