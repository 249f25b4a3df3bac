"""Add new answers to the rows that a run already had."""

from collections.abc import Iterable

from migrate.record import Decision, Receipt

Key = tuple[str, str, str]
"""A new row replaces an earlier one with its key: its location, its field, and which of several.

The study has a date for each publishing set and a row for each repair, and a place may have several
matters to accept.
"""


def keys_of(rows: Iterable[Decision], receipts: Iterable[Receipt]) -> list[Key]:
    """However an earlier row spells its location, its receipt has it as an answer would."""
    spelled = {(r.decision.location, r.decision.field): r.answer_at for r in receipts}
    return [
        (spelled.get((row.location, row.field), row.location), row.field, row.which) for row in rows
    ]


def with_answers(
    earlier: list[Decision], receipts: Iterable[Receipt], answers: list[Decision]
) -> list[Decision]:
    newest = dict(zip(keys_of(answers, ()), answers, strict=True))
    keyed = zip(earlier, keys_of(earlier, receipts), strict=True)
    return [*(row for row, key in keyed if key not in newest), *newest.values()]
