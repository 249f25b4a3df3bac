"""The matters that changes raise: each assumption, and each loss that is more than notation."""

from migrate.document.locations import Location
from migrate.facts import Aside, Facts, Shared, Which, say
from migrate.matter import Matter
from migrate.record import Change

_LONGEST_QUOTE = 300


class OfAChange(Facts):
    """It shows the net change, and is grouped by the reasons for that."""

    title = "{heading}"
    says = "The {field} of {thing} was {was}, and is now {now}. {reasons:sentences}"
    field: Which[str]
    before: str | None
    after: str | None
    reasons: Shared[Aside[tuple[Facts, ...]]]

    @property
    def heading(self) -> str:
        return say(self.reasons[-1].title, self.reasons[-1])

    @property
    def own_advice(self) -> str:
        return say(self.reasons[-1].advice, self.reasons[-1])

    @property
    def was(self) -> str:
        return _quoted(self.before)

    @property
    def now(self) -> str:
        return _quoted(self.after)


class Assumed(OfAChange):
    advice = "{own_advice} Accept this if it is right, and otherwise correct it."


class AssumedToStay(Assumed):
    """What is accepted is that the source's value stays, whatever that value is."""

    says = "The {field} of {thing} is still {now}. {reasons:sentences}"
    before: Aside[str | None]
    after: Aside[str | None]


class Lost(OfAChange):
    advice = (
        "{own_advice} If a reviewer needs what was lost, say it in a comment or in the reviewer's "
        "guide. Then accept the loss."
    )


def _quoted(value: str | None) -> str:
    if not value:
        return "absent"
    return f"'{value}'" if len(value) <= _LONGEST_QUOTE else f"'{value[:_LONGEST_QUOTE]}...'"


def matter_of(change: Change) -> Matter | None:
    is_of_notation = change.is_restorable or change.is_notation
    if change.kind == "exact" or (change.kind == "lost" and is_of_notation):
        return None
    kind = Lost if change.kind == "lost" else AssumedToStay if change.is_notation else Assumed
    field, assumed = change.answer if change.answer and kind is not Lost else ("", "")
    return Matter(
        rule=change.rule,
        at=Location.of(change.location),
        found=kind(change.field, change.before, change.after, change.why),
        need="loss" if kind is Lost else "routine",
        field=field,
        assumed=assumed,
        answer_at=(change.location,) if field else (),
        covers=(change.location,),
    )
