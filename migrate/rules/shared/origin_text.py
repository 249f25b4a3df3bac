"""Turn the free text of an origin, such as `CRF Page 6`, into def:Origin elements."""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.builders import add_pages
from migrate.document.define import Define
from migrate.document.descriptions import add_description
from migrate.document.names import Element
from migrate.document.views import pages
from migrate.facts import Facts, Shared
from migrate.matter import Matter, ask
from migrate.rules.grounds import Grounds, assumed, exact
from migrate.standards.origin_text import read_origin_text
from migrate.standards.origins import OriginKind, read_kind, word_in_20


class OriginIsFreeText(Facts):
    title = "An origin is not one of the origin types"
    says = (
        "{Thing} has the origin {text:quoted}, which was not fully understood. That text is kept "
        "with the origin."
    )
    advice = "Give the type of the origin."
    aspect = "type"
    text: str


class TwoOrigins(Facts):
    title = "The define gives two origins"
    says = (
        "{Thing} has the origin {stated}, but an attribute left from Define-XML 1.0 says "
        "{text:quoted}. Both are kept."
    )
    advice = "Say which origin is right."
    aspect = "type"
    stated: tuple[str, ...]
    text: str


class OriginIsInterpreted(Facts):
    title = "An origin in other words is taken to mean {type}"
    says = "{text:quoted} is taken to mean {type}."
    text: str
    type: Shared[str]


class PagesHaveNoCrf(Facts):
    title = "An origin cites pages, but there is no aCRF"
    says = (
        "The origin of {thing} cites pages, but the define names no aCRF. So the pages stay as "
        "text."
    )
    advice = "Give the file name of the aCRF, in an annotated_crf decision for the study."
    aspect = "pages"


def spell_out(
    define: Define,
    item: Element,
    text: str,
    crf: str | None,
    family: str | None,
    into: Element | None = None,
) -> tuple[Grounds, list[Matter]]:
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

    grounds, uses = exact("Read from the text."), define.locations(item)
    questions: list[Matter] = []
    answer = ("origin_type", next(iter(kinds)).type)
    if not found.is_understood:
        grounds = assumed(OriginIsFreeText(text), answer)
        questions += ask(uses, OriginIsFreeText(text), answer=answer, same_as=("DD0073",))
    elif is_at_odds:
        both = ("origin_type", "; ".join(dict.fromkeys([*stated, *(k.type for k in kinds)])))
        two_origins = TwoOrigins(tuple(dict.fromkeys(stated)), text)
        grounds = assumed(two_origins, both)
        questions += ask(uses, two_origins, answer=both)
    elif found.is_loose:
        grounds = assumed(OriginIsInterpreted(text, answer[1]), answer)
    if has_unlinked_pages:
        questions += ask(uses, PagesHaveNoCrf(), same_as=("DD0035",))
    return grounds, questions


def _origin_for(item: Element, kind: OriginKind) -> Element:
    """A new origin, unless a half-migrated file has this one as an element already."""
    for origin in item.iterchildren(n.ORIGIN):
        if read_kind(origin.get("Type")) in (kind, OriginKind(kind.type)):
            return origin
    return edits.add(item, n.ORIGIN)
