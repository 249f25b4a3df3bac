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
from migrate.english import listed
from migrate.rules.base import Ask, Edit, Steps, rule
from migrate.rules.data.observations import Observation, Thing, observe
from migrate.rules.grounds import decided, exact
from migrate.rules.shared.no_data import STATEMENTS, is_flagged, lacks_a_reason
from migrate.rules.study import Study


@rule("has-no-data")
def has_no_data(define: Define, study: Study) -> Steps:
    observed: dict[Thing, Observation] = {}
    if study.data and study.target == "2.1":
        observed = yield from observe(define, study.data)
    if not observed and "has_no_data" not in study.decisions.bindings:
        return
    is_empty: dict[Thing, bool] = {}
    flags: dict[Thing, Edit] = {}
    things: list[Thing] = [*define.datasets, *define.items]
    for thing in things:
        seen, row = observed.get(thing), study.decisions.row_for(thing, "has_no_data")
        if row:
            is_empty[thing], grounds = row.value == "Yes", decided(row)
        elif seen:
            is_empty[thing], grounds = seen.is_empty, exact(seen.evidence)
        else:
            continue
        if seen and seen.is_empty != is_empty[thing]:
            yield Ask(
                thing, f"{seen.evidence} That contradicts {row}, which was applied. Check it."
            )
        if is_empty[thing] != is_flagged(thing):
            flags[thing] = Edit(thing, HAS_NO_DATA, "Yes" if is_empty[thing] else None, grounds)
    yield list(flags.values())
    if study.target == "2.1":
        yield from _withdraw_comments(define, [t for t in is_empty if not is_empty[t]], set(flags))
        yield from _explain(define, study, [t for t in is_empty if is_empty[t]])


def _withdraw_comments(define: Define, filled: list[Thing], changed: set[Thing]) -> Steps:
    untrue = replace(exact("It is no longer true."), overrules=True)
    edits = []
    for thing in filled:
        text = comment_text(define, elements_of(thing)[0])
        if text in STATEMENTS.values():
            edits.append(Edit(thing, COMMENT, None, untrue))
        elif text and thing in changed:
            message = f"It has data after all. Check that its comment still holds: '{text}'"
            yield Ask(thing, message, answer=("comment", ""))
    yield edits


def _has_a_decided_reason(study: Study, thing: Thing) -> bool:
    dataset = thing if isinstance(thing, Dataset) else thing.dataset
    row_for = study.decisions.row_for
    return bool(row_for(thing, "comment") or row_for(dataset, "empty_reason"))


def _explain(define: Define, study: Study, empty: list[Thing]) -> Steps:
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
    if unexplained:
        yield Ask(
            STUDY,
            f"Why is there no data for {listed(unexplained, 6)}? A reviewer expects the reason. "
            "Give it as a comment, or as the dataset's empty_reason.",
            answer=("comment", ""),
            covers=unexplained,
        )


def _kind(thing: Thing) -> str:
    if isinstance(thing, Dataset):
        return "DATASET"
    return "VALUE" if thing.parent else "VARIABLE"
