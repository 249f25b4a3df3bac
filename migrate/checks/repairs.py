"""For a fault in the XML that no value settles, the rule that a `repair` decision can run."""

from migrate.checks.base import Hit
from migrate.checks.table import checks
from migrate.document import edits
from migrate.document import names as n
from migrate.document.blanks import is_bare_nci_code, is_blank_alias, is_blank_page_ref
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.second_copies import second_copies
from migrate.document.views import elements_of

_BY_CHECK = {
    **dict.fromkeys(("DD0019", "DM0008"), "file-header"),
    **dict.fromkeys(("DD0076", "DD0077", "DM0014"), "partial-numbers"),
    **dict.fromkeys(("DD0088", "DD0091"), "repeated-definitions"),
    "OD0042": "order-numbers",
}
_REPEATS = ("DD0012", "DD0013", "DD0014", "DD0083", "OD0030", "OD0031", "OD0032")


def with_repair(define: Define, hit: Hit) -> Hit:
    has_answer = hit.answer or (hit.answer is None and checks()[hit.rule].answer)
    if has_answer or isinstance(hit.subject, str):
        return hit
    element = elements_of(hit.subject)[0]
    if hit.rule in ("DD0009", "DD0062") and _is_a_second_copy(define, element):
        return hit.repaired_by("second-copies")._replace(suggestion=None)  # It loses something.
    repair = _BY_CHECK.get(hit.rule) or _by_element(define, hit.rule, element)
    return hit.repaired_by(repair) if repair else hit


def _is_a_second_copy(define: Define, element: Element) -> bool:
    is_in_reach = define.metadata in element.iterancestors()
    return is_in_reach and element in second_copies(n.parent_of(element))


def _by_element(define: Define, rule: str, element: Element) -> str | None:
    tag, parent = n.tag_of(element), n.parent_of(element)
    is_definition = parent is define.metadata and bool(identifier(element))
    is_second = is_definition and define.find(tag, identifier(element)) is not element
    if (rule in _REPEATS and is_definition) or (rule == "DD0001" and is_second):
        return "repeated-definitions"
    if rule == "DD0001" and is_definition and _collides(define, element):
        return "colliding-oids"
    if rule == "DD0001" and _has_illegal_id(define, element):
        return "document-ids"
    if rule == "DD0008" and not edits.is_in_order(parent):
        return "element-order"
    if rule == "DD0064" and n.is_misspelled_alias(element):
        return "alias-context"
    if tag == n.ALIAS and (is_blank_alias(element) or is_bare_nci_code(element)):
        return "blank-alias" if rule == "DD0003" else None
    return "blank-pages" if tag == n.PAGE_REF and is_blank_page_ref(element) else None


def _collides(define: Define, element: Element) -> bool:
    others = (*n.LOCATED_BY_OID, n.ITEM_GROUP_DEF)
    found = (define.find(tag, identifier(element)) for tag in others if tag != element.tag)
    return any(other is not None for other in found)


def _has_illegal_id(define: Define, element: Element) -> bool:
    name = element.get("leafID") or element.get(n.ARCHIVE_LOCATION) or element.get("ID")
    return bool(name) and not n.is_legal_id(name or "") and define.find(n.LEAF, name) is not None
