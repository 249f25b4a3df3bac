"""Flag the variables of standard domains that neither the guide nor its model has.

If a later version of the guide has them, ask whether the version claimed is right. ADaM variables
and value-level items are flagged only by a decision (Define-XML 2.1, section 5.3.9.2).
"""

from dataclasses import replace

from migrate.catalogue.links import Link
from migrate.catalogue.properties import STANDARD
from migrate.decisions.row import Row
from migrate.document.define import Define
from migrate.document.views import STUDY, Variable
from migrate.facts import Facts
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import Grounds, assumed, decided, exact
from migrate.rules.study import Study
from migrate.standards import domains
from migrate.standards.claims import Claim
from migrate.standards.membership import Membership, membership, memberships


class FlaggedInADoubtfulDomain(Facts):
    title = "A variable is flagged non-standard in a dataset of doubtful domain"
    says = (
        "Neither {guide} nor its model has it. But the dataset's names disagree about its domain."
    )
    guide: str


class FlaggedThoughLaterStandard(Facts):
    title = "A variable is flagged non-standard, though a later guide has it"
    says = (
        "Neither {guide} nor its model has it. A later version has, so the version claimed may be "
        "wrong."
    )
    guide: str


class VariablesAreOfALaterGuide(Facts):
    title = "The version of the guide may be wrong"
    says = (
        "The define claims {guide}, but has {count:counted variable} that came later, by version "
        "{later}: {variables}."
    )
    advice = "If the claim is right, confirm it. If not, give the version that the datasets follow."
    tips = {"--ig": "You can give it with --ig."}
    guide: str
    count: int
    later: str
    variables: tuple[str, ...]


@rule("variable-standard")
def variable_standard(define: Define, study: Study) -> Steps:
    members = memberships(define, study.claim)
    edits, lacking = [], []
    for variable in define.items:
        member, link = members[variable.dataset], Link.of(variable.ref)
        row = _decision(variable, member, study)
        is_flagged = row.value == "Yes" if row else _judged(variable, member, study)
        if is_flagged == link.is_flagged:
            continue
        if row:
            grounds = decided(row)
        elif is_flagged:
            grounds = _grounds_for_flag(variable, member, study)
            lacking.append(variable)
        else:
            grounds = exact(f"{member.claim} or its model has it.")
        edits.append(Edit(variable, STANDARD, replace(link, is_flagged=is_flagged), grounds))
    yield edits
    if lacking and not study.guide.previous:
        yield from _doubt_claim(study.claim, lacking)


def _grounds_for_flag(variable: Variable, member: Membership, study: Study) -> Grounds:
    answer = ("non_standard", "Yes")
    if domains.names_disagree(variable.dataset):
        return assumed(FlaggedInADoubtfulDomain(str(member.claim)), answer)
    claim_is_settled = study.guide.ig or study.guide.previous or study.is_guide_decided
    later = (version for version in study.claim.versions if study.claim.is_before(version))
    if not claim_is_settled and any(_has(variable, study.claim.name, v) for v in later):
        return assumed(FlaggedThoughLaterStandard(str(member.claim)), answer)
    return exact(f"Neither {member.claim} nor its model has it.")


def _has(variable: Variable, guide_name: str, version: str) -> bool:
    member = membership(variable.dataset, Claim(guide_name, version))
    return member.table is not None and not member.lacks(variable)


def _decision(variable: Variable, member: Membership, study: Study) -> Row | None:
    """A row that only repeats the old version's judgement yields to the command line."""
    row, old = study.decisions.row_for(variable, "non_standard"), study.guide.of_decisions
    if row is None or old is None or variable.parent:
        return row
    lacked, lacks = membership(variable.dataset, old).lacks(variable), member.lacks(variable)
    return None if lacked != lacks and lacked == (row.value == "Yes") else row


def _judged(variable: Variable, member: Membership, study: Study) -> bool:
    """Whether the guide makes a variable non-standard. Where it has no say, the flag stays."""
    was_flagged = Link.of(variable.ref).is_flagged
    in_standard_domain = member.table and not Link.of(variable.dataset.element).is_flagged
    guide_has_say = in_standard_domain and member.claim.family != "ADaM" and not variable.parent
    if not (study.judges and guide_has_say):
        return was_flagged
    return member.lacks(variable) or (was_flagged and not study.guide.is_new)


def _doubt_claim(claim: Claim, lacking: list[Variable]) -> Steps:
    explained = {
        version: [variable.location for variable in lacking if _has(variable, claim.name, version)]
        for version in claim.versions
        if claim.is_before(version)
    }
    best = max(explained, key=lambda version: len(explained[version]), default="")
    if names := explained.get(best):
        yield from ask(
            STUDY,
            VariablesAreOfALaterGuide(str(claim), len(names), best, tuple(names)),
            answer=("standard", str(claim)),
        )
