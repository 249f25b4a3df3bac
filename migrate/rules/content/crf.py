"""The annotated CRF: its declaration, and the pages that its annotations show."""

from urllib.parse import unquote

from migrate.catalogue.origins import crf_references, origin_with_pages
from migrate.catalogue.properties import ANNOTATED_CRF, FOUND_PAGES, HREF
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.views import Variable, pages
from migrate.english import listed
from migrate.evidence.annotations import file_name
from migrate.evidence.page_finder import PageFinder
from migrate.facts import Aside, Facts, Shared
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import Grounds, assumed, decided, exact
from migrate.rules.study import Study
from migrate.rules.watch import Watch, added
from migrate.standards.origins import is_from_crf


class CrfIsBesideTheDefine(Facts):
    title = "The aCRF is taken to lie beside the define"
    says = "It was given with --acrf, and is taken to lie beside the define."


class PdfIsNotTheCrf(Facts):
    title = "The PDF that you gave is not the aCRF of the define"
    says = (
        "The define lists {file} as a document, but not as its aCRF. So no page was taken from it."
    )
    advice = (
        "Check that you gave the right PDF. If so, declare it as the aCRF in the source define."
    )
    file: str


class PagesFromAnnotations(Facts):
    title = "Pages were taken from the aCRF"
    says = "{file} annotates it there."
    file: Aside[str]


class PagesAreUnsure(Facts):
    title = "Pages from the aCRF may be wrong"
    says = "{Thing} was given {pages} of {file}. {doubt}"
    advice = "Look at those pages, and confirm or correct them."
    file: Aside[str]
    doubt: Shared[Aside[Facts]]
    numbers: Aside[tuple[int, ...]]

    @property
    def pages(self) -> str:
        noun = "pages" if len(self.numbers) > 1 else "page"
        return f"{noun} {listed(map(str, self.numbers), 12)}"


@rule("annotated-crf")
def annotated_crf(define: Define, study: Study) -> Steps:
    """Declare the annotated CRF of a decision or, if the file has none, that of --acrf."""
    declared = [define.find(n.LEAF, name) for name in define.annotated_crf()]
    leaf = next((found for found in declared if found is not None), None)
    if row := study.decisions.row_for(define.root, "annotated_crf"):
        if leaf is None:
            yield from _declare(define, row.value, _leaf_of(define, row.value), decided(row))
        else:
            yield Edit(leaf, HREF, row.value, decided(row))
    elif study.crf and leaf is None:
        name = study.crf.href
        if (leaf := _leaf_of(define, name)) is not None:
            yield from _declare(define, name, leaf, exact("It is the file given with --acrf."))
        else:
            grounds = assumed(CrfIsBesideTheDefine(), ("annotated_crf", name))
            yield from _declare(define, name, _cited_by_origins(define), grounds)


def _leaf_of(define: Define, href: str) -> Element | None:
    for leaf in define.metadata.iterchildren(n.LEAF):
        if unquote(href).lower() in (unquote(leaf.get(n.HREF, "")).lower(), file_name(leaf)):
            return leaf
    return None


def _cited_by_origins(define: Define) -> Element | None:
    """A file may cite pages of its CRF without declaring it as that."""
    origins = filter(is_from_crf, define.all(n.ORIGIN))
    cited = {ref.get("leafID") for origin in origins for ref in origin.iter(n.DOCUMENT_REF)}
    return define.find(n.LEAF, cited.pop()) if len(cited) == 1 else None


def _declare(define: Define, href: str, leaf: Element | None, grounds: Grounds) -> Steps:
    if leaf is None and (leaf := _cited_by_origins(define)) is not None:
        yield Edit(leaf, HREF, href, grounds)
    if leaf is None:
        leaf = define.add(n.LEAF, {"ID": define.new_oid("LF.acrf"), n.HREF: href})
        edits.add(leaf, n.TITLE, text="Annotated Case Report Form")
        yield added(define, leaf, grounds)
    watch = Watch(define, define.metadata, ANNOTATED_CRF)
    holder = edits.ensure(define.metadata, n.ANNOTATED_CRF)
    edits.ensure(holder, n.DOCUMENT_REF).set("leafID", identifier(leaf))
    yield watch.done(grounds)


@rule("crf-pages")
def crf_pages(define: Define, study: Study) -> Steps:
    """Give a collected item that has no pages those on which --acrf annotates it.

    Every link of the author's stays. Pages that rest on a fall-back, such as a plain LBORRES for
    one test, are a doubt.
    """
    document = study.crf.document_in(define) if study.crf else None
    if study.crf is None or document is None:
        return
    if document not in define.annotated_crf():
        yield from ask(f"document:{document}", PdfIsNotTheCrf(study.crf.path.name))
        return
    finder, changes = PageFinder(study.crf, define), []
    for item in define.items:
        if not _lacks_pages(define, item) or study.decisions.row_for(item, "pages"):
            continue
        if not (found := finder.find(item)).pages:
            continue
        answer = ("pages", found.numbers)
        file = study.crf.path.name
        why: Facts = PagesFromAnnotations(file)
        if found.doubt:
            why = PagesAreUnsure(file, found.doubt, tuple(sorted(found.pages)))
        changes.append(Edit(item, FOUND_PAGES, found.numbers, assumed(why, answer)))
        if found.doubt:
            yield from ask(item, why, need="doubt", answer=answer)
    yield changes


def _lacks_pages(define: Define, item: Variable) -> bool:
    origin = origin_with_pages(item)
    is_collected = origin is not None and is_from_crf(origin)
    return is_collected and not any(map(pages, crf_references(define, item)))
