"""Make each class an attribute, with a stand-in where 2.0 lacks it. Subclasses are lost."""

from migrate.catalogue.links import Link
from migrate.catalogue.properties import CLASS_IN_20, SUBCLASS
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import Dataset
from migrate.facts import Facts
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import assumed, exact, lost
from migrate.rules.shared.classes import ClassStandsIn, TwoClasses, infer_class
from migrate.rules.study import Study
from migrate.standards import classes
from migrate.standards.membership import memberships


class NoSubclasses(Facts):
    title = "Define-XML 2.0 has no subclasses"
    says = "Define-XML 2.0 has no subclasses."


class NotAdamButOther(Facts):
    title = "A dataset that is not ADaM is now ADAM OTHER"
    says = (
        "{Thing} is not ADaM. Define-XML 2.0 cannot say that and requires a class, so its class is "
        "now ADAM OTHER."
    )
    advice = "Confirm that class, and explain it in the reviewer's guide."


@rule("class-attribute")
def class_attribute(define: Define, study: Study) -> Steps:
    for dataset, member in memberships(define, study.claim).items():
        yield Edit(dataset, SUBCLASS, (), lost(NoSubclasses()))
        if (
            not dataset.class_name
            and study.family == "ADaM"
            and Link.of(dataset.element).is_flagged
        ):
            yield from _not_adam(dataset)
            continue
        if not dataset.class_name:
            yield from infer_class(member, study.claim, "2.0")
            continue
        name = classes.read_class(dataset.class_name) or dataset.class_name
        attribute = dataset.element.get(n.CLASS, name)
        grounds = exact("2.0 holds it in an attribute.")
        if (classes.read_class(attribute) or attribute) != name:
            grounds = lost(TwoClasses())
        elif other := classes.stand_in(name, study.claim, "2.0"):
            grounds = assumed(
                ClassStandsIn(f"Define-XML 2.0 with {study.claim}", name), ("class", name)
            )
            name = other
        yield Edit(dataset, CLASS_IN_20, name, grounds)


def _not_adam(dataset: Dataset) -> Steps:
    answer = ("class", classes.ADAM_OTHER)
    yield Edit(dataset, CLASS_IN_20, classes.ADAM_OTHER, assumed(NotAdamButOther(), answer))
    yield from ask(dataset, NotAdamButOther(), answer=answer)
