"""Copy a codelist with only some of its terms."""

from collections.abc import Collection

from migrate.document import edits
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.document.views import Codelist


def copy_with_only(define: Define, whole: Element, oid: str, values: Collection[str]) -> Codelist:
    """`oid` is one that `new_oid` has given."""
    subset = Codelist(define.clone_as(whole, oid), oid)
    edits.take(subset.element, "SASFormatName")  # That format has the other terms too.
    for term in subset.terms:
        if term.get("CodedValue") not in values:
            edits.remove(term)
    if set(values) == {"Y"}:
        subset.element.set("Name", f"{subset.name} (Y only)")
    return subset
