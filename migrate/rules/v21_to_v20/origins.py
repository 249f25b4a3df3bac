"""Give each variable one origin, in 2.0's word for it. Source is lost.

Of several origins the one with pages stays, and takes the others' pages and text. A type that 2.0
has no word for is kept as text.
"""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.comments import Comments
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.setters import origins_in_words
from migrate.document.texts import describe, description, translations
from migrate.document.views import origin_in_words, pages
from migrate.rules.base import Ask, Reports, exact, lost, rule
from migrate.rules.context import Context
from migrate.standards.origins import Kind, read_kind, word_in_20


@rule("single-origin")
def single_origin(define: Define, context: Context) -> Reports:
    family, comments = context.claim.family, Comments(define)
    for item in define.uses:
        origins = item.findall(n.ORIGIN)
        if not origins:
            continue
        before = origins_in_words(item) or ""
        words = {origin: _word(family, origin) for origin in origins}
        kept = max(origins, key=lambda o: (bool(words[o]), words[o] == "CRF", bool(pages(o))))
        losses = [f"source {o.get('Source')}" for o in origins if o.get("Source")]
        for other in origins:
            if other is not kept:
                losses.append(f"second origin {other.get('Type')}")
                _merge(other, kept)
        edits.take(kept, "Source")
        if (word := words[kept]) is None:
            losses.append(f"type {kept.get('Type')}")
            yield from _keep_as_text(item, kept, family, comments)
        else:
            kept.set("Type", word)
        if losses:
            reason = f"2.0 cannot hold the {' or the '.join(losses)}."
            yield lost(item, "origin", before, reason, origins_in_words(item))
        else:
            yield exact(
                item, "origin", before, origins_in_words(item), "This is 2.0's word for it."
            )


def _word(family: str | None, origin: Element) -> str | None:
    kind = read_kind(origin.get("Type"))
    if kind is None:
        return None
    return word_in_20(
        family, Kind(kind.type, origin.get("Source") or kind.source), bool(pages(origin))
    )


def _merge(other: Element, kept: Element) -> None:
    for language, text in (translations(other) or {"en": ""}).items():
        describe(kept, f"Also {origin_in_words(other)}{f': {text}' if text else '.'}", language)
    for ref in other.findall(n.DOCUMENT_REF):
        edits.move(ref, kept)
    edits.remove(other)


def _keep_as_text(
    item: Element, origin: Element, family: str | None, comments: Comments
) -> Reports:
    name = origin.get("Type", "")
    if family == "SEND":
        origin.set("Type", "OTHER")
        describe(origin, f"Origin: {name}.")
        return
    if origin.find(n.DOCUMENT_REF) is None:
        # "Other" says nothing when its description holds the source's own words.
        heading = "Origin" if name == "Other" and description(origin) else f"Origin {name}"
        texts = {language: f"{heading}: {text}" for language, text in translations(origin).items()}
        comments.add(item, texts or f"Origin: {name}.", identifier(item))
        edits.remove(origin)
    message = (
        "2.0 has no such type of origin here, so it is kept as text. Give an origin_type decision."
    )
    yield Ask(item, message, answer=("origin_type", ""))
