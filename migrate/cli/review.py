"""Take the user through the assumptions and questions. Each answer becomes a decision."""

import re
import sys
from collections.abc import Callable
from dataclasses import replace
from fnmatch import fnmatchcase

from migrate.catalogue.index import FIELDS
from migrate.cli.console import say, show, show_error
from migrate.decisions.decision import Decision
from migrate.english import counted
from migrate.errors import InputError, MigrateError, OptionError
from migrate.report.matters_text import item_line, matter_in_words
from migrate.report.terminal import plain
from migrate.review.matters import Item, Matter, matters
from migrate.run.options import Options
from migrate.run.request import decision_table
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
    decisions = list(decision_table(options).rows)
    seen: set[tuple[str, str, str]] = set()
    while matter := _next_matter(result, seen):
        answers = _discuss(matter)
        if any(answer.note == _GIVEN for answer in answers):
            # A new value can settle or raise other matters, so what is left is worked out again.
            try:
                result = run(
                    replace(options, decisions=_with(decisions, answers), validator="lxml")
                )
            except InputError as error:
                show_error(str(error))
                continue
        decisions = _with(decisions, answers)
        seen.update(_key(matter, item) for item in matter.items)
    say("\nWith your answers:\n", "bold")
    return run(replace(options, decisions=decisions))


def _with(decisions: list[Decision], answers: list[Decision]) -> list[Decision]:
    """An answer replaces an earlier row for the same thing."""
    newest = {(answer.location, answer.field): answer for answer in answers}
    kept = [row for row in decisions if (row.location, row.field) not in newest]
    return [*kept, *newest.values()]


def _key(matter: Matter, item: Item) -> tuple[str, str, str]:
    return matter.rule, item.location, item.field or matter.text


def _next_matter(result: Result, seen: set[tuple[str, str, str]]) -> Matter | None:
    def turn(matter: Matter) -> tuple[bool, bool]:
        """What blocks comes first, and then the guide, since all else is judged against it."""
        return matter.need != "blocking", matter.items[0].field != "standard"

    for matter in sorted(matters(result), key=turn):
        items = tuple(item for item in matter.items if _key(matter, item) not in seen)
        if items and matter.need in _HEADINGS:
            return replace(matter, items=items)
    return None


def _discuss(matter: Matter) -> list[Decision]:
    left, answers = list(matter.items), list[Decision]()
    while left:
        command = _ask_command(matter, left)
        if command == "skip":
            break
        if command == "list":
            show(plain(f"{number:4}  ") + item_line(item) for number, item in enumerate(left, 1))
        elif command == "accept" and (accepted := _accept(matter, left)):
            return answers + accepted
        elif command == "use the suggestions":
            answers += [row for item in left for row in _answer(item, item.suggestion, _GIVEN)]
            left = [item for item in left if not item.suggestion]
        elif command == "change":
            field = next(item.field for item in left if item.field)
            if value := _ask_value(field):
                chosen = _ask_items([item.location for item in left])
                changed = [i for i in left if i.location in chosen and i.field == field]
                answers += [row for item in changed for row in _answer(item, value, _GIVEN)]
                left = [item for item in left if item not in changed]
    return answers


def _ask_command(matter: Matter, left: list[Item]) -> str | None:
    say(f"\n{_HEADINGS[matter.need]} ({matter.rule}): {counted(len(left), 'item')}", "bold")
    show([plain(matter_in_words(matter)), *(plain("  ") + item_line(item) for item in left[:3])])
    is_assumed = matter.need == "routine" or all(item.value for item in left)
    default = "accept" if is_assumed else "skip"
    offered = {
        "accept": True,
        "list": True,
        "change": any(item.field for item in left),
        "use the suggestions": any(item.suggestion for item in left),
        "skip": True,
    }
    commands = [command for command, is_offered in offered.items() if is_offered]
    menu = ", ".join(f"[{command[0]}]{command[1:]}" for command in commands)
    reply = _input(f"{menu} (Enter to {default}): ").lower() or default
    return next((command for command in commands if command.startswith(reply)), None)


def _accept(matter: Matter, items: list[Item]) -> list[Decision]:
    """What is assumed is confirmed. Anything else stays as it is, for a reason."""
    reason = _ACCEPTED
    if matter.need != "routine" and not all(item.value for item in items):
        reason = _input("Your reason, for the reports (Enter to go back): ")
    unvalued = (Decision(i.location, matter.accept_field, reason) for i in items if not i.value)
    confirmed = [row for item in items for row in _answer(item, item.value, _ACCEPTED)]
    return [*confirmed, *unvalued] if reason else []


def _answer(item: Item, value: str, note: str) -> list[Decision]:
    return [Decision(at, item.field, value, note) for at in item.answer_at if value]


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
