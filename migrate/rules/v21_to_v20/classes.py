"""Make each class an attribute, with a stand-in where 2.0 lacks it. Subclasses are lost."""

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.setters import set_class
from migrate.rules.base import Reports, assumed, exact, lost, rule
from migrate.rules.context import Context
from migrate.rules.facts.classes import infer_class
from migrate.standards import classes


@rule("class-attribute")
def class_attribute(define: Define, context: Context) -> Reports:
    for dataset in define.datasets:
        before, was_element = dataset.class_name, dataset.element.find(n.CLASS) is not None
        if dataset.subclasses:
            yield lost(dataset, "subclass", "; ".join(dataset.subclasses), "2.0 has no subclasses.")
        if not before:
            yield from infer_class(dataset, context, "2.0")
            continue
        name = classes.read_class(before) or before
        other = classes.stand_in(name, context.claim, "2.0")
        set_class(dataset, other or name, as_element=False)
        if other:
            reason = f"Define-XML 2.0 with {context.claim} has no {name}."
            yield assumed(dataset, "class", before, other, reason, ("class", name))
        elif was_element and dataset.location not in context.reclassified:
            yield exact(
                dataset, "class", f"element {before}", name, "2.0 holds it in an attribute."
            )
