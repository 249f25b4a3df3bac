"""What is left to settle, in the terminal: the most pressing first."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from rich.console import RenderableType
from rich.text import Text

from migrate.english import listed
from migrate.grouping import grouped
from migrate.report import wording
from migrate.report.terminal import clipped, labelled, plain
from migrate.review.matters import Matter, Topic, of_finding, topics
from migrate.review.verdict import State
from migrate.run.result import Result

_MARKS = {
    "blocking": ("blocking", "bold red"),
    "doubt": ("doubt", "bold yellow"),
    "question": ("confirm", "yellow"),
    "error": ("error", "red"),
    "warning": ("warning", "yellow"),
}
_TOPICS_PER_RULE = 2
_FEW_TOPICS = 6
_EXAMPLES = 3
Line = tuple[Text, Text]


def open_matters(result: Result, verbose: bool) -> Iterator[RenderableType]:
    by_need = grouped(topics(result.matters), lambda topic: topic[0].need)
    pressing = [t for need in ("blocking", "doubt", "question") for t in by_need.get(need, ())]
    yield plain(f"\nQuestions: {wording.questions_tally(result)}", "bold")
    if pressing:
        yield labelled(_lines(pressing, verbose))
    if routine := by_need.get("routine"):
        yield plain("\nRoutine assumptions", "bold")
        yield labelled((plain(f"{t[0].rule} {len(t)}"), plain(t[0].text)) for t in routine)
    yield from _findings(result, by_need.get("error", []), verbose)
    if result.accepted:
        yield plain(f"\nAccepted: {len(result.accepted)}", "bold")
        yield labelled(_accepted(result))
    if result.receipts:
        yield plain(f"\nDecisions: {wording.receipts_tally(result)}", "bold")
        yield labelled(_receipts(result, verbose))
    yield plain(f"\n{result.verdict}", "bold")
    yield from (plain(sentence, "dim") for sentence in result.not_checked)


def _findings(result: Result, errors: list[Topic], verbose: bool) -> Iterator[RenderableType]:
    """New errors are questions already. New warnings are listed, and inherited errors counted."""
    if warnings := [
        of_finding(f, "warning") for f in result.new_findings if f.severity == "Warning"
    ]:
        yield plain("\nNew warnings", "bold")
        yield labelled(_lines(topics(warnings), verbose))
    if errors and verbose:
        yield plain("\nErrors that the source has too", "bold")
        yield labelled(_lines(errors, verbose))
    elif errors:
        counts = ", ".join(f"{topic[0].rule} {len(topic)}" for topic in errors)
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


def _lines(found: list[Topic], verbose: bool) -> Iterator[Line]:
    shows_all = verbose or len(found) <= _FEW_TOPICS
    for (need, rule), same in grouped(found, lambda t: (t[0].need, t[0].rule)).items():
        mark = plain(*_MARKS[need])
        shown = same if shows_all or need == "doubt" else same[:_TOPICS_PER_RULE]
        yield from ((mark, _topic(topic, verbose)) for topic in shown)
        if rest := sum(map(len, same[len(shown) :])):
            yield mark, plain(f"... and {rest} more from {rule}: see --verbose or --report.", "dim")


def _topic(topic: Topic, verbose: bool) -> Text:
    offered = (offer.field for matter in topic for offer in matter.offers)
    first, fields = topic[0], listed([*(matter.field for matter in topic), *offered])
    way_out = plain(f" [{fields or first.accept_field}]", "cyan")
    if len(topic) == 1 and not first.title:
        where = plain(wording.spoken(first.location), "bold")
        return Text.assemble(where, plain(f": {first.text}"), way_out)
    lines = [plain(topic_in_words(topic)) + way_out]
    if verbose or len(topic) == 1:
        lines += (plain("  ") + matter_line(matter) for matter in topic)
    else:
        names = listed((wording.spoken(matter.name) for matter in topic), _EXAMPLES)
        lines.insert(0, plain(f"For each of {names}:", "bold"))
    return Text("\n").join(lines)


def topic_in_words(topic: Topic) -> str:
    first = topic[0]
    return f"{first.rule} {first.title}. {first.text}" if first.title else first.text


def matter_line(matter: Matter) -> Text:
    suggested = matter.suggestion or listed(map(str, matter.offers))
    offered = f"Suggested: {suggested}" if suggested else ""
    assumed = f"Assumed: {matter.value}" if matter.value and not matter.detail else ""
    rest = clipped(" ".join(filter(None, (matter.detail, assumed, offered))), 400)
    return plain(wording.spoken(matter.name), "bold") + plain(f": {rest}" if rest else "")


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
