"""Turn the free text of an origin, such as `CRF Page 6`, into def:Origin elements."""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.builders import add_pages
from migrate.document.descriptions import describe
from migrate.document.names import Element
from migrate.document.views import pages
from migrate.rules.base import Ask
from migrate.standards.origin_text import read_origin_text
from migrate.standards.origins import Kind, read_kind, word_in_20

_FROM_CRF = Kind("Collected", "Investigator")


def spell_out(
    item: Element, text: str, crf: str | None, family: str | None, into: Element | None = None
) -> tuple[bool, list[Ask]]:
    """Give an ItemDef the origins that a text names, and keep the text if it says more than they.

    `into` is an element for the first of them. Returns whether the text was understood, and the
    questions that it leaves.
    """
    found = read_origin_text(text)
    kinds = found.kinds or {Kind("Other"): []}
    has_unlinked_pages = crf is None and any(kinds.values())
    for number, (kind, cited) in enumerate(kinds.items()):
        is_first = number == 0
        origin = into if is_first and into is not None else _origin_for(item, kind)
        if read_kind(origin.get("Type")) is None:
            origin.set("Type", word_in_20(family, kind, has_pages=True) or kind.type)
        if is_first and text and (found.has_remainder or has_unlinked_pages):
            describe(origin, text)
        new_pages = [page for page in cited if page not in pages(origin)]
        if crf is not None and new_pages:
            add_pages(origin, crf, new_pages)

    questions = []
    if not found.is_understood:
        message = (
            f"The origin '{text}' is not an origin type. Its text is kept in the output. Give the "
            "type with an origin_type decision."
        )
        questions.append(Ask(item, message, answer=("origin_type", next(iter(kinds)).type)))
    if has_unlinked_pages:
        message = (
            "Its origin cites pages, but the file names no annotated CRF, so they stay as text. "
            "Add def:AnnotatedCRF to the source."
        )
        questions.append(Ask(item, message))
    elif family != "SEND" and kinds.get(_FROM_CRF) == []:
        message = "Its origin is the CRF, but it gives no page. Add the page to the source."
        questions.append(Ask(item, message))
    return found.is_understood, questions


def _origin_for(item: Element, kind: Kind) -> Element:
    """A new origin, unless a half-migrated file has this one as an element already."""
    for origin in item.iterchildren(n.ORIGIN):
        if read_kind(origin.get("Type")) in (kind, Kind(kind.type)):
            return origin
    return edits.add(item, n.ORIGIN)
