"""The lines of mappings/structure.toml."""

from functools import cache
from typing import NamedTuple

from migrate.standards.mappings import load


class Requirement(NamedTuple):
    rule: str
    cdisc: tuple[int, ...] = ()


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
