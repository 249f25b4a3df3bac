"""Set def:HasNoData from the datasets and from decisions, with the comment that 2.1 requires.

The comment states only what was observed, and a question asks for the reason. A comment that is
already there is kept. A file that is missing or unreadable is a question, never an empty dataset.
"""

from dataclasses import replace

from migrate.catalogue.comments import Line
from migrate.catalogue.properties import COMMENT, HAS_NO_DATA
from migrate.document import names as n
from migrate.document.comments import comment_text
from migrate.document.define import Define
from migrate.document.views import STUDY, Dataset, elements_of
from migrate.facts import Aside, Facts
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.data.observations import DatasetOrVariable, Observation, observe
from migrate.rules.grounds import decided, exact
from migrate.rules.shared.no_data import STATEMENTS, is_flagged, lacks_a_reason
from migrate.rules.study import Study


class DecisionContradictsTheData(Facts):
    title = "A decision about emptiness contradicts the data"
    says = "{evidence} But {row} says the opposite of {thing}, and was applied."
    advice = "Correct or remove that row, unless the data is wrong."
    aspect = "contradicted"
    evidence: Aside[str]
    row: Aside[str]


class HasDataAfterAll(Facts):
    title = "A comment may no longer be true"
    says = "{Thing} was flagged as empty, but has data. Its comment says {comment:quoted}."
    advice = "Check that the comment still holds. If not, remove it with the value none."
    aspect = "filled"
    comment: str


class EmptyWithoutAReason(Facts):
    title = "Why is there no data?"
    says = "{Thing} has no data, and the define does not say why."
    advice = (
        "A reviewer expects the reason. Give it as a comment, or once for a whole dataset as its "
        "empty_reason."
    )
    aspect = "reason"


@rule("has-no-data")
def has_no_data(define: Define, study: Study) -> Steps:
    observed: dict[DatasetOrVariable, Observation] = {}
    if study.data and study.target == "2.1":
        observed = yield from observe(define, study.data)
    if not observed and "has_no_data" not in study.decisions.bindings:
        return
    is_empty: dict[DatasetOrVariable, bool] = {}
    flags: dict[DatasetOrVariable, Edit] = {}
    things: list[DatasetOrVariable] = [*define.datasets, *define.items]
    for thing in things:
        seen, row = observed.get(thing), study.decisions.row_for(thing, "has_no_data")
        if row:
            is_empty[thing], grounds = row.value == "Yes", decided(row)
        elif seen:
            is_empty[thing], grounds = seen.is_empty, exact(seen.evidence)
        else:
            continue
        if seen and seen.is_empty != is_empty[thing]:
            yield from ask(thing, DecisionContradictsTheData(seen.evidence, str(row)))
        if is_empty[thing] != is_flagged(thing):
            flags[thing] = Edit(thing, HAS_NO_DATA, "Yes" if is_empty[thing] else None, grounds)
    yield list(flags.values())
    if study.target == "2.1":
        yield from _withdraw_comments(define, [t for t in is_empty if not is_empty[t]], set(flags))
        yield from _explain(define, study, [t for t in is_empty if is_empty[t]])


def _withdraw_comments(
    define: Define, filled: list[DatasetOrVariable], changed: set[DatasetOrVariable]
) -> Steps:
    untrue = replace(exact("It is no longer true."), overrules=True)
    edits = []
    for thing in filled:
        text = comment_text(define, elements_of(thing)[0])
        if text in STATEMENTS.values():
            edits.append(Edit(thing, COMMENT, None, untrue))
        elif text and thing in changed:
            yield from ask(thing, HasDataAfterAll(text), answer=("comment", ""))
    yield edits


def _has_a_decided_reason(study: Study, thing: DatasetOrVariable) -> bool:
    dataset = thing if isinstance(thing, Dataset) else thing.dataset
    row_for = study.decisions.row_for
    return bool(row_for(thing, "comment") or row_for(dataset, "empty_reason"))


def _explain(define: Define, study: Study, empty: list[DatasetOrVariable]) -> Steps:
    edits, unexplained = [], []
    for thing in empty:
        if _has_a_decided_reason(study, thing):
            continue
        holder = elements_of(thing)[0]
        if not holder.get(n.COMMENT_OID):
            kind = _kind(thing)
            statement = Line(STATEMENTS[kind], name=f"NODATA.{kind}")
            grounds = exact("2.1 requires a comment with HasNoData.")
            edits.append(Edit(thing, COMMENT, (statement,), grounds))
        if lacks_a_reason(define, thing):
            unexplained.append(thing.location)
    yield edits
    yield from ask(unexplained, EmptyWithoutAReason(), answer=("comment", ""), within=STUDY)


def _kind(thing: DatasetOrVariable) -> str:
    if isinstance(thing, Dataset):
        return "DATASET"
    return "VALUE" if thing.parent else "VARIABLE"
