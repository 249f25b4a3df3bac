"""Turn the draft of Analysis Results Metadata into ARM 1.0.

Simple selection criteria become where clauses, and the rest stay as text in a comment. ARM 1.0
requires a purpose for each result, which the draft lacks: it is assumed and asked about.
"""

import re

from lxml import etree

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import ARM, DRAFT_ARM, Element, identifier
from migrate.document.texts import content, describe
from migrate.document.views import STUDY
from migrate.rules.base import Ask, Reports, assumed, exact, lost, rule
from migrate.rules.context import Context
from migrate.rules.v10_to_v20.draft_arm_datasets import AnalysedDatasets

_REASONS = {
    r"\bSAP\b|analysis plan": "SPECIFIED IN SAP",
    r"protocol": "SPECIFIED IN PROTOCOL",
    r"data.driven": "DATA DRIVEN",
    r"request|agency|\bFDA\b": "REQUESTED BY REGULATORY AGENCY",
}
# The draft's elements, and the attributes of each that are read.
_READ = {
    "AnalysisResultDisplays": "",
    "ResultDisplay": "OID DisplayIdentifier DisplayLabel leafID",
    "AnalysisResults": "OID ResultIdentifier Reason",
    "ParameterList": "",
    "Parameter": "ParamCD Param",
    "AnalysisVariable": "ItemOID ItemGroupOID",
    "AnalysisDataset": "",
    "SelectionCriteria": "",
    "Documentation": "leafID",
    "ProgrammingCode": "leafID",
}
_PURPOSES = ("PRIMARY", "SECONDARY", "EXPLORATORY")


@rule("draft-arm")
def draft_arm(define: Define, context: Context) -> Reports:
    drafts = define.all(DRAFT_ARM + "AnalysisResultDisplays")
    displays = define.all(DRAFT_ARM + "ResultDisplay")
    if not displays:
        return
    define.layout.redeclare(define.root, "arm", n.ARM_URI, instead_of=n.DRAFT_ARM_URI)
    holder = edits.add(define.metadata, n.RESULT_DISPLAYS, after=define.metadata[-1])
    converter = _Converter(define)
    for display in displays:
        yield from converter.display(display, holder)
    for draft in drafts:
        yield from _unread(draft)
        edits.remove(draft)
    yield exact(STUDY, "analysis results", "draft ARM", "ARM 1.0", "2.0 and 2.1 use ARM 1.0.")


def _unread(draft: Element) -> Reports:
    """Quote whatever a generator added to the draft, which had no settled schema."""
    for element in draft.iter(DRAFT_ARM + "*"):
        name = n.local(n.tag_of(element))
        known = _READ.get(name)
        extra = [
            f'{n.local(k)}="{v}"' for k, v in element.items() if k not in (known or "").split()
        ]
        if known is None:
            extra += filter(None, ["".join(element.itertext()).strip()])
        if extra:
            yield lost(STUDY, f"draft {name}", " ".join(extra), "ARM 1.0 has no place for it.")


class _Converter:
    def __init__(self, define: Define) -> None:
        self.define = define
        self.datasets = AnalysedDatasets(define)

    def display(self, draft: Element, holder: Element) -> Reports:
        name = draft.get("DisplayIdentifier") or identifier(draft)
        label = draft.get("DisplayLabel") or name
        display = edits.add(holder, n.RESULT_DISPLAY, {"OID": identifier(draft), "Name": name})
        describe(display, label)
        _link_document(draft, display)
        yield exact(display, "display", f"draft: {label}", label, "The same display, in ARM 1.0.")
        for result in draft.findall(DRAFT_ARM + "AnalysisResults"):
            yield from self.result(result, display, label)

    def result(self, draft: Element, display: Element, label: str) -> Reports:
        oid, why = identifier(draft), draft.get("Reason", "").strip()
        reasons = [name for sign, name in _REASONS.items() if re.search(sign, why, re.IGNORECASE)]
        purposes = [word for word in _PURPOSES if word in why.upper()]
        reason = reasons[0] if len(reasons) == 1 else why
        purpose = f"{(purposes or _PURPOSES[-1:])[0]} OUTCOME MEASURE"
        attributes = {"OID": oid, "AnalysisReason": reason, "AnalysisPurpose": purpose}
        result = edits.add(display, n.ANALYSIS_RESULT, attributes)
        describe(result, draft.get("ResultIdentifier") or label)
        if not draft.get("ResultIdentifier"):
            because = "ARM 1.0 requires a description, so the result takes that of its display."
            yield assumed(display, f"{oid} description", None, label, because)
        yield exact(display, f"{oid} reason", why, reason, "This is ARM's term for it.")
        because = f"ARM 1.0 requires a purpose, and the draft says only '{why}'."
        yield assumed(display, f"{oid} purpose", None, purpose, because)
        yield Ask(
            display,
            f"ARM 1.0 requires a purpose, which the draft lacks, so {purpose} was assumed. "
            "Check it against the analysis plan, and correct AnalysisPurpose in the output if it "
            "is wrong.",
        )
        # ARM's term may not say all that the draft's words did.
        is_whole = reason == why or re.fullmatch(r"(?i)(pre.?)?specified in (the )?\w+\.?", why)
        yield from self.datasets.convert(draft, result, [] if is_whole else [f"Reason: {why}"])
        self.documentation(draft, result)
        # XML comments go with their result, since the draft's elements are about to go.
        for comment in list(draft.iter(etree.Comment)):
            edits.move(comment, result, result[-1])

    def documentation(self, draft: Element, result: Element) -> None:
        for source in draft.iterchildren(DRAFT_ARM + "Documentation"):
            leaf = self.define.find(n.LEAF, source.get("leafID"))
            title = "" if leaf is None else leaf.findtext(n.TITLE, "").strip()
            texts = {
                t.get(n.LANG): w
                for t in source.iter(n.TRANSLATED_TEXT)
                if (w := content(t).strip())
            }
            own = content(source).strip() or ("" if texts else title or source.get("leafID", ""))
            if texts or own:
                target = edits.ensure(result, ARM + "Documentation")
                for language, words in (*texts.items(), *([("en", own)] if own else [])):
                    describe(target, words, language)
                _link_document(source, target)
        for source in draft.iterchildren(DRAFT_ARM + "ProgrammingCode"):
            pieces = (content(source), *map(content, source.iterchildren(n.COMPUTATION_METHOD)))
            if code := "\n".join(piece.strip("\n").rstrip() for piece in pieces if piece.strip()):
                element = edits.ensure(edits.ensure(result, ARM + "ProgrammingCode"), ARM + "Code")
                element.text = "\n".join(filter(None, (element.text, code)))
            if source.get("leafID"):
                _link_document(source, edits.ensure(result, ARM + "ProgrammingCode"))


def _link_document(draft: Element, target: Element) -> None:
    if leaf_id := draft.get("leafID"):
        edits.add(target, n.DOCUMENT_REF, {"leafID": leaf_id})
