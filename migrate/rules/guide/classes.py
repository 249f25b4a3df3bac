"""Give a dataset another class where the new guide version lacks its own, or has a better one.

OCCURRENCE DATA STRUCTURE needs ADaMIG 1.1, and STUDY REFERENCE needs SDTMIG 3.3 and Define-XML 2.1.
"""

from migrate.document.define import Define
from migrate.document.setters import set_class
from migrate.document.views import Dataset
from migrate.rules.base import Reports, assumed, exact, rule
from migrate.rules.context import Context
from migrate.standards import classes
from migrate.standards.claims import Claim


@rule("guide-class")
def guide_class(define: Define, context: Context) -> Reports:
    old, new = context.previous_claim, context.claim
    if old is None and context.ig is None:
        return
    for dataset in define.datasets:
        before = dataset.class_name
        name = classes.read_class(before) or ""
        if after := classes.stand_in(name, new, "2.1" if context.in_21 else "2.0"):
            reason = f"{new} has no {name}."
            edit = assumed(dataset, "class", before, after, reason, ("class", after))
            if name == classes.OCCDS:  # The one stand-in that ADaMIG itself gives.
                edit = exact(dataset, "class", before, after, reason)
        elif old and (regained := _regained(dataset, name, old, context)):
            after, evidence = regained
            reason = f"{new} has this class, and {evidence}."
            edit = assumed(dataset, "class", before, after, reason, ("class", after))
        else:
            continue
        set_class(dataset, after, as_element=context.in_21)
        context.reclassified.add(dataset.location)
        yield edit


def _regained(dataset: Dataset, name: str, old: Claim, context: Context) -> tuple[str, str] | None:
    """The class for which this one only stood in under the old version, and the evidence."""
    by_guide = context.memberships[dataset].class_name
    shown = (
        (by_guide, "gives it to this domain")
        if by_guide
        else classes.shown_by_variables(dataset, old)
    )
    if not shown or classes.stand_in(shown[0], old, "2.1") != name:
        return None
    return None if classes.stand_in(shown[0], context.claim, context.target) else shown
