"""Split what variables share, so that what is said of one dataset is not said of the others.

Datasets may share an ItemDef, and through it a value list, and through that a where clause. A
variable that gets its own ItemDef also gets its own copy of each clause and list that tests it.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier, tag_of
from migrate.document.views import Dataset, Variable

_NOUNS = {
    n.ITEM_DEF: "definition",
    n.VALUE_LIST_DEF: "value list",
    n.WHERE_CLAUSE_DEF: "where clause",
}


class Copy(NamedTuple):
    """At this location, a copy now stands in for a shared definition."""

    location: str
    noun: str
    old_oid: str
    new_oid: str


class Splitter:
    def __init__(self, define: Define) -> None:
        self._define = define
        self.copies: list[Copy] = []

    def partition(self, wanted: Mapping[Variable, Hashable]) -> list[list[Variable]]:
        """Group variables that share an ItemDef and want the same, and give each group its own."""
        groups: dict[tuple[Element, Hashable], list[Variable]] = {}
        for variable, value in wanted.items():
            groups.setdefault((variable.item, value), []).append(variable)
        for group in reversed(groups.values()):  # The first group keeps the original, if any does.
            self.separate(group)
        return list(groups.values())

    def separate(self, group: list[Variable]) -> None:
        """Give variables that share an ItemDef one that nothing else uses."""
        if not self._others(group):
            return
        self.separate_refs(group)
        shared, others = group[0].item, self._others(group)
        own = self._clone(shared, group[0].dataset, [variable.location for variable in group])
        self._define.forget_locations()
        self._define.uses[shared] = others
        self._define.uses[own] = list(group)
        for variable in group:
            variable.item = own
            variable.ref.set("ItemOID", identifier(own))
        datasets = list(dict.fromkeys(variable.dataset for variable in group))
        still_shared = {other.dataset for other in others if not other.parent}
        moved = [dataset for dataset in datasets if dataset not in still_shared]
        self._follow(moved, identifier(shared), identifier(own))

    def separate_refs(self, group: Iterable[Variable]) -> None:
        """Copy any value list through which these items share an ItemRef with other items."""
        members = dict.fromkeys(group)
        for variable in members:
            sharers = (use for use in self._define.uses[variable.item] if use.ref is variable.ref)
            if variable.parent and any(use not in members for use in sharers):
                self.separate([variable.parent])
                self._copy_value_list(variable.parent, n.parent_of(variable.ref))

    def separate_list(self, variable: Variable) -> None:
        """Give a variable an ItemDef and a value list that nothing else uses."""
        self.separate([variable])
        refs = self._define.metadata.iter(n.VALUE_LIST_REF)
        users = Counter(ref.get("ValueListOID") for ref in refs)
        for shared in self._define.value_lists(variable.item):
            if users[identifier(shared)] > 1:
                self._copy_value_list(variable, shared)

    def _others(self, group: list[Variable]) -> list[Variable]:
        members = set(group)
        return [use for use in self._define.uses[group[0].item] if use not in members]

    def _copy_value_list(self, owner: Variable, shared: Element) -> None:
        own = self._clone(shared, owner.dataset, [owner.location])
        for ref in owner.item.iterchildren(n.VALUE_LIST_REF):
            if ref.get("ValueListOID") == identifier(shared):
                ref.set("ValueListOID", identifier(own))
        twins = dict(zip(shared, own, strict=True))
        for value in owner.values:
            value.ref = twins.get(value.ref, value.ref)

    def _follow(self, datasets: list[Dataset], old: str, new: str) -> None:
        """Have these datasets' where clauses and analysis results use the new ItemDef."""
        values = [item for dataset in datasets for item in dataset.items if item.parent]
        testing = [value for value in values if self._clauses_that_test(value.ref, old)]
        self.separate_refs(testing)
        holders = [(value.ref, value.dataset, value.location) for value in testing]
        for dataset in datasets:
            for analysed in self._analysed.get(identifier(dataset.element), ()):
                _repoint_analysis(analysed, old, new)
                result = next(analysed.iterancestors(n.ANALYSIS_RESULT), analysed)
                holders.append((analysed, dataset, f"result:{identifier(result)}"))

        users: dict[Element, list[tuple[Element, Dataset, str]]] = {}
        for holder, dataset, location in holders:
            for clause in self._clauses_that_test(holder, old):
                users.setdefault(clause, []).append((holder, dataset, location))
        for clause, its_users in users.items():
            for check in self._own_clause(clause, its_users).iterchildren(n.RANGE_CHECK):
                if check.get(n.CHECKED_ITEM) == old:
                    check.set(n.CHECKED_ITEM, new)

    def _clauses_that_test(self, holder: Element, oid: str) -> list[Element]:
        return [
            clause
            for clause in self._define.where_clauses(holder)
            if any(check.get(n.CHECKED_ITEM) == oid for check in clause.iter(n.RANGE_CHECK))
        ]

    def _own_clause(self, clause: Element, users: list[tuple[Element, Dataset, str]]) -> Element:
        """The clause itself if nothing else has it, and otherwise a copy for these users."""
        oid = identifier(clause)
        holders = dict.fromkeys(holder for holder, _, _ in users)
        refs = [
            ref
            for holder in holders
            for ref in holder.iterchildren(n.WHERE_CLAUSE_REF)
            if ref.get("WhereClauseOID") == oid
        ]
        if len(refs) == self._clause_users[oid]:
            return clause
        own = self._clone(clause, users[0][1], [location for _, _, location in users])
        for ref in refs:
            ref.set("WhereClauseOID", identifier(own))
        self._clause_users[oid] -= len(refs)
        self._clause_users[identifier(own)] += len(refs)
        return own

    def _clone(self, shared: Element, dataset: Dataset, locations: list[str]) -> Element:
        self._clause_users.update(_clause_oids(shared))
        own = self._define.clone(shared, f"{identifier(shared)}.{dataset.location}")
        noun = _NOUNS[tag_of(shared)]
        for location in dict.fromkeys(locations):
            self.copies.append(Copy(location, noun, identifier(shared), identifier(own)))
        return own

    @cached_property
    def _clause_users(self) -> Counter[str]:
        return Counter(_clause_oids(self._define.metadata))

    @cached_property
    def _analysed(self) -> dict[str, list[Element]]:
        found: dict[str, list[Element]] = {}
        for analysed in self._define.all(n.ANALYSIS_DATASET):
            found.setdefault(analysed.get("ItemGroupOID", ""), []).append(analysed)
        return found


def _clause_oids(element: Element) -> list[str]:
    return [ref.get("WhereClauseOID", "") for ref in element.iter(n.WHERE_CLAUSE_REF)]


def _repoint_analysis(analysed: Element, old: str, new: str) -> None:
    for variable in analysed.iterchildren(n.ANALYSIS_VARIABLE):
        if variable.get("ItemOID") == old:
            variable.set("ItemOID", new)
    for result in analysed.iterancestors(n.ANALYSIS_RESULT):
        if result.get("ParameterOID") == old:
            result.set("ParameterOID", new)
