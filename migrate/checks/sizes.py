"""The rows that give an item another length or type, with all that must change along with it."""

from migrate.checks.base import Scope
from migrate.decisions.values import NONE
from migrate.document.views import Variable
from migrate.evidence.values import values_in_data
from migrate.record import Offer
from migrate.standards.data_types import DATES_AND_TIMES


def resizing(scope: Scope, item: Variable) -> list[Offer]:
    """Nothing, if the evidence does not say which length is right."""
    lengths = scope.lengths(item.dataset)
    length, parent = lengths.proper(item), item.parent
    changing = [item]
    if parent and (length or 0) > (parent.length or length or 0):
        changing = [parent, item] if (length or 0) <= (lengths.proper(parent) or 0) else []
    changing += (value for value in item.values if (value.length or 0) > (length or 0))
    return [
        Offer(own.location, "length", str(proper))
        for own in changing
        if (proper := lengths.proper(own)) and proper != own.length
    ]


def retyping(scope: Scope, item: Variable, data_type: str) -> list[Offer]:
    codelist = scope.define.codelist_of(item)
    if codelist and data_type == "text" != codelist.element.get("DataType"):
        return []  # It may as well be the data that has decodes in place of the codes.
    lengths = scope.lengths(item.dataset)
    rows = [Offer(item.location, "data_type", data_type)]
    if data_type != "float" and item.item.get("SignificantDigits"):
        rows.append(Offer(item.location, "significant_digits", NONE))
    if data_type == "float" and item.significant_digits is None:
        numbers = (value for value in values_in_data(scope.data, item) or () if "e" not in value)
        if decimals := max((len(number.partition(".")[2]) for number in numbers), default=0):
            rows.append(Offer(item.location, "significant_digits", str(decimals)))
    if data_type in DATES_AND_TIMES:
        return [*rows, Offer(item.location, "length", NONE)] if item.length else rows
    stored = lengths.stored(item) if data_type == "text" else None
    needed = max(stored or 0, lengths.longest(item, data_type) or 0)
    if needed <= (item.length or 0):
        return rows
    rows.append(Offer(item.location, "length", str(needed)))
    if item.parent and needed > (item.parent.length or needed):
        if needed > (lengths.proper(item.parent) or 0):
            return []
        rows.append(Offer(item.parent.location, "length", str(lengths.proper(item.parent))))
    return rows
