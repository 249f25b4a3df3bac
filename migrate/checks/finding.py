"""A finding, and how a hit becomes one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from migrate.checks.base import Hit, Severity
from migrate.checks.table import checks
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import Dataset, Subject, Variable, elements_of
from migrate.english import listed
from migrate.record import Offer

# What these fields set in a dataset's own def:leaf, the dataset's `file` sets.
_OF_A_DOCUMENT = ("href", "title")
# A definition has such a location only if no variable uses it. A decision can only remove it.
_UNUSED = ("item:", "valuelist:", "whereclause:")


@dataclass(frozen=True, slots=True)
class Finding:
    """One breach of a validation rule."""

    rule: str
    severity: Severity
    location: str
    line: int | None
    cause: str
    title: str
    remedy: str
    answer: str | None = None
    """The decision field that would settle it, if there is one."""
    answer_at: tuple[str, ...] = ()
    """The locations for that decision. There are several where a definition is shared."""
    suggestion: str = ""
    covers: tuple[str, ...] = ()
    """Each location that has the fault. A term has one of its own here."""
    cdisc_rules: tuple[int, ...] = ()
    in_full: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """All of a list that the cause may cut short."""
    offers: tuple[Offer, ...] = ()
    """The rows that settle it together, where one suggestion cannot."""
    pinnacle21_rule: str = ""
    """The id under which Pinnacle 21 reports the same fault, if that is not `rule`."""
    sheet: str | None = None
    cell: str | None = None
    """In a spec workbook, these two take the place of the line."""

    @property
    def place(self) -> str:
        """Where it is in its file, if that is known."""
        if self.cell:
            return f"{self.sheet}!{self.cell}"
        return f"line {self.line}" if self.line else ""

    @property
    def message(self) -> str:
        return f"{self.cause} {self.remedy}"


def cite(numbers: Sequence[int], pinnacle21: Iterable[str] = ()) -> str:
    """The rules of others that say the same."""
    noun = "CDISC rules" if len(numbers) > 1 else "CDISC rule"
    cited = [f"{noun} {listed(map(str, numbers))}"] if numbers else []
    if ids := listed(pinnacle21):
        cited.append(f"Pinnacle 21's {ids}")
    return "; ".join(cited)


def finding_of(define: Define, hit: Hit) -> Finding:
    check, subject = checks()[hit.rule], hit.subject
    element = None if isinstance(subject, str) else elements_of(subject)[0]
    covers = _places(define, subject)
    answer = check.answer if hit.answer is None else hit.answer or None
    answer_at = covers if hit.answer_for is None else _places(define, hit.answer_for)
    if answer in _OF_A_DOCUMENT and not answer_at[0].startswith("document:"):
        answer = "file"
    suggestion, offers = hit.suggestion or "", tuple(hit.offers)
    if [offer[:2] for offer in offers] == [(answer_at[0], answer)] and len(answer_at) == 1:
        suggestion, offers = offers[0].value, ()
    if answer and answer != "present" and answer_at[0].startswith(_UNUSED):
        answer, suggestion, offers = "present", "", ()
        answer_at = answer_at if element is None else _holders(define, element) or answer_at
    return Finding(
        rule=hit.rule,
        severity=hit.severity or check.severity,
        location=subject if isinstance(subject, str) else define.location(subject),
        line=None if element is None else define.layout.lines.get(element),
        cause=hit.cause,
        title=check.title,
        remedy=check.remedy,
        answer=answer,
        answer_at=answer_at if answer else (),
        suggestion=suggestion,
        covers=covers,
        cdisc_rules=hit.cdisc or check.numbers("" if element is None else n.name_of(element)),
        in_full=tuple(sorted(hit.in_full)),
        offers=offers,
        pinnacle21_rule=check.pinnacle21.get(_level(subject), ""),
    )


def _level(subject: Subject | str) -> str:
    if isinstance(subject, Variable):
        return "item" if subject.parent else "variable"
    return "dataset" if isinstance(subject, Dataset) else ""


def _holders(define: Define, element: n.Element) -> tuple[str, ...]:
    """The unused value lists that an unused item is in. It goes when they do."""
    item = next((e for e in (element, *element.iterancestors()) if e.tag == n.ITEM_DEF), None)
    refs = [] if item is None else define.users(item)
    lists = (holder for ref in refs for holder in ref.iterancestors(n.VALUE_LIST_DEF))
    return tuple(dict.fromkeys(map(define.location, lists)))


def _places(define: Define, subject: Subject | str | list[str]) -> tuple[str, ...]:
    if isinstance(subject, list):
        return tuple(subject)
    if isinstance(subject, str):
        return (subject,)
    element = elements_of(subject)[0]
    term = element if element.tag in n.TERMS else next(element.iterancestors(*n.TERMS), None)
    return tuple(define.locations(subject)) if term is None else (define.term_location(term),)
