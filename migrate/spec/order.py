"""The Order cells of variables and value-level items. Pinnacle 21 numbers anew from them."""

import re
from collections.abc import Sequence

from migrate.spec.tables import SheetRow

_NUMBER = re.compile(r"\d{1,9}(\.\d+)?")


def in_order(rows: Sequence[SheetRow]) -> list[SheetRow]:
    """By their Order if each has one of its own, and otherwise as they stand."""
    if not _are_numbered(rows) or len({float(row["Order"]) for row in rows}) < len(rows):
        return sorted(rows, key=lambda row: row.number)
    return sorted(rows, key=lambda row: float(row["Order"]))


def order_cells(rows: Sequence[SheetRow | None]) -> list[str]:
    """The Order cells that give rows this order, with few of them changed. None is a new row."""
    old = [row for row in rows if row is not None]
    cells = [row["Order"] for row in old]
    is_only_extended = list(rows[: len(old)]) == in_order(old)
    added = len(rows) - len(old)
    if is_only_extended and not added:
        return cells
    if is_only_extended and _are_numbered(old):
        last = max((int(float(cell)) for cell in cells), default=0)
        return cells + [str(last + count) for count in range(1, added + 1)]
    first = min(int(float(cell)) for cell in cells) if _are_numbered(old) else 1
    return [str(first + count) for count in range(len(rows))]


def _are_numbered(rows: Sequence[SheetRow]) -> bool:
    return all(_NUMBER.fullmatch(row["Order"]) for row in rows)
