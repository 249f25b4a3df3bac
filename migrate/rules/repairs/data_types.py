"""Data types and lengths."""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.rules.base import Ask, Reports, exact, rule
from migrate.rules.context import Context
from migrate.standards.data_types import DATES_AND_TIMES, read_data_type


@rule("data-type")
def data_type(define: Define, context: Context) -> Reports:
    """Spell data types as Define-XML does: Char and string are text. Num has no one answer."""
    for element in define.metadata.iter(n.ITEM_DEF, n.CODELIST):
        before = element.get("DataType", "")
        if after := read_data_type(before):
            if after != before:
                element.set("DataType", after)
                yield exact(element, "type", before, after, "This is Define-XML's word for it.")
        elif before.lower().startswith("num"):
            yield Ask(
                element, f"Its type {before} could be integer or float. Choose in the source."
            )


@rule("date-length")
def date_length(define: Define, context: Context) -> Reports:
    """Take Length off dates and times, where it is not allowed."""
    for item in define.uses:
        if (
            item.get("DataType") in DATES_AND_TIMES
            and (length := edits.take(item, "Length")) is not None
        ):
            yield exact(item, "length", length, None, "A date or time has no length.")
