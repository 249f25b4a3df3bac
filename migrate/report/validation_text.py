"""Findings in the terminal, a block for each group."""

from collections.abc import Iterator

from rich.console import RenderableType
from rich.padding import Padding
from rich.text import Text

from migrate.checks.finding import cite
from migrate.english import counted
from migrate.report import wording
from migrate.report.terminal import STYLES, labelled, plain
from migrate.review.groups import groups
from migrate.review.views import as_finding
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
    for matters in groups(result.matters):
        group = list(map(as_finding, matters))
        first = group[0]
        numbers = tuple(sorted({number for finding in group for number in finding.cdisc_rules}))
        cited = cite(numbers, (finding.pinnacle21_rule for finding in group))
        yield Text.assemble(
            "\n",
            plain(f"{first.severity} {', '.join(matters[0].rules)}", STYLES[first.severity]),
            plain(f" {first.title} ({len(group)})", "bold"),
            plain(f"  {cited}".rstrip(), "dim"),
        )
        shown = group if verbose or len(group) <= _EXAMPLES + 1 else group[:_EXAMPLES]
        lines = [plain(f.cause) + plain(f" ({f.place})" if f.place else "", "dim") for f in shown]
        if rest := len(group) - len(shown):
            lines.append(plain(f"... and {rest} more: see --verbose or --report.", "dim"))
        way_out = f" {wording.way_out(matters)}" if any(matter.field for matter in matters) else ""
        lines.append(plain(first.remedy + way_out, "cyan"))
        yield Padding(Text("\n").join(lines), (0, 0, 0, 2), expand=False)
