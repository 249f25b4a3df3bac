"""A matter: one thing that a person must answer or accept, whether a rule or a check raised it."""

import dataclasses
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from migrate.document.locations import Location
from migrate.document.views import Codelist, Dataset, Variable
from migrate.facts import Facts, as_json, say
from migrate.record import Answer, Offer, Severity

Need = Literal["blocking", "doubt", "question", "error", "warning", "routine", "loss"]
"""From the greatest need to the least. An error or a warning here is one that is no question."""

Suggestion = str | Iterable[Offer] | None
"""The rows that would settle a matter, or just the value if they are for its own field."""


class Breach(NamedTuple):
    """What a validator would say of a matter that a check has found."""

    severity: Severity
    title: str
    """That of the check, for a kind that has none of its own."""
    cdisc_rules: tuple[int, ...] = ()
    pinnacle21_rule: str = ""
    line: int | None = None
    sheet: str | None = None
    cell: str | None = None
    """In a spec workbook, these two take the place of the line."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Matter:
    """One thing that a person must answer or accept.

    Its public attributes are the JSON's keys: `id`, `rule`, `location`, `need`, `is_new`, `title`,
    `text`, `facts` and `suggested`.
    """

    rule: str
    at: Location
    found: Facts
    need: Need
    suggested: tuple[Offer, ...] = ()
    """The rows that would settle it. They go together."""
    field: str = ""
    """The decision field that answers it. Blank if no decision can change it."""
    assumed: str = ""
    """The value of that field so far."""
    answer_at: tuple[str, ...] = ()
    """The locations for that decision."""
    covers: tuple[str, ...]
    """Each location that has it. There are several where a definition is shared."""
    within: str = ""
    """A wider place at which it is reported and can be accepted too, such as a term's codelist."""
    same_as: tuple[str, ...] = ()
    """The checks that may find this very fault. Their finding and this are then one matter."""
    breach: Breach | None = None
    parts: tuple["Matter", ...] = ()
    """If several were raised about one fault, all of those."""
    id: str = ""
    is_new: bool = False
    """Whether it is new since sign-off."""
    options: frozenset[str] = dataclasses.field(default=frozenset(), compare=False)
    """The options that its run was given, which it therefore does not recommend."""

    @property
    def location(self) -> str:
        return str(self.at)

    @property
    def reported_at(self) -> str:
        return self.within or self.location

    @property
    def whole(self) -> tuple["Matter", ...]:
        """All that was raised about its fault."""
        return self.parts or (self,)

    @property
    def raised_by(self) -> str:
        """The rule that asked, where `rule` is a check that finds the same fault."""
        return self.whole[0].rule

    @property
    def publishing_set(self) -> str:
        """For a question about the date of terminology, the set that needs one."""
        is_for_a_date = self.field == "ct_version" and not self.assumed
        return getattr(self.found, "publishing_set", "") if is_for_a_date else ""

    @property
    def rules(self) -> list[str]:
        """Each that raised it. An assumption that a question is about has a rule of its own."""
        raised = (part for part in self.parts if part.need != "routine")
        return list(dict.fromkeys([self.raised_by, *(part.rule for part in raised)]))

    @property
    def name(self) -> str:
        """What a list of its group calls it."""
        return f"{self.publishing_set} terminology" if self.publishing_set else self.at.spoken

    @property
    def facts(self) -> dict[str, Any]:
        facts: dict[str, Any] = as_json(self.found)
        if others := [rule for rule in self.rules if rule != self.rule]:
            facts["other_rules"] = others
        return facts

    @property
    def suggested_value(self) -> str:
        """Blank unless its suggestion is one value for its own field."""
        value = self.suggested[0].value if self.suggested else ""
        return value if self.suggested == rows_for(value, self.field, self.answer_at) else ""

    @property
    def is_offered(self) -> bool:
        """Whether "all suggestions" takes its own. A warning's single value is only a hint."""
        is_a_hint = self.need == "warning" and bool(self.suggested_value)
        return bool(self.suggested) and not is_a_hint

    @property
    def title(self) -> str:
        of_its_check = self.breach.title if self.breach else ""
        return say(self.found.title, self.found) or of_its_check

    @property
    def cause(self) -> str:
        """What was found."""
        return say(self.found.says, self.found, self.at.in_words, self.at.spoken)

    @property
    def remedy(self) -> str:
        """What to do, which is the same for its whole group."""
        tips = (tip for option, tip in self.found.tips.items() if option not in self.options)
        return say(" ".join([self.found.advice, *tips]), self.found)

    @property
    def text(self) -> str:
        return f"{self.cause} {self.remedy}".strip()

    def moved(self, now: Callable[[str], str]) -> "Matter":
        """The same, where things have come to have other locations."""
        return replace(
            self,
            at=Location.of(now(self.location)),
            covers=tuple(map(now, self.covers)),
            within=self.within and now(self.within),
            answer_at=tuple(map(now, self.answer_at)),
            suggested=tuple(row._replace(location=now(row.location)) for row in self.suggested),
        )


def rows_for(suggest: Suggestion, field: str, locations: Iterable[str]) -> tuple[Offer, ...]:
    if not suggest:
        return ()
    if isinstance(suggest, str):
        return tuple(Offer(location, field, suggest) for location in locations)
    return tuple(suggest)


def ask(
    where: str | Sequence[str] | Dataset | Variable | Codelist,
    found: Facts,
    *,
    need: Need = "question",
    answer: Answer | None = None,
    suggest: Suggestion = None,
    within: str = "",
    same_as: tuple[str, ...] = (),
    rule: str = "",
) -> list[Matter]:
    """A question at each of some locations. What a rule yields is given the name of that rule."""
    if isinstance(where, Dataset | Variable | Codelist):
        where = where.location
    field, assumed = answer or ("", "")
    rows = suggest if isinstance(suggest, str | None) else tuple(suggest)
    return [
        Matter(
            rule=rule,
            at=Location.of(location),
            found=found,
            need=need,
            suggested=rows_for(rows, field, [location]),
            field=field,
            assumed=assumed,
            answer_at=(location,) if field else (),
            covers=(location,),
            within=within,
            same_as=same_as,
        )
        for location in ([where] if isinstance(where, str) else where)
    ]
