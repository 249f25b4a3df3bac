"""Analysis Results Metadata."""

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.document import names as n
from migrate.document.descriptions import child
from migrate.document.names import Element, identifier
from migrate.document.views import Dataset
from migrate.facts import Aside, Facts, Which
from migrate.standards import classes
from migrate.standards.analysis_results import PURPOSES, REASONS

# fmt: off
DD0087 = Check("DD0087", "Error", "Analysis results are outside ADaM", field="present")
DD0094 = Check("DD0094", "Error", "Result from several datasets has no comment", field="comment")
DD0096 = Check("DD0096", "Error", "Result has no analysis variable", field="present")
DD0097 = Check("DD0097", "Error", "Analysis variable is not in its dataset", field="present")
DD0092 = Check("DD0092", "Error", "Result from a BDS dataset names no parameter", field="parameter")
DD0093 = Check("DD0093", "Warning", "Result's parameter is not the PARAMCD of a BDS dataset",
               field="parameter")
DM0036 = Check("DM0036", "Warning", "No where clause tests the result's parameter")
DD0099 = Check("DD0099", "Warning", "Analysis reason is not a CDISC term", field="reason")
DD0100 = Check("DD0100", "Warning", "Analysis purpose is not a CDISC term", field="purpose")
DD0098 = Check("DD0098", "Warning", "Program code does not name its language")
# fmt: on


@kind_of(DD0087)
class DisplayOutsideAdam(Facts):
    says = "The define follows {guide}, yet has {thing}."
    advice = (
        "Move the analysis results to the ADaM define, or correct the standard that this define "
        "names."
    )
    guide: str


def family(scope: Scope) -> Findings:
    if not scope.is_tabulation:
        return
    for display in scope.define.all(n.RESULT_DISPLAY):
        yield scope.breach(DD0087, display, DisplayOutsideAdam(str(scope.claim)))


@kind_of(DD0094)
class JoinHasNoComment(Facts):
    says = "{Thing} uses {datasets} datasets, and has no comment on them."
    advice = "Add a comment that says how the datasets are joined."
    datasets: int


@kind_of(DD0096)
class NoAnalysisVariable(Facts):
    says = "{Thing} names no analysis variable in any of its datasets."
    advice = "Name the variable in the source define, or remove the result."


@kind_of(DD0097)
class VariableOfAnotherDataset(Facts):
    says = "{Thing} analyses {oid}, which is not a variable of dataset {dataset}."
    advice = "Correct the reference in the source define, or remove the result."
    oid: Aside[str]
    dataset: Which[str]


def datasets(scope: Scope) -> Findings:
    define = scope.define
    for result in define.all(n.ANALYSIS_RESULT):
        holder = child(result, n.ANALYSIS_DATASETS)
        if holder is None:
            continue
        analysed = holder.findall(n.ANALYSIS_DATASET)
        if len(analysed) > 1 and not holder.get(n.COMMENT_OID):
            yield scope.breach(DD0094, result, JoinHasNoComment(len(analysed)))
        if next(holder.iter(n.ANALYSIS_VARIABLE), None) is None:
            yield scope.breach(DD0096, result, NoAnalysisVariable())
        for element in analysed:
            for dataset in define.datasets_analysed(element)[:1]:
                yield from _foreign_variables(scope, element, dataset)
        found = define.datasets_analysed(result)
        if len(found) >= len({element.get("ItemGroupOID") for element in analysed}):
            yield from _parameter(scope, result, found)


def _foreign_variables(scope: Scope, analysed: Element, dataset: Dataset) -> Findings:
    own = {variable.item for variable in dataset.items}
    for ref in analysed.iterchildren(n.ANALYSIS_VARIABLE):
        item = scope.define.find(n.ITEM_DEF, ref.get("ItemOID"))
        if item is not None and item not in own:
            found = VariableOfAnotherDataset(identifier(item), dataset.location)
            yield scope.breach(DD0097, ref, found)


@kind_of(DD0092)
class NoParameter(Facts):
    says = "{Thing} uses the BDS dataset {datasets}, and names no parameter (ParameterOID)."
    advice = "Name the PARAMCD of that dataset."
    datasets: tuple[str, ...]


@kind_of(DD0093)
class ParameterWithoutBds(Facts):
    says = (
        "{Thing} names a parameter, and none of its datasets is of the class BASIC DATA STRUCTURE."
    )
    advice = "Correct the classes of the result's datasets, or its parameter (ParameterOID)."


class ParameterNotParamcd(ParameterWithoutBds):
    says = "{Thing} names the parameter {oid}, which is not the PARAMCD of its dataset."
    oid: Aside[str]


@kind_of(DM0036)
class ParameterNotTested(Facts):
    says = "{Thing} names a parameter, and none of its where clauses tests PARAMCD."
    advice = (
        "In the source define, say which parameters the result analyses, with a where clause on "
        "PARAMCD."
    )


def _parameter(scope: Scope, result: Element, analysed: list[Dataset]) -> Findings:
    """Only a basic data structure has parameters, so a remapped class can strand a result's."""
    oid = result.get("ParameterOID", "")
    item = scope.define.find(n.ITEM_DEF, result.get("ParameterOID"))
    basic = [d for d in analysed if (classes.read_class(d.class_name) or "").endswith(classes.BDS)]
    parameters = [d.by_name["PARAMCD"].item for d in basic if "PARAMCD" in d.by_name]
    if not oid and basic:
        names = tuple(dataset.location for dataset in basic)
        only = f"{names[0]}.PARAMCD" if len(basic) == len(parameters) == 1 else None
        yield scope.breach(DD0092, result, NoParameter(names), only)
    elif oid and not basic:
        yield scope.breach(DD0093, result, ParameterWithoutBds())
    elif item is not None and item not in parameters:
        yield scope.breach(DD0093, result, ParameterNotParamcd(oid))
    elif item is not None and not _tests_the_parameter(scope, result):
        yield scope.breach(DM0036, result, ParameterNotTested())


def _tests_the_parameter(scope: Scope, result: Element) -> bool:
    define = scope.define
    analysed = result.iter(n.ANALYSIS_DATASET)
    clauses = (define.clause(own) for holder in analysed for own in define.where_clauses(holder))
    return any(check.variable.upper() == "PARAMCD" for clause in clauses for check in clause)


@kind_of(DD0099, DD0100)
class NotAnArmTerm(Facts):
    says = (
        "{Thing} has the {attribute} {value:quoted}, and CDISC's terms for that are {terms:whole}."
    )
    advice = "Use one of CDISC's terms, if one fits. Otherwise accept your own."
    attribute: str
    value: str
    terms: Aside[tuple[str, ...]]


@kind_of(DD0098)
class CodeWithoutLanguage(Facts):
    says = "{Thing} has program code, and does not say in which language."
    advice = (
        "In the source define, name the software and its version in the Context of ProgrammingCode."
    )


def words(scope: Scope) -> Findings:
    closed = ((DD0099, "AnalysisReason", REASONS), (DD0100, "AnalysisPurpose", PURPOSES))
    for result in scope.define.all(n.ANALYSIS_RESULT):
        for check, attribute, terms in closed:
            written = result.get(attribute, "").strip()
            if written and written not in terms:
                suggest = written.upper() if written.upper() in terms else None
                yield scope.breach(check, result, NotAnArmTerm(attribute, written, terms), suggest)
        for program in result.iterchildren(n.PROGRAMMING_CODE):
            if not program.get("Context", "").strip():
                yield scope.breach(DD0098, program, CodeWithoutLanguage())


CHECKS = (family, datasets, words)
