"""For a fault in the XML that no value settles, the rule that a `repair` decision can run."""

from migrate.checks.check import Check
from migrate.document import edits
from migrate.document import names as n
from migrate.document.blanks import is_bare_nci_code, is_blank_alias, is_blank_page_ref
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.second_copies import second_copies

LOSES_SOMETHING = "second-copies"
"""So this repair is named, but never suggested."""
_REPEATS = ("DD0012", "DD0013", "DD0014", "DD0083", "OD0030", "OD0031", "OD0032")


def repair_for(define: Define, check: Check, element: Element) -> str:
    if check.id in ("DD0009", "DD0062") and _is_a_second_copy(define, element):
        return LOSES_SOMETHING
    return check.repair or _by_element(define, check.id, element) or ""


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
    if rule == "DD0003" and element is define.root and not element.get("FileType", "").strip():
        return "file-header"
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
