"""Repair what 2.0 accepted and the 2.1 schema rejects.

That is text or white space in PDFPageRef and WhereClauseRef, a supplemental document that is listed
twice, and a comment with no text.
"""

from migrate.catalogue.properties import SUPPLEMENTAL_DOCUMENTS
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import add_description, content
from migrate.document.names import Element, local, tag_of
from migrate.facts import Facts
from migrate.rules.base import Steps, rule
from migrate.rules.grounds import assumed, exact, lost
from migrate.rules.study import Study
from migrate.rules.watch import Watch, all_done, watch_around


class TextInAReference(Facts):
    title = "Text inside a reference is gone"
    says = "Define-XML 2.1 allows no text inside {element}."
    element: str


class CommentTakesATitle(Facts):
    title = "An empty comment took the title of its document"
    says = "Define-XML 2.1 requires text in a comment, so it takes the title of its document."


@rule("stricter-schema")
def stricter_schema(define: Define, study: Study) -> Steps:
    yield from _text_in_references(define)
    yield from _repeated_documents(define)
    for comment in define.metadata.findall(n.COMMENT_DEF):
        if comment.find(n.DESCRIPTION) is None:
            yield from _comment_without_text(define, comment)


def _text_in_references(define: Define) -> Steps:
    for element in list(define.metadata.iter(n.PAGE_REF, n.WHERE_CLAUSE_REF)):
        text = content(element)
        if not text:
            continue
        watches = watch_around(define, element)
        element.text = None
        for node in element:
            node.tail = None
        name = local(tag_of(element))
        if text.isspace():
            grounds = exact(f"2.1 allows no white space inside {name}.")
            yield from (watch.reformatted(grounds) for watch in watches)
        else:
            yield from all_done(watches, lost(TextInAReference(name)))


def _repeated_documents(define: Define) -> Steps:
    watch = Watch(define, define.metadata, SUPPLEMENTAL_DOCUMENTS)
    first: dict[str, Element] = {}
    for ref in define.metadata.findall(f"{n.SUPPLEMENTAL_DOC}/{n.DOCUMENT_REF}"):
        kept = first.setdefault(ref.get("leafID", ""), ref)
        if kept is not ref:
            for pages in ref.findall(n.PAGE_REF):
                edits.move(pages, kept)
            edits.remove(ref)
    yield watch.done(exact("2.1 lists a supplemental document once, with all of its pages."))


def _comment_without_text(define: Define, comment: Element) -> Steps:
    watches = watch_around(define, comment)
    titles = [_title(define, ref) for ref in comment.iterchildren(n.DOCUMENT_REF)]
    if titles:
        add_description(comment, "; ".join(dict.fromkeys(titles)))
        yield from all_done(watches, assumed(CommentTakesATitle()))
        return
    if define.find(n.COMMENT_DEF, comment.get("OID")) is comment:
        for user in define.users(comment):
            edits.take(user, n.COMMENT_OID)
    define.remove(comment)
    yield from all_done(watches, exact("2.1 rejects a comment with no text, and this had none."))


def _title(define: Define, ref: Element) -> str:
    leaf_id = ref.get("leafID", "")
    leaf = define.find(n.LEAF, leaf_id)
    title = "" if leaf is None else leaf.findtext(n.TITLE, "")
    return title.strip() or leaf_id
