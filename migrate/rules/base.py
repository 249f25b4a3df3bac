"""What a rule is, and what it may yield."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from migrate.catalogue.property import S, V, Writable
from migrate.document.define import Define
from migrate.document.sharing import Copy
from migrate.document.views import Subject
from migrate.matter import Matter
from migrate.record import Decision
from migrate.rules.grounds import Grounds
from migrate.rules.study import Study
from migrate.rules.watch import Moved, Removed, Renamed, Rewritten


class Edit:
    """Set a property. For a variable this is said of that use only, and splits what it shares."""

    def __init__(self, subject: S, property: Writable[S, V], value: V, grounds: Grounds) -> None:
        self.subject: Subject = subject
        self.property: Writable[Any, Any] = property
        self.value: object = value
        self.grounds = grounds


class Note(NamedTuple):
    text: str


Recorded = Rewritten | Moved | Removed | Renamed | Copy
Step = Edit | list[Edit] | Recorded | Matter | Note | Decision
"""Edits in a list are made together, so that variables which want the same go on sharing.
A Decision is a row for --save-decisions."""
Steps = Iterator[Step]


@dataclass(frozen=True)
class Rule:
    name: str
    apply: Callable[[Define, Study], Steps]

    @property
    def documentation(self) -> str:
        return (self.apply.__doc__ or sys.modules[self.apply.__module__].__doc__ or "").strip()

    @property
    def summary(self) -> str:
        return " ".join(self.documentation.partition("\n\n")[0].split())


def rule(name: str) -> Callable[[Callable[[Define, Study], Steps]], Rule]:
    """Name a rule. Its docstring, or else its module's, is what `define-migrate rules` shows."""
    return lambda function: Rule(name, function)
