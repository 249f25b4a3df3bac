"""Whether a migration can be signed. The exit status and every report take it from here."""

from collections import Counter
from collections.abc import Mapping, Sequence, Sized
from dataclasses import dataclass
from enum import StrEnum
from typing import get_args

from migrate.matter import Matter, Need
from migrate.record import Finding


class State(StrEnum):
    """From the worst to the best."""

    UNPROVED = "unproved"
    INVALID = "invalid"
    BLOCKED = "blocked"
    OPEN = "open"
    TO_JUDGE = "to judge"
    READY = "ready"


_SENTENCES = {
    State.UNPROVED: "Do not use this output: it differs from the source in ways that are not "
    "recorded.",
    State.INVALID: "Not ready: the output breaks its schema, so a validator would reject it.",
    State.BLOCKED: "Not ready: a validator would reject this file.",
    State.OPEN: "Not ready: there are questions that only you can answer.",
    State.TO_JUDGE: "Nothing blocks this file, but it needs your judgement before sign-off.",
    State.READY: "Ready for sign-off: nothing is left to settle.",
}


@dataclass(frozen=True)
class Verdict:
    state: State
    open: Mapping[Need, int]
    """How many matters of each need are open. Each can be answered or accepted by itself."""
    errors: int
    """The errors and rejections that the checks find, whether or not they are asked about."""

    def __str__(self) -> str:
        return _SENTENCES[self.state]

    def exit_status(self, *, strict: bool) -> int:
        is_faulty = self.state in (State.UNPROVED, State.INVALID)
        is_asking = self.state in (State.BLOCKED, State.OPEN)
        return 1 if is_faulty or (strict and is_asking) else 0


def judge(
    matters: Sequence[Matter], findings: Sequence[Finding], schema_errors: Sized, unexplained: Sized
) -> Verdict:
    """No acceptance can mend a failed proof or a schema error, so those are judged first."""
    counts = Counter(matter.need for matter in matters)
    errors = sum(finding.severity != "Warning" for finding in findings)
    reasons = {
        State.UNPROVED: len(unexplained),
        State.INVALID: len(schema_errors),
        State.BLOCKED: counts["blocking"],
        State.OPEN: counts["question"],
        State.TO_JUDGE: counts["doubt"] + counts["routine"] + errors,
    }
    state = next((state for state, count in reasons.items() if count), State.READY)
    return Verdict(state, {need: counts[need] for need in get_args(Need)}, errors)
