"""A migration in the terminal: about one screen, or everything with --verbose."""

import re
from collections.abc import Iterator

from rich.console import RenderableType
from rich.text import Text

from migrate.english import listed
from migrate.grouping import grouped
from migrate.proof.reconcile import Unexplained
from migrate.record import CellChange, Change
from migrate.report import wording
from migrate.report.matters_text import open_matters
from migrate.report.terminal import STYLES, clipped, labelled, plain, table
from migrate.run.result import FileInfo, Result

_ROWS = 16
_ROWS_PER_RULE = 4
_KINDS_OF_ERROR = 8
_PLACES = 4


def migration(result: Result, width: int, *, verbose: bool = False) -> Iterator[RenderableType]:
    yield labelled(
        [
            ("Source", _file(result.input)),
            ("Output", _file(result.output)),
            ("Checks", plain(wording.checks_tally(result))),
            ("Proof", plain(wording.proof(result), "bold red" if result.unexplained else "")),
            *(("Note", plain(note)) for note in result.notes),
        ]
    )
    if result.unexplained:
        yield plain("\nUnexplained", "bold")
        yield Text("\n").join(map(change_line, result.unexplained))
    yield from _schema_errors(result, verbose)
    yield plain(f"\nChanges: {wording.changes_tally(result)}", "bold")
    if result.changes and verbose:
        yield from _every_change(result.changes)
    elif result.changes:
        if shown := tuple(change for change in result.changes if not wording.is_folded(change)):
            yield from _grouped_changes(shown, width)
        if folded := wording.folded_tally(result):
            yield plain(f"Not shown: {folded}.", "dim")
    if result.cells:
        yield from _cells(result.cells, verbose)
    yield from open_matters(result, verbose)


def _cells(cells: tuple[CellChange, ...], verbose: bool) -> Iterator[RenderableType]:
    by_sheet = grouped(cells, lambda cell: cell.sheet)
    counts = listed(f"{len(same)} on {sheet}" for sheet, same in by_sheet.items())
    yield plain(f"\nCells changed: {counts}", "bold")
    if verbose:
        yield Text("\n").join(map(_cell_line, cells))


def _cell_line(cell: CellChange) -> Text:
    before, after = plain(cell.before or "-", "red"), plain(cell.after or "-", "green")
    return Text.assemble(
        plain(f"  {cell.sheet}!{wording.cell_name(cell)}: "), before, " -> ", after
    )


def _file(file: FileInfo) -> Text:
    if file.is_workbook and not file.schema_errors:
        return plain(f"{file.path}\n{wording.versions(file)}")
    validity = plain(wording.validity(file), "red" if file.schema_errors else "green")
    return Text.assemble(plain(f"{file.path}\n{wording.versions(file)}: "), validity)


def _schema_errors(result: Result, verbose: bool) -> Iterator[RenderableType]:
    """Errors with their lines. One that the output inherits is listed once, for the source."""
    introduced = [error for error in result.output.schema_errors if not error.inherited]
    for title, errors in (
        ("the source", result.input.schema_errors),
        ("the output only", introduced),
    ):
        if errors:
            yield plain(f"\nSchema errors in {title}", "bold")
        kinds = list(grouped(errors, lambda error: error.message).values())
        for same in kinds if verbose else kinds[:_KINDS_OF_ERROR]:
            places = [e.location + (f" (line {e.line})" if e.line else "") for e in same]
            where = "\n".join(places) if verbose else listed(places, _PLACES)
            yield labelled([("-", plain(f"{same[0].message} At {where}"))])
        if not verbose and (rest := sum(map(len, kinds[_KINDS_OF_ERROR:]))):
            yield plain(f"... and {rest} more: see --verbose or --report.", "dim")


def _gist(value: str | None) -> str:
    return re.sub(r", pages? .*?(?=;|$)", "", value or "-")


def _grouped_changes(changes: tuple[Change, ...], width: int) -> Iterator[RenderableType]:
    """A row for each rule and kind. If that is too many, the smallest exact ones share a line."""
    groups = grouped(changes, lambda change: (change.rule, change.kind))
    exact = sorted((key for key in groups if key[1] == "exact"), key=lambda key: len(groups[key]))
    minor = {key[0]: len(groups.pop(key)) for key in exact[: max(0, len(groups) - _ROWS)]}
    room = max(24, width - max(len(rule) for rule, _ in groups) - 20)
    made, spare = table("Rule", "Kind", "Count", "Before", "After"), _ROWS - len(groups)
    has_examples = False
    for (rule, kind), group in groups.items():
        pairs = grouped(group, lambda change: (_gist(change.before), _gist(change.after)))
        rows = [(len(same), *pair) for pair, same in pairs.items()]
        rows.sort(key=lambda row: -row[0])
        mark = " "
        if len(rows) > min(_ROWS_PER_RULE, spare + 1):
            rows, mark = [(len(group), *rows[0][1:])], "*"
            has_examples = True
        spare -= len(rows) - 1
        for number, (count, before, after) in enumerate(rows):
            made.add_row(
                plain("" if number else rule),
                plain(kind, STYLES[kind]),
                f"{count}{mark}",
                plain(clipped(before, room * 2 // 5), "red"),
                plain(clipped(after, room * 3 // 5), "green"),
            )
    yield made
    if has_examples:
        yield plain("* These differ, and the row shows one. --verbose shows them all.", "dim")
    if minor:
        yield plain(f"Also exact: {', '.join(f'{rule} {count}' for rule, count in minor.items())}")


def _every_change(changes: tuple[Change, ...]) -> Iterator[RenderableType]:
    alike = grouped(changes, lambda change: (change.rule, change.kind, change.reason))
    for (rule, kind, reason), group in alike.items():
        lines = [
            Text.assemble(
                plain(f"{rule} ", "bold"), plain(kind, STYLES[kind]), plain(f": {reason}")
            )
        ]
        lines += map(change_line, group)
        yield Text("\n  ").join(lines)


def change_line(change: Change | Unexplained) -> Text:
    before, after = plain(change.before or "-", "red"), plain(change.after or "-", "green")
    return Text.assemble(
        plain(f"{wording.spoken(change.location)} {change.field}: "), before, " -> ", after
    )
