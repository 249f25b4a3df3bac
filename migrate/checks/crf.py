"""The annotated CRF, and the pages that origins cite in it."""

import re
from collections.abc import Iterator

from migrate.checks.base import NO_ANSWER, Hit, Hits, Scope
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.document.views import pages
from migrate.english import listed
from migrate.evidence.page_finder import PageFinder
from migrate.standards.origins import is_from_crf

_PROPER_NAME = "acrf.pdf"


def declaration(scope: Scope) -> Hits:
    define, crfs = scope.define, scope.define.annotated_crf()
    if not crfs and any(map(is_from_crf, define.all(n.ORIGIN))):
        cause = "Variables were collected on the CRF, and none is declared."
        yield Hit("DD0103", define.metadata, cause, _PROPER_NAME)
    for leaf in (define.find(n.LEAF, name) for name in crfs[:1]):
        if leaf is not None and (href := leaf.get(n.HREF, "").strip()):
            folder, slash, name = href.partition("#")[0].rpartition("/")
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
    name = origin.get("Type", "").strip()
    cites_crf = any(leaf in crfs or "crf" in _file_name(define, leaf) for leaf in cited)
    if cites_crf and name.capitalize() not in ("", "Collected"):
        yield Hit("DD0111", origin, f"Its origin is {name}, yet it cites the CRF.")


def page_references(scope: Scope) -> Hits:
    for ref in scope.define.all(n.PAGE_REF):
        has_range = ref.get("FirstPage") and ref.get("LastPage")
        if not ref.get("PageRefs", "").strip() and not has_range:
            in_origin = next(ref.iterancestors(n.ORIGIN), None) is not None
            cause = "A page reference has neither pages nor a whole range."
            yield Hit("DD0037", ref, cause, answer=None if in_origin else NO_ANSWER)


def against_the_pdf(scope: Scope) -> Hits:
    if scope.crf is None:
        return
    finder, name, last = (
        PageFinder(scope.crf, scope.define),
        scope.crf.path.name,
        len(scope.crf.pages),
    )
    for item in scope.define.items:
        spans = [span for origin in item.origins for span in _spans(scope.define, origin)]
        beyond = [str(end) for _, end in spans if end > last]
        silent = [
            f"{first}-{end}" if end > first else str(first)
            for first, end in spans
            if end <= last and not any(finder.names(item, page) for page in range(first, end + 1))
        ]
        found = " ".join(map(str, finder.pages_of(item))) if beyond or silent else None
        if beyond:
            yield Hit(
                "DM0026", item, f"It cites page {listed(beyond)}, and {name} has {last}.", found
            )
        if silent:
            cause = f"Page {listed(silent, 5)} of {name} does not name it."
            yield Hit("DM0027", item, cause, found, in_full=silent)


def _spans(define: Define, origin: Element) -> Iterator[tuple[int, int]]:
    """The first and last of each run of physical pages that an origin cites in the CRF."""
    crfs = define.annotated_crf()
    for document in origin.iterchildren(n.DOCUMENT_REF):
        is_crf = document.get("leafID") in crfs if crfs else is_from_crf(origin)
        for ref in document.iterchildren(n.PAGE_REF):
            if not is_crf or ref.get("Type") == "NamedDestination":
                continue
            for text in pages(ref):
                if match := re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?,?", text):
                    yield int(match[1]), int(match[2] or match[1])


def _file_name(define: Define, leaf_id: str) -> str:
    leaf = define.find(n.LEAF, leaf_id)
    return "" if leaf is None else leaf.get(n.HREF, "").lower()


def _are_defined(define: Define, leaf_ids: list[str]) -> bool:
    return all(define.find(n.LEAF, name) is not None for name in leaf_ids)


def _has_pages(element: Element) -> bool:
    return next(element.iter(n.PAGE_REF), None) is not None


CHECKS = (declaration, cited_pages, page_references, against_the_pdf)
