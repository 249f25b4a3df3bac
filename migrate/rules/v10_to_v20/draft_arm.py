"""Turn the draft of Analysis Results Metadata into ARM 1.0.

Simple selection criteria become where clauses, and the rest stay as text in a comment. ARM 1.0
requires a purpose for each result, which the draft lacks: it is assumed and asked about.
"""

import re

from lxml import etree

from migrate.document import edits
from migrate.document import names as n
from migrate.document.comments import Comments
from migrate.document.conditions import Check
from migrate.document.define import Define
from migrate.document.names import ARM, DRAFT_ARM, Element, identifier
from migrate.document.setters import add_where_clause
from migrate.document.texts import content, describe
from migrate.document.views import STUDY, Dataset
from migrate.rules.base import Ask, Reports, assumed, exact, lost, rule
from migrate.rules.context import Context
from migrate.rules.v10_to_v20.selection import read_selection
from migrate.wording import listed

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
        self.comments = Comments(define)
        self.datasets = {identifier(dataset.element): dataset for dataset in define.datasets}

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
        yield from self.analysed(draft, result, [] if is_whole else [f"Reason: {why}"])
        self.documentation(draft, result)
        # XML comments go with their result, since the draft's elements are about to go.
        for comment in list(draft.iter(etree.Comment)):
            edits.move(comment, result, result[-1])

    def analysed(self, draft: Element, result: Element, remarks: list[str]) -> Reports:
        holder = edits.add(result, ARM + "AnalysisDatasets")
        parameters = {
            p.get("ParamCD", ""): p.get("Param") for p in draft.iter(DRAFT_ARM + "Parameter")
        }
        variables = [
            v.get("ItemOID", "") for v in draft.iterchildren(DRAFT_ARM + "AnalysisVariable")
        ]
        selections = {
            ref.get("ItemGroupOID", ""): _selection_text(source)
            for source in draft.iterchildren(DRAFT_ARM + "AnalysisDataset")
            for ref in source.iterchildren(n.ODM + "ItemGroupRef")
        }
        homes = {oid: self.home(oid, selections) for oid in variables}
        for oid in dict.fromkeys((*selections, *homes.values())):
            analysed = edits.add(holder, n.ANALYSIS_DATASET, {"ItemGroupOID": oid})
            for variable in (variable for variable, home in homes.items() if home == oid):
                edits.add(analysed, ARM + "AnalysisVariable", {"ItemOID": variable})
            dataset, text = self.datasets.get(oid), selections.get(oid, "")
            checks = read_selection(text)
            if (
                dataset
                and parameters
                and "PARAMCD" in dataset.by_name
                and not result.get("ParameterOID")
            ):
                result.set("ParameterOID", identifier(dataset.by_name["PARAMCD"].item))
            if (
                dataset
                and checks is not None
                and all(c.variable in dataset.by_name for c in checks)
            ):
                yield from self.where(
                    analysed, dataset, text, checks, list(parameters), identifier(result)
                )
            elif text:
                remarks.append(
                    remark := f"Selection from {dataset.name if dataset else oid}: {text}"
                )
                reason = "A where clause cannot say this, so it stays as text in a comment."
                yield exact(result, f"{identifier(result)} selection", text, remark, reason)
        if parameters:
            named = (f"{code} ({name})" if name else code for code, name in parameters.items())
            remarks.append(f"Parameters: {', '.join(named)}")
        if remarks:
            self.comments.add(holder, "\n".join(remarks), identifier(result))

    def home(self, item_oid: str, candidates: dict[str, str]) -> str:
        """The dataset that has an analysis variable, preferring those that the result lists."""
        item = self.define.find(n.ITEM_DEF, item_oid)
        uses = [] if item is None else self.define.uses[item]
        having = [identifier(use.dataset.element) for use in uses]
        return next(iter([oid for oid in candidates if oid in having] or having or candidates), "")

    def where(
        self,
        analysed: Element,
        dataset: Dataset,
        text: str,
        checks: list[Check],
        parameters: list[str],
        oid: str,
    ) -> Reports:
        selected = [
            v
            for c in checks
            if c.variable == "PARAMCD" and c.comparator in ("EQ", "IN")
            for v in c.values
        ]
        if parameters and (stray := [value for value in selected if value not in parameters]):
            yield Ask(
                analysed,
                f"{oid} selects PARAMCD {listed(stray)} but lists {listed(parameters, 5)} as its "
                "parameters. Both are kept as they are; correct the one that is wrong.",
            )
        elif (
            parameters
            and "PARAMCD" in dataset.by_name
            and all(c.variable != "PARAMCD" for c in checks)
        ):
            checks = [
                *checks,
                Check("PARAMCD", "IN" if parameters[1:] else "EQ", tuple(parameters)),
            ]
        if checks:
            items = [(dataset.by_name[c.variable].item, c.comparator, c.values) for c in checks]
            clause = add_where_clause(self.define, f"{oid}.{dataset.location}", items)
            edits.add(analysed, n.WHERE_CLAUSE_REF, {"WhereClauseOID": clause})
            after = " and ".join(map(str, checks))
            reason = "The selection criteria and parameters, as a where clause."
            yield exact(analysed, f"{oid} selection", text or None, after, reason)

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
                target = _part(result, "Documentation")
                for language, words in (*texts.items(), *([("en", own)] if own else [])):
                    describe(target, words, language)
                _link_document(source, target)
        for source in draft.iterchildren(DRAFT_ARM + "ProgrammingCode"):
            pieces = (content(source), *map(content, source.iterchildren(n.COMPUTATION_METHOD)))
            if code := "\n".join(piece.strip("\n").rstrip() for piece in pieces if piece.strip()):
                element = _part(_part(result, "ProgrammingCode"), "Code")
                element.text = "\n".join(filter(None, (element.text, code)))
            if source.get("leafID"):
                _link_document(source, _part(result, "ProgrammingCode"))


def _part(parent: Element, name: str) -> Element:
    found = parent.find(ARM + name)
    return edits.add(parent, ARM + name) if found is None else found


def _selection_text(source: Element) -> str:
    criteria = source.iterchildren(DRAFT_ARM + "SelectionCriteria")
    texts = (content(element).strip() for holder in criteria for element in holder.iter("{*}*"))
    return " ".join(filter(None, texts))


def _link_document(draft: Element, target: Element) -> None:
    if leaf_id := draft.get("leafID"):
        edits.add(target, n.DOCUMENT_REF, {"leafID": leaf_id})
