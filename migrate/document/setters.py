"""Write the facts that more than one rule writes: classes, standards, origins and terms."""

from collections.abc import Mapping

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.texts import child
from migrate.document.views import Dataset, origin_in_words


def set_class(dataset: Dataset, name: str | None, *, as_element: bool) -> None:
    edits.put(dataset.element, n.CLASS, None if as_element else name)
    if as_element and name:
        edits.ensure(dataset.element, n.CLASS).set("Name", name)
    elif (element := child(dataset.element, n.CLASS)) is not None:
        edits.remove(element)


def find_standard(define: Define, attributes: Mapping[str, str]) -> Element | None:
    for standard in define.standards():
        if all(
            standard.get(key) == attributes.get(key) for key in ("Name", "PublishingSet", "Version")
        ):
            return standard
    return None


def declare_standard(
    define: Define, attributes: Mapping[str, str], oid: str | None = None
) -> Element:
    holder = edits.ensure(define.metadata, n.STANDARDS)
    name = (
        f"CT.{attributes.get('PublishingSet', '')}"
        if attributes["Type"] == "CT"
        else attributes["Name"]
    )
    # With no version in it, the OID stays true when --ig or --ct-version changes that.
    oid = define.new_oid(oid or f"STD.{name}", verbatim=True)
    return define.add(
        n.STANDARD, {"OID": oid, **attributes, "Status": attributes.get("Status", "Final")}, holder
    )


def origins_in_words(item: Element) -> str | None:
    return "; ".join(map(origin_in_words, item.iterchildren(n.ORIGIN))) or None


def add_pages(origin: Element, leaf_id: str, pages: list[str]) -> None:
    """Refer an origin to pages such as 6 and 9-12."""
    ref = edits.add(origin, n.DOCUMENT_REF, {"leafID": leaf_id})
    if single := [page for page in pages if "-" not in page]:
        edits.add(ref, n.PAGE_REF, {"PageRefs": " ".join(single), "Type": "PhysicalRef"})
    for first, last in (page.split("-") for page in pages if "-" in page):
        edits.add(ref, n.PAGE_REF, {"FirstPage": first, "LastPage": last, "Type": "PhysicalRef"})


def add_where_clause(
    define: Define, name: str, checks: list[tuple[Element, str, tuple[str, ...]]]
) -> str:
    """Define a where clause of (ItemDef, comparator, values) checks, and return its OID."""
    clause = define.add(n.WHERE_CLAUSE_DEF, {"OID": define.new_oid(f"WC.{name}")})
    for item, comparator, values in checks:
        attributes = {
            "Comparator": comparator,
            "SoftHard": "Soft",
            n.CHECKED_ITEM: identifier(item),
        }
        check = edits.add(clause, n.RANGE_CHECK, attributes)
        for value in values:
            edits.add(check, n.CHECK_VALUE, text=value)
    return identifier(clause)
