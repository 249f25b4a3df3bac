"""What a rule is, and what it may report."""

import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from migrate.document.define import Define
from migrate.document.names import Element
from migrate.document.views import Codelist, Dataset, Variable
from migrate.evidence.decisions import Decision
from migrate.rules.context import Context

Kind = Literal["exact", "assumed", "lost"]
Subject = str | Dataset | Variable | Codelist | Element
"""A location, a view, or an element, which stands for every use of it."""
Answer = tuple[str, str]
"""A field of the decisions table and a value for it, which may be blank."""


class Edit(NamedTuple):
    kind: Kind
    subject: Subject
    field: str
    before: str | None
    after: str | None
    reason: str
    answer: Answer | None = None
    is_decided: bool = False


class Ask(NamedTuple):
    subject: Subject
    message: str
    blocking: bool = False
    answer: Answer | None = None
    covers: Sequence[str] = ()
    """The locations at which a grouped question is answered."""


class Note(NamedTuple):
    text: str


Reports = Iterator[Edit | Ask | Note | Decision]
"""A Decision is a row for --save-decisions."""


def exact(subject: Subject, field: str, before: str | None, after: str | None, reason: str) -> Edit:
    return Edit("exact", subject, field, before, after, reason)


def assumed(
    subject: Subject,
    field: str,
    before: str | None,
    after: str | None,
    reason: str,
    answer: Answer | None = None,
) -> Edit:
    return Edit("assumed", subject, field, before, after, reason, answer)


def lost(subject: Subject, field: str, before: str, reason: str, after: str | None = None) -> Edit:
    return Edit("lost", subject, field, before, after, reason)


def decided(
    subject: Subject, field: str, before: str | None, after: str | None, row: Decision
) -> Edit:
    reason = f"By {row}: {row.note}" if row.note else f"By {row}."
    return Edit("exact", subject, field, before, after, reason, is_decided=True)


@dataclass(frozen=True)
class Rule:
    name: str
    apply: Callable[[Define, Context], Reports]

    @property
    def documentation(self) -> str:
        return (self.apply.__doc__ or sys.modules[self.apply.__module__].__doc__ or "").strip()

    @property
    def summary(self) -> str:
        return " ".join(self.documentation.partition("\n\n")[0].split())


def rule(name: str) -> Callable[[Callable[[Define, Context], Reports]], Rule]:
    """Name a rule. Its docstring, or else its module's, is what `define-migrate rules` shows."""
    return lambda function: Rule(name, function)
