"""Build the compound elements that more than one rule needs: standards, pages and where clauses."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier

_STANDARD_KEYS = ("Name", "PublishingSet", "Version")


class Comparison(NamedTuple):
    """A RangeCheck to be written: an ItemDef, a comparator and the values to compare it with."""

    item: Element
    comparator: str
    values: tuple[str, ...]


def find_standard(define: Define, attributes: Mapping[str, str]) -> Element | None:
    for standard in define.standards():
        if all(standard.get(key) == attributes.get(key) for key in _STANDARD_KEYS):
            return standard
    return None


def declare_standard(
    define: Define, attributes: Mapping[str, str], oid: str | None = None
) -> Element:
    holder = edits.ensure(define.metadata, n.STANDARDS)
    name = attributes["Name"]
    if attributes["Type"] == "CT":
        name = f"CT.{attributes.get('PublishingSet', '')}"
    # With no version in it, the OID stays true when --ig or --ct-version changes that.
    new_oid = define.new_oid(oid, verbatim=True) if oid else define.new_oid(f"STD.{name}")
    status = attributes.get("Status", "Final")
    return define.add(n.STANDARD, {"OID": new_oid, **attributes, "Status": status}, holder)


def add_pages(origin: Element, leaf_id: str, pages: list[str]) -> None:
    """Refer an origin to pages such as 6 and 9-12."""
    ref = edits.add(origin, n.DOCUMENT_REF, {"leafID": leaf_id})
    if single := [page for page in pages if "-" not in page]:
        edits.add(ref, n.PAGE_REF, {"PageRefs": " ".join(single), "Type": "PhysicalRef"})
    for first, last in (page.split("-") for page in pages if "-" in page):
        edits.add(ref, n.PAGE_REF, {"FirstPage": first, "LastPage": last, "Type": "PhysicalRef"})


def add_where_clause(define: Define, name: str, comparisons: Iterable[Comparison]) -> Element:
    clause = define.add(n.WHERE_CLAUSE_DEF, {"OID": define.new_oid(f"WC.{name}")})
    for item, comparator, values in comparisons:
        attributes = {
            "Comparator": comparator,
            "SoftHard": "Soft",
            n.CHECKED_ITEM: identifier(item),
        }
        check = edits.add(clause, n.RANGE_CHECK, attributes)
        for value in values:
            edits.add(check, n.CHECK_VALUE, text=value)
    return clause
