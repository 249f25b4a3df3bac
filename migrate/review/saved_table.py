"""The table to save: what was decided, what a downgrade has to remember, and what is open."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from migrate.catalogue.origins import kinds_of, source_suits
from migrate.decisions.fields import legal_value
from migrate.decisions.locations import ANY
from migrate.decisions.values import NONE
from migrate.document.views import Dataset
from migrate.english import counted
from migrate.record import Decision
from migrate.review.answers import Key, keys_of
from migrate.review.matters import Matter, Topic, topics
from migrate.review.names import Names
from migrate.review.receipts import Audit, is_replaced_date
from migrate.rules.study import Study


def settled_rows(
    study: Study, from_rules: list[Decision], audit: Audit, names: Names
) -> list[Decision]:
    """The user's rows stay as they were written, unless saving one would undo --ct-version."""
    rows = (row for row in study.decisions.table.rows if not is_replaced_date(study, row))
    given = [replace(row.as_decision(), row=None, sheet=None) for row in rows]
    taken = set(keys_of(given, audit.receipts.values()))
    remembered = [
        _readable(row)
        for row, key in zip(from_rules, keys_of(from_rules, ()), strict=True)
        if key not in taken and (row.location, row.field) not in audit.settled
    ]
    compacted = _compact(study, remembered, taken)
    return [*given, *(replace(r, location=names.in_a_row(r.location, r.field)) for r in compacted)]


def _readable(row: Decision) -> Decision:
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


def open_rows(matters: Iterable[Matter], taken: set[Key]) -> list[Decision]:
    """The rows that follow the settled ones. Left as they are, they change nothing."""
    rows: dict[tuple[str, str], Decision] = {}
    for topic in topics(matter for matter in matters if matter.need != "warning"):
        for row in _rows(topic, taken):
            first = rows.setdefault((row.location, row.field), row)
            if row.suggestion and not (first.suggestion or first.value):
                rows[row.location, row.field] = replace(first, suggestion=row.suggestion)
    return list(rows.values())


def _rows(topic: Topic, taken: set[Key]) -> Iterator[Decision]:
    if topic[0].need == "routine" and len(topic) > 1:
        note = (
            f"{counted(len(topic), 'routine assumption')}, such as: {topic[0].text} "
            "To accept them all, give your reason as the value."
        )
        yield Decision(ANY, topic[0].accept_field, "", note)
        return
    for matter in topic:
        check = f"{matter.rule}:" if matter.title else ""
        note = " ".join(filter(None, [check, matter.detail, matter.text]))
        # One row, such as VS.VSORRES[*], stands for all the items of a doubt.
        is_one_row = matter.need == "doubt" and matter.location.endswith(f"[{ANY}]")
        answer_at = [matter.location] if is_one_row else matter.answer_at
        places = [at for at in answer_at if (at, matter.field, "") not in taken]
        if matter.field and places:
            for at in places:
                yield _readable(
                    Decision(at, matter.field, matter.value, note, suggestion=matter.suggestion)
                )
        else:
            yield from (Decision(at, matter.accept_field, "", note) for at in matter.accept_at)
