"""Give a dataset another class where the guide's version lacks its own, or has a better one.

OCCURRENCE DATA STRUCTURE needs ADaMIG 1.1, and STUDY REFERENCE needs SDTMIG 3.3 and Define-XML 2.1.
"""

from migrate.catalogue.fields import NONE
from migrate.catalogue.properties import CLASS
from migrate.document.define import Define
from migrate.document.views import Dataset
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import assumed, exact
from migrate.rules.study import Study
from migrate.standards import classes
from migrate.standards.claims import Claim
from migrate.standards.membership import Membership, memberships


@rule("guide-class")
def guide_class(define: Define, study: Study) -> Steps:
    old, new = study.guide.previous, study.claim
    for dataset, member in memberships(define, new).items():
        name = classes.read_class(dataset.class_name) or ""
        if other := classes.stand_in(name, new, study.working_version):
            reason = f"{new} has no {name}."
            is_adamigs_own = name == classes.OCCDS  # The one stand-in that ADaMIG itself gives.
            grounds = exact(reason) if is_adamigs_own else assumed(reason, ("class", other))
            _overrule_decisions(dataset, study)
            yield Edit(dataset, CLASS, other, grounds)
        elif old and (regained := _regained(member, name, old, study)):
            other, evidence = regained
            reason = f"{new} has this class, and {evidence}."
            _overrule_decisions(dataset, study)
            yield Edit(dataset, CLASS, other, assumed(reason, ("class", other)))


def _overrule_decisions(dataset: Dataset, study: Study) -> None:
    """Rows that were saved for the old version, and repeat its class, yield to the command line."""
    if study.guide.of_decisions:
        study.decisions.set_aside(dataset, "class", classes.read_class(dataset.class_name))
        study.decisions.set_aside(dataset, "subclass", "; ".join(dataset.subclasses) or NONE)


def _regained(member: Membership, name: str, old: Claim, study: Study) -> tuple[str, str] | None:
    """The class for which this one only stood in under the old version, and the evidence."""
    shown = classes.shown_by_variables(member.dataset, old)
    if member.class_name:
        shown = member.class_name, "gives it to this domain"
    if shown is None or classes.stand_in(shown[0], old, "2.1") != name:
        return None
    return None if classes.stand_in(shown[0], study.claim, study.target) else shown
