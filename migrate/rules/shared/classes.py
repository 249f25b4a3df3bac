"""Work out the class of a dataset that has none, or whose guide changes."""

from migrate.catalogue.properties import CLASS, CLASS_IN_20
from migrate.facts import Aside, Facts
from migrate.matter import ask
from migrate.rules.base import Edit, Steps
from migrate.rules.grounds import Grounds, assumed, exact, lost
from migrate.rules.study import Study
from migrate.standards import classes
from migrate.standards.claims import Claim
from migrate.standards.guides import nearest_guide
from migrate.standards.membership import Membership, membership


class ClassIsUnknown(Facts):
    title = "The class of a dataset is not known"
    says = (
        "The define gives {thing} no usable class, and neither the guide nor its variables show "
        "one."
    )
    advice = "Give its class."


class NotAClass(Facts):
    title = "A text that is no class is gone"
    says = "This is not a class."


class ClassIsInferred(Facts):
    title = "A class was inferred"
    says = "The file gives no usable class, and {evidence}."
    evidence: Aside[str]


class ClassStandsIn(Facts):
    title = "A class stands in for one that the target lacks"
    says = "{target} has no {name}."
    target: str
    name: str


class ClassIsRegained(Facts):
    title = "A dataset has a class of the new guide"
    says = "{guide} has this class, and {evidence}."
    guide: str
    evidence: Aside[str]


class TwoClasses(Facts):
    title = "A dataset had two classes"
    says = "The file gave two classes, and def:Class is the one that counts."


def infer_class(member: Membership, claim: Claim, version: str) -> Steps:
    """Give a dataset with no usable class the guide's, or else the one that its variables show."""
    dataset = member.dataset
    written_as = CLASS if version == "2.1" else CLASS_IN_20
    shown = classes.shown_by_variables(dataset, claim)
    if not member.guides and (nearest := nearest_guide(claim)):
        member = membership(dataset, nearest)
    if member.class_name:
        shown = member.class_name, f"{member.claim} gives it this one"
    if shown is None:
        yield Edit(dataset, written_as, None, lost(NotAClass()))
        yield from ask(dataset, ClassIsUnknown(), answer=("class", ""), same_as=("DD0054",))
        return
    name, evidence = shown
    name = classes.stand_in(name, claim, version) or name
    yield Edit(dataset, written_as, name, assumed(ClassIsInferred(evidence), ("class", name)))


def class_under_new_guide(
    member: Membership, name: str, study: Study
) -> tuple[str, Grounds] | None:
    """Another class, where the guide's new version lacks this one or has a better one."""
    old, new = study.guide.previous, study.claim
    if other := classes.stand_in(name, new, study.working_version):
        reason = f"{new} has no {name}."
        is_adamigs_own = name == classes.OCCDS  # The one stand-in that ADaMIG itself gives.
        return other, exact(reason) if is_adamigs_own else assumed(
            ClassStandsIn(str(new), name), ("class", other)
        )
    if old and (regained := _regained(member, name, old, study)):
        other, evidence = regained
        return other, assumed(ClassIsRegained(str(new), evidence), ("class", other))
    return None


def _regained(member: Membership, name: str, old: Claim, study: Study) -> tuple[str, str] | None:
    """The class for which this one only stood in under the old version, and the evidence."""
    shown = classes.shown_by_variables(member.dataset, old)
    if member.class_name:
        shown = member.class_name, "gives it to this domain"
    if shown is None or classes.stand_in(shown[0], old, "2.1") != name:
        return None
    return None if classes.stand_in(shown[0], study.claim, study.target) else shown
