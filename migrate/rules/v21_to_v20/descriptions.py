"""Fold the descriptions and comments that only 2.1 can hold into places that 2.0 has."""

from collections.abc import Generator

from migrate.catalogue.comments import Line
from migrate.catalogue.properties import (
    COMMENT,
    DESCRIPTION,
    METADATA_DESCRIPTION,
    STUDY_DESCRIPTION,
    SUPPLEMENTAL_DOCUMENTS,
)
from migrate.document import edits
from migrate.document import names as n
from migrate.document.comments import comment_of
from migrate.document.define import Define
from migrate.document.descriptions import Translations, translations
from migrate.document.names import Element, identifier
from migrate.document.views import STUDY, Codelist, pages, standard_in_words
from migrate.facts import Facts
from migrate.rules.base import Edit, Step, Steps, rule
from migrate.rules.grounds import Grounds, assumed, exact, moved
from migrate.rules.study import Study
from migrate.rules.watch import Watch, all_done, watch_around
from migrate.standards.claims import claim_of


class CommentsOverflow(Facts):
    title = "Comments were moved to the study's description"
    says = (
        "Define-XML 2.0 has no place for some comments, and the description of the MetaDataVersion "
        "may not pass {longest} characters, so the rest of them are here."
    )
    longest: int


_ARRIVED = exact("It takes in text for which 2.0 has no other place.")
_TO_THE_STUDY = moved(
    "2.0 has no such place, so the text moved to the study's descriptions.", STUDY
)


@rule("fold-study-comments")
def fold_study_comments(define: Define, study: Study) -> Steps:
    """Move the comments on the study and its standards to the description of the MetaDataVersion.

    This runs before any standard changes, so that each comment is headed by the standard that it
    was written about. Their documents become supplemental documents. What would take that
    description past 1,000 characters goes to StudyDescription, which has no limit.
    """
    for owner in (define.metadata, *define.standards()):
        yield from _fold_study_comment(define, owner)


@rule("fold-descriptions")
def fold_descriptions(define: Define, study: Study) -> Steps:
    """Fold the descriptions and comments that only 2.1 can hold into places that 2.0 has.

    Those on a codelist or its terms join the codelist's description. A value list's description
    joins its variable's comment.
    """
    yield from _fold_study_comment(define, define.metadata)  # A decision may have added one.
    for codelist in define.codelists:
        yield from _fold_codelist(define, codelist)
    for value_list in define.metadata.findall(n.VALUE_LIST_DEF):
        if value_list.find(n.DESCRIPTION) is not None:
            yield from _fold_value_list(define, value_list)


def _fold_study_comment(define: Define, owner: Element) -> Steps:
    texts = yield from _take_comment(define, owner, _TO_THE_STUDY)
    heading = "" if owner is define.metadata else f"{claim_of(owner) or standard_in_words(owner)}: "
    for text in texts.values():
        yield _describe_study(define, heading + text)


def _describe_study(define: Define, text: str) -> Edit:
    joined = f"{define.metadata.get('Description', '')}\n{text}".strip()
    if len(joined) <= n.LONGEST_ATTRIBUTE:
        return Edit(define.metadata, METADATA_DESCRIPTION, Line(text), _ARRIVED)
    return Edit(
        define.root,
        STUDY_DESCRIPTION,
        f"{define.study_text('StudyDescription')}\n{text}",
        assumed(CommentsOverflow(n.LONGEST_ATTRIBUTE)),
    )


def _moved_to(place: str, location: str) -> Grounds:
    return moved(f"2.0 has no such place, so the text moved to {place}.", location)


def _fold_codelist(define: Define, codelist: Codelist) -> Steps:
    grounds = _moved_to("the codelist's description", codelist.location)
    texts = yield from _take_comment(define, codelist.element, grounds)
    lines = [Line(text, language) for language, text in texts.items()]
    for term in codelist.terms:
        if term.find(n.DESCRIPTION) is not None:
            value = term.get("CodedValue", "")
            lines += (Line(f"{value}: {text}", lang) for lang, text in translations(term).items())
            yield Edit(term, DESCRIPTION, None, grounds)
    yield [Edit(codelist, DESCRIPTION, line, _ARRIVED) for line in lines]


def _fold_value_list(define: Define, value_list: Element) -> Steps:
    texts = translations(value_list)
    items = [ref.getparent() for ref in define.users(value_list)]
    watches = watch_around(define, value_list)
    for description in value_list.findall(n.DESCRIPTION):
        edits.remove(description)
    if not items:
        yield from all_done(watches, _TO_THE_STUDY)
        for text in texts.values():
            yield _describe_study(define, f"{identifier(value_list)}: {text}")
        return
    yield from all_done(watches, _moved_to("the variable's comment", define.location(value_list)))
    for item in items:
        if item is not None and texts:
            lines = tuple(Line(text, lang, identifier(item)) for lang, text in texts.items())
            yield Edit(item, COMMENT, lines, _ARRIVED)


def _take_comment(
    define: Define, owner: Element, grounds: Grounds
) -> Generator[Step, None, Translations]:
    """Detach a comment, and return its text with the documents that it cites spelled out."""
    oid, comment = owner.get(n.COMMENT_OID), comment_of(define, owner)
    texts: Translations = {"en": f"(Comment {oid} is not defined.)"} if oid else {}
    if comment is not None:
        refs = comment.findall(n.DOCUMENT_REF)
        cited = "".join(_citation(define, ref) for ref in refs)
        own = translations(comment) or {"en": ""}
        texts = {lang: (text + cited).strip() for lang, text in own.items() if text or cited}
        for ref in refs:
            yield from _list_as_supplemental(define, ref.get("leafID", ""))
    yield Edit(owner, COMMENT, None, grounds)
    return texts


def _list_as_supplemental(define: Define, leaf_id: str) -> Steps:
    holders = define.metadata.iterchildren(n.ANNOTATED_CRF, n.SUPPLEMENTAL_DOC)
    if all(ref.get("leafID") != leaf_id for holder in holders for ref in holder):
        watch = Watch(define, define.metadata, SUPPLEMENTAL_DOCUMENTS)
        holder = edits.ensure(define.metadata, n.SUPPLEMENTAL_DOC)
        edits.add(holder, n.DOCUMENT_REF, {"leafID": leaf_id})
        yield watch.done(exact("A comment that has moved cites it, and it would be unused."))


def _citation(define: Define, ref: Element) -> str:
    leaf_id = ref.get("leafID", "")
    leaf = define.find(n.LEAF, leaf_id)
    file_name = leaf_id if leaf is None else leaf.get(n.HREF, leaf_id)
    captions = [page.get("Title", "") for page in ref.iter(n.PAGE_REF)]
    return f" (See {', '.join(filter(None, [file_name, *captions, *pages(ref)]))}.)"
