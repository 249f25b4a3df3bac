"""The datasets, variables and records that a result in draft ARM analyses."""

from typing import NamedTuple

from migrate.document import edits
from migrate.document import names as n
from migrate.document.builders import Comparison, add_where_clause
from migrate.document.comments import Comments
from migrate.document.conditions import RangeCheck
from migrate.document.define import Define
from migrate.document.descriptions import content
from migrate.document.grammar import parse_condition
from migrate.document.names import DRAFT_ARM, Element, identifier
from migrate.document.views import Dataset
from migrate.facts import Facts, Which
from migrate.matter import ask
from migrate.rules.base import Steps


class DatasetIsListedTwice(Facts):
    title = "An analysis lists a dataset twice"
    says = (
        "{Thing} lists {dataset} more than once, each time with its own selection. Each was kept."
    )
    advice = (
        "Check whether the selections are meant to apply together. If so, join them in the source "
        "define."
    )
    aspect = "twice"
    dataset: Which[str]


class JoinIsNotExplained(Facts):
    title = "An analysis does not say how its datasets are joined"
    says = "{Thing} analyses {datasets}, and ARM 1.0 needs a comment on how they are joined."
    advice = "Give that comment."
    aspect = "join"
    datasets: tuple[str, ...]


class ParametersDisagree(Facts):
    title = "An analysis selects parameters that it does not list"
    says = (
        "{Thing} selects the PARAMCD {selected}, but lists {parameters} as its parameters. Both "
        "are kept as they are."
    )
    advice = "Correct whichever is wrong in the source define."
    aspect = "parameters"
    selected: tuple[str, ...]
    parameters: tuple[str, ...]


class _Selection(NamedTuple):
    dataset_oid: str
    text: str


class AnalysedDatasets:
    def __init__(self, define: Define) -> None:
        self._define = define
        self._comments = Comments(define)
        self._datasets = {identifier(dataset.element): dataset for dataset in define.datasets}

    def convert(self, draft: Element, result: Element, remarks: list[str]) -> Steps:
        """Add a result's AnalysisDatasets. What only text can say joins `remarks`, its comment."""
        holder = edits.add(result, n.ANALYSIS_DATASETS)
        parameters = list(draft.iter(DRAFT_ARM + "Parameter"))
        codes = list(dict.fromkeys(parameter.get("ParamCD", "") for parameter in parameters))
        selections = _selections(draft)
        listed_oids = [selection.dataset_oid for selection in selections]
        homes = {
            variable.get("ItemOID", ""): self._home(variable, listed_oids)
            for variable in draft.findall(DRAFT_ARM + "AnalysisVariable")
        }
        unlisted = [oid for oid in dict.fromkeys(homes.values()) if oid not in listed_oids]
        for selection in [*selections, *(_Selection(oid, "") for oid in unlisted)]:
            oid = selection.dataset_oid
            analysed = edits.add(holder, n.ANALYSIS_DATASET, {"ItemGroupOID": oid})
            for variable in (variable for variable, home in homes.items() if home == oid):
                edits.add(analysed, n.ANALYSIS_VARIABLE, {"ItemOID": variable})
            yield from self._select(analysed, result, selection, codes, remarks)
        location = self._define.location(result)
        for oid in dict.fromkeys(oid for oid in listed_oids if listed_oids.count(oid) > 1):
            yield from ask(location, DatasetIsListedTwice(self._name(oid)))
        if len({*listed_oids, *unlisted}) > 1:
            names = tuple(dict.fromkeys(map(self._name, [*listed_oids, *unlisted])))
            yield from ask(
                location, JoinIsNotExplained(names), answer=("comment", ""), same_as=("DD0094",)
            )
        if parameters:
            named = dict.fromkeys(map(_parameter_in_words, parameters))
            remarks.append(f"Parameters: {', '.join(named)}")
        if remarks:
            self._comments.add(holder, "\n".join(remarks), identifier(result))

    def _name(self, oid: str) -> str:
        return self._datasets[oid].name if oid in self._datasets else oid

    def _home(self, variable: Element, listed_oids: list[str]) -> str:
        """The dataset that has an analysis variable, preferring those that the result lists."""
        if stated := variable.get("ItemGroupOID"):
            return stated
        item = self._define.find(n.ITEM_DEF, variable.get("ItemOID"))
        uses = [] if item is None else self._define.uses[item]
        having = [identifier(use.dataset.element) for use in uses]
        listed_and_having = [oid for oid in listed_oids if oid in having]
        return next(iter(listed_and_having or having or listed_oids), "")

    def _select(
        self,
        analysed: Element,
        result: Element,
        selection: _Selection,
        codes: list[str],
        remarks: list[str],
    ) -> Steps:
        dataset, checks = self._datasets.get(selection.dataset_oid), read_selection(selection.text)
        columns = dataset.by_name if dataset else {}
        if codes and "PARAMCD" in columns and not result.get("ParameterOID"):
            result.set("ParameterOID", identifier(columns["PARAMCD"].item))
        if dataset and checks is not None and all(check.variable in columns for check in checks):
            yield from _compare_parameters(self._define.location(result), checks, codes)
            checks += _parameter_check(dataset, checks, codes)
            self._add_where(analysed, f"{identifier(result)}.{dataset.location}", dataset, checks)
        elif selection.text:
            remarks.append(f"Selection from {self._name(selection.dataset_oid)}: {selection.text}")

    def _add_where(
        self, analysed: Element, name: str, dataset: Dataset, checks: list[RangeCheck]
    ) -> None:
        comparisons = [
            Comparison(dataset.by_name[check.variable].item, check.comparator, check.values)
            for check in checks
        ]
        if comparisons:
            oid = identifier(add_where_clause(self._define, name, comparisons))
            edits.add(analysed, n.WHERE_CLAUSE_REF, {"WhereClauseOID": oid})


