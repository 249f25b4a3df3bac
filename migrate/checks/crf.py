"""The annotated CRF, and the pages that origins cite in it."""

from migrate.checks.base import NO_ANSWER, Hit, Hits, Scope
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.standards.origins import is_from_crf

_PROPER_NAME = "acrf.pdf"


def declaration(scope: Scope) -> Hits:
    define, crfs = scope.define, scope.define.annotated_crf()
    if not crfs and any(map(is_from_crf, define.all(n.ORIGIN))):
        cause = "Variables were collected on the CRF, and none is declared."
        yield Hit("DD0103", define.metadata, cause, _PROPER_NAME)
    for leaf in (define.find(n.LEAF, name) for name in crfs[:1]):
        if leaf is not None and (href := leaf.get(n.HREF, "").strip()):
            folder, slash, name = href.rpartition("/")
            if name != _PROPER_NAME:
                proper = folder + slash + _PROPER_NAME
                yield Hit("DD0102", leaf, f"The annotated CRF is '{href}'.", proper)


def cited_pages(scope: Scope) -> Hits:
    define, crfs = scope.define, scope.define.annotated_crf()
    for item, uses in define.uses.items():
        values = [value.item for use in uses for value in use.values]
        for origin in item.iterchildren(n.ORIGIN):
            cited = [ref.get("leafID", "") for ref in origin.iterchildren(n.DOCUMENT_REF)]
            if not is_from_crf(origin):
                yield from _pages_elsewhere(define, origin, cited, crfs)
            elif not any(map(_has_pages, (origin, *values))):
                yield Hit("DD0035", origin, "It was collected on the CRF, and gives no page.")
            elif crfs and cited and set(cited).isdisjoint(crfs) and _are_defined(define, cited):
                cause = f"Its pages are in '{cited[0]}', which is not the annotated CRF."
                yield Hit("DD0075", origin, cause)


def _pages_elsewhere(define: Define, origin: Element, cited: list[str], crfs: list[str]) -> Hits:
    """CDISC's 2.1 examples let an assigned or copied value show where the CRF annotates it."""
    name = origin.get("Type", "").strip()
    may_cite = define.version == "2.1" and name in ("Assigned", "Predecessor", "Collected")
    cites_crf = any(leaf in crfs or "crf" in _file_name(define, leaf) for leaf in cited)
    if name and cites_crf and not may_cite:
        yield Hit("DD0111", origin, f"Its origin is {name}, yet it cites the CRF.")


def page_references(scope: Scope) -> Hits:
    for ref in scope.define.all(n.PAGE_REF):
        has_range = ref.get("FirstPage") and ref.get("LastPage")
        if not ref.get("PageRefs", "").strip() and not has_range:
            in_origin = next(ref.iterancestors(n.ORIGIN), None) is not None
            cause = "A page reference has neither pages nor a whole range."
            yield Hit("DD0037", ref, cause, answer=None if in_origin else NO_ANSWER)


def _file_name(define: Define, leaf_id: str) -> str:
    leaf = define.find(n.LEAF, leaf_id)
    return "" if leaf is None else leaf.get(n.HREF, "").lower()


def _are_defined(define: Define, leaf_ids: list[str]) -> bool:
    return all(define.find(n.LEAF, name) is not None for name in leaf_ids)


def _has_pages(element: Element) -> bool:
    return next(element.iter(n.PAGE_REF), None) is not None


CHECKS = (declaration, cited_pages, page_references)
