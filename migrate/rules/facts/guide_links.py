"""Which datasets and variables are standard (Define-XML 2.1, sections 4.1 and 5.3.9.2)."""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import identifier
from migrate.document.setters import declare_standard
from migrate.document.sharing import separate_refs
from migrate.document.views import STUDY, Dataset
from migrate.rules.base import Ask, Reports, assumed, decided, exact, rule
from migrate.rules.context import Context
from migrate.rules.facts.links import NON_STANDARD, Link, decide, declare_decided
from migrate.standards import domains
from migrate.standards.claims import Claim, claim_of, guide_standards
from migrate.standards.guides import guide
from migrate.standards.membership import membership
from migrate.wording import counted, listed


@rule("dataset-standard")
def dataset_standard(define: Define, context: Context) -> Reports:
    """Link each dataset to its guide, or flag it as a custom domain.

    Device and associated-persons datasets get their own guide. With a guide version that
    mappings/ lacks, nothing is flagged.
    """
    claim = context.claim
    if context.judges and claim.family in ("SDTM", "SEND") and claim and not guide(claim):
        yield Ask(
            STUDY,
            f"There are no tables for {claim}, so no dataset or variable was flagged as "
            "non-standard. Flag any custom ones with non_standard decisions, or confirm the guide.",
            answer=("standard", str(claim)),
        )
    for dataset in define.datasets:
        member, before = context.memberships[dataset], Link.of(dataset.element)
        standard, flag = (
            context.decision(dataset, "standard"),
            context.decision(dataset, "non_standard"),
        )
        yield from declare_decided(define, standard)
        # A sponsor's own analysis dataset has no class, and no guide's table can say otherwise.
        is_open = before == Link() or (
            context.has_new_standard and claim.family != "ADaM" and member.guides
        )
        judged = context.judges and bool(claim) and bool(is_open)
        is_custom = judged and member.is_custom
        needs_guide = (flag.value == "No" if flag else judged and not is_custom) and not standard
        usual = before.oid
        if needs_guide and claim and (not usual or (judged and not member.claim.is_main)):
            yield from _declare_companion(define, member.claim, claim)
            usual = _declared(define, member.claim)
        link = (Link(is_flagged=True) if is_custom else Link(usual)) if judged else before
        link = decide(define, link, usual, standard, flag)
        link.write(dataset.element)
        words = before.in_words(define), link.in_words(define)
        if row := (flag if link.is_flagged else standard or flag):
            yield decided(dataset, "standard", *words, row)
        elif is_custom:
            yield exact(
                dataset, "standard", *words, f"{claim} has no domain {domains.prefix(dataset)}."
            )
        elif judged:
            yield exact(dataset, "standard", *words, f"The dataset follows {member.claim}.")


def _declared(define: Define, claim: Claim) -> str | None:
    """The OID of a guide: this very version if the file has it, or else the version that it has."""
    standards = [s for s in guide_standards(define) if claim_of(s).name == claim.name]
    best = max(standards, key=lambda standard: claim_of(standard) == claim, default=None)
    return None if best is None else identifier(best)


def _declare_companion(define: Define, companion: Claim, main: Claim) -> Reports:
    if not _declared(define, companion):
        attributes = {"Name": companion.name, "Type": "IG", "Version": companion.version}
        standard = declare_standard(define, attributes)
        reason = f"Some datasets belong to this guide, and this version goes with {main}."
        yield assumed(
            standard, "standard", None, str(companion), reason, ("standard", str(companion))
        )


@rule("variable-standard")
def variable_standard(define: Define, context: Context) -> Reports:
    """Flag the variables of standard domains that neither the guide nor its model has.

    If a later version of the guide has them, ask whether the version claimed is right.
    """
    lacking: dict[Dataset, list[str]] = {}
    for dataset in define.datasets:
        member = context.memberships[dataset]
        judged = context.judges and bool(member.guides) and member.claim.family != "ADaM"
        is_custom = Link.of(dataset.element).is_flagged
        for variable in dataset.variables:
            before = Link.of(variable.ref).is_flagged
            row = context.decision(variable, "non_standard")
            if row:
                wanted = row.value == "Yes"
            elif (
                judged
                and not is_custom
                and member.table
                and (context.has_new_standard or not before)
            ):
                wanted = member.lacks(variable)
            else:
                continue
            if wanted == before:
                continue
            edits.put(variable.ref, n.IS_NON_STANDARD, "Yes" if wanted else None)
            words = NON_STANDARD * before or None, NON_STANDARD * wanted or None
            if row:
                yield decided(variable, "standard", *words, row)
                continue
            verdict = "Neither {} nor its model has it." if wanted else "{} or its model has it."
            yield exact(variable, "standard", *words, verdict.format(member.claim))
            if wanted:
                lacking.setdefault(dataset, []).append(variable.column)
    yield from _decided_values(define, context)
    if lacking and not context.previous_claim:
        yield from _doubt_claim(context.claim, lacking)


def _decided_values(define: Define, context: Context) -> Reports:
    """A value-level item is flagged only by a decision that names it."""
    for value in define.items if context.decisions.has("non_standard") else ():
        row = context.decision(value, "non_standard", "No".__eq__) if value.parent else None
        if row and (wanted := row.value == "Yes") != Link.of(value.ref).is_flagged:
            separate_refs(define, [value])
            edits.put(value.ref, n.IS_NON_STANDARD, "Yes" if wanted else None)
            yield decided(
                value,
                "standard",
                NON_STANDARD * (not wanted) or None,
                NON_STANDARD * wanted or None,
                row,
            )


def _doubt_claim(claim: Claim, lacking: dict[Dataset, list[str]]) -> Reports:
    def explained(later: Claim) -> list[str]:
        return [
            f"{dataset.location}.{name}"
            for dataset, names in lacking.items()
            for member in [membership(dataset, later)]
            for name in names
            if member.table and not member.lacks(dataset.by_name[name])
        ]

    later = {v: explained(Claim(claim.name, v)) for v in claim.versions if claim.is_before(v)}
    best = max(later, key=lambda version: len(later[version]), default=None)
    if best and later[best]:
        yield Ask(
            STUDY,
            f"The file claims {claim} but has {counted(len(later[best]), 'variable')} that came "
            f"later, by {best}: {listed(later[best], 3)}. If the claim is wrong, use --ig {best}. "
            f"If it is right, confirm it with the decision study,standard,{claim}.",
            answer=("standard", str(claim)),
        )
