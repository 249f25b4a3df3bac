"""Settle definitions and terms that a 1.0 file repeats, which its schema allowed.

An exact copy is removed. A different definition under the same OID gets a new OID and is asked
about, since references lead only to the first.
"""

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
        seen: dict[str, Element] = {}
        for term in codelist.terms:
            first = seen.setdefault(value := term.get("CodedValue", ""), term)
            if first is not term and _says(first, "Rank") == _says(term, "Rank"):
                yield exact(codelist, f"term {value}", f"{value} again", None, _COPY)
                edits.remove(term)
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


def _says(element: Element, ignored: str = "") -> list[object]:
    return [
        (e.tag, {k: v for k, v in e.items() if local(k) != ignored}, content(e).strip())
        for e in element.iter("{*}*")
    ]
