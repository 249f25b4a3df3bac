"""Whether a record meets a where clause: yes, no, or None where that cannot be told for certain."""

import math
import operator
from collections.abc import Callable, Iterable, Mapping

from migrate.document.conditions import Clause, RangeCheck
from migrate.document.names import identifier
from migrate.document.views import Variable
from migrate.evidence.datafile import Cell, DataFile, Uncertain, as_shown, is_blank

_ORDERINGS: dict[str, Callable[[float, float], bool]] = {
    "LT": operator.lt,
    "LE": operator.le,
    "GT": operator.gt,
    "GE": operator.ge,
}
_EQUALITIES = {"EQ": True, "IN": True, "NE": False, "NOTIN": False}
# A number that SAS keeps in few bytes is true to about this share of its size.
_SHORT_NUMBER = 1e-5


class Selection:
    """The records that a value-level item's where clauses select."""

    def __init__(self, item: Variable, data: DataFile) -> None:
        self.item = item
        checks = [check for clause in item.clauses for check in clause]
        self.tested = {check.variable.upper() for check in checks}
        has_clauses = bool(item.clauses) and all(item.clauses)
        self.is_decidable = has_clauses and all(_can_test(check, item, data) for check in checks)

    def selects(self, record: Mapping[str, Cell]) -> bool | None:
        return meets(self.item.clauses, record) if self.is_decidable else None


def meets(clauses: Iterable[Clause], record: Mapping[str, Cell]) -> bool | None:
    return _any(
        _all(admits(check, record[check.variable.upper()]) for check in clause)
        for clause in clauses
    )


def _can_test(check: RangeCheck, item: Variable, data: DataFile) -> bool:
    name = check.variable.upper()
    own, column = item.dataset.by_name.get(name), data.columns.get(name)
    if own is None or column is None or not check.values:
        return False
    # Split datasets share where clauses that name one of them, but any QSTESTCD is a QS's own.
    is_own_name = name[:2] == item.column[:2] or name in ("QNAM", "PARAMCD", "PARAM")
    is_own = check.item_oid == identifier(own.item) or is_own_name
    # A date that the define has as a number cannot be compared with one that the file has as text.
    is_unconverted = own.data_type in ("integer", "float") and column.is_numeric is None
    is_understood = check.comparator in _ORDERINGS or check.comparator in _EQUALITIES
    return is_own and is_understood and not is_unconverted


def admits(check: RangeCheck, cell: Cell) -> bool | None:
    if not check.values or check.comparator not in (*_ORDERINGS, *_EQUALITIES):
        return None
    orders = [_order(cell, value.strip()) for value in check.values]
    if ordering := _ORDERINGS.get(check.comparator):
        return None if orders[0] is None else ordering(orders[0], 0)
    is_among = _any(None if order is None else order == 0 for order in orders)
    # A missing number may be a special one such as .A, which is not equal to a plain missing.
    if is_among and not isinstance(cell, str) and is_blank(cell):
        return True if _EQUALITIES[check.comparator] else None
    return None if is_among is None else is_among == _EQUALITIES[check.comparator]


def _order(cell: Cell, value: str) -> int | None:
    """Whether a cell is below a check value (-1), equal to it (0) or above it (1)."""
    if isinstance(cell, str):
        if isinstance(cell, Uncertain) and not value.isascii():
            return None
        return _sign(as_shown(cell), value)
    number = _number(value)
    if number is None:
        return None
    if cell is None or is_blank(cell):  # As in SAS, missing is below every number.
        return _sign(-math.inf, number)
    if as_shown(cell) == as_shown(number):
        return 0
    is_in_doubt = cell != int(cell) and math.isclose(cell, number, rel_tol=_SHORT_NUMBER)
    return None if is_in_doubt else _sign(cell, number)


def _number(text: str) -> float | None:
    """None for a date, a special missing value, or anything else that is not plainly a number."""
    if text in ("", "."):
        return -math.inf
    try:
        return float(text) if math.isfinite(float(text)) else None
    except ValueError:
        return None


def _sign(one: float | str, other: float | str) -> int:
    return 0 if one == other else -1 if sorted([one, other])[0] == one else 1


def _any(verdicts: Iterable[bool | None]) -> bool | None:
    found = set(verdicts)
    return True if True in found else None if None in found else False


def _all(verdicts: Iterable[bool | None]) -> bool | None:
    found = set(verdicts)
    return False if False in found else None if None in found else True
