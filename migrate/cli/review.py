"""Take the user through the assumptions and questions. Each answer becomes a decision."""

import re
import sys
from collections.abc import Callable
from dataclasses import replace

from migrate.cli.console import say, show, show_error
from migrate.decisions.fields import VALUES
from migrate.document.locations import fits
from migrate.english import counted
from migrate.errors import InputError, MigrateError, OptionError
from migrate.record import Decision
from migrate.report.matters_text import matter_line, topic_in_words
from migrate.report.terminal import plain
from migrate.review.answers import with_answers
from migrate.review.matters import Matter, Topic, topics
from migrate.run.options import Options
from migrate.run.result import Result

_HEADINGS = {
    "blocking": "Blocking question",
    "doubt": "Doubt",
    "question": "Question",
    "error": "Error",
    "routine": "Routine assumptions",
}
_ACCEPTED, _GIVEN = "Accepted in review.", "Given in review."


def check_terminal() -> None:
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        raise OptionError(
            "--review needs a terminal. Without one, use --dry-run with --save-decisions "
            "FILE, edit that file, and run again with --decisions FILE."
        )


def go_through(result: Result, options: Options, run: Callable[[Options], Result]) -> Result:
    """Ask about every topic, and return the migration with the answers applied."""
    decisions = [receipt.decision for receipt in result.receipts]
    discussed: set[tuple[str, str, str]] = set()
    while topic := _next_topic(result, discussed):
        answers = _discuss(topic)
        answered = with_answers(decisions, result.receipts, answers)
        if any(answer.note == _GIVEN for answer in answers):
            # A new value can settle or raise other matters, so what is left is worked out again.
            try:
                result = run(replace(options, decisions=answered, validator="lxml"))
            except InputError as error:
                show_error(str(error))
                continue
        decisions = answered
        discussed.update(map(_key, topic))
    say("\nWith your answers:\n", "bold")
    return run(replace(options, decisions=decisions))


def _key(matter: Matter) -> tuple[str, str, str]:
    return matter.rule, matter.name, matter.field or matter.text


def _next_topic(result: Result, discussed: set[tuple[str, str, str]]) -> Topic | None:
    def turn(topic: Topic) -> tuple[bool, bool]:
        """What blocks comes first, and then the guide, since all else is judged against it."""
        return topic[0].need != "blocking", topic[0].field != "standard"

    left = (m for m in result.matters if m.need in _HEADINGS and _key(m) not in discussed)
    return min(topics(left), key=turn, default=None)


def _discuss(topic: Topic) -> list[Decision]:
    left, answers = list(topic), list[Decision]()
    while left:
        command = _ask_command(left)
        if command == "skip":
            break
        if command == "list":
            show(plain(f"{number:4}  ") + matter_line(m) for number, m in enumerate(left, 1))
        elif command == "accept" and (accepted := _accept(left)):
            return answers + accepted
        elif command == "use the suggestions":
            answers += [row for matter in left for row in matter.suggested(_GIVEN)]
            left = [matter for matter in left if not matter.has_suggestion]
        elif command == "change":
            field = next(matter.field for matter in left if matter.field)
            if value := _ask_value(field):
                changed = [matter for matter in _ask_which(left) if matter.field == field]
                answers += [row for matter in changed for row in matter.answered(value, _GIVEN)]
                left = [matter for matter in left if matter not in changed]
    return answers


def _is_assumed(topic: Topic) -> bool:
    return topic[0].need == "routine" or all(matter.value for matter in topic)


def _ask_command(left: Topic) -> str | None:
    say(f"\n{_HEADINGS[left[0].need]} ({left[0].rule}): {counted(len(left), 'item')}", "bold")
    show([plain(topic_in_words(left)), *(plain("  ") + matter_line(m) for m in left[:3])])
    default = "accept" if _is_assumed(left) else "skip"
    offered = {
        "accept": True,
        "list": True,
        "change": any(matter.field for matter in left),
        "use the suggestions": any(matter.has_suggestion for matter in left),
        "skip": True,
    }
    commands = [command for command, is_offered in offered.items() if is_offered]
    menu = ", ".join(f"[{command[0]}]{command[1:]}" for command in commands)
    reply = _input(f"{menu} (Enter to {default}): ").lower() or default
    return next((command for command in commands if command.startswith(reply)), None)


def _accept(topic: Topic) -> list[Decision]:
    """What is assumed is confirmed. Anything else stays as it is, for a reason."""
    reason = _ACCEPTED
    if not _is_assumed(topic):
        reason = _input("Your reason, for the reports (Enter to go back): ")
    rows = []
    for matter in topic:
        rows += (
            matter.answered(matter.value, _ACCEPTED) if matter.value else matter.accepted(reason)
        )
    return rows if reason else []


def _ask_value(field: str) -> str | None:
    if choices := VALUES[field].choices:
        show([plain(f"Choices: {', '.join(choices)}", "dim")])
    while reply := _input(f"{field} (Enter to go back): "):
        try:
            return VALUES[field].read(field, reply)
        except ValueError as error:
            show_error(f"{error}.")
    return None


def _ask_which(topic: Topic) -> Topic:
    prompt = "For which? Numbers such as 1,3-5, or a pattern such as QS.* (Enter for all): "
    while len(topic) > 1 and (reply := _input(prompt)):
        if chosen := _chosen(topic, reply):
            return chosen
        say("That matches none of them.")
    return topic


def _chosen(topic: Topic, reply: str) -> Topic:
    if re.fullmatch(r"[\d\s,-]+", reply):
        found = re.findall(r"(\d{1,9})(?:\s*-\s*(\d{1,9}))?", reply)
        spans = [range(int(first), int(last or first) + 1) for first, last in found]
        return [m for number, m in enumerate(topic, 1) if any(number in span for span in spans)]
    spelled = [matter for matter in topic if matter.name == reply]
    pattern = "*" if reply.lower() == "all" else reply.upper()
    return spelled or [matter for matter in topic if fits(matter.name.upper(), pattern)]


def confirm(question: str) -> bool:
    say(question, "bold")
    return _input("[y]es or [n]o (Enter for no): ").lower() in ("y", "yes")


def _input(prompt: str) -> str:
    try:
        return input(prompt).strip()
    except (KeyboardInterrupt, EOFError):
        say("")
        raise MigrateError("The review was stopped, and nothing was written.") from None
