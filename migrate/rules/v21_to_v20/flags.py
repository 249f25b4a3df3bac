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
from migrate.rules.base import Ask, Edit, Steps, rule
from migrate.rules.grounds import lost
from migrate.rules.shared.needs import is_needed_elsewhere
from migrate.rules.study import Study
from migrate.rules.watch import all_done, watch_around

_NO_PLACE = lost("Define-XML 2.0 has no place for it.")


def _can_go(define: Define, element: Element) -> bool:
    datasets = (dataset for dataset in define.datasets if dataset.element is element)
    return not any(is_needed_elsewhere(define, dataset) for dataset in datasets)


@rule("remove-flags")
def remove_flags(define: Define, study: Study) -> Steps:
    yield Edit(define.root, CONTEXT, None, _NO_PLACE)
    for element in filter(n.is_in_place, define.metadata.iter(*STANDARD.owners)):
        yield Edit(element, STANDARD, Link(), _NO_PLACE)
        if element.get(n.HAS_NO_DATA) is None:
            continue
        yield Edit(element, HAS_NO_DATA, None, _NO_PLACE)
        if element.tag == n.ITEM_GROUP_DEF:
            yield Ask(
                element,
                "It has no records, which 2.0 cannot say, and a validator will look for its "
                "file. Remove it from the define, or explain it in the reviewer's guide.",
                answer=("present", ""),
                suggestion="No" if _can_go(define, element) else "",
            )
    for page_ref in define.all(n.PAGE_REF):
        if page_ref.get("Title") is not None:
            watches = watch_around(define, page_ref)
            edits.take(page_ref, "Title")
            yield from all_done(watches, lost("Define-XML 2.0 has no titles for pages."))
    for alias in define.all(n.ALIAS):
        if n.context_of(alias) == "SAS":
            watches = watch_around(define, alias)
            edits.remove(alias)
            yield from all_done(watches, _NO_PLACE)
