"""The decisions table to save: what was decided, then what is still assumed or asked."""

from collections import Counter
from dataclasses import replace

from migrate.document.views import STUDY, Dataset
from migrate.evidence.decisions import Decision
from migrate.evidence.fields import read_value
from migrate.rules.context import Context
from migrate.rules.facts.decided_origin import kinds_of, source_suits
from migrate.rules.ledger import Change, Question

OPEN = ("comment", "")
"""Stands in where no field answers: the row lists the matter, and decides nothing."""


def propose(
    context: Context, changes: list[Change], questions: list[Question], facts: list[Decision]
) -> list[Decision]:
    given = [row for row in context.decisions.rows if not _overridden(row, context)]
    taken = {(row.location.upper(), row.field) for row in given}
    candidates = [
        *facts,
        *(
            Decision(c.location, *(c.answer or OPEN), _note(c))
            for c in changes
            if c.kind == "assumed"
        ),
        *(
            Decision(at, *(q.answer or OPEN), q.message)
            for q in questions
            for at in q.covers or [q.location]
        ),
    ]
    valued: dict[tuple[str, str, str], Decision] = {}
    blank: dict[Decision, None] = {}
    for row in map(_readable, candidates):
        key = row.location, row.field
        is_decided = key in context.decisions.applied or (row.location.upper(), row.field) in taken
        if not row.value:
            blank[row] = None
        elif row.field == "ct_version":
            if not any(g.field == row.field and _set(g) == _set(row) for g in given):
                valued.setdefault((*key, _set(row)), row)
        elif not is_decided:
            valued.setdefault((*key, ""), row)
    # Rows from the user's file stay as they were written. Answers from a review may be compacted.
    from_file = [replace(row, row=None) for row in given if row.row]
    new = [*(row for row in given if not row.row), *valued.values()]
    return [*from_file, *_compact(context, new, taken), *blank]


def _readable(row: Decision) -> Decision:
    """A value from a faulty file moves to the note, since the saved table must open again."""
    try:
        value = row.value and read_value(row.field, row.value)
    except ValueError:
        return replace(row, value="", note=f"The file has '{row.value}'. {row.note}")
    return row if value == row.value else replace(row, value=value)


def _set(row: Decision) -> str:
    return row.value.rpartition("=")[0]


def _overridden(row: Decision, context: Context) -> bool:
    """Whether the command line has replaced this row, so that saving it would undo that."""
    is_date = (row.location, row.field) == (STUDY, "ct_version")
    return is_date and bool({"", _set(row)} & context.dates.keys())


def _note(change: Change) -> str:
    return (
        change.reason
        if change.answer
        else f"Assumed {change.field}: {change.after}. {change.reason}"
    )


def _compact(context: Context, rows: list[Decision], taken: set[tuple[str, str]]) -> list[Decision]:
    """Replace a dataset's rows of origin_source with DATASET.* where all that it reaches agree."""
    sources = {row.location: row for row in rows if row.field == "origin_source"}
    replaced: dict[str, Decision] = {}
    for dataset in context.define.datasets:
        wildcard = f"{dataset.location}.*"
        if (wildcard.upper(), "origin_source") not in taken and (
            agreed := _agreed(context, dataset, sources)
        ):
            notes = Counter(row.note for row in agreed)
            merged = replace(agreed[0], location=wildcard, note=notes.most_common(1)[0][0])
            replaced |= {row.location: merged for row in agreed}
    compacted = (replaced.get(r.location, r) if r.field == "origin_source" else r for r in rows)
    return list(dict.fromkeys(compacted))


def _agreed(context: Context, dataset: Dataset, sources: dict[str, Decision]) -> list[Decision]:
    family = context.claim.family
    kinds = {item.location: kinds_of(item) for item in dataset.items}
    counts = Counter(sources[at].value for at in kinds if at in sources)
    for value, count in counts.most_common():
        reached = [at for at in kinds if source_suits(family, kinds[at], value)]
        rows = [sources[at] for at in reached if at in sources]
        # Whatever has no row of its own must have this source already, or have no choice.
        others = (kind.source for at in reached if at not in sources for kind in kinds[at])
        if count > 1 and {row.value for row in rows} == {value} and set(others) <= {value, None}:
            return rows
    return []
