"""Work out the class of a dataset that has none."""

from migrate.catalogue.properties import CLASS, CLASS_IN_20
from migrate.rules.base import Ask, Edit, Steps
from migrate.rules.grounds import assumed, lost
from migrate.standards import classes
from migrate.standards.claims import Claim
from migrate.standards.guides import nearest_guide
from migrate.standards.membership import Membership, membership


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
        yield Edit(dataset, written_as, None, lost("This is not a class."))
        message = "Neither the guide nor its variables tell its class. Give a class decision."
        yield Ask(dataset, message, answer=("class", ""))
        return
    name, evidence = shown
    name = classes.stand_in(name, claim, version) or name
    reason = f"The file gives no usable class, and {evidence}."
    yield Edit(dataset, written_as, name, assumed(reason, ("class", name)))
