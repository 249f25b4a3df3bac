"""Set def:HasNoData from the datasets and from decisions, with the comment that 2.1 requires.

The comment states only what was observed, and a question asks for the reason. A comment that is
already there is kept. A file that is missing or unreadable is a question, never an empty dataset.
"""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.comments import Comments
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.document.sharing import partition, separate_refs
from migrate.document.views import STUDY, Dataset, Variable
from migrate.rules.base import Ask, Reports, decided, exact, rule
from migrate.rules.context import Context
from migrate.rules.facts.observations import Observed, Thing, flag_holder, is_flagged, observe
from migrate.wording import counted, listed

STATEMENTS = {
    "DATASET": "The dataset has no records.",
    "VARIABLE": "The variable has no values in the dataset.",
    "VALUE": "The variable has no values in the records that meet this condition.",
}
_FLAG = "no data"


@rule("has-no-data")
def has_no_data(define: Define, context: Context) -> Reports:
    observed: Observed = {}
    if context.data and context.target == "2.1":
        yield from observe(define, context.data, observed)
    if not observed and not context.decisions.has("has_no_data"):
        return
    wanted: dict[Thing, bool] = {}
    things: list[Thing] = [*define.datasets, *define.items]
    for thing in things:
        is_empty, evidence = observed.get(thing, (None, ""))
        row = context.decision(thing, "has_no_data")
        if row and is_empty is not None and (row.value == "Yes") != is_empty:
            yield Ask(thing, f"{evidence} That contradicts {row}, which was applied. Check it.")
        if (state := row.value == "Yes" if row else is_empty) is None:
            continue
        wanted[thing] = state
        if state != is_flagged(thing):
            words: tuple[str | None, str | None] = (None, _FLAG) if state else (_FLAG, None)
            yield (
                decided(thing, "HasNoData", *words, row)
                if row
                else exact(thing, "HasNoData", *words, evidence)
            )
    changed = {thing: state for thing, state in wanted.items() if state != is_flagged(thing)}
    for state in (True, False):
        separate_refs(
            define, (t for t in changed if isinstance(t, Variable) and changed[t] == state)
        )
    for thing, state in changed.items():
        edits.put(flag_holder(thing), n.HAS_NO_DATA, "Yes" if state else None)
    if context.target == "2.1":
        yield from _comment(define, context, wanted, changed)


def _comment(
    define: Define, context: Context, wanted: dict[Thing, bool], changed: dict[Thing, bool]
) -> Reports:
    comments = Comments(define)
    unexplained, adding, dropping = [], [], []
    for thing, is_empty in wanted.items():
        text = comments.text(_comment_holder(thing))
        if is_empty and not context.decision(thing, "comment"):
            if not _comment_holder(thing).get(n.COMMENT_OID):
                adding.append(thing)
            if thing in changed or not text or text in STATEMENTS.values():
                unexplained.append(thing.location)
        elif not is_empty and text in STATEMENTS.values():
            dropping.append(thing)
        elif not is_empty and text and thing in changed:
            message = f"It has data after all. Check that its comment still holds: '{text}'"
            yield Ask(thing, message, answer=("comment", ""))
    to_drop, to_add = _own_holders(define, dropping), _own_holders(define, adding)
    comments = Comments(define)  # Splitting has given some comments more users.
    for holder, things in to_drop:
        before = comments.text(holder)
        comments.drop(holder)
        yield from (
            exact(thing, "comment", before, None, "It is no longer true.") for thing in things
        )
    for holder, things in to_add:
        kind = _kind(things[0])
        comments.add(holder, STATEMENTS[kind], f"NODATA.{kind}")
        reason = "2.1 requires a comment with HasNoData."
        yield from (exact(thing, "comment", None, STATEMENTS[kind], reason) for thing in things)
    if unexplained:
        yield Ask(
            STUDY,
            f"Why is there no data for {counted(len(unexplained), 'item')} "
            f"({listed(unexplained, 6)})? A reviewer expects the reason. Give it with comment "
            "decisions; --save-decisions lists them.",
            answer=("comment", ""),
            covers=unexplained,
        )


def _own_holders(define: Define, things: list[Thing]) -> list[tuple[Element, list[Thing]]]:
    """The elements that hold these things' comments, split from those of anything else."""
    groups: list[tuple[Element, list[Thing]]] = [
        (t.element, [t]) for t in things if isinstance(t, Dataset)
    ]
    variables = {t: t.parent is None for t in things if isinstance(t, Variable)}
    return groups + [(group[0].item, list(group)) for group, _ in partition(define, variables)]


def _kind(thing: Thing) -> str:
    if isinstance(thing, Dataset):
        return "DATASET"
    return "VALUE" if thing.parent else "VARIABLE"


def _comment_holder(thing: Thing) -> Element:
    return thing.element if isinstance(thing, Dataset) else thing.item
