"""Keep one annotated CRF list, one supplemental list, one file a dataset and one title a document.

1.0 allowed several of each. They are merged, and a dataset's further files become documents.
"""

from migrate.catalogue.properties import ANNOTATED_CRF, FILE, SUPPLEMENTAL_DOCUMENTS
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import content, set_text
from migrate.document.names import Element, identifier
from migrate.document.views import Dataset
from migrate.facts import Facts
from migrate.rules.base import Steps, rule
from migrate.rules.grounds import exact, lost, moved
from migrate.rules.study import Study
from migrate.rules.watch import Watch, added, all_done, watch_around


class TextInAReference(Facts):
    title = "Text inside a reference is gone"
    says = "Define-XML 2.0 allows no text in a reference."


_ONLY_ONE = "2.0 allows only one."


@rule("documents")
def documents(define: Define, study: Study) -> Steps:
    for listing in (ANNOTATED_CRF, SUPPLEMENTAL_DOCUMENTS):
        watch = Watch(define, define.metadata, listing)
        _merge_lists(define.metadata.findall(listing.places[0]))
        yield watch.done(exact(_ONLY_ONE))
    for dataset in define.datasets:
        yield from _one_file(define, dataset)
    for leaf in define.all(n.LEAF):
        if len(titles := leaf.findall(n.TITLE)) > 1:
            yield from _one_title(define, titles)
    for ref in define.all(n.DOCUMENT_REF):
        watches = watch_around(define, ref) if (ref.text or "").strip() else []
        if watches or not len(ref):
            ref.text = None
        yield from all_done(watches, lost(TextInAReference()))


def _merge_lists(holders: list[Element]) -> None:
    for extra in holders[1:]:
        for ref in extra.findall(n.DOCUMENT_REF):
            edits.move(ref, holders[0])
        edits.remove(extra)


def _one_file(define: Define, dataset: Dataset) -> Steps:
    leaves = dataset.element.findall(n.LEAF)
    leaves.sort(key=lambda leaf: identifier(leaf) != dataset.element.get(n.ARCHIVE_LOCATION))
    for leaf in leaves[1:]:
        watch = Watch(define, dataset, FILE)
        edits.move(leaf, define.metadata)
        yield watch.done(moved(f"{_ONLY_ONE} The other is now a document.", define.location(leaf)))
        yield added(define, leaf, exact(f"It was a second file of {dataset.location}."))


def _one_title(define: Define, titles: list[Element]) -> Steps:
    watches = watch_around(define, titles[0])
    set_text(titles[0], "; ".join(content(title).strip() for title in titles))
    for title in titles[1:]:
        edits.remove(title)
    yield from all_done(watches, exact(_ONLY_ONE))
