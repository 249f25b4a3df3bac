"""A run over several files in the terminal: a row for each."""

from collections.abc import Iterator

from rich.console import RenderableType

from migrate.report.outcome import Outcome, verdicts_tally
from migrate.report.terminal import STYLES, plain, table


def portfolio(outcomes: list[Outcome]) -> Iterator[RenderableType]:
    """The table, then why any file failed, then the notes that hold for all files."""
    headings = next((list(outcome.figures) for outcome in outcomes if outcome.result), [])
    made = table("File", "Verdict", *headings)
    for column in made.columns[1:]:
        column.no_wrap = True
        column.justify = "left" if column.header == "Verdict" else "right"
    for outcome in outcomes:
        verdict = plain(outcome.verdict, STYLES[outcome.verdict])
        made.add_row(plain(outcome.path), verdict, *map(str, outcome.figures.values()))
    yield made
    yield plain(f"Files: {verdicts_tally(outcomes)}", "bold")
    yield from (plain(outcome.error, "red") for outcome in outcomes if outcome.error)
    notes = [outcome.result.notes for outcome in outcomes if outcome.result]
    for note in next(iter(notes), ()):
        if all(note in others for others in notes):
            yield plain(note)
