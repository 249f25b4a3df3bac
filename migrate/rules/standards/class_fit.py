"""Ask about each class that does not suit the guide or the dataset. It edits nothing."""

from migrate.catalogue.links import Link
from migrate.document.define import Define
from migrate.rules.base import Ask, Steps, rule
from migrate.rules.study import Study
from migrate.standards import classes, domains
from migrate.standards.membership import Membership, memberships

_FINDINGS = {"FINDINGS", "FINDINGS ABOUT"}  # The guides file FA and SR under either.


@rule("class-fit")
def class_fit(define: Define, study: Study) -> Steps:
    for dataset, member in memberships(define, study.claim).items():
        name = classes.read_class(dataset.class_name)
        is_open = name and not Link.of(dataset.element).is_flagged
        if name and is_open and (doubt := _doubt(member, name, study)):
            message = f"{doubt} Confirm its class or change it, with a class decision."
            yield Ask(dataset, message, answer=("class", name))


def _doubt(member: Membership, name: str, study: Study) -> str | None:
    claim = study.claim
    if study.target == "2.1" and classes.stand_in(name, claim, "2.1"):
        return f"{claim} has no class {name}, so either that or the guide's version is wrong."
    has_occurrences = classes.stand_in(classes.OCCDS, claim, study.target) is None
    if name == classes.ADAM_OTHER and claim.name == "ADaMIG" and has_occurrences:
        evidence = classes.occurrence_evidence(member.dataset)
        return evidence and f"It is {name}, but {evidence}, which in {claim} is {classes.OCCDS}."
    expected = member.class_name
    if expected is None or domains.names_disagree(member.dataset):
        return None
    accepted = {expected, classes.stand_in(expected, claim, study.target)}
    if name in accepted or {name, expected} == _FINDINGS:
        return None
    return f"It is {name}, but {member.claim} makes it {expected}."
