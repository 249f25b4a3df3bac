"""A finding, and how a hit becomes one."""

from collections.abc import Iterable, Sequence

from migrate.checks.base import Hit
from migrate.checks.table import checks
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.locations import Location
from migrate.document.views import Dataset, Subject, Variable, elements_of
from migrate.english import listed
from migrate.facts import Aside, Facts, Shared
from migrate.matter import Breach, Matter, Need, rows_for
from migrate.record import Severity

# What these fields set in a dataset's own def:leaf, the dataset's `file` sets.
_OF_A_DOCUMENT = ("href", "title")
# A definition has such a location only if no variable uses it. A decision can only remove it.
_UNUSED = ("item:", "valuelist:", "whereclause:")


NEEDS: dict[Severity, Need] = {"Reject": "blocking", "Error": "error", "Warning": "warning"}


class UnconvertedHit(Facts):
    says = "{cause}"
    advice = "{remedy}"
    cause: str
    remedy: Aside[Shared[str]]
    rest: tuple[str, ...] = ()


def cite(numbers: Sequence[int], pinnacle21: Iterable[str] = ()) -> str:
    """The rules of others that say the same."""
    noun = "CDISC rules" if len(numbers) > 1 else "CDISC rule"
    cited = [f"{noun} {listed(map(str, numbers))}"] if numbers else []
    if ids := listed(pinnacle21):
        cited.append(f"Pinnacle 21's {ids}")
    return "; ".join(cited)


def finding_of(define: Define, hit: Hit) -> Matter:
    check, subject = checks()[hit.rule], hit.subject
    element = None if isinstance(subject, str) else elements_of(subject)[0]
    covers = _places(define, subject)
    answer = check.answer if hit.answer is None else hit.answer or None
    answer_at = covers if hit.answer_for is None else _places(define, hit.answer_for)
    if answer in _OF_A_DOCUMENT and not answer_at[0].startswith("document:"):
        answer = "file"
    suggested = rows_for(hit.suggestion or hit.offers, answer or "", answer_at)
    if answer and answer != "present" and answer_at[0].startswith(_UNUSED):
        answer, suggested = "present", ()
        answer_at = answer_at if element is None else _holders(define, element) or answer_at
    severity = hit.severity or check.severity
    reported_at = subject if isinstance(subject, str) else define.location(subject)
    return Matter(
        rule=hit.rule,
        at=Location.of(covers[0]),
        found=UnconvertedHit(hit.cause, check.remedy, tuple(sorted(hit.in_full))),
        need=NEEDS[severity],
        suggested=suggested,
        field=answer or "",
        answer_at=answer_at if answer else (),
        covers=covers,
        within="" if reported_at in covers else reported_at,
        breach=Breach(
            severity,
            check.title,
            hit.cdisc or check.numbers("" if element is None else n.name_of(element)),
            check.pinnacle21.get(_level(subject), ""),
            line=None if element is None else define.layout.lines.get(element),
        ),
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
