"""The order of elements and of numbered lists."""

import re
from collections.abc import Iterable

from migrate.catalogue.properties import ELEMENT_ORDER, ORDER_NUMBER, TERM_ORDER
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import exact
from migrate.rules.study import Study
from migrate.rules.watch import Watch


@rule("element-order")
def element_order(define: Define, study: Study) -> Steps:
    """Put elements in the order that the schema requires."""
    for parent in list(define.metadata.iter(n.ODM + "*", n.DEF + "*", n.ARM + "*")):
        if len(parent) > 1 and not edits.is_in_order(parent):
            watch = Watch(define, parent, ELEMENT_ORDER)
            edits.sort_children(parent)
            yield watch.done(exact("The schema fixes the order."))


@rule("order-numbers")
def order_numbers(define: Define, study: Study) -> Steps:
    """Number a list afresh if it repeats an OrderNumber. The order itself stays."""
    grounds = exact("The list repeated a number.")
    for parent in define.metadata.iterchildren(n.ITEM_GROUP_DEF, n.VALUE_LIST_DEF):
        for ref, number in _renumbered(parent.iterchildren(n.ITEM_REF)).items():
            yield Edit(ref, ORDER_NUMBER, number, grounds)
    for codelist in define.codelists:
        if numbers := _renumbered(codelist.terms):
            watch = Watch(define, codelist, TERM_ORDER)
            for term, number in numbers.items():
                term.set("OrderNumber", number)
            yield watch.done(grounds)


def _renumbered(members: Iterable[Element]) -> dict[Element, str]:
    """Each member's new number. Empty if no number is repeated."""
    texts = {member: member.get("OrderNumber", "").strip() for member in members}
    numbers = {m: int(text) for m, text in texts.items() if re.fullmatch(r"-?\d{1,9}", text)}
    if len(set(numbers.values())) == len(numbers):
        return {}
    in_order = sorted(numbers, key=lambda member: numbers[member])
    return {member: str(place) for place, member in enumerate(in_order, 1)}
