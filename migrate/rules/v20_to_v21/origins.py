"""Turn each origin into a Type and a Source, by the standard's table (Define-XML 2.1, 4.3.2).

Source is assumed wherever another value is legal. Predecessor and SEND origins have none.
"""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.document.setters import add_pages, origins_in_words
from migrate.document.texts import describe
from migrate.evidence.fields import NONE
from migrate.rules.base import Ask, Reports, assumed, exact, rule
from migrate.rules.context import Context
from migrate.standards import origins
from migrate.standards.origin_text import read_origin_text
from migrate.standards.origins import Kind


@rule("origin")
def origin(define: Define, context: Context) -> Reports:
    family = context.claim.family
    for item in define.uses:
        if item.find(n.ORIGIN) is None:
            continue
        before = origins_in_words(item)
        reasons, is_assumed, doubt = [], False, None
        for element in list(item.iterchildren(n.ORIGIN)):
            if origins.read_kind(element.get("Type")) is None:
                for report in _read_free_text(define, item, element):
                    doubt = report.answer if isinstance(report, Ask) else doubt
                    yield report
        for element in item.iterchildren(n.ORIGIN):
            kind = origins.read_kind(element.get("Type"))
            if kind is None or element.get("Source"):
                continue
            sources = origins.sources_for(family, kind.type)
            source = (kind.source or sources[0]) if sources else None
            element.set("Type", kind.type)
            edits.put(element, "Source", source)
            reasons.append(_reason(family, kind, source, sources))
            is_assumed |= len(sources) > 1
            if family and kind.type != "Other" and not origins.uses_type(family, kind.type):
                yield Ask(
                    item,
                    f"{family} does not use the origin {kind.type}. A copy of an SDTM "
                    "variable is a Predecessor. Give the right one with an origin_type decision.",
                    answer=("origin_type", kind.type),
                )
        after, reason = origins_in_words(item), " ".join(reasons) or "The origin had no type."
        if doubt:
            yield assumed(
                item, "origin", before or "(blank)", after, "Its text is no origin type.", doubt
            )
        elif is_assumed:
            given = "; ".join(e.get("Source", NONE) for e in item.iterchildren(n.ORIGIN))
            yield assumed(item, "origin", before, after, reason, ("origin_source", given))
        else:
            yield exact(item, "origin", before or "(blank)", after, reason)


def _reason(family: str | None, kind: Kind, source: str | None, sources: list[str]) -> str:
    if source is None:
        return "SEND origins have no source." if family == "SEND" else f"{kind.type} has no source."
    if len(sources) == 1:
        return f"{source} is the only source that {kind.type} can have in {family or 'SDTM'}."
    others = " or ".join(other for other in sources if other != source)
    return f"{source} is the usual source; it could be {others}."


def _read_free_text(define: Define, item: Element, element: Element) -> Reports:
    """Make a type of text such as `CRF Page 6`, and keep the text if it says more than that."""
    text = element.get("Type", "").strip()
    if not text and not len(element):
        edits.remove(element)
        return
    found, crf = read_origin_text(text), define.annotated_crf()
    has_pages = any(found.kinds.values())
    for number, (kind, pages) in enumerate((found.kinds or {Kind("Other"): []}).items()):
        current = edits.add(item, n.ORIGIN) if number else element
        current.set("Type", origins.word_in_20("SDTM", kind, True) or kind.type)
        if pages and crf:
            add_pages(current, crf[0], pages)
    if text and (found.has_remainder or (has_pages and not crf)):
        describe(element, text)
        yield exact(item, "origin description", None, text, "The origin's own words are kept.")
    if not found.is_understood:
        yield unclear_origin(item, text, next(iter(found.kinds), Kind("Other")).type)


def unclear_origin(item: Element, text: str, type_name: str) -> Ask:
    return Ask(
        item,
        f"The origin '{text}' is not an origin type. Its text is kept in the output. Give the type "
        "with an origin_type decision.",
        answer=("origin_type", type_name),
    )
