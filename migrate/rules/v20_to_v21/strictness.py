"""Repair what 2.0 accepted and the 2.1 schema rejects.

That is text or white space in PDFPageRef and WhereClauseRef, a supplemental document that is listed
twice, and a comment with no text.
"""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.comments import Comments
from migrate.document.define import Define
from migrate.document.names import identifier, local, tag_of
from migrate.document.texts import child, content, describe
from migrate.document.views import STUDY
from migrate.rules.base import Reports, assumed, exact, lost, rule
from migrate.rules.context import Context


@rule("stricter-schema")
def stricter_schema(define: Define, context: Context) -> Reports:
    yield from _text_in_references(define)
    yield from _repeated_documents(define)
    yield from _comments_without_text(define)


def _text_in_references(define: Define) -> Reports:
    for element in list(define.metadata.iter(n.PAGE_REF, n.WHERE_CLAUSE_REF)):
        gaps = content(element)
        if not gaps:
            continue
        element.text = None
        for node in element:
            node.tail = None
        name, reason = local(tag_of(element)), "2.1 requires this element to be empty."
        if gaps.isspace():
            yield exact(element, name, "white space", None, reason)
        else:
            yield lost(element, name, gaps.strip(), reason)


def _repeated_documents(define: Define) -> Reports:
    first = {}
    for ref in define.metadata.findall(f"{n.SUPPLEMENTAL_DOC}/{n.DOCUMENT_REF}"):
        name = ref.get("leafID", "")
        if name not in first:
            first[name] = ref
            continue
        for pages in list(ref.iterchildren(n.PAGE_REF)):
            edits.move(pages, first[name])
        edits.remove(ref)
        reason = "2.1 lists a supplemental document once, with all of its pages."
        yield exact(STUDY, "supplemental document", f"{name} again", name, reason)


def _comments_without_text(define: Define) -> Reports:
    blank = set()
    for comment in define.all(n.COMMENT_DEF):
        if child(comment, n.DESCRIPTION) is not None:
            continue
        refs = comment.iterchildren(n.DOCUMENT_REF)
        leaves = [(r.get("leafID", ""), define.find(n.LEAF, r.get("leafID"))) for r in refs]
        titles = [name if leaf is None else leaf.findtext(n.TITLE) or name for name, leaf in leaves]
        if titles:
            describe(comment, text := "; ".join(dict.fromkeys(map(str.strip, titles))))
            reason = "2.1 requires text in a comment, so it takes the title of its document."
            for user in define.users(comment) or [comment]:
                yield assumed(user, "comment", None, text, reason)
        else:
            blank.add(identifier(comment))
    if not blank:
        return
    comments, reason = Comments(define), "2.1 rejects a comment with no text, and this had none."
    for owner, attribute, oid in list(define.references()):
        if attribute == n.COMMENT_OID and oid in blank:
            yield exact(owner, "comment", f"{oid} (empty)", None, reason)
            comments.drop(owner)
    for oid in sorted(blank):
        if (unused := define.find(n.COMMENT_DEF, oid)) is not None:
            yield exact(unused, "comment", f"{oid} (empty)", None, reason)
            define.remove(unused)
