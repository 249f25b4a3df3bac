"""Data types and lengths."""

from migrate.catalogue.properties import DATA_TYPE, LENGTH
from migrate.document import names as n
from migrate.document.define import Define
from migrate.evidence.values import has_another_type
from migrate.facts import Facts
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import exact
from migrate.rules.study import Study
from migrate.standards.data_types import DATES_AND_TIMES, iso_8601_types, read_data_type


class NumberOfUnknownKind(Facts):
    title = "A numeric type could be integer or float"
    says = "{Thing} has the type {type:quoted}, which Define-XML does not know."
    advice = "Choose integer or float."
    type: str


@rule("data-type")
def data_type(define: Define, study: Study) -> Steps:
    """Spell data types as Define-XML does: Char and string are text. Num has no one answer."""
    for element in define.metadata.iterchildren(n.ITEM_DEF, n.CODELIST):
        written = element.get("DataType", "")
        proper = read_data_type(written)
        if proper and proper != written:
            yield Edit(element, DATA_TYPE, proper, exact("This is Define-XML's word for it."))
        elif written.lower().startswith("num"):
            yield from ask(
                define.locations(element),
                NumberOfUnknownKind(written),
                answer=("data_type", ""),
                same_as=("OD0075", "OD0076"),
            )


@rule("date-length")
def date_length(define: Define, study: Study) -> Steps:
    """Take Length off dates and times, unless the data shows that they are something else."""
    for item, uses in define.uses.items():
        has_length = item.get("DataType") in DATES_AND_TIMES and item.get("Length") is not None
        is_named_so = bool(iso_8601_types(item.get("Name", "")))
        if has_length and (is_named_so or not has_another_type(study.data, uses)):
            yield Edit(item, LENGTH, None, exact("A date or time has no length."))
