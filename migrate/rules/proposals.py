"""The decisions table to save: what was decided, then what is still assumed or asked."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from migrate.catalogue.index import FIELDS
from migrate.catalogue.origins import kinds_of, source_suits
from migrate.document.define import Define
from migrate.document.views import STUDY, Dataset
from migrate.evidence.decisions import Decision
from migrate.record import Change, Question
from migrate.rules.study import Study
from migrate.standards.dates import ANY_SET

OPEN = ("comment", "")
"""Stands in where no field answers: the row lists the matter, and decides nothing."""


def propose(
    define: Define,
    study: Study,
    changes: list[Change],
    questions: list[Question],
    from_rules: list[Decision],
) -> list[Decision]:
    given = [row for row in study.decisions.rows if not _is_overridden(row, study)]
    taken = {(row.location.upper(), row.field, row.publishing_set) for row in given}
    valued: dict[tuple[str, str, str], Decision] = {}
    blank: dict[Decision, None] = {}
    for row in map(_readable, [*from_rules, *_open_matters(changes, questions)]):
        key = row.location.upper(), row.field, row.publishing_set
        was_applied = (row.location, row.field) in study.decisions.applied
        if not row.value:
            blank[row] = None
        elif key not in taken and not was_applied:
            valued.setdefault((row.location, row.field, row.publishing_set), row)
    # Rows from the user's file stay as they were written. Answers from a review may be compacted.
    from_file = [replace(row, row=None, sheet=None) for row in given if row.row]
    new = [*(row for row in given if not row.row), *valued.values()]
    return [*from_file, *_compact(define, study, new, taken), *blank]


def _open_matters(changes: list[Change], questions: list[Question]) -> Iterator[Decision]:
    for change in changes:
        if change.kind == "assumed" and change.answer:
            yield Decision(change.location, *change.answer, change.reason)
        elif change.kind == "assumed":
            note = f"Assumed {change.field}: {change.after}. {change.reason}"
            yield Decision(change.location, *OPEN, note)
    for question in questions:
        for location in question.covers or [question.location]:
            yield Decision(location, *(question.answer or OPEN), question.message)


def _readable(row: Decision) -> Decision:
    """A value from a faulty file moves to the note, since the saved table must open again."""
    try:
        return replace(row, value=FIELDS[row.field].read(row.value)) if row.value else row
    except ValueError:
        return replace(row, value="", note=f"The file has '{row.value}'. {row.note}")


def _is_overridden(row: Decision, study: Study) -> bool:
    """Whether the command line has replaced this row, so that saving it would undo that."""
    dates = study.terminology.dates
    is_date = (row.location, row.field) == (STUDY, "ct_version")
    return is_date and (ANY_SET in dates or row.publishing_set in dates)


def _compact(
    define: Define, study: Study, rows: list[Decision], taken: set[tuple[str, str, str]]
) -> list[Decision]:
    """Replace a dataset's rows of origin_source with DATASET.* where all that it reaches agree."""
    sources = {row.location: row for row in rows if row.field == "origin_source"}
    replaced: dict[Decision, Decision] = {}
    for dataset in define.datasets:
        wildcard = f"{dataset.location}.*"
        if (wildcard.upper(), "origin_source", "") in taken:
            continue
        if agreed := _agreed(study.family, dataset, sources):
            ((note, _),) = Counter(row.note for row in agreed).most_common(1)
            replaced |= dict.fromkeys(agreed, replace(agreed[0], location=wildcard, note=note))
    return list(dict.fromkeys(replaced.get(row, row) for row in rows))


def _agreed(family: str | None, dataset: Dataset, sources: dict[str, Decision]) -> list[Decision]:
    kinds = {item.location: kinds_of(item) for item in dataset.items}
    counts = Counter(sources[at].value for at in kinds if at in sources)
    for value, count in counts.most_common():
        reached = [at for at in kinds if source_suits(family, kinds[at], value)]
        rows = [sources[at] for at in reached if at in sources]
        # Whatever has no row of its own must have this source already, or have no choice.
        others = {kind.source for at in reached if at not in sources for kind in kinds[at]}
        if count > 1 and {row.value for row in rows} == {value} and others <= {value, None}:
            return rows
    return []
