"""Fold the descriptions and comments that only 2.1 can hold into places that 2.0 has.

Comments on the study and its standards join the description of the MetaDataVersion, and their
documents become supplemental documents. Those on a codelist or its terms join the codelist's
description. A value list's description joins its variable's comment.
"""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.comments import Comments, comment_of
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.texts import Translations, describe, translations
from migrate.document.views import STUDY, pages, standard_in_words
from migrate.rules.base import Edit, Reports, Subject, exact, rule
from migrate.rules.context import Context
from migrate.standards.claims import claim_of


@rule("fold-descriptions")
def fold_descriptions(define: Define, context: Context) -> Reports:
    comments = Comments(define)
    for owner in (define.metadata, *define.standards()):
        name = claim_of(owner) or standard_in_words(owner)
        heading = "" if owner is define.metadata else f"{name}: "
        for text in _take_comment(define, comments, owner).values():
            _describe_study(define, heading + text)
            yield _moved(STUDY, "comment", text, "the description of the MetaDataVersion")
    for codelist in define.codelists:
        for language, text in _take_comment(define, comments, codelist.element).items():
            describe(codelist.element, text, language)
            yield _moved(codelist, "comment", text, "the codelist's description")
        for term in codelist.terms:
            value = term.get("CodedValue", "")
            for language, text in _take_description(term).items():
                describe(codelist.element, f"{value}: {text}", language)
                yield _moved(codelist, f"term {value}", text, "the codelist's description")
    for value_list in define.all(n.VALUE_LIST_DEF):
        texts = _take_description(value_list)
        items = [ref.getparent() for ref in define.users(value_list)] if texts else []
        for item in items:
            assert item is not None
            comments.add(item, texts, identifier(item))
        for text in texts.values():
            if not items:
                _describe_study(define, f"{identifier(value_list)}: {text}")
            place = "the variable's comment" if items else "the description of the MetaDataVersion"
            yield _moved(value_list, "value list", text, place)


def _moved(subject: Subject, field: str, text: str, place: str) -> Edit:
    return exact(subject, field, text, f"in {place}", "2.0 has no such place, so the text moved.")


def _describe_study(define: Define, text: str) -> None:
    before = define.metadata.get("Description", "")
    define.metadata.set("Description", f"{before}\n{text}".strip())


def _take_description(element: Element) -> Translations:
    texts = translations(element)
    for description in element.findall(n.DESCRIPTION):
        edits.remove(description)
    return texts


def _take_comment(define: Define, comments: Comments, owner: Element) -> Translations:
    """Detach a comment, and return its text with the documents that it cites spelled out."""
    comment = comment_of(define, owner)
    if comment is None:
        oid = edits.take(owner, n.COMMENT_OID)
        return {"en": f"(Comment {oid} is not defined.)"} if oid else {}
    cited = "".join(_keep_document(define, ref) for ref in comment.iterchildren(n.DOCUMENT_REF))
    texts = {language: text + cited for language, text in translations(comment).items()}
    comments.drop(owner)
    return texts


def _keep_document(define: Define, ref: Element) -> str:
    """List a cited document as supplemental, so that it is no orphan, and return a citation."""
    leaf_id = ref.get("leafID", "")
    holders = define.metadata.iterchildren(n.ANNOTATED_CRF, n.SUPPLEMENTAL_DOC)
    if all(other.get("leafID") != leaf_id for holder in holders for other in holder):
        holder = edits.ensure(define.metadata, n.SUPPLEMENTAL_DOC)
        edits.add(holder, n.DOCUMENT_REF, {"leafID": leaf_id})
    leaf = define.find(n.LEAF, leaf_id)
    captions = [page.get("Title", "") for page in ref.iter(n.PAGE_REF)]
    parts = [leaf_id if leaf is None else leaf.get(n.HREF, leaf_id), *captions, *pages(ref)]
    return f" (See {', '.join(filter(None, parts))}.)"