def read_selection(text: str) -> list[RangeCheck] | None:
    """The checks of `[ A="Y" and B in (1, 2) ]`. None unless they make one where clause."""
    if not text.strip("[] \t\n"):
        return []
    try:
        clause, *alternatives = parse_condition(text, is_program=True)
    except ValueError:
        return None
    return None if alternatives else list(clause)


def _selections(draft: Element) -> list[_Selection]:
    selections: list[_Selection] = []
    for source in draft.iterchildren(DRAFT_ARM + "AnalysisDataset"):
        criteria = source.iterchildren(DRAFT_ARM + "SelectionCriteria")
        texts = (content(element).strip() for holder in criteria for element in holder.iter("{*}*"))
        text = " ".join(filter(None, texts))
        oids = [ref.get("ItemGroupOID", "") for ref in source.iterchildren("{*}ItemGroupRef")]
        selections += (_Selection(oid, text) for oid in oids or [""] if oid or text)
    return list(dict.fromkeys(selections))


def _parameter_in_words(parameter: Element) -> str:
    code, label = parameter.get("ParamCD", ""), parameter.get("Param")
    return f"{code} ({label})" if label else code


def _compare_parameters(location: str, checks: list[RangeCheck], codes: list[str]) -> Steps:
    selecting = (c for c in checks if c.variable == "PARAMCD" and c.comparator in ("EQ", "IN"))
    stray = [value for check in selecting for value in check.values if value not in codes]
    if codes and stray:
        yield from ask(location, ParametersDisagree(tuple(dict.fromkeys(stray)), tuple(codes)))


def _parameter_check(
    dataset: Dataset, checks: list[RangeCheck], codes: list[str]
) -> list[RangeCheck]:
    """ARM 1.0 lists parameters in the where clause, so one that names none gains them."""
    is_tested = any(check.variable == "PARAMCD" for check in checks)
    if is_tested or not codes or "PARAMCD" not in dataset.by_name:
        return []
    return [RangeCheck("PARAMCD", "IN" if len(codes) > 1 else "EQ", tuple(codes))]
