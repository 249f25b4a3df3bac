"""Split a shared ItemDef, so that what is said of one dataset is not said of the others."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.views import Variable

T = TypeVar("T", bound=Hashable)


def partition(define: Define, wanted: Mapping[Variable, T]) -> list[tuple[list[Variable], T]]:
    """Group variables that share an ItemDef and want the same, each group with its own ItemDef."""
    groups: dict[tuple[Element, T], list[Variable]] = {}
    for variable, value in wanted.items():
        groups.setdefault((variable.item, value), []).append(variable)
    for group in reversed(groups.values()):
        separate(define, group)
    return [(group, value) for (_, value), group in groups.items()]


def separate(define: Define, group: list[Variable]) -> None:
    """Give variables that share an ItemDef one that nothing else uses."""
    shared = group[0].item
    members = set(group)
    others = [use for use in define.uses[shared] if use not in members]
    if not others:
        return
    separate_refs(define, group)
    item = define.clone(shared, f"{identifier(shared)}.{group[0].dataset.location}")
    define.uses[shared], define.uses[item] = others, list(group)
    for variable in group:
        variable.item = item
        variable.ref.set("ItemOID", identifier(item))
    if not group[0].parent:
        _follow(define, group, others, identifier(shared))


def separate_refs(define: Define, group: Iterable[Variable]) -> None:
    """Copy any value list through which these items share an ItemRef with other items."""
    members = dict.fromkeys(group)
    for variable in members:
        uses = define.uses[variable.item]
        if variable.parent and any(u.ref is variable.ref and u not in members for u in uses):
            _copy_value_list(define, variable.parent, variable.ref.getparent())


def _copy_value_list(define: Define, owner: Variable, shared: Element | None) -> None:
    assert shared is not None
    separate(define, [owner])
    copy = define.clone(shared, f"{identifier(shared)}.{owner.dataset.location}")
    for ref in owner.item.iterchildren(n.VALUE_LIST_REF):
        if ref.get("ValueListOID") == identifier(shared):
            ref.set("ValueListOID", identifier(copy))
    twins = dict(zip(shared, copy, strict=True))
    for value in owner.values:
        value.ref = twins.get(value.ref, value.ref)


def _follow(define: Define, group: list[Variable], others: list[Variable], old: str) -> None:
    """Point the datasets' own where clauses and analysis results at the new ItemDef."""

    def clauses(uses: list[Variable]) -> set[Element]:
        values = (value for use in uses for v in use.dataset.variables for value in v.values)
        return {clause for value in values for clause in define.where_clauses(value.ref)}

    holders = [c for c in clauses(group) if any(k.item_oid == old for k in define.clause(c))]
    if holders:
        holders = list(set(holders) - clauses(others))
    new = identifier(group[0].item)
    datasets = {identifier(variable.dataset.element) for variable in group}
    for analysed in define.analysed_datasets:
        if analysed.get("ItemGroupOID") in datasets:
            holders += [analysed, *define.where_clauses(analysed)]
            for result in analysed.iterancestors(n.ANALYSIS_RESULT):
                if result.get("ParameterOID") == old:
                    result.set("ParameterOID", new)
    for element in (element for holder in holders for element in holder.iter("{*}*")):
        for attribute in ("ItemOID", n.CHECKED_ITEM):
            if element.get(attribute) == old:
                element.set(attribute, new)
