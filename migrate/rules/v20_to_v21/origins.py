"""Turn each origin into a Type and a Source, by the standard's table (Define-XML 2.1, 4.3.2).

Source is assumed wherever another value is legal. Predecessor and SEND origins have none.
"""

from migrate.catalogue.properties import ORIGIN
from migrate.decisions.values import NONE
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.rules.base import Ask, Steps, rule
from migrate.rules.grounds import assumed, exact
from migrate.rules.shared.origin_text import spell_out
from migrate.rules.study import Study
from migrate.rules.watch import Watch
from migrate.standards import origins
from migrate.standards.origins import OriginKind


@rule("origin")
def origin(define: Define, study: Study) -> Steps:
    crf = next(iter(define.annotated_crf()), None)
    for item in define.uses:
        if item.find(n.ORIGIN) is not None:
            yield from _read_free_text(define, item, crf, study.family)
            yield from _add_sources(define, item, study.family)


def _read_free_text(define: Define, item: Element, crf: str | None, family: str | None) -> Steps:
    """Some 2.0 files have text such as `CRF Page 6` for a type, or a blank."""
    for element in item.findall(n.ORIGIN):
        text = element.get("Type", "").strip()
        if origins.read_kind(text):
            continue
        watch = Watch(define, item, ORIGIN)
        if not text and not len(element):
            edits.remove(element)
            yield watch.done(exact("The origin had no type."))
            continue
        grounds, questions = spell_out(item, text, crf, family, into=element)
        yield watch.done(grounds)
        yield from questions


def _add_sources(define: Define, item: Element, family: str | None) -> Steps:
    watch = Watch(define, item, ORIGIN)
    reasons, has_choice = [], False
    for element in item.iterchildren(n.ORIGIN):
        kind = origins.read_kind(element.get("Type"))
        if kind is None or element.get("Source"):
            continue
        element.set("Type", kind.type)
        edits.put(element, "Source", origins.usual_source(family, kind))
        reasons.append(_reason(family, kind))
        has_choice |= len(origins.sources_for(family, kind.type)) > 1
        if family and kind.type != "Other" and not origins.uses_type(family, kind.type):
            yield Ask(
                item,
                f"{family} does not use the origin {kind.type}. A copy of an SDTM "
                "variable is a Predecessor. Give the right one with an origin_type decision.",
                answer=("origin_type", kind.type),
            )
    reason = " ".join(reasons)
    sources = "; ".join(element.get("Source", NONE) for element in item.iterchildren(n.ORIGIN))
    yield watch.done(assumed(reason, ("origin_source", sources)) if has_choice else exact(reason))


def _reason(family: str | None, kind: OriginKind) -> str:
    source = origins.usual_source(family, kind)
    if source is None:
        return "SEND origins have no source." if family == "SEND" else f"{kind.type} has no source."
    others = [other for other in origins.sources_for(family, kind.type) if other != source]
    if not others:
        return f"{source} is the only source that {kind.type} can have in {family or 'SDTM'}."
    return f"{source} is the usual source; it could be {' or '.join(others)}."
