"""Link each dataset to its guide, or flag it as a custom domain (Define-XML 2.1, section 4.1).

Device and associated-persons datasets get their own guide. With a guide version that mappings/
lacks, nothing is flagged.
"""

from migrate.document.define import Define
from migrate.document.names import identifier
from migrate.document.setters import declare_standard
from migrate.document.views import STUDY
from migrate.evidence.fields import standard_attributes
from migrate.rules.base import Ask, Reports, assumed, decided, exact, rule
from migrate.rules.context import Context
from migrate.rules.facts.links import Link, decide, declare_decided
from migrate.standards.claims import Claim, claim_of, guide_standards
from migrate.standards.guides import guide
from migrate.standards.membership import Membership


@rule("dataset-standard")
def dataset_standard(define: Define, context: Context) -> Reports:
    claim = context.claim
    if context.judges and claim and claim.family in ("SDTM", "SEND") and not guide(claim):
        yield Ask(
            STUDY,
            f"There are no tables for {claim}, so no dataset or variable was flagged as "
            "non-standard. Flag any custom ones with non_standard decisions, or confirm the guide.",
            answer=("standard", str(claim)),
        )
    for member in context.memberships.values():
        yield from _link(define, context, member)


def _link(define: Define, context: Context, member: Membership) -> Reports:
    dataset, before = member.dataset, Link.of(member.dataset.element)
    standard = context.decision(dataset, "standard")
    flag = context.decision(dataset, "non_standard")
    yield from declare_decided(define, standard)

    is_judged = _is_ours_to_judge(member, before, context)
    is_custom = is_judged and member.is_custom
    needs_guide = not standard and (flag.value == "No" if flag else is_judged and not is_custom)
    oid = before.oid
    if needs_guide and context.claim and (not oid or (is_judged and not member.claim.is_main)):
        yield from _declare_companion(define, member.claim, context.claim)
        oid = _declared(define, member.claim)
    judged = Link(is_flagged=True) if is_custom else Link(oid)
    link = decide(define, judged if is_judged else before, oid, standard, flag)
    link.write(dataset.element)

    words = before.in_words(define), link.in_words(define)
    if row := (flag if link.is_flagged else standard or flag):
        yield decided(dataset, "standard", *words, row)
    elif is_custom:
        yield exact(dataset, "standard", *words, f"{member.claim} has no domain {member.prefix}.")
    else:
        yield exact(dataset, "standard", *words, f"The dataset follows {member.claim}.")


def _is_ours_to_judge(member: Membership, link: Link, context: Context) -> bool:
    """What the file already says stands, unless a new guide version has tables that overrule it.

    ADaM's never do: only its author knows that an analysis dataset is not ADaM.
    """
    if not (context.judges and context.claim):
        return False
    can_overrule = (
        context.has_new_standard and member.claim.family != "ADaM" and bool(member.guides)
    )
    return link == Link() or can_overrule


def _declared(define: Define, claim: Claim) -> str | None:
    """The OID of a guide: this very version if the file has it, or else the version that it has."""
    standards = [s for s in guide_standards(define) if claim_of(s).name == claim.name]
    best = max(standards, key=lambda standard: claim_of(standard) == claim, default=None)
    return None if best is None else identifier(best)


def _declare_companion(define: Define, companion: Claim, main: Claim) -> Reports:
    if not _declared(define, companion):
        name = str(companion)
        standard = declare_standard(define, standard_attributes(name))
        reason = f"Some datasets belong to this guide, and this version goes with {main}."
        yield assumed(standard, "standard", None, name, reason, ("standard", name))
