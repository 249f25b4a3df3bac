"""Turn the draft of Analysis Results Metadata into ARM 1.0.

Simple selection criteria become where clauses, and the rest stay as text in a comment. ARM 1.0
requires a purpose for each result, which the draft lacks: it is assumed and asked about.
"""

import re
from collections.abc import Generator

from lxml import etree

from migrate.catalogue import properties as p
from migrate.catalogue.property import Property
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import add_description, content, description
from migrate.document.names import DRAFT_ARM, Element, identifier
from migrate.facts import Aside, Facts, Shared
from migrate.matter import ask
from migrate.rules.base import Step, Steps, rule
from migrate.rules.grounds import Grounds, assumed, exact
from migrate.rules.study import Study
from migrate.rules.v10_to_v20.draft_arm_datasets import AnalysedDatasets
from migrate.rules.v10_to_v20.draft_arm_extras import drop_extras
from migrate.rules.watch import Watch


class ReasonFromFreeText(Facts):
    title = "The reason for an analysis is taken from free text"
    says = "The draft gives the reason as free text, and ARM has terms for it."


class DescriptionFromTheDisplay(Facts):
    title = "An analysis result has the description of its display"
    says = "ARM 1.0 requires a description, so the result takes that of its display."


class PurposeIsAssumed(Facts):
    title = "The purpose of an analysis was assumed"
    says = (
        "ARM 1.0 requires a purpose for {thing}, and the source gives only the reason "
        "{reason:quoted}. So {purpose} was assumed."
    )
    advice = "Check the purpose against the analysis plan."
    aspect = "purpose"
    purpose: str
    reason: Aside[str]


class ReasonIsNoTerm(Facts):
    title = "The reason for an analysis is not one of the ARM terms"
    says = "{Thing} has the reason {reason:quoted}, which was kept as it is."
    advice = "Choose {terms:or}, or accept your own words."
    aspect = "reason"
    reason: str
    terms: Shared[Aside[tuple[str, ...]]]


_REASONS = {
    r"\bSAP\b|analysis plan": "SPECIFIED IN SAP",
    r"protocol": "SPECIFIED IN PROTOCOL",
    r"data.driven": "DATA DRIVEN",
    r"request|agency|\bFDA\b": "REQUESTED BY REGULATORY AGENCY",
}
_NEGATION = re.compile(
    r"(?i)\b(no[tnr]?|n?either|never|post.?hoc|ad.?hoc|un\w+ed|without|outside|beyond|deviat\w+)\b|n't"
)
_PURPOSES = ("PRIMARY", "SECONDARY", "EXPLORATORY")
_SAME = exact("It is the same in ARM 1.0, which 2.0 and 2.1 use.")


@rule("draft-arm")
def draft_arm(define: Define, study: Study) -> Steps:
    drafts = define.metadata.findall(n.DRAFT_DISPLAYS)
    displays = [display for draft in drafts for display in draft.findall(n.DRAFT_DISPLAY)]
    if not displays:
        return
    for draft in drafts:
        yield from drop_extras(define, draft)
    define.layout.redeclare(define.root, "arm", n.ARM_URI, instead_of=n.DRAFT_ARM_URI)
    holder = edits.add(define.metadata, n.RESULT_DISPLAYS, after=define.metadata[-1])
    datasets = AnalysedDatasets(define)
    for draft in displays:
        display = yield from _display(define, draft, holder)
        for result in draft.findall(n.DRAFT_RESULT):
            yield from _result(define, result, display, datasets)
    for draft in drafts:
        edits.remove(draft)
    define.reindex()


def _display(define: Define, draft: Element, holder: Element) -> Generator[Step, None, Element]:
    name = draft.get("DisplayIdentifier") or identifier(draft)
    display = edits.add(holder, n.RESULT_DISPLAY, {"OID": identifier(draft), "Name": name})
    add_description(display, draft.get("DisplayLabel") or name)
    _link_document(draft, display)
    for aspect in (p.DISPLAY_NAME, p.DESCRIPTION, p.DISPLAY_DOCUMENT):
        yield Watch(define, draft, aspect).became(display, _SAME)
    return display


