"""Turn each origin into a Type and a Source, by the standard's table (Define-XML 2.1, 4.3.2).

Source is assumed wherever another value is legal. Predecessor and SEND origins have none.
"""

from dataclasses import replace

from migrate.catalogue.properties import ORIGIN
from migrate.decisions.values import NONE
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.facts import Facts, Shared, Which
from migrate.matter import ask
from migrate.rules.base import Steps, rule
from migrate.rules.grounds import Grounds, assumed, exact
from migrate.rules.shared.origin_text import spell_out
from migrate.rules.study import Study
from migrate.rules.watch import Watch
from migrate.standards import origins
from migrate.standards.origins import OriginKind


class OriginIsNotOfTheStandard(Facts):
    title = "An origin is not used in this standard"
    says = "{Thing} has the origin {type}, which {family} does not use."
    advice = "Give the right origin. A copy of an SDTM variable is a Predecessor."
    family: str
    type: Which[str]


class SourceIsTheUsualOne(Facts):
    title = "The source of {type} values is taken to be {source}"
    says = "{source} is the usual source; it could be {others:or}."
    type: Shared[str]
    source: Shared[str]
    others: tuple[str, ...]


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
        grounds, questions = spell_out(define, item, text, crf, family, into=element)
        yield watch.done(grounds)
        yield from questions


def _add_sources(define: Define, item: Element, family: str | None) -> Steps:
    watch = Watch(define, item, ORIGIN)
    each: list[Grounds] = []
    for element in item.iterchildren(n.ORIGIN):
        kind = origins.read_kind(element.get("Type"))
        if kind is None or element.get("Source"):
            continue
        element.set("Type", kind.type)
        edits.put(element, "Source", origins.usual_source(family, kind))
        each.append(_grounds(family, kind))
        if family and kind.type != "Other" and not origins.uses_type(family, kind.type):
            yield from ask(
                define.locations(item),
                OriginIsNotOfTheStandard(family, kind.type),
                answer=("origin_type", kind.type),
                same_as=("DD0073",),
            )
    reason = " ".join(grounds.reason for grounds in each)
    sources = "; ".join(element.get("Source", NONE) for element in item.iterchildren(n.ORIGIN))
    if choice := next((grounds for grounds in each if grounds.kind == "assumed"), None):
        yield watch.done(replace(choice, reason=reason, answer=("origin_source", sources)))
    else:
        yield watch.done(exact(reason))


def _grounds(family: str | None, kind: OriginKind) -> Grounds:
    source = origins.usual_source(family, kind)
    if source is None:
        return exact(
            "SEND origins have no source." if family == "SEND" else f"{kind.type} has no source."
        )
    if len(allowed := origins.sources_for(family, kind.type)) > 1:
        others = tuple(other for other in allowed if other != source)
        return assumed(SourceIsTheUsualOne(kind.type, source, others))
    return exact(f"{source} is the only source that {kind.type} can have in {family or 'SDTM'}.")
