"""Remove what 2.0 has no place for, quoting each value.

That is def:Context, links to standards, IsNonStandard, HasNoData, the titles of page references and
aliases for long SAS names. An empty dataset stays, with a question.
"""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import STUDY
from migrate.rules.base import Ask, Reports, lost, rule
from migrate.rules.context import Context
from migrate.rules.facts.links import Link

_REASON = "Define-XML 2.0 has no place for it."


@rule("remove-flags")
def remove_flags(define: Define, context: Context) -> Reports:
    if value := edits.take(define.root, n.CONTEXT):
        yield lost(STUDY, "context", value, _REASON)
    for element in define.metadata.iter(n.ITEM_GROUP_DEF, n.ITEM_REF, n.CODELIST):
        if words := Link.of(element).in_words(define):
            yield lost(element, "standard", words, _REASON)
        edits.take(element, n.STANDARD_OID)
        edits.take(element, n.IS_NON_STANDARD)
        if (value := edits.take(element, n.HAS_NO_DATA)) is not None:
            yield lost(element, "HasNoData", f'HasNoData="{value}"', _REASON)
            if element.tag == n.ITEM_GROUP_DEF:
                yield Ask(
                    element,
                    "It has no records, which 2.0 cannot say, and a validator will look for its "
                    "file. Remove it from the define, or explain it in the reviewer's guide.",
                )
    for page_ref in define.all(n.PAGE_REF):
        if title := edits.take(page_ref, "Title"):
            yield lost(page_ref, "page title", title, _REASON)
    for alias in define.all(n.ALIAS):
        if alias.get("Context") == "SAS":
            yield lost(alias, "SAS name", alias.get("Name", ""), _REASON)
            edits.remove(alias)
