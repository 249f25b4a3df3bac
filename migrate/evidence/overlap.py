"""Whether two conditions can be true of one record, as an annotation's and an item's must."""

from contextlib import suppress
from functools import lru_cache

from migrate.document.conditions import Clause, RangeCheck
from migrate.evidence.selection import admits
from migrate.standards.mappings import letters


# A form comes again at each visit. The two caches save a third of a run with a CRF of 400 pages.
@lru_cache(maxsize=4096)
def essence(value: str) -> str:
    """An annotation may differ from the define in letter case, spacing and punctuation."""
    with suppress(ValueError):
        return repr(float(value))
    return letters(value) or value.strip()


def selected(clause: Clause, variable: str) -> set[str] | None:
    """The values to which a clause confines a variable. None if it names none."""
    own = [c for c in clause if c.variable.upper() == variable and c.is_positive]
    return set.intersection(*({*map(essence, c.values)} for c in own)) if own else None


@lru_cache(maxsize=65536)
def can_both_hold(one: Clause, other: Clause) -> bool:
    both = (*one, *other)
    for variable in {c.variable.upper() for c in one} & {c.variable.upper() for c in other}:
        values = selected(both, variable)
        limits = [c for c in both if c.variable.upper() == variable and not c.is_positive]
        if values is not None and not any(_is_within(value, limits) for value in values):
            return False
    return True


def _is_within(value: str, limits: list[RangeCheck]) -> bool:
    for check in limits:
        if check.comparator in ("NE", "NOTIN"):
            if value in map(essence, check.values):
                return False
            continue
        with suppress(ValueError):
            if admits(check, float(value)) is False:
                return False
    return True
