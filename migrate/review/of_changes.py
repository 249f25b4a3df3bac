"""The matters that changes raise: each assumption, and each loss that is more than notation."""

import re

from migrate.catalogue.index import DEFINITION
from migrate.document.locations import Location
from migrate.english import clipped
from migrate.facts import Aside, Facts, Shared, Which, say
from migrate.matter import Matter
from migrate.record import Change

_LONGEST_QUOTE = 300
_OF_A_TERM = re.compile(r"term (.*) NCI code", re.DOTALL)
_IN_PLAIN_WORDS = {
    "CreationDateTime": "creation date",
    "DisplayFormat": "display format",
    "HasNoData": "flag for no data",
    "OrderNumber": "order number",
    "SignificantDigits": "number of decimals",
    "StudyDescription": "study description",
    "domain description": "domain label",
    "pages": "origin",
    "where": "where clause",
}


class OfAChange(Facts):
    """It shows the net change, and is grouped by the reasons for that."""

    title = "{heading}"
    says = "{Thing} {change}. {reasons:sentences}"
    field: Which[str]
    before: str | None
    after: str | None
    reasons: Shared[Aside[tuple[Facts, ...]]]

    @property
    def heading(self) -> str:
        return say(self.reasons[-1].title, self.reasons[-1])

    @property
    def change(self) -> str:
        if self.field == DEFINITION.field and not (self.before and self.after):
            verb = "was removed" if self.before else "was added"
            return f"{verb} ({_clipped(self.before or self.after or '')})"
        now = f"'{_clipped(self.after)}'" if self.after else "none"
        return f"had {self.was}, and now has {now}"

    @property
    def was(self) -> str:
        noun = _IN_PLAIN_WORDS.get(self.field, self.field)
        if of_a_term := _OF_A_TERM.fullmatch(self.field):
            noun = f"NCI code for the term '{of_a_term[1]}'"
        return f"the {noun} '{_clipped(self.before)}'" if self.before else f"no {noun}"


class Assumed(OfAChange):
    advice = "{what_to_do}"

    @property
    def what_to_do(self) -> str:
        own = say(self.reasons[-1].advice, self.reasons[-1])
        return own or "Accept this if it is right, and otherwise correct it."


class AssumedToStay(Assumed):
    """What is accepted is that the source's value stays, whatever that value is."""

    says = "{Thing} still has {was}. {reasons:sentences}"
    before: Aside[str | None]
    after: Aside[str | None]


class Lost(OfAChange):
    advice = (
        "If a reviewer needs what was lost, say it in a comment or in the reviewer's guide. "
        "Then accept the loss."
    )


def _clipped(value: str) -> str:
    return clipped(value, _LONGEST_QUOTE)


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
