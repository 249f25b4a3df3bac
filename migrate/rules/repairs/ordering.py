"""The order of elements and of numbered lists."""

import re
from collections.abc import Iterable

from migrate.catalogue.properties import ELEMENT_ORDER, ORDER_NUMBER, RANK, TERM_ORDER
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.facts import Facts
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import Grounds, assumed, exact, lost
from migrate.rules.study import Study
from migrate.rules.watch import Watch


class NumbersWereCompleted(Facts):
    title = "Missing order numbers were filled in"
    says = "Either all of a list have a number, or none has."


class RankWasPartial(Facts):
    title = "Ranks that only some terms had are gone"
    says = "Other terms have no Rank."


class NumbersWereFollowed(Facts):
    title = "A list was put in the order of its numbers"
    says = "The list repeated a number. Its numbers were followed, and not the file's order."


class FileOrderWasFollowed(Facts):
    title = "A list was numbered in the order of the file"
    says = "The list repeated a number. Its numbers start again, so the file's order was followed."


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
    """Number a list afresh if it repeats an OrderNumber. The order itself stays.

    Where the numbers and the file's own order disagree, the order is assumed.
    """
    for parent in define.metadata.iterchildren(n.ITEM_GROUP_DEF, n.VALUE_LIST_DEF):
        numbers, grounds = _renumbered(parent.iterchildren(n.ITEM_REF))
        for ref, number in numbers.items():
            yield Edit(ref, ORDER_NUMBER, number, grounds)
    for codelist in define.codelists:
        numbers, grounds = _renumbered(codelist.terms)
        if numbers:
            watch = Watch(define, codelist, TERM_ORDER)
            for term, number in numbers.items():
                term.set("OrderNumber", number)
            yield watch.done(grounds)


@rule("partial-numbers")
def partial_numbers(define: Define, study: Study) -> Steps:
    """Where only some of a list have an OrderNumber, number the others after them.

    A Rank that only some terms have is taken off, since nothing says what the others' would be.
    """
    grounds = assumed(NumbersWereCompleted())
    for parent in define.metadata.iterchildren(n.ITEM_GROUP_DEF, n.VALUE_LIST_DEF):
        for ref, number in _completed(parent.findall(n.ITEM_REF)).items():
            yield Edit(ref, ORDER_NUMBER, number, grounds)
    for codelist in define.codelists:
        watch = Watch(define, codelist, TERM_ORDER)
        for term, number in _completed(codelist.terms).items():
            term.set("OrderNumber", number)
        yield watch.done(grounds)
        if any(term.get("Rank") is None for term in codelist.terms):
            ranked = (term for term in codelist.terms if term.get("Rank") is not None)
            yield [Edit(term, RANK, None, lost(RankWasPartial())) for term in ranked]


def _completed(members: list[Element]) -> dict[Element, str]:
    numbers = [int(text) for m in members if (text := m.get("OrderNumber", "").strip()).isdecimal()]
    lacking = [member for member in members if member.get("OrderNumber") is None] if numbers else []
    return {member: str(max(numbers) + place) for place, member in enumerate(lacking, 1)}


def _renumbered(members: Iterable[Element]) -> tuple[dict[Element, str], Grounds]:
    """Each member's new number. There are none if no number is repeated."""
    texts = {member: member.get("OrderNumber", "").strip() for member in members}
    numbers = {m: int(text) for m, text in texts.items() if re.fullmatch(r"-?\d{1,9}", text)}
    written, firsts = list(numbers.values()), list(dict.fromkeys(numbers.values()))
    in_order, grounds = list(numbers), exact("The list repeated a number.")
    if firsts == written:
        in_order = []
    elif firsts != sorted(firsts):
        in_order.sort(key=lambda member: numbers[member])
        grounds = assumed(NumbersWereFollowed())
    elif written != sorted(written):
        grounds = assumed(FileOrderWasFollowed())
    return {member: str(place) for place, member in enumerate(in_order, 1)}, grounds
