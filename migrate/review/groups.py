"""Matters that have one cause, and that one answer can settle. Every report shows them so."""

from collections.abc import Hashable, Iterable
from typing import get_args

from migrate.facts import group_key
from migrate.grouping import grouped
from migrate.matter import Matter, Need

Group = list[Matter]


def groups(matters: Iterable[Matter]) -> list[Group]:
    """The most pressing first."""
    by_need = sorted(matters, key=lambda matter: get_args(Need).index(matter.need))
    return list(grouped(by_need, _key).values())


def _key(matter: Matter) -> Hashable:
    return matter.need, matter.raised_by, group_key(matter.found)
