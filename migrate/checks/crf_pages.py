"""The pages that origins cite, against the PDF of the annotated CRF."""

import re
from collections.abc import Iterator
from urllib.parse import unquote

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.checks.crf import PAGE
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.document.views import Variable, pages
from migrate.evidence.annotations import AnnotatedCrf
from migrate.evidence.page_finder import PageFinder
from migrate.facts import Aside, Facts
from migrate.standards.origins import is_from_crf

# fmt: off
DM0026 = Check("DM0026", "Error", "The aCRF lacks a cited page or destination", field="pages")
DM0027 = Check("DM0027", "Warning", "A cited page of the aCRF does not name the variable",
               field="pages")
# fmt: on

Span = tuple[int, int]
"""The first and the last of a run of pages."""


@kind_of(DM0026)
class PageBeyondTheEnd(Facts):
    says = "{Thing} cites page {pages}, and {file} has only {page_count:counted page}."
    advice = "Check that this is the aCRF of the study, and then correct the reference."
    pages: tuple[int, ...]
    file: Aside[str]
    page_count: Aside[int]


class UnknownDestination(Facts):
    says = "{Thing} cites the named destination {destinations:quoted}, which {file} does not have."
    advice = PageBeyondTheEnd.advice
    aspect = "destination"
    destinations: tuple[str, ...]
    file: Aside[str]


@kind_of(DM0027)
class PageDoesNotNameIt(Facts):
    says = "{Thing} cites page {pages} of {file}, and no annotation there names it."
    advice = "Correct the pages, or annotate the variable on them."
    pages: tuple[str, ...]
    file: Aside[str]


def against_the_pdf(scope: Scope) -> Findings:
    crf, finder = scope.crf, scope.page_finder
    if crf is None or finder is None:
        return
    document = crf.document_in(scope.define)
    for item in scope.define.items:
        if refs := list(_references(scope.define, item, document)):
            yield from _against_the_pages(scope, item, refs, crf, finder)


def _against_the_pages(
    scope: Scope, item: Variable, refs: list[Element], crf: AnnotatedCrf, finder: PageFinder
) -> Findings:
    name, last = crf.path.name, len(crf.pages)
    named = [ref for ref in refs if ref.get("Type") == "NamedDestination"]
    spans = dict.fromkeys(span for ref in refs if ref not in named for span in _spans(ref))
    beyond = tuple(dict.fromkeys(end for _, end in spans if end > last))
    silent = [span for span in spans if span[1] <= last and not _is_named(finder, item, span)]
    unknown = dict.fromkeys(place for ref in named for place in _unknown_destinations(ref, crf))
    if not (beyond or silent or unknown):
        return
    found, suggest = finder.find(item), None
    if found.pages and not found.doubt and not named:  # The author's sound pages stay.
        sound = (span for span in set(spans) - set(silent) if span[1] <= last)
        kept = {page for first, end in sound for page in range(first, end + 1)}
        suggest = found._replace(pages=found.pages | kept).numbers
    if beyond:
        yield scope.breach(DM0026, item, PageBeyondTheEnd(beyond, name, last), suggest)
    if unknown:
        yield scope.breach(DM0026, item, UnknownDestination(tuple(unknown), name))
    if silent:
        texts = tuple(f"{first}-{end}" if end > first else str(first) for first, end in silent)
        yield scope.breach(DM0027, item, PageDoesNotNameIt(texts, name), suggest)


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
        match = re.fullmatch(rf"({PAGE})(?:-({PAGE}))?", text)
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


CHECKS = (against_the_pdf,)
