"""The annotated CRF, and the pages that origins cite in it."""

import re
from collections.abc import Iterator
from urllib.parse import unquote

from migrate.checks.base import NO_ANSWER, Hit, Hits, Scope
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.document.views import Variable, pages
from migrate.english import listed
from migrate.evidence.annotations import AnnotatedCrf, file_name
from migrate.evidence.page_finder import PageFinder
from migrate.standards.origins import is_from_crf

_PROPER_NAME = "acrf.pdf"
_PAGE = r"0*[1-9]\d{0,8}"
Span = tuple[int, int]
"""The first and the last of a run of pages."""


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
        in_origin = next(ref.iterancestors(n.ORIGIN), None) is not None
        answer = None if in_origin else NO_ANSWER
        has_range = ref.get("FirstPage") and ref.get("LastPage")
        if not ref.get("PageRefs", "").strip() and not has_range:
            cause = "A page reference has neither pages nor a whole range."
            yield Hit("DD0037", ref, cause, answer=answer)
        elif ref.get("Type") == "PhysicalRef" and (odd := list(_not_pages(ref))):
            yield Hit("DM0028", ref, f"It cites {listed(odd, 3)}.", answer=answer, in_full=odd)


def _not_pages(ref: Element) -> Iterator[str]:
    singles = ref.get("PageRefs", "").split()
    yield from (f"'{text}'" for text in singles if not re.fullmatch(_PAGE, text))
    first, last = (ref.get(name, "").strip() for name in ("FirstPage", "LastPage"))
    are_numbers = re.fullmatch(r"\d{1,9} \d{1,9}", f"{first} {last}")
    if are_numbers and not 0 < int(first) <= int(last):
        yield f"the range {first} to {last}"


def against_the_pdf(scope: Scope) -> Hits:
    crf, finder = scope.crf, scope.page_finder
    if crf is None or finder is None:
        return
    document = crf.document_in(scope.define)
    for item in scope.define.items:
        if refs := list(_references(scope.define, item, document)):
            yield from _against_the_pages(item, refs, crf, finder)


def _against_the_pages(
    item: Variable, refs: list[Element], crf: AnnotatedCrf, finder: PageFinder
) -> Hits:
    name, last = crf.path.name, len(crf.pages)
    named = [ref for ref in refs if ref.get("Type") == "NamedDestination"]
    spans = [span for ref in refs if ref not in named for span in _spans(ref)]
    beyond = [str(end) for _, end in spans if end > last]
    silent = [span for span in spans if span[1] <= last and not _is_named(finder, item, span)]
    unknown = [f"'{place}'" for ref in named for place in _unknown_destinations(ref, crf)]
    if not (beyond or silent or unknown):
        return
    found, suggestion = finder.find(item), None
    if found.pages and not found.doubt and not named:  # The author's sound pages stay.
        sound = (span for span in set(spans) - set(silent) if span[1] <= last)
        kept = {page for first, end in sound for page in range(first, end + 1)}
        suggestion = found._replace(pages=found.pages | kept).numbers
    if beyond:
        cause = f"It cites page {listed(beyond)}, and {name} has {last}."
        yield Hit("DM0026", item, cause, suggestion)
    if unknown:
        yield Hit("DM0026", item, f"{name} has no named destination {listed(unknown)}.")
    if silent:
        texts = [f"{first}-{end}" if end > first else str(first) for first, end in silent]
        cause = f"Page {listed(texts, 5)} of {name} does not name it."
        yield Hit("DM0027", item, cause, suggestion, in_full=texts)


def notes(scope: Scope) -> Iterator[str]:
    crf, finder = scope.crf, scope.page_finder
    if crf is None or finder is None:
        return
    if scope.define.annotated_crf() and crf.document_in(scope.define) is None:
        yield (
            f"The define has several annotated CRFs, and none is {crf.path.name}, so that was not "
            "used. Give --acrf a file that has the name of one of them."
        )
    elif finder.is_flattened:
        yield (
            f"{crf.path.name} is flattened, so it was read from the text of its pages. That is "
            "less sure than annotations that can still be edited."
        )


def _references(define: Define, item: Variable, document: str | None) -> Iterator[Element]:
    """An item's page references to the PDF that was given."""
    is_undeclared = document is None and not define.annotated_crf()
    for origin in item.origins:
        for ref in origin.iterchildren(n.DOCUMENT_REF):
            if is_from_crf(origin) if is_undeclared else ref.get("leafID") == document:
                yield from ref.iterchildren(n.PAGE_REF)


def _spans(ref: Element) -> Iterator[Span]:
    for text in re.split(r"[\s,;]+", " ".join(pages(ref))):
        match = re.fullmatch(rf"({_PAGE})(?:-({_PAGE}))?", text)
        if match and int(match[1]) <= int(match[2] or match[1]):
            yield int(match[1]), int(match[2] or match[1])


def _is_named(finder: PageFinder, item: Variable, span: Span) -> bool:
    return any(finder.names(item, page) for page in range(span[0], span[1] + 1))


def _unknown_destinations(ref: Element, crf: AnnotatedCrf) -> list[str]:
    """A blank parts two names, and within one is written #20."""
    written = ref.get("PageRefs", "").strip()
    names = [] if written in crf.destinations else written.split()
    return [
        name
        for name in names
        if crf.destinations.isdisjoint({name, unquote(name.replace("#", "%"))})
    ]


def _file_name(define: Define, leaf_id: str) -> str:
    leaf = define.find(n.LEAF, leaf_id)
    return "" if leaf is None else file_name(leaf)


def _are_defined(define: Define, leaf_ids: list[str]) -> bool:
    return all(define.find(n.LEAF, name) is not None for name in leaf_ids)


def _has_pages(element: Element) -> bool:
    return next(element.iter(n.PAGE_REF), None) is not None


CHECKS = (declaration, cited_pages, page_references, against_the_pdf)
