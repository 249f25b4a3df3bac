"""The datasets, variables and records that a result in draft ARM analyses."""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.comments import Comments
from migrate.document.conditions import Check
from migrate.document.define import Define
from migrate.document.names import ARM, DRAFT_ARM, Element, identifier
from migrate.document.setters import add_where_clause
from migrate.document.texts import content
from migrate.document.views import Dataset
from migrate.rules.base import Ask, Reports, exact
from migrate.rules.v10_to_v20.selection import read_selection
from migrate.wording import listed


class AnalysedDatasets:
    def __init__(self, define: Define) -> None:
        self.define = define
        self.comments = Comments(define)
        self.datasets = {identifier(dataset.element): dataset for dataset in define.datasets}

    def convert(self, draft: Element, result: Element, remarks: list[str]) -> Reports:
        """Add a result's AnalysisDatasets. What only text can say joins `remarks`, its comment."""
        holder, name = edits.add(result, ARM + "AnalysisDatasets"), identifier(result)
        parameters = {
            p.get("ParamCD", ""): p.get("Param") for p in draft.iter(DRAFT_ARM + "Parameter")
        }
        selections = {
            ref.get("ItemGroupOID", ""): _selection_text(source)
            for source in draft.iterchildren(DRAFT_ARM + "AnalysisDataset")
            for ref in source.iterchildren(n.ODM + "ItemGroupRef")
        }
        variables = (v.get("ItemOID", "") for v in draft.findall(DRAFT_ARM + "AnalysisVariable"))
        homes = {oid: self._home(oid, selections) for oid in variables}
        for oid in dict.fromkeys((*selections, *homes.values())):
            analysed = edits.add(holder, n.ANALYSIS_DATASET, {"ItemGroupOID": oid})
            for variable in (variable for variable, home in homes.items() if home == oid):
                edits.add(analysed, ARM + "AnalysisVariable", {"ItemOID": variable})
            dataset, text = self.datasets.get(oid), selections.get(oid, "")
            columns, checks = dataset.by_name if dataset else {}, read_selection(text)
            if parameters and "PARAMCD" in columns and not result.get("ParameterOID"):
                result.set("ParameterOID", identifier(columns["PARAMCD"].item))
            if dataset and checks is not None and all(c.variable in columns for c in checks):
                yield from _compare_parameters(analysed, name, checks, list(parameters))
                checks += _parameter_check(dataset, checks, list(parameters))
                yield from self._where(analysed, name, dataset, text, checks)
            elif text:
                remark = f"Selection from {dataset.name if dataset else oid}: {text}"
                remarks.append(remark)
                reason = "A where clause cannot say this, so it stays as text in a comment."
                yield exact(result, f"{name} selection", text, remark, reason)
        if parameters:
            named = (f"{code} ({label})" if label else code for code, label in parameters.items())
            remarks.append(f"Parameters: {', '.join(named)}")
        if remarks:
            self.comments.add(holder, "\n".join(remarks), name)

    def _home(self, item_oid: str, candidates: dict[str, str]) -> str:
        """The dataset that has an analysis variable, preferring those that the result lists."""
        item = self.define.find(n.ITEM_DEF, item_oid)
        uses = [] if item is None else self.define.uses[item]
        having = [identifier(use.dataset.element) for use in uses]
        return next(iter([oid for oid in candidates if oid in having] or having or candidates), "")

    def _where(
        self, analysed: Element, name: str, dataset: Dataset, text: str, checks: list[Check]
    ) -> Reports:
        if checks:
            items = [(dataset.by_name[c.variable].item, c.comparator, c.values) for c in checks]
            clause = add_where_clause(self.define, f"{name}.{dataset.location}", items)
            edits.add(analysed, n.WHERE_CLAUSE_REF, {"WhereClauseOID": clause})
            after = " and ".join(map(str, checks))
            reason = "The selection criteria and parameters, as a where clause."
            yield exact(analysed, f"{name} selection", text or None, after, reason)


def _selection_text(source: Element) -> str:
    criteria = source.iterchildren(DRAFT_ARM + "SelectionCriteria")
    texts = (content(element).strip() for holder in criteria for element in holder.iter("{*}*"))
    return " ".join(filter(None, texts))


def _compare_parameters(
    analysed: Element, name: str, checks: list[Check], parameters: list[str]
) -> Reports:
    selecting = (c for c in checks if c.variable == "PARAMCD" and c.comparator in ("EQ", "IN"))
    stray = [value for check in selecting for value in check.values if value not in parameters]
    if parameters and stray:
        yield Ask(
            analysed,
            f"{name} selects PARAMCD {listed(stray)} but lists {listed(parameters, 5)} as its "
            "parameters. Both are kept as they are; correct the one that is wrong.",
        )


def _parameter_check(dataset: Dataset, checks: list[Check], parameters: list[str]) -> list[Check]:
    """ARM 1.0 lists parameters in the where clause, so one that names none gains them."""
    is_tested = any(check.variable == "PARAMCD" for check in checks)
    if is_tested or not parameters or "PARAMCD" not in dataset.by_name:
        return []
    return [Check("PARAMCD", "IN" if parameters[1:] else "EQ", tuple(parameters))]
