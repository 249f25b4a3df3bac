"""Ask about each class that does not suit the guide or the dataset. It edits nothing."""

from migrate.catalogue.links import Link
from migrate.document.define import Define
from migrate.facts import Aside, Facts
from migrate.matter import ask
from migrate.rules.base import Steps, rule
from migrate.rules.study import Study
from migrate.standards import classes, domains
from migrate.standards.membership import Membership, memberships


class GuideLacksTheClass(Facts):
    title = "The guide has no such class"
    says = (
        "{Thing} has the class {name}, which {guide} does not have. Either the class or the "
        "guide's version is wrong."
    )
    advice = "Confirm the class, or give another."
    guide: str
    name: str


class LooksLikeOccurrences(Facts):
    title = "A dataset may be occurrence data"
    says = "{Thing} has the class {name}, but {evidence}. In {guide} that is {expected}."
    advice = "Confirm the class, or give another."
    name: str
    evidence: Aside[str]
    guide: str
    expected: str


class GuideGivesAnotherClass(Facts):
    title = "The guide gives a dataset another class"
    says = "{Thing} has the class {name}, but {guide} makes it {expected}."
    advice = "Confirm the class, or give another."
    name: str
    guide: str
    expected: str


_FINDINGS = {"FINDINGS", "FINDINGS ABOUT"}  # The guides file FA and SR under either.


@rule("class-fit")
def class_fit(define: Define, study: Study) -> Steps:
    for dataset, member in memberships(define, study.claim).items():
        name = classes.read_class(dataset.class_name)
        is_open = name and not Link.of(dataset.element).is_flagged
        if name and is_open and (doubt := _doubt(member, name, study)):
            yield from ask(dataset, doubt, answer=("class", name), same_as=("DD0055",))


def _doubt(member: Membership, name: str, study: Study) -> Facts | None:
    claim = study.claim
    if study.target == "2.1" and classes.stand_in(name, claim, "2.1"):
        return GuideLacksTheClass(str(claim), name)
    has_occurrences = classes.stand_in(classes.OCCDS, claim, study.target) is None
    if name == classes.ADAM_OTHER and claim.name == "ADaMIG" and has_occurrences:
        evidence = classes.occurrence_evidence(member.dataset)
        return LooksLikeOccurrences(name, evidence, str(claim), classes.OCCDS) if evidence else None
    expected = member.class_name
    if expected is None or domains.names_disagree(member.dataset):
        return None
    accepted = {expected, classes.stand_in(expected, claim, study.target)}
    if name in accepted or {name, expected} == _FINDINGS:
        return None
    return GuideGivesAnotherClass(name, str(member.claim), expected)
