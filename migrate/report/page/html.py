"""Fill the templates of the review page, and of the plainer page for other reports."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import jinja2

from migrate.compare.diff import Comparison, as_compared
from migrate.decisions.cells import NEEDS_GUARD, guarded
from migrate.decisions.fields import FIELDS, VALUES
from migrate.decisions.files import READ_COLUMNS
from migrate.decisions.values import FROM_DATA, FROM_VALUES
from migrate.document.define import Define
from migrate.english import counted
from migrate.grouping import grouped
from migrate.record import Decision
from migrate.report import wording
from migrate.report.guide_tables import QUALIFIERS
from migrate.report.outcome import Outcome
from migrate.report.page.context import about_matters
from migrate.report.page.define_view import DefineView, Mark, kind_at
from migrate.report.sheets import build_report
from migrate.report.sign_off import sign_off_tables
from migrate.report.word_diff import changed_words
from migrate.review.answers import keys_of
from migrate.review.forms import all_accepted
from migrate.review.groups import groups
from migrate.run.result import Result

_UNEDITED = ("repair", "value_list_variable")
"""These are answers to a matter, and correct no cell."""


class Tile(NamedTuple):
    """One part of the verdict."""

    heading: str
    figure: str
    words: str
    tone: str
    """bad, open or good."""
    link: str


def as_html(subject: Result | Comparison | list[Outcome], options: dict[str, str]) -> str:
    report = build_report(subject, options)
    if isinstance(subject, Result):
        assert report.output is not None
        template, context = "migration.html", _migration(subject, report.output)
    elif isinstance(subject, Comparison):
        template, context = "comparison.html", _comparison(subject)
    else:
        template, context = "tables.html", {}
    return _environment().get_template(template).render(report=report, **context)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters |= {
        "spoken": wording.spoken,
        "counted": counted,
        "places": _places,
        "cells": _cells,
        "kind": kind_at,
        "label": wording.field_label,
        "by_dataset": lambda group: grouped(group, lambda matter: matter.at.heading).items(),
        "by_rule": lambda found: grouped(found, lambda group: group[0].raised_by).items(),
    }
    environment.globals |= {
        "changed_words": changed_words,
        "fields": VALUES,
    }
    return environment


def _migration(result: Result, define: Define) -> dict[str, object]:
    marks = [
        *(Mark(u.location, u.field, u.before, u.after, "unexplained") for u in result.unexplained),
        *(
            Mark(
                c.location,
                c.field,
                c.before,
                c.after,
                c.kind,
                f"{c.rule}: {c.reason}",
                wording.is_folded(c),
            )
            for c in result.changes
        ),
    ]
    return {
        "result": result,
        "verdict": str(result.verdict),
        "tiles": list(_tiles(result)),
        "groups": grouped(groups(result.matters), lambda group: group[0].need),
        "forms": result.forms,
        "all_accepted": lambda group: all_accepted((result.forms[m.id] for m in group), ""),
        "folded": wording.folded_tally(result),
        "sections": DefineView(define, marks).sections(),
        "table": _table_so_far(result),
        "editing": _editing(result, define),
        "about": about_matters(result, define),
        "sign_off": sign_off_tables(result),
        "qualifiers": QUALIFIERS,
    }


def _table_so_far(result: Result) -> dict[str, object]:
    """What the page needs to add its answers to the rows that the run had."""
    rows = result.earlier_decisions
    cells = ([guarded(getattr(row, name), row.field) for name in READ_COLUMNS] for row in rows)
    earlier = list(zip(keys_of(rows, result.receipts), cells, strict=True))
    return {"columns": READ_COLUMNS, "needsGuard": NEEDS_GUARD, "earlier": earlier}


def _editing(result: Result, define: Define) -> dict[str, object]:
    """What the page needs to correct a cell that was not asked about."""
    fields = {
        kind: {name: field.values.choices for name, field in own.items() if name not in _UNEDITED}
        for kind, own in FIELDS.items()
    }
    codelists = [(codelist.oid, codelist.name) for codelist in define.codelists]
    return {
        "fields": fields,
        "codelists": [(FROM_DATA, ""), (FROM_VALUES, ""), *codelists],
        "former": result.row_names.former,
        "misleading": sorted(result.row_names.misleading),
    }


def _places(rows: list[Decision]) -> list[tuple[str, str]]:
    """All that the page needs of the rows that an answer becomes."""
    return [(row.location, row.seen) for row in rows]


def _cells(rows: list[Decision]) -> list[tuple[str, str, str, str]]:
    return [(row.location, row.field, row.value, row.seen) for row in rows]


def _tiles(result: Result) -> Iterator[Tile]:
    counts, is_invalid = result.verdict.open, bool(result.output.schema_errors)
    blocks = counts["blocking"] or int(is_invalid)  # Accepting a schema error does not mend it.
    words = "A validator would reject the file." if blocks else "Nothing blocks."
    yield Tile("Blocks", str(blocks), words, "bad" if blocks else "good", "#settle")
    judged = counts["doubt"] + counts["question"] + counts["error"]
    words = (
        f"{counted(counts['doubt'], 'doubt')} and {counted(counts['question'], 'question')}. "
        f"The checks find {wording.errors_tally(result)}. "
        f"Also {counted(counts['routine'], 'routine assumption')}."
    )
    tone = "open" if judged or counts["routine"] else "good"
    yield Tile("Needs judgement", str(judged), words, tone, "#settle")
    lost = counts["loss"] + len(result.accepted_losses)
    words = "The output has no place for these." if lost else "Nothing was lost."
    if result.accepted_losses:
        words += f" You have accepted {len(result.accepted_losses)}."
    if not lost and any(change.kind == "lost" for change in result.changes):
        words = "Only the usual source of some origins."
    tone, link = ("open", "#loss") if counts["loss"] else ("good", "#define")
    yield Tile("Lost", str(lost), words, tone, link)
    figure, tone = ("Fails", "bad") if result.unexplained else ("Holds", "good")
    if result.left_undone:
        figure, tone = "In part", "open"
    yield Tile("Proof", figure, wording.proof(result), tone, "#about")


def _comparison(comparison: Comparison) -> dict[str, object]:
    reasons = {"content": "The files say different things.", "version": "The versions explain it."}
    marks = [
        Mark(d.location, d.field, d.old, d.new, d.category, reasons[d.category])
        for d in comparison.differences
    ]
    content = [mark for mark in marks if mark.kind == "content"]
    gone = sum(mark.after is None for mark in content)
    tone = "open" if content else "good"
    return {
        "verdict": "The content differs." if content else "The content is the same.",
        "tiles": [
            Tile("Content", str(len(content)), "Differences in what is said.", tone, "#define"),
            Tile("Removed", str(gone), "Of those, only in the old file.", tone, "#define"),
            Tile("Version", str(len(marks) - len(content)), reasons["version"], "good", "#define"),
        ],
        "folded": "",
        "sections": DefineView(as_compared(comparison), marks).sections(),
    }
