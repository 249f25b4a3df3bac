"""Turn the free text of an origin, such as `CRF Page 6`, into def:Origin elements."""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.builders import add_pages
from migrate.document.descriptions import add_description
from migrate.document.names import Element
from migrate.document.views import pages
from migrate.english import listed
from migrate.rules.base import Ask
from migrate.rules.grounds import Grounds, assumed, exact
from migrate.standards.origin_text import read_origin_text
from migrate.standards.origins import OriginKind, read_kind, word_in_20


def spell_out(
    item: Element, text: str, crf: str | None, family: str | None, into: Element | None = None
) -> tuple[Grounds, list[Ask]]:
    """Give an ItemDef the origins that a text names, and keep the text if it says more than they.

    `into` is an element for the first of them. Returns the grounds for the change, and the
    questions that it leaves.
    """
    found = read_origin_text(text)
    kinds = found.kinds or {OriginKind("Other"): []}
    stated = [
        origin.get("Type", "") for origin in item.iterchildren(n.ORIGIN) if origin is not into
    ]
    stated_types = {kind.type for kind in map(read_kind, stated) if kind}
    is_at_odds = into is None and stated and not {kind.type for kind in kinds} <= stated_types
    has_unlinked_pages = crf is None and any(kinds.values())
    for number, (kind, cited) in enumerate(kinds.items()):
        is_first = number == 0
        origin = into if is_first and into is not None else _origin_for(item, kind)
        if read_kind(origin.get("Type")) is None:
            origin.set("Type", word_in_20(family, kind, has_pages=True) or kind.type)
        if is_first and text and (found.has_remainder or has_unlinked_pages):
            add_description(origin, text)
        new_pages = [page for page in cited if page not in pages(origin)]
        if crf is not None and new_pages:
            add_pages(origin, crf, new_pages)

    grounds, questions = exact("Read from the text."), []
    answer = ("origin_type", next(iter(kinds)).type)
    if not found.is_understood:
        grounds = assumed("The text was not fully understood, and is kept with the origin.", answer)
        message = (
            f"The origin '{text}' is not an origin type. Its text is kept in the output. Give the "
            "type with an origin_type decision."
        )
        questions.append(Ask(item, message, answer=answer))
    elif is_at_odds:
        both = ("origin_type", "; ".join(dict.fromkeys([*stated, *(k.type for k in kinds)])))
        grounds = assumed("The file gives two origins, and both are kept.", both)
        message = (
            f"Its origin is {listed(stated)}, but an attribute left from 1.0 says '{text}'. Both "
            "are kept. Say which is right with an origin_type decision."
        )
        questions.append(Ask(item, message, answer=both))
    elif found.is_loose:
        grounds = assumed(f"'{text}' is taken to mean {answer[1]}.", answer)
    if has_unlinked_pages:
        message = (
            "Its origin cites pages, but the file names no annotated CRF, so they stay as text. "
            "Name its file with an annotated_crf decision for the study, or with --acrf."
        )
        questions.append(Ask(item, message))
    return grounds, questions


def _origin_for(item: Element, kind: OriginKind) -> Element:
    """A new origin, unless a half-migrated file has this one as an element already."""
    for origin in item.iterchildren(n.ORIGIN):
        if read_kind(origin.get("Type")) in (kind, OriginKind(kind.type)):
            return origin
    return edits.add(item, n.ORIGIN)
