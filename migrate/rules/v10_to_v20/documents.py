"""Keep one annotated CRF list, one supplemental list, one file a dataset and one title a document.

1.0 allowed several of each. They are merged, and a dataset's further files become documents.
"""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import identifier, local
from migrate.document.texts import content
from migrate.document.views import STUDY
from migrate.rules.base import Reports, exact, lost, rule
from migrate.rules.context import Context

_REASON = "2.0 allows only one."


@rule("documents")
def documents(define: Define, context: Context) -> Reports:
    for tag in (n.ANNOTATED_CRF, n.SUPPLEMENTAL_DOC):
        holders = define.metadata.findall(tag)
        for extra in holders[1:]:
            for ref in extra.findall(n.DOCUMENT_REF):
                edits.move(ref, holders[0])
            edits.remove(extra)
        if len(holders) > 1:
            yield exact(STUDY, local(tag), f"{len(holders)} lists", "one list", _REASON)
    for dataset in define.datasets:
        leaves = dataset.element.findall(n.LEAF)
        leaves.sort(key=lambda leaf: identifier(leaf) != dataset.element.get(n.ARCHIVE_LOCATION))
        for leaf in leaves[1:]:
            edits.move(leaf, define.metadata)
            yield exact(dataset, "file", leaf.get(n.HREF), f"document {identifier(leaf)}", _REASON)
    for leaf in define.all(n.LEAF):
        if len(titles := leaf.findall(n.TITLE)) > 1:
            texts = [content(title).strip() for title in titles]
            titles[0].text = "; ".join(texts)
            for title in titles[1:]:
                edits.remove(title)
            yield exact(leaf, "title", " | ".join(texts), titles[0].text, _REASON)
    for ref in define.all(n.DOCUMENT_REF):
        text, ref.text = (ref.text or "").strip(), None if not len(ref) else ref.text
        if text:
            yield lost(STUDY, "document reference", text, "2.0 allows no text in a reference.")
