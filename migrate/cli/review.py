"""Take the user through the assumptions and questions. Each answer becomes a decision."""

import re
import sys
from collections.abc import Callable, Mapping
from dataclasses import replace

from migrate.cli.console import say, show, show_error
from migrate.decisions.fields import VALUES
from migrate.document.locations import fits
from migrate.english import counted
from migrate.errors import InputError, MigrateError, OptionError
from migrate.matter import Matter
from migrate.record import Decision
from migrate.report.matters_text import heading, matter_line
from migrate.report.terminal import plain
from migrate.report.wording import field_label
from migrate.review.answers import with_answers
from migrate.review.forms import Form
from migrate.review.groups import Group, groups
from migrate.run.options import Options
from migrate.run.result import Result

_HEADINGS = {
    "blocking": "Blocking question",
    "doubt": "Doubt",
    "question": "Question",
    "error": "Error",
    "routine": "Routine assumptions",
    "loss": "Losses",
}
_ACCEPTED, _GIVEN = "Accepted in review.", "Given in review."


def check_terminal() -> None:
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()):
        raise OptionError(
            "--review needs a terminal. Without one, use --dry-run with --save-decisions "
            "FILE, edit that file, and run again with --decisions FILE."
        )


def go_through(result: Result, options: Options, run: Callable[[Options], Result]) -> Result:
    """Ask about every group, and return the migration with the answers applied."""
    decisions = [receipt.decision for receipt in result.receipts]
    discussed: set[str] = set()
    while group := _next_group(result, discussed):
        answers = _discuss(group, result.forms)
        answered = with_answers(decisions, result.receipts, answers)
        if any(answer.note == _GIVEN for answer in answers):
            # A new value can settle or raise other matters, so what is left is worked out again.
            try:
                result = run(replace(options, decisions=answered, validator="lxml"))
            except InputError as error:
                show_error(str(error))
                continue
        decisions = answered
        discussed.update(matter.id for matter in group)
    say("\nWith your answers:\n", "bold")
    return run(replace(options, decisions=decisions))


def _next_group(result: Result, discussed: set[str]) -> Group | None:
    def turn(group: Group) -> tuple[bool, bool]:
        """What blocks comes first, and then the guide, since all else is judged against it."""
        return group[0].need != "blocking", group[0].field != "standard"

    left = (m for m in result.matters if m.need in _HEADINGS and m.id not in discussed)
    return min(groups(left), key=turn, default=None)


def _discuss(group: Group, forms: Mapping[str, Form]) -> list[Decision]:
    left, answers = list(group), list[Decision]()
    while left:
        command = _ask_command(left)
        if command == "skip":
            break
        if command == "list":
            show(plain(f"{number:4}  ") + matter_line(m) for number, m in enumerate(left, 1))
        elif command == "accept" and (accepted := _accept(left, forms)):
            return answers + accepted
        elif command == "use the suggestions":
            answers += [row for matter in left for row in forms[matter.id].suggested(_GIVEN)]
            left = [matter for matter in left if not matter.suggested]
        elif command == "change":
            first = next(matter for matter in left if matter.field)
            if value := _ask_value(first):
                changed = [matter for matter in _ask_which(left) if matter.field == first.field]
                answers += [
                    row for matter in changed for row in forms[matter.id].answered(value, _GIVEN)
                ]
                left = [matter for matter in left if matter not in changed]
    return answers


def _is_assumed(group: Group) -> bool:
    return group[0].need == "routine" or all(matter.assumed for matter in group)


def _ask_command(left: Group) -> str | None:
    say(f"\n{_HEADINGS[left[0].need]}: {counted(len(left), 'item')}", "bold")
    examples = (plain("  ") + matter_line(matter) for matter in left[:3])
    show([heading(left), *examples, plain(left[0].remedy)])
    default = "accept" if _is_assumed(left) else "skip"
    offered = {
        "accept": True,
        "list": True,
        "change": any(matter.field for matter in left),
        "use the suggestions": any(matter.suggested for matter in left),
        "skip": True,
    }
    commands = [command for command, is_offered in offered.items() if is_offered]
    menu = ", ".join(f"[{command[0]}]{command[1:]}" for command in commands)
    reply = _input(f"{menu} (Enter to {default}): ").lower() or default
    return next((command for command in commands if command.startswith(reply)), None)


def _accept(group: Group, forms: Mapping[str, Form]) -> list[Decision]:
    """What is assumed is confirmed. Anything else stays as it is, for a reason."""
    reason = _ACCEPTED
    if not _is_assumed(group):
        reason = _input("Your reason, for the reports (Enter to go back): ")
    rows = []
    for matter in group:
        form = forms[matter.id]
        rows += (
            form.answered(matter.assumed, _ACCEPTED) if matter.assumed else form.accepted(reason)
        )
    return rows if reason else []


def _ask_value(matter: Matter) -> str | None:
    field = matter.field
    if choices := VALUES[field].choices:
        show([plain(f"Choices: {', '.join(choices)}", "dim")])
    while reply := _input(f"{field_label(matter)} (Enter to go back): "):
        try:
            return VALUES[field].read(field, reply)
        except ValueError as error:
            show_error(f"{error}.")
    return None


def _ask_which(group: Group) -> Group:
    prompt = "For which? Numbers such as 1,3-5, or a pattern such as QS.* (Enter for all): "
    while len(group) > 1 and (reply := _input(prompt)):
        if chosen := _chosen(group, reply):
            return chosen
        say("That matches none of them.")
    return group


def _chosen(group: Group, reply: str) -> Group:
    if re.fullmatch(r"[\d\s,-]+", reply):
        found = re.findall(r"(\d{1,9})(?:\s*-\s*(\d{1,9}))?", reply)
        spans = [range(int(first), int(last or first) + 1) for first, last in found]
        return [m for number, m in enumerate(group, 1) if any(number in span for span in spans)]
    spelled = [matter for matter in group if matter.name == reply]
    pattern = "*" if reply.lower() == "all" else reply.upper()
    return spelled or [matter for matter in group if fits(matter.name.upper(), pattern)]


def confirm(question: str) -> bool:
    say(question, "bold")
    return _input("[y]es or [n]o (Enter for no): ").lower() in ("y", "yes")


def _input(prompt: str) -> str:
    try:
        return input(prompt).strip()
    except (KeyboardInterrupt, EOFError):
        say("")
        raise MigrateError("The review was stopped, and nothing was written.") from None
