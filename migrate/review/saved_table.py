"""The start of the table to save: what was decided, and what a downgrade has to remember."""

from collections import Counter
from dataclasses import replace

from migrate.catalogue.index import legal_value
from migrate.catalogue.origins import kinds_of, source_suits
from migrate.decisions.decision import Decision
from migrate.document.define import Define
from migrate.document.views import STUDY, Dataset
from migrate.rules.study import Study
from migrate.standards.dates import ANY_SET


def propose(define: Define, study: Study, from_rules: list[Decision]) -> list[Decision]:
    given = [row for row in study.decisions.rows if not _is_overridden(row, study)]
    taken = {(row.location.upper(), row.field, row.publishing_set) for row in given}
    remembered = [
        row
        for row in map(_readable, from_rules)
        if (row.location.upper(), row.field, row.publishing_set) not in taken
        and (row.location, row.field) not in study.decisions.applied
    ]
    # Rows from the user's file stay as they were written. Answers from a review may be compacted.
    from_file = [replace(row, row=None, sheet=None) for row in given if row.row]
    new = [*(row for row in given if not row.row), *remembered]
    return [*from_file, *_compact(define, study, new, taken)]


def _readable(row: Decision) -> Decision:
    """A value from a faulty file moves to the note, since the saved table must open again."""
    value = legal_value(row.field, row.value)
    if row.value and not value:
        return replace(row, value="", note=f"The file has '{row.value}'. {row.note}")
    return replace(row, value=value)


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
