"""Flag the variables of standard domains that neither the guide nor its model has.

If a later version of the guide has them, ask whether the version claimed is right. ADaM variables
and value-level items are flagged only by a decision (Define-XML 2.1, section 5.3.9.2).
"""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.sharing import separate_refs
from migrate.document.views import STUDY, Variable
from migrate.rules.base import Ask, Reports, decided, exact, rule
from migrate.rules.context import Context
from migrate.rules.facts.links import NON_STANDARD, Link
from migrate.standards.claims import Claim
from migrate.standards.membership import Membership, membership
from migrate.wording import counted, listed


@rule("variable-standard")
def variable_standard(define: Define, context: Context) -> Reports:
    lacking = []
    for variable in define.items:
        member = context.memberships[variable.dataset]
        was_flagged = Link.of(variable.ref).is_flagged
        # A wildcard for a dataset's variables is not meant to flag their value-level items too.
        suits = "No".__eq__ if variable.parent else bool
        row = context.decision(variable, "non_standard", suits)
        is_flagged = row.value == "Yes" if row else _judged(variable, member, was_flagged, context)
        if is_flagged == was_flagged:
            continue
        separate_refs(define, [variable])
        edits.put(variable.ref, n.IS_NON_STANDARD, "Yes" if is_flagged else None)
        before, after = (None, NON_STANDARD) if is_flagged else (NON_STANDARD, None)
        if row:
            yield decided(variable, "standard", before, after, row)
        elif is_flagged:
            lacking.append(variable)
            reason = f"Neither {member.claim} nor its model has it."
            yield exact(variable, "standard", before, after, reason)
        else:
            yield exact(variable, "standard", before, after, f"{member.claim} or its model has it.")
    if lacking and not context.previous_claim:
        yield from _doubt_claim(context.claim, lacking)


def _judged(variable: Variable, member: Membership, was_flagged: bool, context: Context) -> bool:
    """Whether the guide makes a variable non-standard. Where it has no say, the flag stays."""
    has_say = member.table and member.claim.family != "ADaM" and not variable.parent
    if not (context.judges and has_say) or Link.of(variable.dataset.element).is_flagged:
        return was_flagged
    return member.lacks(variable) or (was_flagged and not context.has_new_standard)


def _doubt_claim(claim: Claim, lacking: list[Variable]) -> Reports:
    def explained_by(version: str) -> list[str]:
        later = {v: membership(v.dataset, Claim(claim.name, version)) for v in lacking}
        return [v.location for v, member in later.items() if member.table and not member.lacks(v)]

    explained = {v: explained_by(v) for v in claim.versions if claim.is_before(v)}
    best = max(explained, key=lambda version: len(explained[version]), default="")
    if names := explained.get(best):
        yield Ask(
            STUDY,
            f"The file claims {claim} but has {counted(len(names), 'variable')} that came later, "
            f"by {best}: {listed(names, 3)}. If the claim is wrong, use --ig {best}. If it is "
            f"right, confirm it with the decision study,standard,{claim}.",
            answer=("standard", str(claim)),
        )
