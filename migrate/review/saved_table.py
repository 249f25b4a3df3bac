"""The settled rows of the table to save: what was decided, and what a downgrade remembers."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from migrate.catalogue.origins import kinds_of, source_suits
from migrate.decisions.fields import legal_value
from migrate.decisions.row import Row
from migrate.decisions.values import NONE
from migrate.document.locations import ANY
from migrate.document.views import Dataset
from migrate.record import Decision
from migrate.review.answers import Key, keys_of
from migrate.review.names import Names
from migrate.review.receipts import Audit, is_replaced_date
from migrate.rules.study import Study


class Settled(NamedTuple):
    given: list[Row]
    from_rules: list[Decision]
    """What a downgrade has to remember."""


def settled_rows(study: Study, from_rules: list[Decision], audit: Audit, names: Names) -> Settled:
    """The user's rows stay, but for those that --ct-version or a newer answer has replaced."""
    table = study.decisions.table
    answered = {(row.target, row.slot) for row in table.in_force}
    still_asked = {outdated.row for outdated in audit.outdated}
    renewed = {row for row in table.withheld - still_asked if (row.target, row.slot) in answered}
    given = [row for row in table.rows if not (row in renewed or is_replaced_date(study, row))]
    taken = set(keys_of(given, audit.receipts.values()))
    remembered = [
        readable(row)
        for row, key in zip(from_rules, keys_of(from_rules, ()), strict=True)
        if key not in taken and (row.location, row.field) not in audit.settled
    ]
    compacted = _compact(study, remembered, taken)
    located = [replace(row, location=names.in_a_row(row.location, row.field)) for row in compacted]
    return Settled(given, located)


def readable(row: Decision) -> Decision:
    """A value from a faulty file moves to the note, since the saved table must open again."""
    value, suggestion = (legal_value(row.field, text) for text in (row.value, row.suggestion))
    note = f"The file has '{row.value}'. {row.note}" if row.value and not value else row.note
    return replace(row, value=value, note=note, suggestion=suggestion)


def _compact(study: Study, rows: list[Decision], taken: set[Key]) -> list[Decision]:
    """Replace a dataset's rows of origin_source with DATASET.* where all that it reaches agree."""
    sources = {row.location: row for row in rows if row.field == "origin_source"}
    patterns = {location.upper() for location, field, _ in taken if field == "origin_source"}
    replaced: dict[Decision, Decision] = {}
    for dataset in study.decisions.define.datasets:
        pattern = f"{dataset.location}.{ANY}"
        if pattern.upper() not in patterns and (agreed := _agreed(study.family, dataset, sources)):
            replaced |= dict.fromkeys(agreed, replace(agreed[0], location=pattern))
    return list(dict.fromkeys(replaced.get(row, row) for row in rows))


def _agreed(family: str | None, dataset: Dataset, sources: dict[str, Decision]) -> list[Decision]:
    items = dataset.items
    counts = Counter(sources[item.location].value for item in items if item.location in sources)
    for value, count in counts.most_common():
        source = None if value == NONE else value
        reached = [item for item in items if source_suits(family, kinds_of(item), source)]
        rows = [sources[item.location] for item in reached if item.location in sources]
        # Whatever has no row of its own must have this source already, or have no choice.
        others = {k.source for i in reached if i.location not in sources for k in kinds_of(i)}
        if count > 1 and {row.value for row in rows} == {value} and others <= {value, None}:
            return rows
    return []
