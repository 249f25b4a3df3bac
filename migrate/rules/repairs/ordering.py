"""The order of elements and of numbered lists."""

import re

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import CHILD_RANKS, local, tag_of
from migrate.rules.base import Reports, exact, rule
from migrate.rules.context import Context
from migrate.wording import listed


@rule("element-order")
def element_order(define: Define, context: Context) -> Reports:
    """Put elements in the order that the schema requires."""
    for parent in list(define.metadata.iter(n.ODM + "*", n.DEF + "*", n.ARM + "*")):
        if (
            len(parent) > 1
            and local(tag_of(parent)) in CHILD_RANKS
            and (late := edits.sort_children(parent))
        ):
            reason = "The schema fixes the order."
            yield exact(parent, "element order", f"{listed(late)} late", "in order", reason)


@rule("order-numbers")
def order_numbers(define: Define, context: Context) -> Reports:
    """Number a list afresh if it repeats an OrderNumber. The order itself stays."""
    for parent in define.metadata.iter(n.ITEM_GROUP_DEF, n.VALUE_LIST_DEF, n.CODELIST):
        members = parent.iterchildren(n.ITEM_REF, n.CODELIST_ITEM, n.ENUMERATED_ITEM)
        texts = {member: member.get("OrderNumber", "").strip() for member in members}
        numbers = {
            member: int(text) for member, text in texts.items() if re.fullmatch(r"-?\d{1,9}", text)
        }
        if len(set(numbers.values())) == len(numbers):
            continue
        for place, member in enumerate(sorted(numbers, key=numbers.__getitem__), 1):
            member.set("OrderNumber", str(place))
            field = " ".join(filter(None, (member.get("CodedValue"), "OrderNumber")))
            yield exact(member, field, texts[member], str(place), "The list repeated a number.")
