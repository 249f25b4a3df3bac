"""The annotated CRF, and the pages that origins cite in it, as far as the define alone can show."""

import re
from collections.abc import Iterator

from migrate.checks.base import NO_FIELD, Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.checks.ways_out import WayOut
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.evidence.annotations import file_name
from migrate.facts import Aside, Facts, Which
from migrate.standards.origins import is_from_crf

# fmt: off
DD0103 = Check("DD0103", "Error", "No aCRF is declared", field="annotated_crf")
DD0102 = Check("DD0102", "Error", "The aCRF is not named acrf.pdf", field="href")
DD0035 = Check("DD0035", "Error", "CRF origin has no pages", field="pages", cdisc=(44, 159))
DD0075 = Check("DD0075", "Error", "CRF pages are in another document", field="pages", cdisc=(159,))
DD0111 = Check("DD0111", "Warning", "An origin other than CRF has CRF pages",
               field="pages", until="2.0")
DD0037 = Check("DD0037", "Error", "Page reference is incomplete", field="pages", cdisc=(48, 50))
DM0028 = Check("DM0028", "Error", "Page reference is not a page number", field="pages")
# fmt: on

_PROPER_NAME = "acrf.pdf"
PAGE = r"0*[1-9]\d{0,8}"


@kind_of(DD0103)
class NoAnnotatedCrf(Facts):
    says = "The define has variables that were collected on the CRF, and declares no annotated CRF."
    advice = "Give the name of the aCRF's file."


@kind_of(DD0102)
class CrfMisnamed(Facts):
    says = "The define links to the annotated CRF as {link:quoted}."
    advice = "Rename the file to acrf.pdf, and correct the link."
    link: str


def declaration(scope: Scope) -> Findings:
    define, crfs = scope.define, scope.define.annotated_crf()
    if not crfs and any(map(is_from_crf, define.all(n.ORIGIN))):
        yield scope.breach(DD0103, define.metadata, NoAnnotatedCrf(), _PROPER_NAME)
    for leaf in (define.find(n.LEAF, name) for name in crfs[:1]):
        if leaf is not None and (href := leaf.get(n.HREF, "").strip()):
            folder, slash, name = href.partition("#")[0].rpartition("/")
            if name != _PROPER_NAME:
                yield scope.breach(DD0102, leaf, CrfMisnamed(href), folder + slash + _PROPER_NAME)


@kind_of(DD0035)
class NoPages(Facts):
    says = "{Thing} was collected on the CRF, and gives no page."
    advice = "Give its pages in the aCRF."
    tips = {
        "--fix": "A migration with --fix looks for them, if it has the aCRF.",
        "--acrf": "Give the aCRF with --acrf.",
    }


class NoPagesAndNoCrf(NoPages):
    advice = (
        "Give its pages in the aCRF. The define names no aCRF, so also give that file's name, in "
        "an annotated_crf row for the study."
    )


@kind_of(DD0075)
class PagesInAnotherDocument(Facts):
    says = (
        "{Thing} was collected on the CRF, and its pages are in the document {document:quoted}, "
        "which is not the aCRF."
    )
    advice = "Give its pages in the document that the define declares as the annotated CRF."
    document: Aside[str]


@kind_of(DD0111)
class PagesOnAnotherOrigin(Facts):
    says = "{Thing} has the origin {origin}, yet cites the CRF."
    advice = "Correct the origin, or remove the pages."
    origin: Which[str]


def cited_pages(scope: Scope) -> Findings:
    define, crfs = scope.define, scope.define.annotated_crf()
    for item, uses in define.uses.items():
        values = [value.item for use in uses for value in use.values]
        for origin in item.iterchildren(n.ORIGIN):
            cited = [ref.get("leafID", "") for ref in origin.iterchildren(n.DOCUMENT_REF)]
            if not is_from_crf(origin):
                yield from _pages_elsewhere(scope, origin, cited, crfs)
            elif not any(map(_has_pages, (origin, *values))):
                yield scope.breach(DD0035, origin, NoPages() if crfs else NoPagesAndNoCrf())
            elif crfs and cited and set(cited).isdisjoint(crfs) and _are_defined(define, cited):
                yield scope.breach(DD0075, origin, PagesInAnotherDocument(cited[0]))


def _pages_elsewhere(scope: Scope, origin: Element, cited: list[str], crfs: list[str]) -> Findings:
    name = origin.get("Type", "").strip()
    cites_crf = any(leaf in crfs or "crf" in _file_name(scope.define, leaf) for leaf in cited)
    if cites_crf and name.capitalize() not in ("", "Collected"):
        yield scope.breach(DD0111, origin, PagesOnAnotherOrigin(name))


@kind_of(DD0037)
class PagesIncomplete(Facts):
    says = "{Thing} has a page reference with neither pages nor a whole range."
    advice = (
        "Give the pages (PageRefs), or both ends of a range (FirstPage and LastPage). {way_out}"
    )
    way_out: WayOut = None


class PageRange(Facts):
    says = "the range {first} to {last}"
    first: str
    last: str


@kind_of(DM0028)
class NotPageNumbers(Facts):
    says = "{Thing} cites {pages:quoted}, where page numbers are needed."
    advice = (
        "Give numbers from 1 with blanks between them, or a range from its first page to its last. "
        "{way_out}"
    )
    pages: tuple[str | PageRange, ...]
    way_out: WayOut = None


def page_references(scope: Scope) -> Findings:
    for ref in scope.define.all(n.PAGE_REF):
        in_origin = next(ref.iterancestors(n.ORIGIN), None) is not None
        field = None if in_origin else NO_FIELD
        has_range = ref.get("FirstPage") and ref.get("LastPage")
        if not ref.get("PageRefs", "").strip() and not has_range:
            yield scope.breach(DD0037, ref, PagesIncomplete(), field=field)
        elif ref.get("Type") == "PhysicalRef" and (odd := tuple(dict.fromkeys(_not_pages(ref)))):
            yield scope.breach(DM0028, ref, NotPageNumbers(odd), field=field)


def _not_pages(ref: Element) -> Iterator[str | PageRange]:
    singles = ref.get("PageRefs", "").split()
    yield from (text for text in singles if not re.fullmatch(PAGE, text))
    first, last = (ref.get(name, "").strip() for name in ("FirstPage", "LastPage"))
    are_numbers = re.fullmatch(r"\d{1,9} \d{1,9}", f"{first} {last}")
    if are_numbers and not 0 < int(first) <= int(last):
        yield PageRange(first, last)


def _file_name(define: Define, leaf_id: str) -> str:
    leaf = define.find(n.LEAF, leaf_id)
    return "" if leaf is None else file_name(leaf)


def _are_defined(define: Define, leaf_ids: list[str]) -> bool:
    return all(define.find(n.LEAF, name) is not None for name in leaf_ids)


def _has_pages(element: Element) -> bool:
    return next(element.iter(n.PAGE_REF), None) is not None


CHECKS = (declaration, cited_pages, page_references)
