"""The annotated CRF: its declaration, and the pages that its annotations show."""

from pathlib import PurePosixPath

from migrate.catalogue.origins import origin_with_pages
from migrate.catalogue.properties import ANNOTATED_CRF, HREF, PAGES
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.views import Variable, pages
from migrate.evidence.page_finder import PageFinder
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import Grounds, assumed, decided, exact
from migrate.rules.study import Study
from migrate.rules.watch import Watch, added
from migrate.standards.origins import is_from_crf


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
        name = study.crf.path.name
        if (leaf := _leaf_of(define, name)) is not None:
            yield from _declare(define, name, leaf, exact("It is the file given with --acrf."))
        else:
            reason = "It was given with --acrf, and is taken to lie beside the define."
            grounds = assumed(reason, ("annotated_crf", name))
            yield from _declare(define, name, _cited_by_origins(define), grounds)


def _leaf_of(define: Define, href: str) -> Element | None:
    for leaf in define.metadata.iterchildren(n.LEAF):
        written = leaf.get(n.HREF, "")
        if href.lower() in (written.lower(), PurePosixPath(written).name.lower()):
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

    The author's own pages are never replaced.
    """
    if study.crf is None or not define.annotated_crf():
        return
    finder, found = PageFinder(study.crf, define), []
    for item in filter(_lacks_pages, define.items):
        if not study.decisions.row_for(item, "pages") and (numbers := finder.pages_of(item)):
            text = " ".join(map(str, numbers))
            grounds = assumed(f"{study.crf.path.name} annotates it there.", ("pages", text))
            found.append(Edit(item, PAGES, text, grounds))
    yield found


def _lacks_pages(item: Variable) -> bool:
    origin = origin_with_pages(item)
    return origin is not None and is_from_crf(origin) and not pages(origin)
