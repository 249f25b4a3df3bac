"""What is left to settle, in the terminal: the most pressing first."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from rich.console import RenderableType
from rich.text import Text

from migrate.english import counted, listed
from migrate.grouping import grouped
from migrate.report import wording
from migrate.report.terminal import clipped, labelled, plain
from migrate.review.matters import Item, Matter, matters, of_findings
from migrate.run.result import Result

_MARKS = {
    "blocking": ("blocking", "bold red"),
    "doubt": ("doubt", "bold yellow"),
    "question": ("confirm", "yellow"),
    "error": ("error", "red"),
    "warning": ("warning", "yellow"),
}
_MATTERS_PER_RULE = 2
_FEW_MATTERS = 6
_EXAMPLES = 3
Row = tuple[Text, Text]


def open_matters(result: Result, verbose: bool) -> Iterator[RenderableType]:
    by_need = grouped(matters(result), lambda matter: matter.need)
    pressing = [m for need in ("blocking", "doubt", "question") for m in by_need.get(need, ())]
    doubts = f"; {counted(len(by_need['doubt']), 'doubt')}" if "doubt" in by_need else ""
    yield plain(f"\nQuestions: {wording.questions_tally(result)}{doubts}", "bold")
    if pressing:
        yield labelled(_rows(pressing, verbose))
    if routine := by_need.get("routine"):
        yield plain("\nRoutine assumptions", "bold")
        yield labelled((plain(f"{m.rule} {len(m.items)}"), plain(m.text)) for m in routine)
    yield from _findings(result, by_need.get("error", []), verbose)
    if result.accepted:
        yield plain(f"\nAccepted: {len(result.accepted)}", "bold")
        yield labelled(_accepted(result))


def _findings(result: Result, errors: list[Matter], verbose: bool) -> Iterator[RenderableType]:
    """New errors are questions already. New warnings are listed, and inherited errors counted."""
    if warnings := [f for f in result.new_findings if f.severity == "Warning"]:
        yield plain("\nNew warnings", "bold")
        yield labelled(_rows(list(of_findings(warnings)), verbose))
    if errors and verbose:
        yield plain("\nErrors that the source has too", "bold")
        yield labelled(_rows(errors, verbose))
    elif errors:
        counts = ", ".join(f"{matter.rule} {len(matter.items)}" for matter in errors)
        yield plain(f"\nOther errors, which `validate` explains: {counts}")


def _accepted(result: Result) -> Iterator[Row]:
    for (rule, reason), same in grouped(result.accepted, lambda a: (a.rule, a.reason)).items():
        yield plain(f"{rule} {len(same)}"), plain(reason)


def _rows(found: list[Matter], verbose: bool) -> Iterator[Row]:
    shows_all = verbose or len(found) <= _FEW_MATTERS
    for (need, rule), same in grouped(found, lambda matter: (matter.need, matter.rule)).items():
        mark = plain(*_MARKS[need])
        shown = same if shows_all or need == "doubt" else same[:_MATTERS_PER_RULE]
        yield from ((mark, _matter(matter, verbose)) for matter in shown)
        if rest := sum(len(matter.items) for matter in same[len(shown) :]):
            yield mark, plain(f"... and {rest} more from {rule}: see --verbose or --report.", "dim")


def _matter(matter: Matter, verbose: bool) -> Text:
    items = matter.items
    fields = listed(item.field for item in items if item.field)
    way_out = plain(f" [{fields or matter.accept_field}]", "cyan")
    if len(items) == 1 and not matter.title:
        where = plain(wording.spoken(items[0].location), "bold")
        return Text.assemble(where, plain(f": {matter.text}"), way_out)
    lines = [plain(matter_in_words(matter)) + way_out]
    if verbose or len(items) == 1:
        lines += (plain("  ") + item_line(item) for item in items)
    else:
        names = listed((wording.spoken(item.location) for item in items), _EXAMPLES)
        lines.insert(0, plain(f"For each of {names}:", "bold"))
    return Text("\n").join(lines)


def matter_in_words(matter: Matter) -> str:
    return f"{matter.rule} {matter.title}. {matter.text}" if matter.title else matter.text


def item_line(item: Item) -> Text:
    offered = f"Suggested: {item.suggestion}" if item.suggestion else ""
    assumed = f"Assumed: {item.value}" if item.value and not item.detail else ""
    rest = clipped(" ".join(filter(None, (item.detail, assumed, offered))), 400)
    return plain(wording.spoken(item.location), "bold") + plain(f": {rest}" if rest else "")


def next_step(result: Result, table: Path | None, reports: Sequence[Path]) -> str:
    page = next((path for path in reports if path.suffix.lower() == ".html"), None)
    if result.unexplained:
        return "Next: do not use this output, and please report the differences above."
    if all(matter.need == "warning" for matter in matters(result)):
        return "Next: nothing is left to settle. Run `validate` on the output beside its files."
    if table:
        return f"Next: fill in the values in {table}, and run again with --decisions {table}."
    if page:
        return (
            f"Next: open {page} and answer there. Download the decisions, and run again with "
            "--decisions."
        )
    return "Next: add --report review.html, or --review, to see and answer what is open."
