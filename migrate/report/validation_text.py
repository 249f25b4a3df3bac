"""Findings, and the table of a run over several files, in the terminal."""

from collections.abc import Iterator

from rich.console import RenderableType
from rich.padding import Padding
from rich.text import Text

from migrate.report import outcome as say
from migrate.report.outcome import Outcome
from migrate.report.sheets import portfolio_row
from migrate.report.text import STYLES, grouped, labelled, plain, table
from migrate.validation import Validation

_EXAMPLES = 4


def validation(result: Validation, *, verbose: bool = False) -> Iterator[RenderableType]:
    file = result.file
    yield labelled(
        [
            ("File", plain(f"{file.path}\n{say.versions(file)}: {say.validity(file)}")),
            ("Findings", plain(say.findings_tally(result))),
            *(("Note", plain(note)) for note in result.notes),
        ]
    )
    for rule, group in grouped(result.findings, lambda finding: finding.rule).items():
        first = group[0]
        yield Text.assemble(
            "\n",
            plain(f"{first.severity} {rule}", STYLES[first.severity]),
            plain(f" {first.title} ({len(group)})", "bold"),
        )
        shown = group if verbose or len(group) <= _EXAMPLES + 1 else group[:_EXAMPLES]
        lines = [
            Text.assemble(
                plain(f.location, "bold"),
                plain(f", line {f.line}" * bool(f.line)),
                plain(f": {f.cause}"),
            )
            for f in shown
        ]
        if rest := len(group) - len(shown):
            lines.append(plain(f"... and {rest} more: see --verbose or --report.", "dim"))
        yield Padding(
            Text("\n").join([*lines, plain(first.remedy, "cyan")]), (0, 0, 0, 2), expand=False
        )


def portfolio(outcomes: list[Outcome]) -> Iterator[RenderableType]:
    """A row for each file, and the notes that hold for all of them."""
    made = table("File", "Status", "Result")
    made.columns[1].no_wrap = True
    for name, verdict, figures in map(portfolio_row, outcomes):
        made.add_row(plain(name), plain(verdict, STYLES[verdict]), plain(figures))
    yield made
    notes = [outcome.result.notes for outcome in outcomes if outcome.result]
    for note in notes[0] if notes else ():
        if all(note in others for others in notes):
            yield plain(note)
