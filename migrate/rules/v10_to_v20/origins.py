"""Read the free text of each origin into def:Origin, with its pages in the annotated CRF.

Text that is not fully understood is kept and asked about. In ADaM, a comment that is only
DATASET.VARIABLE is assumed to name a predecessor.
"""

import re

from migrate.catalogue.properties import ANNOTATED_CRF, COMMENT, ORIGIN
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import add_description
from migrate.document.names import Element, identifier
from migrate.facts import Facts
from migrate.rules.base import Steps, rule
from migrate.rules.grounds import assumed, moved
from migrate.rules.shared.origin_text import spell_out
from migrate.rules.study import Study
from migrate.rules.watch import Watch
from migrate.standards.origin_text import read_origin_text
from migrate.standards.origins import OriginKind, read_kind


class CommentNamesAPredecessor(Facts):
    title = "A comment is taken to name a predecessor"
    says = "Its comment is only the name of a variable, which reads as the one it is copied from."


class DocumentIsTheCrf(Facts):
    title = "A document is taken to be the aCRF"
    says = "Origins cite CRF pages, and only {file} is named like a CRF."
    file: str | None


_PREDECESSOR = re.compile(r"[A-Z][A-Z0-9]*\.[A-Z][A-Z0-9_]*")


@rule("origin-text")
def origin_text(define: Define, study: Study) -> Steps:
    texts = {item: edits.text_or_drop(item, "Origin") for item in define.uses}
    if any(any(read_origin_text(text).kinds.values()) for text in texts.values()):
        yield from _declare_crf(define)
    crf = next(iter(define.annotated_crf()), None)
    for item, text in texts.items():
        if study.family == "ADaM" and _reads_as_copy(item, text):
            yield from _make_predecessor(define, item)
        elif text:
            watch = Watch(define, item, ORIGIN)
            edits.take(item, "Origin")
            grounds, questions = spell_out(define, item, text, crf, study.family)
            yield watch.done(grounds)
            yield from questions


def _reads_as_copy(item: Element, text: str) -> bool:
    may_be_copy = not text or read_kind(text) in (OriginKind("Derived"), OriginKind("Predecessor"))
    names_a_variable = _PREDECESSOR.fullmatch(item.get("Comment", "").strip())
    return bool(may_be_copy and names_a_variable) and item.find(n.ORIGIN) is None


def _make_predecessor(define: Define, item: Element) -> Steps:
    its_origin, its_comment = Watch(define, item, ORIGIN), Watch(define, item, COMMENT)
    edits.take(item, "Origin")
    name = item.attrib.pop("Comment").strip()
    add_description(edits.add(item, n.ORIGIN, {"Type": "Predecessor"}), name)
    yield its_origin.done(assumed(CommentNamesAPredecessor(), ("origin_type", "Predecessor")))
    yield its_comment.done(moved("It now names the predecessor.", define.location(item)))


def _declare_crf(define: Define) -> Steps:
    """Pages need a document. If none is declared as the CRF, one may still plainly be it."""
    leaves = define.metadata.findall(n.LEAF)
    named = [leaf for leaf in leaves if re.search(r"(?i)crf[^/]*\.pdf$", leaf.get(n.HREF, ""))]
    if not define.annotated_crf() and len(named) == 1:
        watch = Watch(define, define.metadata, ANNOTATED_CRF)
        holder = edits.ensure(define.metadata, n.ANNOTATED_CRF)
        edits.add(holder, n.DOCUMENT_REF, {"leafID": identifier(named[0])})
        yield watch.done(assumed(DocumentIsTheCrf(named[0].get(n.HREF))))
