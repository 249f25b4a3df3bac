"""What is left to settle, in the terminal: the most pressing first."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from rich.console import RenderableType
from rich.text import Text

from migrate.english import listed
from migrate.grouping import grouped
from migrate.matter import Matter
from migrate.report import wording
from migrate.report.terminal import clipped, labelled, plain
from migrate.review.groups import Group, groups
from migrate.review.verdict import State
from migrate.run.result import Result

_MARKS = {
    "blocking": ("blocking", "bold red"),
    "doubt": ("doubt", "bold yellow"),
    "question": ("confirm", "yellow"),
    "error": ("error", "red"),
    "warning": ("warning", "yellow"),
}
_GROUPS_PER_RULE = 2
_FEW_GROUPS = 6
_EXAMPLES = 3
Line = tuple[Text, Text]


def open_matters(result: Result, verbose: bool) -> Iterator[RenderableType]:
    by_need: dict[str, list[Group]] = grouped(groups(result.matters), lambda group: group[0].need)
    pressing = [t for need in ("blocking", "doubt", "question") for t in by_need.get(need, ())]
    yield plain(f"\nQuestions: {wording.questions_tally(result)}", "bold")
    if pressing:
        yield labelled(_lines(pressing, verbose))
    for need, heading in (("routine", "Routine assumptions"), ("loss", "Losses")):
        if found := by_need.get(need):
            yield plain(f"\n{heading}", "bold")
            yield labelled(map(_briefly, found))
    yield from _findings(result, by_need.get("error", []), verbose)
    if result.accepted:
        yield plain(f"\nAccepted: {len(result.accepted)}", "bold")
        yield labelled(_accepted(result))
    if result.receipts:
        yield plain(f"\nDecisions: {wording.receipts_tally(result)}", "bold")
        yield labelled(_receipts(result, verbose))
    yield plain(f"\n{result.verdict}", "bold")
    yield from (plain(sentence, "dim") for sentence in result.not_checked)


def _findings(result: Result, errors: list[Group], verbose: bool) -> Iterator[RenderableType]:
    """New errors are questions already. New warnings are listed, and inherited errors counted."""
    new = {(finding.rule, finding.covers) for finding in result.new_findings}
    if warnings := [m for m in result.matters if m.need == "warning" and (m.rule, m.covers) in new]:
        yield plain("\nNew warnings", "bold")
        yield labelled(_lines(groups(warnings), verbose))
    if errors and verbose:
        yield plain("\nErrors that the source has too", "bold")
        yield labelled(_lines(errors, verbose))
    elif errors:
        counts = ", ".join(
            f"{rule} {count}" for rule, count in Counter(m.rule for g in errors for m in g).items()
        )
        yield plain(f"\nOther errors, which `validate` explains: {counts}")


def _accepted(result: Result) -> Iterator[Line]:
    for (rule, reason), same in grouped(result.accepted, lambda a: (a.rule, a.reason)).items():
        yield plain(f"{rule} {len(same)}"), plain(reason)


def _receipts(result: Result, verbose: bool) -> Iterator[Line]:
    """An unmatched row is a question or a note already."""
    overruled = [receipt for receipt in result.receipts if receipt.status == "overruled"]
    for receipt in result.receipts if verbose else overruled[:_EXAMPLES]:
        row = receipt.decision
        text = f"{row.location},{row.field} ({row}). {receipt.reason}"
        yield plain(receipt.status), plain(text.strip())


def _lines(found: list[Group], verbose: bool) -> Iterator[Line]:
    shows_all = verbose or len(found) <= _FEW_GROUPS
    for (need, rule), same in grouped(found, lambda g: (g[0].need, g[0].raised_by)).items():
        mark = plain(*_MARKS[need])
        shown = same if shows_all or need == "doubt" else same[:_GROUPS_PER_RULE]
        yield from ((mark, _group(group, verbose)) for group in shown)
        if rest := sum(map(len, same[len(shown) :])):
            yield mark, plain(f"... and {rest} more from {rule}: see --verbose or --report.", "dim")


def _briefly(group: Group) -> tuple[Text, Text]:
    """--verbose has each of them among the changes."""
    return plain(f"{group[0].rule} {len(group)}"), plain(group[0].title)


def _group(group: Group, verbose: bool) -> Text:
    shown = group if verbose else group[:1]
    found = Text("\n").join(map(matter_line, shown))
    if others := listed((matter.name for matter in group[len(shown) :]), _EXAMPLES):
        found += plain(f" Similar, each with its own values: {others}.")
    remedy = plain(f"{group[0].remedy} ") + plain(wording.way_out(group), "cyan")
    return Text.assemble(heading(group), "\n", found, "\n" if len(shown) > 1 else " ", remedy)


def heading(group: Group) -> Text:
    return plain(group[0].title, "bold") + plain(f" ({', '.join(group[0].rules)})", "dim")


def matter_line(matter: Matter) -> Text:
    suggested = matter.suggested_value or listed(map(str, matter.suggested), _EXAMPLES)
    offered = f" (Suggested: {suggested})" if suggested else ""
    return plain(clipped(matter.cause, 600) + offered)


def next_step(result: Result, table: Path | None, reports: Sequence[Path]) -> str:
    page = next((path for path in reports if path.suffix.lower() == ".html"), None)
    state = result.verdict.state
    if state is State.UNPROVED:
        return "Next: do not use this output, and please report the differences above."
    if state is State.INVALID:
        return "Next: correct the schema errors, with decisions or in the source, and run again."
    if state is State.READY:
        return "Next: nothing is left to settle. Run `validate` on the output beside its files."
    if table:
        return f"Next: fill in the values in {table}, and run again with --decisions {table}."
    if page:
        return (
            f"Next: open {page} and answer there. Download the decisions, and run again with "
            "--decisions."
        )
    return "Next: add --report review.html, or --review, to see and answer what is open."
