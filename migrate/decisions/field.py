"""What a field of the decisions table is."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic

from migrate.catalogue.property import Property, S, Writable
from migrate.decisions.row import Row
from migrate.decisions.values import Values
from migrate.document.define import Define
from migrate.document.names import Element


@dataclass(frozen=True, eq=False)
class Field(Generic[S]):
    """One field of one kind of thing."""

    name: str
    label: str
    """What a statistical programmer would call it."""
    values: Values
    property: Property
    holds: Callable[[Define, S, Row], bool]
    """Whether the define says what a row does. Each row is held to this when the run ends."""
    writer: Writable[S, str | None] | None = None
    """Sets the row's value as it stands. A field without one has a rule of its own."""
    suits: Callable[[S, Row, str | None], bool] | None = None
    """Whether a pattern reaches a thing, in a study of this family of standards."""
    follows: str = ""
    """The field that it depends on. `suits` is asked only once that field's row is applied."""
    text_of: Callable[[Define, S], Element | None] | None = None
    """The element that holds its text, beside any translations and code that may go stale."""
    is_early: bool = False
    """Whether it is needed to give the file its target's structure."""


def sets(
    name: str,
    label: str,
    values: Values,
    writer: Writable[S, str | None],
    text_of: Callable[[Define, S], Element | None] | None = None,
) -> Field[S]:
    """A field whose value is written as it stands, and for which `none` is None."""

    def holds(define: Define, subject: S, row: Row) -> bool:
        return writer.is_so(define, subject, row.wanted)

    return Field(name, label, values, writer, holds, writer, text_of=text_of)