def _result(define: Define, draft: Element, display: Element, datasets: AnalysedDatasets) -> Steps:
    why = draft.get("Reason", "").strip()
    reason, purpose = _reason(why), _purpose(why)
    is_arms_term = why.upper() in _REASONS.values()
    attributes = {"OID": identifier(draft), "AnalysisReason": reason, "AnalysisPurpose": purpose}
    result = edits.add(display, n.ANALYSIS_RESULT, attributes)
    add_description(result, draft.get("ResultIdentifier") or description(display))
    # ARM's term may not say all that the draft's words did.
    is_whole = reason == why or re.fullmatch(r"(?i)(pre.?)?specified in (the )?\w+\.?", why)
    yield from datasets.convert(draft, result, [] if is_whole else [f"Reason: {why}"])
    _documentation(define, draft, result)
    _program(draft, result)

    by_keyword = assumed(ReasonFromFreeText())
    borrowed = assumed(DescriptionFromTheDisplay())
    aspects: dict[Property, Grounds] = {
        p.DESCRIPTION: _SAME if draft.get("ResultIdentifier") else borrowed,
        p.REASON: _SAME if is_arms_term or reason == why else by_keyword,
        p.ANALYSIS_PURPOSE: assumed(PurposeIsAssumed(purpose, why)),
        p.ANALYSIS: exact(
            "Selections become where clauses where they can, and otherwise a comment."
        ),
        p.DOCUMENTATION: _SAME,
        p.PROGRAM: _SAME,
    }
    for aspect, grounds in aspects.items():
        yield Watch(define, draft, aspect).became(result, grounds)
    yield from ask(
        define.location(result), PurposeIsAssumed(purpose, why), answer=("purpose", purpose)
    )
    if reason not in _REASONS.values():
        yield from ask(
            define.location(result),
            ReasonIsNoTerm(why, tuple(_REASONS.values())),
            answer=("reason", ""),
            same_as=("DD0099",),
        )
    # XML comments go with their result, since the draft's elements are about to go.
    for comment in list(draft.iter(etree.Comment)):
        edits.move(comment, result, result[-1])


def _reason(why: str) -> str:
    """ARM's term, where the words plainly point to one. Otherwise the words themselves."""
    if _NEGATION.search(why):
        return why
    reasons = [name for sign, name in _REASONS.items() if re.search(sign, why, re.IGNORECASE)]
    if reasons == ["SPECIFIED IN SAP", "SPECIFIED IN PROTOCOL"]:  # ARM 1.0, section 5.3.5.
        return reasons[0]
    return reasons[0] if len(reasons) == 1 else why


def _purpose(why: str) -> str:
    word = next((word for word in _PURPOSES if word in why.upper()), "EXPLORATORY")
    return f"{word} OUTCOME MEASURE"


def _documentation(define: Define, draft: Element, result: Element) -> None:
    for source in draft.iterchildren(DRAFT_ARM + "Documentation"):
        texts = [(text.get(n.LANG), content(text)) for text in source.iter(n.TRANSLATED_TEXT)]
        texts.append(("en", content(source)))
        texts = [(language, text.strip()) for language, text in texts if text.strip()]
        if not texts and (leaf_id := source.get("leafID")):
            leaf = define.find(n.LEAF, leaf_id)
            title = "" if leaf is None else leaf.findtext(n.TITLE, "").strip()
            texts = [("en", title or leaf_id)]
        if texts:
            target = edits.ensure(result, n.DOCUMENTATION)
            for language, text in texts:
                add_description(target, text, language)
            _link_document(source, target)


def _program(draft: Element, result: Element) -> None:
    for source in draft.iterchildren(DRAFT_ARM + "ProgrammingCode"):
        pieces = map(content, source.iter("{*}*"))
        if code := "\n".join(piece.strip("\n").rstrip() for piece in pieces if piece.strip()):
            element = edits.ensure(edits.ensure(result, n.PROGRAMMING_CODE), n.CODE)
            element.text = f"{element.text}\n{code}" if element.text else code
        if source.get("leafID"):
            _link_document(source, edits.ensure(result, n.PROGRAMMING_CODE))


def _link_document(draft: Element, target: Element) -> None:
    if leaf_id := draft.get("leafID"):
        edits.add(target, n.DOCUMENT_REF, {"leafID": leaf_id})
