"""Settle definitions, terms and variables that a 1.0 file repeats, which its schema allowed.

An exact copy is removed. A different definition under the same OID gets a new OID and is asked
about, since references lead only to the first.
"""

from collections.abc import Iterable

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier, local, tag_of
from migrate.document.texts import content
from migrate.rules.base import Ask, Reports, assumed, exact, rule
from migrate.rules.context import Context

_KINDS = (n.CODELIST, n.ITEM_DEF, n.ITEM_GROUP_DEF, n.VALUE_LIST_DEF, n.COMPUTATION_METHOD)
_COPY = "It was an exact copy of an earlier one, and 2.0 allows no repeats."


@rule("repeated-definitions")
def repeated_definitions(define: Define, context: Context) -> Reports:
    for codelist in define.codelists:
        for term in codelist.terms:
            for text in _copies(term.iterfind(f"{n.ODM}Decode/{n.TRANSLATED_TEXT}"), n.LANG):
                field = f"term {term.get('CodedValue')}"
                yield exact(codelist, field, f"{content(text)} again", None, _COPY)
                edits.remove(text)
        for term in _copies(codelist.terms, "CodedValue", ignored="Rank"):
            value = term.get("CodedValue", "")
            yield exact(codelist, f"term {value}", f"{value} again", None, _COPY)
            edits.remove(term)
    for dataset in define.datasets:
        for ref in _copies(dataset.element.iterchildren(n.ITEM_REF), "ItemOID", "OrderNumber"):
            yield exact(dataset, "variables", f"{ref.get('ItemOID')} again", None, _COPY)
            edits.remove(ref)
    for element in list(define.metadata.iterchildren(*_KINDS)):
        tag, oid = tag_of(element), identifier(element)
        original = define.find(tag, oid)
        if original is element or original is None:
            continue
        if _says(original) == _says(element) and tag != n.ITEM_GROUP_DEF:
            yield exact(original, "definition", f"{oid} again", None, _COPY)
            define.remove(element)
            continue
        element.set("OID", new := define.new_oid(oid))
        yield assumed(element, "OID", oid, new, "An earlier definition has the same OID.")
        if tag != n.ITEM_GROUP_DEF:
            yield Ask(
                original,
                f"'{oid}' is defined twice, differently. References lead to the first, and the "
                f"second is now {new}. Correct the source if some should lead to that.",
            )
    define.reindex()


def _copies(elements: Iterable[Element], key: str, ignored: str = "") -> list[Element]:
    """The elements that say just what the first one with the same key does."""
    first: dict[str | None, Element] = {}
    pairs = ((first.setdefault(element.get(key), element), element) for element in elements)
    return [e for old, e in pairs if old is not e and _says(old, ignored) == _says(e, ignored)]


def _says(element: Element, ignored: str = "") -> list[object]:
    return [
        (e.tag, {k: v for k, v in e.items() if local(k) != ignored}, content(e).strip())
        for e in element.iter("{*}*")
    ]
