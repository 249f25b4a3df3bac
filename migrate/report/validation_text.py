"""Findings in the terminal, a block for each rule."""

from collections.abc import Iterator

from rich.console import RenderableType
from rich.padding import Padding
from rich.text import Text

from migrate.checks.finding import cite
from migrate.english import counted, listed
from migrate.grouping import grouped
from migrate.report import wording
from migrate.report.terminal import STYLES, labelled, plain
from migrate.run.validation import Validation

_EXAMPLES = 4


def validation(result: Validation, *, verbose: bool = False) -> Iterator[RenderableType]:
    file = result.file
    heading = [
        ("File", f"{file.path}\n{wording.versions(file)}: {wording.validity(file)}"),
        ("Findings", wording.findings_tally(result)),
    ]
    if result.accepted:
        heading.append(("Accepted", counted(len(result.accepted), "finding")))
    heading += (("Note", note) for note in result.notes)
    yield labelled((label, plain(text)) for label, text in heading)
    for (rule, _), group in grouped(result.findings, lambda f: (f.rule, f.severity)).items():
        first = group[0]
        numbers = tuple(sorted({number for finding in group for number in finding.cdisc_rules}))
        cited = cite(numbers, (finding.pinnacle21_rule for finding in group))
        yield Text.assemble(
            "\n",
            plain(f"{first.severity} {rule}", STYLES[first.severity]),
            plain(f" {first.title} ({len(group)})", "bold"),
            plain(f"  {cited}".rstrip(), "dim"),
        )
        shown = group if verbose or len(group) <= _EXAMPLES + 1 else group[:_EXAMPLES]
        lines = [
            Text.assemble(
                plain(wording.spoken(f.location), "bold"),
                plain(f", {f.place}" if f.place else ""),
                plain(f": {f.cause}"),
            )
            for f in shown
        ]
        if rest := len(group) - len(shown):
            lines.append(plain(f"... and {rest} more: see --verbose or --report.", "dim"))
        fields = listed(finding.answer for finding in group if finding.answer)
        way_out = f" Decision field: {fields}." if fields else ""
        lines.append(plain(first.remedy + way_out, "cyan"))
        yield Padding(Text("\n").join(lines), (0, 0, 0, 2), expand=False)
