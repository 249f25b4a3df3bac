"""Analysis Results Metadata."""

from migrate.checks.base import Hit, Hits, Scope
from migrate.document import names as n
from migrate.document.descriptions import child
from migrate.document.names import Element, identifier
from migrate.document.views import Dataset
from migrate.english import listed
from migrate.standards import classes
from migrate.standards.analysis_results import PURPOSES, REASONS


def family(scope: Scope) -> Hits:
    if not scope.is_tabulation:
        return
    for display in scope.define.all(n.RESULT_DISPLAY):
        yield Hit("DD0087", display, f"It is an analysis display, and the file is {scope.claim}.")


def datasets(scope: Scope) -> Hits:
    define = scope.define
    for result in define.all(n.ANALYSIS_RESULT):
        holder = child(result, n.ANALYSIS_DATASETS)
        if holder is None:
            continue
        analysed = holder.findall(n.ANALYSIS_DATASET)
        if len(analysed) > 1 and not holder.get(n.COMMENT_OID):
            yield Hit("DD0094", result, f"It analyses {len(analysed)} datasets, with no comment.")
        if next(holder.iter(n.ANALYSIS_VARIABLE), None) is None:
            yield Hit("DD0096", result, "None of its datasets names an analysis variable.")
        for element in analysed:
            for dataset in define.datasets_analysed(element)[:1]:
                yield from _foreign_variables(scope, element, dataset)
        found = define.datasets_analysed(result)
        if len(found) >= len({element.get("ItemGroupOID") for element in analysed}):
            yield from _parameter(scope, result, found)


def _foreign_variables(scope: Scope, analysed: Element, dataset: Dataset) -> Hits:
    own = {variable.item for variable in dataset.items}
    for ref in analysed.iterchildren(n.ANALYSIS_VARIABLE):
        item = scope.define.find(n.ITEM_DEF, ref.get("ItemOID"))
        if item is not None and item not in own:
            cause = f"It analyses {identifier(item)}, which is no variable of {dataset.location}."
            yield Hit("DD0097", ref, cause)


def _parameter(scope: Scope, result: Element, analysed: list[Dataset]) -> Hits:
    """Only a basic data structure has parameters, so a remapped class can strand a result's."""
    oid = result.get("ParameterOID")
    item = scope.define.find(n.ITEM_DEF, oid)
    basic = [d for d in analysed if (classes.read_class(d.class_name) or "").endswith(classes.BDS)]
    parameters = [d.by_name["PARAMCD"].item for d in basic if "PARAMCD" in d.by_name]
    if not oid and basic:
        names = listed(dataset.location for dataset in basic)
        only = f"{basic[0].location}.PARAMCD" if len(basic) == len(parameters) == 1 else None
        yield Hit("DD0092", result, f"It analyses {names}, and names no parameter.", only)
    elif oid and not basic:
        yield Hit("DD0093", result, "It names a parameter, and none of its datasets is BDS.")
    elif item is not None and item not in parameters:
        yield Hit("DD0093", result, f"Its ParameterOID is {oid}, which is not its PARAMCD.")
    elif item is not None and not _tests_the_parameter(scope, result):
        yield Hit("DM0036", result, "It names a parameter, and no where clause tests PARAMCD.")


def _tests_the_parameter(scope: Scope, result: Element) -> bool:
    define = scope.define
    analysed = result.iter(n.ANALYSIS_DATASET)
    clauses = (define.clause(own) for holder in analysed for own in define.where_clauses(holder))
    return any(check.variable.upper() == "PARAMCD" for clause in clauses for check in clause)


def words(scope: Scope) -> Hits:
    closed = (("DD0099", "AnalysisReason", REASONS), ("DD0100", "AnalysisPurpose", PURPOSES))
    for result in scope.define.all(n.ANALYSIS_RESULT):
        for rule, attribute, terms in closed:
            written = result.get(attribute, "").strip()
            if written and written not in terms:
                suggestion = written.upper() if written.upper() in terms else None
                cause = f"Its {attribute} is '{written}', and ARM has {listed(terms)}."
                yield Hit(rule, result, cause, suggestion)
        for program in result.iterchildren(n.PROGRAMMING_CODE):
            if not program.get("Context", "").strip():
                yield Hit("DD0098", program, "Its program code has no Context.")


CHECKS = (family, datasets, words)
