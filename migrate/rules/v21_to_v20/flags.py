"""Remove what 2.0 has no place for, quoting each value.

That is def:Context, links to standards, IsNonStandard, HasNoData, the titles of page references and
aliases for long SAS names. An empty dataset stays, with a question.
"""

from migrate.catalogue.links import Link
from migrate.catalogue.properties import CONTEXT, HAS_NO_DATA, STANDARD
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.facts import Facts, Shared
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import lost
from migrate.rules.shared.needs import is_needed_elsewhere
from migrate.rules.study import Study
from migrate.rules.watch import all_done, watch_around


class NoPlaceIn20(Facts):
    title = "Define-XML 2.0 cannot hold {what}"
    says = "Define-XML 2.0 has no place for it."
    what: Shared[str]


class EmptyDatasetIn20(Facts):
    title = "An empty dataset cannot be flagged in Define-XML 2.0"
    says = (
        "{Thing} has no records. Define-XML 2.0 cannot say that, so a validator will look for its "
        "file."
    )
    advice = "Remove the dataset from the define, or explain it in the reviewer's guide."


def _can_go(define: Define, element: Element) -> bool:
    datasets = (dataset for dataset in define.datasets if dataset.element is element)
    return not any(is_needed_elsewhere(define, dataset) for dataset in datasets)


@rule("remove-flags")
def remove_flags(define: Define, study: Study) -> Steps:
    yield Edit(define.root, CONTEXT, None, lost(NoPlaceIn20("what the define is for")))
    for element in filter(n.is_in_place, define.metadata.iter(*STANDARD.owners)):
        yield Edit(element, STANDARD, Link(), lost(NoPlaceIn20("which standard a thing follows")))
        if element.get(n.HAS_NO_DATA) is None:
            continue
        yield Edit(element, HAS_NO_DATA, None, lost(NoPlaceIn20("the flags for no data")))
        if element.tag == n.ITEM_GROUP_DEF:
            yield from ask(
                define.locations(element),
                EmptyDatasetIn20(),
                answer=("present", ""),
                suggest="No" if _can_go(define, element) else None,
                same_as=("DD0056", "SD0061"),
            )
    for page_ref in define.all(n.PAGE_REF):
        if page_ref.get("Title") is not None:
            watches = watch_around(define, page_ref)
            edits.take(page_ref, "Title")
            yield from all_done(watches, lost(NoPlaceIn20("the titles of pages")))
    for alias in define.all(n.ALIAS):
        if n.context_of(alias) == "SAS":
            watches = watch_around(define, alias)
            edits.remove(alias)
            yield from all_done(watches, lost(NoPlaceIn20("long SAS names")))
