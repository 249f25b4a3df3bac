"""The parts of a finding that follow from its subject: its places, and where to answer it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from migrate.checks.check import Check
from migrate.checks.repairs import LOSES_SOMETHING, repair_for
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.locations import Kind, Location
from migrate.document.views import STUDY, Dataset, Subject, Variable, elements_of
from migrate.english import listed
from migrate.matter import Need, Suggestion, rows_for
from migrate.record import Offer, Severity

NEEDS: dict[Severity, Need] = {"Reject": "blocking", "Error": "error", "Warning": "warning"}

# What these fields set in a dataset's own def:leaf, the dataset's `file` sets.
_OF_A_DOCUMENT = ("href", "title")
# A definition has such a location only if no variable uses it. A decision can only remove it.
_UNUSED = (Kind.UNUSED_ITEM, Kind.UNUSED_VALUE_LIST, Kind.UNUSED_WHERE_CLAUSE)


class Settling(NamedTuple):
    """The decision that would settle a finding."""

    field: str = ""
    at: tuple[str, ...] = ()
    rows: tuple[Offer, ...] = ()
    repair: str = ""


def cite(numbers: Sequence[int], pinnacle21: Iterable[str] = ()) -> str:
    """The rules of others that say the same."""
    noun = "CDISC rules" if len(numbers) > 1 else "CDISC rule"
    cited = [f"{noun} {listed(map(str, numbers))}"] if numbers else []
    if ids := listed(pinnacle21):
        cited.append(f"Pinnacle 21's {ids}")
    return "; ".join(cited)


def by_field(
    define: Define, element: n.Element | None, field: str, at: tuple[str, ...], suggest: Suggestion
) -> Settling:
    prefix = Location.of(at[0]).prefix
    if prefix in _UNUSED and field != "present":
        holders = () if element is None else _holders(define, element)
        return Settling("present", holders or at)
    if field in _OF_A_DOCUMENT and prefix != Kind.DOCUMENT:
        field = "file"
    return Settling(field, at, rows_for(suggest, field, at))


def without_field(
    define: Define, element: n.Element | None, check: Check, suggest: Suggestion
) -> Settling:
    """A repair may settle it, or else rows for other things."""
    repair = "" if element is None else repair_for(define, check, element)
    if not repair:
        return Settling(rows=rows_for(suggest, "", ()))
    rows = () if repair == LOSES_SOMETHING else (Offer(STUDY, "repair", repair),)
    return Settling("repair", (STUDY,), rows, repair)


def level_of(subject: Subject | str) -> str:
    if isinstance(subject, Variable):
        return "item" if subject.parent else "variable"
    return "dataset" if isinstance(subject, Dataset) else ""


def places_of(define: Define, subject: Subject | str | list[str]) -> tuple[str, ...]:
    if isinstance(subject, list):
        return tuple(subject)
    if isinstance(subject, str):
        return (subject,)
    element = elements_of(subject)[0]
    term = element if element.tag in n.TERMS else next(element.iterancestors(*n.TERMS), None)
    return tuple(define.locations(subject)) if term is None else (define.term_location(term),)


def _holders(define: Define, element: n.Element) -> tuple[str, ...]:
    """The unused value lists that an unused item is in. It goes when they do."""
    item = next((e for e in (element, *element.iterancestors()) if e.tag == n.ITEM_DEF), None)
    refs = [] if item is None else define.users(item)
    lists = (holder for ref in refs for holder in ref.iterancestors(n.VALUE_LIST_DEF))
    return tuple(dict.fromkeys(map(define.location, lists)))
