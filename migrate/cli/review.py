"""Take the user through the assumptions and questions. Each answer becomes a decision."""

import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

from rich.text import Text

from migrate.catalogue.index import FIELDS
from migrate.cli.console import say, show, show_error
from migrate.english import counted, listed
from migrate.errors import InputError, MigrateError, OptionError
from migrate.evidence.decisions import Decision
from migrate.report.migration_text import change_line
from migrate.report.terminal import grouped, plain
from migrate.request import Request
from migrate.result import Result


@dataclass(frozen=True)
class Topic:
    """Things that one answer can settle."""

    heading: str
    text: str
    field: str
    """Empty if no decision can change it."""
    value: str
    """What is assumed so far, if anything."""
    items: dict[str, Text]


def check_terminal() -> None:
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        raise OptionError(
            "--review needs a terminal. Without one, use --dry-run with --save-decisions "
            "FILE, edit that file, and run again with --decisions FILE."
        )


def go_through(result: Result, request: Request, run: Callable[[Request], Result]) -> Result:
    """Ask about every topic, and return the migration with the answers applied."""
    decisions = list(request.decision_table().rows)
    seen: set[tuple[str, str]] = set()
    while topic := _next_topic(result, seen):
        answers = _discuss(topic)
        if any(answer.value != topic.value for answer in answers):
            # A new value can settle or raise other matters, so what is left is worked out again.
            try:
                result = run(replace(request, decisions=decisions + answers, validator="lxml"))
            except InputError as error:
                show_error(str(error))
                continue
        decisions = decisions + answers
        seen.update((at, topic.field or topic.text) for at in topic.items)
    say("\nWith your answers:\n", "bold")
    return run(replace(request, decisions=decisions))


def _next_topic(result: Result, seen: set[tuple[str, str]]) -> Topic | None:
    # The guide comes first, since everything else is judged against it.
    for topic in sorted(_topics(result), key=lambda topic: topic.field != "standard"):
        if items := {
            at: line
            for at, line in topic.items.items()
            if (at, topic.field or topic.text) not in seen
        }:
            return replace(topic, items=items)
    return None


def _topics(result: Result) -> list[Topic]:
    assumptions = (change for change in result.changes if change.kind == "assumed")
    topics = [
        Topic(
            f"Assumed by {rule}",
            same[0].reason,
            *(answer or ("", "")),
            {c.location: change_line(c) for c in same},
        )
        for (rule, answer), same in grouped(assumptions, lambda c: (c.rule, c.answer)).items()
    ]
    alike = grouped(result.questions, lambda question: (question.message, question.answer))
    for (message, answer), questions in alike.items():
        heading = "Blocking question" if questions[0].blocking else "Question"
        items = {
            at: plain(at) for question in questions for at in question.covers or [question.location]
        }
        topics.append(Topic(heading, message, *(answer or ("", "")), items))
    return topics


def _discuss(topic: Topic) -> list[Decision]:
    left = list(topic.items)
    answers: list[Decision] = []
    while left:
        say(f"\n{topic.heading}: {counted(len(left), 'item')}", "bold")
        now = [plain(f"{topic.field} = {topic.value}", "yellow")] if topic.value else []
        show([plain(listed(left, 4)), plain(topic.text), *now])
        default = "accept" if topic.value else "skip"
        commands = dict.fromkeys([default, "list", *["change"] * bool(topic.field), "skip"])
        menu = ", ".join(f"[{command[0]}]{command[1:]}" for command in commands)
        reply = _input(f"{menu} (Enter to {default}): ").lower() or default
        command = next((command for command in commands if command.startswith(reply)), None)
        if command == "skip":
            break
        if command == "accept":
            return answers + [
                Decision(at, topic.field, topic.value, "Accepted in review.") for at in left
            ]
        if command == "list":
            show(plain(f"{number:4}  ") + topic.items[at] for number, at in enumerate(left, 1))
        elif command == "change" and (value := _ask_value(topic.field)):
            chosen = _ask_items(left)
            answers += [Decision(at, topic.field, value, "Given in review.") for at in chosen]
            left = [at for at in left if at not in chosen]
    return answers


def _ask_value(field: str) -> str | None:
    if choices := FIELDS[field].choices:
        show([plain(f"Choices: {', '.join(choices)}", "dim")])
    while reply := _input(f"{field} (Enter to go back): "):
        try:
            return FIELDS[field].read(reply)
        except ValueError as error:
            show_error(f"{error}.")
    return None


def _ask_items(items: list[str]) -> list[str]:
    while len(items) > 1 and (
        reply := _input(
            "For which? Numbers such as 1,3-5, or a pattern such as QS.* (Enter for all): "
        )
    ):
        if re.fullmatch(r"[\d\s,-]+", reply):
            spans = [
                (int(a), int(b or a))
                for a, b in re.findall(r"(\d{1,9})(?:\s*-\s*(\d{1,9}))?", reply)
            ]
            chosen = [
                at for number, at in enumerate(items, 1) if any(a <= number <= b for a, b in spans)
            ]
        else:
            chosen = [
                at for at in items if fnmatchcase(at.upper(), reply.upper().replace("[", "[[]"))
            ]
        if chosen or reply.lower() == "all":
            return chosen or items
        say("That matches none of them.")
    return items


def confirm(question: str) -> bool:
    say(question, "bold")
    return _input("[y]es or [n]o (Enter for no): ").lower() in ("y", "yes")


def _input(prompt: str) -> str:
    try:
        return input(prompt).strip()
    except (KeyboardInterrupt, EOFError):
        say("")
        raise MigrateError("The review was stopped, and nothing was written.") from None
