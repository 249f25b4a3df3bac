"""The checks and CDISC's rules as mappings/ lists them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from migrate.document import names as n
from migrate.document.define import Define
from migrate.record import Severity
from migrate.standards.mappings import load

_SENTENCES = {
    "required_attributes": "{} lacks its attribute {}",
    "required_children": "{} has no {} inside it",
    "single_children": "{} has more than one {}",
    "unique_attributes": "Two {} elements have the same {}",
    "bad_values": "{} has a {} that is not allowed",
}


@dataclass(frozen=True)
class Check:
    severity: Severity
    finds: str
    remedy: str
    answer: str | None = None
    cdisc: list[int] | dict[str, list[int]] | None = None
    pinnacle21: dict[str, str] = field(default_factory=dict)
    """Pinnacle 21's id for it at a dataset, a variable or a value-level item."""

    @property
    def title(self) -> str:
        return self.finds.partition(". ")[0]

    def numbers(self, element: str | None = None) -> tuple[int, ...]:
        """CDISC's numbers for it: all of them, or those for one kind of element."""
        if not isinstance(self.cdisc, dict):
            return tuple(self.cdisc or ())
        chosen = self.cdisc.values() if element is None else [self.cdisc.get(element, [])]
        return tuple(number for numbers in chosen for number in numbers)


class Requirement(NamedTuple):
    """A line of structure.toml."""

    rule: str
    cdisc: tuple[int, ...]


@cache
def checks() -> dict[str, Check]:
    return {name: Check(**entry) for name, entry in load("checks")["checks"].items()}


@cache
def listed_as(name: str) -> frozenset[str]:
    return frozenset(load("checks")[name].split())


def checks_of(version: str) -> frozenset[str]:
    if version == "1.0":
        return listed_as("also_10")
    return frozenset(checks()) - listed_as("only_21" if version == "2.0" else "only_20")


def applicable(define: Define) -> frozenset[str]:
    is_submission = define.version != "2.1" or define.root.get(n.CONTEXT) != "Other"
    waived = frozenset() if is_submission else listed_as("only_submissions")
    return checks_of(define.version) - waived


@cache
def requirements(section: str) -> dict[tuple[str, str], Requirement]:
    found = {}
    for key, value in load("structure")[section].items():
        (element, name), (rule, *numbers) = key.split(), value.split()
        found[element, name] = Requirement(rule, tuple(map(int, numbers)))
    return found


def field_that_sets(element: str, name: str) -> str | None:
    answers: dict[str, str] = load("structure")["answers"]
    return answers.get(f"{element} {name}") or answers.get(f"* {name}")


@cache
def cdisc_rules() -> dict[int, dict[str, str]]:
    """For each of CDISC's numbers, the checks that cover it and what each finds."""
    found: dict[int, dict[str, str]] = {}
    for number, rule, words in _coverage():
        found.setdefault(number, {}).setdefault(rule, words)
    return dict(sorted(found.items()))


def _coverage() -> Iterator[tuple[int, str, str]]:
    for name, check in checks().items():
        yield from ((number, name, check.finds) for number in check.numbers())
    for section, sentence in _SENTENCES.items():
        for key, (rule, numbers) in requirements(section).items():
            yield from ((number, rule, sentence.format(*key)) for number in numbers)
