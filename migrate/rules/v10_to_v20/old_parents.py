"""The items of a 1.0 list may repeat what is true of the variables that they were values of.

An item under LBTESTCD may have its origin, role, method, comment or codelist. None of that is
asserted of LBORRES, to which the item moves, unless LBORRES has it too.
"""

from collections.abc import Callable, Hashable, Iterator
from typing import NamedTuple

from migrate.catalogue import properties as p
from migrate.catalogue.property import Writable
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import content
from migrate.document.names import identifier
from migrate.document.views import Variable
from migrate.facts import Facts, Shared
from migrate.grouping import grouped
from migrate.matter import Matter, ask
from migrate.rules.base import Edit, Steps
from migrate.rules.grounds import lost
from migrate.rules.v10_to_v20.list_levels import InnermostItem
from migrate.standards.mappings import letters
from migrate.standards.origin_text import read_origin_text


class WasOfTheOldParent(Facts):
    title = "A value-level item lost what described its old variable"
    says = "This is the {field} of {old}, and need not be true of {new}."
    field: Shared[str]
    old: str
    new: str


class ItemHasNoOriginNow(Facts):
    title = "A value-level item has no origin now"
    says = (
        "In the source, {thing} had the origin of {old} ({origin}), and that need not be true of "
        "{new}. So it now has none."
    )
    advice = "Give the origin of each item."
    old: str
    origin: str
    new: str


class ItemTakesItsVariablesOrigin(ItemHasNoOriginNow):
    title = "A value-level item now has the origin of its variable"
    says = (
        "In the source, {thing} had the origin of {old} ({origin}), and that need not be true of "
        "{new}. So the origin of {new} now applies to it."
    )
    advice = (
        "Give the origin of each item that differs from its variable's, and confirm or accept the "
        "others."
    )


class _Aspect(NamedTuple):
    property: Writable[Variable, str | None]
    read: Callable[[Variable], Hashable]


def _types(variable: Variable) -> frozenset[str]:
    """What is collected by a vendor has another origin than what is collected on the CRF."""
    kinds = read_origin_text(variable.item.get("Origin", "")).kinds
    return frozenset("eDT" if kind.source == "Vendor" else kind.type for kind in kinds)


def _method(variable: Variable) -> str:
    """Its text, since generators give one method several OIDs."""
    oid = variable.item.get(n.COMPUTATION_METHOD_OID, "").strip()
    methods = n.parent_of(variable.item).iterchildren(n.COMPUTATION_METHOD) if oid else ()
    texts = (content(method) for method in methods if identifier(method) == oid)
    return " ".join(next(texts, "").split()) or oid


def _role(variable: Variable) -> str:
    return letters(variable.ref.get("Role", ""))


_ORIGIN = _Aspect(p.ORIGIN_TEXT, _types)
_ROLE = _Aspect(p.ROLE, _role)
_METHOD = _Aspect(p.COMPUTATION_METHOD, _method)
_COMMENT = _Aspect(p.COMMENT_TEXT, lambda variable: variable.item.get("Comment", "").strip())
_CODELIST = _Aspect(p.CODELIST, lambda variable: variable.codelist_oid)


class Inherited(NamedTuple):
    """One thing that an item has from an old parent. The views are rebuilt, so these are names."""

    target: str
    oid: str
    aspect: _Aspect
    parent: str


def inherited(
    holder: Variable, target: Variable, items: list[InnermostItem]
) -> Iterator[Inherited]:
    """Call this before anything moves."""
    if target is holder:
        return
    do_origins_vary = len({_types(item.value) for item in items}) > 1
    for value, conditions in ((item.value, item.conditions) for item in items):
        tested = (condition.variable for condition in reversed(conditions))
        parents = [variable for variable in (*tested, holder) if variable is not target]
        found = {
            aspect: parent
            for aspect in (_ORIGIN, _ROLE, _METHOD, _COMMENT, _CODELIST)
            for parent in reversed(parents)
            if aspect.read(value)
            and aspect.read(value) == aspect.read(parent) != aspect.read(target)
        }
        if _role(value) == "TOPIC" != _role(target) and parents:
            found.setdefault(_ROLE, parents[0])
        has_own_method = _METHOD.read(value) and _METHOD not in found and "Derived" in _types(value)
        # Where the new parent leaves its origin to items that differ, the author has spoken of it.
        is_the_results = _types(value) & _types(target) or (do_origins_vary and not _types(target))
        if has_own_method or is_the_results:
            found.pop(_ORIGIN, None)
        for aspect, parent in found.items():
            yield Inherited(target.location, identifier(value.item), aspect, parent.name)


def withdraw(define: Define, found: list[Inherited]) -> Steps:
    variables = {variable.location: variable for variable in define.items}
    values = {
        (item.parent.location, identifier(item.item)): item for item in define.items if item.parent
    }
    alike = grouped(dict.fromkeys(found), lambda own: (own.target, own.aspect, own.parent))
    edits = []
    for (location, aspect, parent), same in alike.items():
        target, items = variables[location], [values[location, own.oid] for own in same]
        field = aspect.property.field
        grounds = lost(WasOfTheOldParent(field, parent, target.name))
        if aspect is _ORIGIN:
            yield from _about_origins(parent, target, items)
        edits += [Edit(item, aspect.property, None, grounds) for item in items]
        if aspect is _ROLE:
            edits += [Edit(item, p.ROLE_CODELIST, None, grounds) for item in items]
    yield edits


def _about_origins(parent: str, target: Variable, items: list[Variable]) -> list[Matter]:
    written, own = items[0].item.get("Origin", "").strip(), sorted(_types(target))
    kind = ItemTakesItsVariablesOrigin if own else ItemHasNoOriginNow
    return ask(
        [item.location for item in items],
        kind(parent, written, target.name),
        answer=("origin_type", ""),
        suggest="; ".join(own) if _needs_nothing_more(target) else None,
        within=target.location,
        same_as=("DD0072",),
    )


def _needs_nothing_more(target: Variable) -> bool:
    """An item with a CRF origin of its own would need pages, and a derived one a method."""
    kinds = read_origin_text(target.item.get("Origin", "")).kinds
    is_demanding = (kind.source == "Investigator" or kind.type == "Derived" for kind in kinds)
    return len(kinds) == 1 and not any(is_demanding)
