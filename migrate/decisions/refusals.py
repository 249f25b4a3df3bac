"""Rows that stop a run. All of a table's are reported at once."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

from migrate.errors import InputError, MigrateError

T = TypeVar("T")


class Refusal(NamedTuple):
    index_in_table: int
    message: str


class RefusedRowsError(InputError):
    def __init__(self, *refusals: Refusal) -> None:
        super().__init__(*refusals)
        self.refusals = sorted(refusals)

    def __str__(self) -> str:
        messages = list(dict.fromkeys(refusal.message for refusal in self.refusals))
        if len(messages) == 1:
            return messages[0]
        return "\n".join([f"The decisions have {len(messages)} faults:", *messages])


def refuse_all(errors: Iterable[RefusedRowsError]) -> None:
    if refusals := [refusal for error in errors for refusal in error.refusals]:
        raise RefusedRowsError(*refusals)


def with_every_refusal(work: Callable[[frozenset[int]], T]) -> T:
    """Some rows show their fault only late in a run, so it is run again without those refused.

    `work` is given the indexes of the rows to leave out.
    """
    errors: list[RefusedRowsError] = []
    refused: frozenset[int] = frozenset()
    while True:
        try:
            result = work(refused)
        except RefusedRowsError as error:
            errors.append(error)
            more = {refusal.index_in_table for refusal in error.refusals} - refused
            if not more:
                refuse_all(errors)
            refused |= more
        except MigrateError:
            refuse_all(errors)  # It may be only for want of those rows.
            raise
        else:
            refuse_all(errors)
            return result
