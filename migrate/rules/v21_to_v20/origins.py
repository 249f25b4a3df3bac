"""Give each variable one origin, in 2.0's word for it. Source is lost.

Of several origins the one with pages stays, and takes the others' pages and text. A type that 2.0
has no word for is kept as text.
"""

from migrate.catalogue.comments import Line
from migrate.catalogue.properties import COMMENT, ORIGIN
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import add_description, description, translations
from migrate.document.names import Element, identifier
from migrate.document.views import origin_in_words, pages
from migrate.facts import Aside, Facts, Shared
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import assumed, exact, lost
from migrate.rules.study import Study
from migrate.rules.watch import Watch
from migrate.standards.origins import OriginKind, read_kind, usual_source, word_in_20


class PartOfAnOriginIsGone(Facts):
    title = "Define-XML 2.0 cannot hold all of an origin"
    says = "Define-XML 2.0 cannot hold {parts:or}."
    parts: Shared[tuple[str, ...]]


class CollectedIsTakenForCrf(Facts):
    title = "Collected values are taken to be from the CRF"
    says = "The file does not say who supplied it. It is CRF if the site did, and else eDT."


class OriginTypeIsNotIn20(Facts):
    title = "Define-XML 2.0 has no such origin"
    says = (
        "{Thing} has the origin {type:quoted}, for which Define-XML 2.0 has no word. It is kept as "
        "text."
    )
    advice = "Give an origin that 2.0 has."
    type: Aside[str]


@rule("single-origin")
def single_origin(define: Define, study: Study) -> Steps:
    for item in define.uses:
        if origins := item.findall(n.ORIGIN):
            yield from _convert(define, item, origins, study.family)


def _convert(define: Define, item: Element, origins: list[Element], family: str | None) -> Steps:
    watch = Watch(define, item, ORIGIN)
    words = {origin: _word(family, origin) for origin in origins}
    kept = max(origins, key=lambda o: (bool(words[o]), words[o] == "CRF", bool(pages(o))))
    is_bare = read_kind(kept.get("Type")) == OriginKind("Collected")
    losses = [f"the source {origin.get('Source')}" for origin in origins if origin.get("Source")]
    is_restorable = len(origins) == 1 and _has_usual_source(family, kept)
    for other in origins:
        if other is not kept:
            losses.append(f"the second origin {other.get('Type')}")
            _merge(other, kept)
    edits.take(kept, "Source")
    if word := words[kept]:
        kept.set("Type", word)
    else:
        losses.append(f"the type {kept.get('Type')}")
        yield from _keep_as_text(define, item, kept, family)
    if losses:
        yield watch.done(lost(PartOfAnOriginIsGone(tuple(losses)), is_restorable=is_restorable))
    elif word == "CRF" and is_bare and not pages(kept):
        yield watch.done(assumed(CollectedIsTakenForCrf(), ("origin_type", "CRF")))
    else:
        yield watch.done(exact("This is 2.0's word for it."))


def _word(family: str | None, origin: Element) -> str | None:
    kind = read_kind(origin.get("Type"))
    if kind is None:
        return None
    with_source = OriginKind(kind.type, origin.get("Source") or kind.source)
    return word_in_20(family, with_source, has_pages=bool(pages(origin)))


def _has_usual_source(family: str | None, origin: Element) -> bool:
    """Whether an upgrade would work out its source from its word in 2.0."""
    in_20 = read_kind(_word(family, origin))
    return in_20 is not None and usual_source(family, in_20) == origin.get("Source")


def _merge(other: Element, kept: Element) -> None:
    also = f"Also {origin_in_words(other)}"
    texts = {language: f"{also}: {text}" for language, text in translations(other).items()}
    for language, text in (texts or {"en": f"{also}."}).items():
        add_description(kept, text, language)
    for ref in other.findall(n.DOCUMENT_REF):
        edits.move(ref, kept)
    edits.remove(other)


def _keep_as_text(define: Define, item: Element, origin: Element, family: str | None) -> Steps:
    name = origin.get("Type", "")
    if family == "SEND":
        origin.set("Type", "OTHER")
        add_description(origin, f"Origin: {name}.")
        return
    if origin.find(n.DOCUMENT_REF) is None:
        # "Other" says nothing when its description holds the source's own words.
        heading = "Origin" if name == "Other" and description(origin) else f"Origin {name}"
        texts = {language: f"{heading}: {text}" for language, text in translations(origin).items()}
        texts = texts or {"en": f"Origin: {name}."}
        lines = tuple(Line(text, language, identifier(item)) for language, text in texts.items())
        edits.remove(origin)
        yield Edit(item, COMMENT, lines, exact("It takes in an origin that 2.0 has no word for."))
    yield from ask(
        define.locations(item),
        OriginTypeIsNotIn20(name),
        answer=("origin_type", ""),
        same_as=("DD0072", "DD0073"),
    )
