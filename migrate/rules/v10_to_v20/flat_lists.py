"""Write where clauses, and the flat lists that take the place of 1.0's nested ones."""

from collections.abc import Mapping, Sequence
from copy import deepcopy

from migrate.document import edits
from migrate.document import names as n
from migrate.document.builders import Comparison, add_where_clause
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.sharing import Copy, Splitter
from migrate.document.views import Variable
from migrate.rules.v10_to_v20.list_levels import Condition, InnermostItem


class Clauses:
    """Gives ItemRefs their where clauses. Equal conditions share one."""

    def __init__(self, define: Define) -> None:
        self._define = define
        self._oids: dict[tuple[Comparison, ...], str] = {}

    def add(self, ref: Element, conditions: Sequence[Condition]) -> None:
        comparisons = tuple(condition.comparison for condition in conditions)
        if comparisons not in self._oids:
            words = [f"{c.variable.name}.{c.values[0] or 'NULL'}" for c in conditions]
            name = ".".join([conditions[0].variable.dataset.location, *words])
            self._oids[comparisons] = identifier(add_where_clause(self._define, name, comparisons))
        edits.add(ref, n.WHERE_CLAUSE_REF, {"WhereClauseOID": self._oids[comparisons]})


class Plan:
    """The one list that a variable is to have."""

    def __init__(self, home: Element) -> None:
        self.home = home
        """The ValueListDef to reuse for it."""
        self.items: list[InnermostItem] = []
        self.loose_refs: list[Element] = []
        """The ItemRefs that lead nowhere. They come along, since only the user can mend them."""

    def shape(self) -> tuple[object, ...]:
        """Variables whose plans have the same shape can go on sharing everything."""
        items = [(i.value.ref, *(c.comparison for c in i.conditions)) for i in self.items]
        return *items, *self.loose_refs


def write_lists(define: Define, plans: Mapping[Variable, Plan]) -> list[Copy]:
    splitter, clauses = Splitter(define), Clauses(define)
    homes: set[Element] = set()
    replaced: dict[Element, None] = {}
    for target, *_ in splitter.partition({v: plan.shape() for v, plan in plans.items()}):
        plan = plans[target]
        home = plan.home
        if home in homes:
            home = define.add(n.VALUE_LIST_DEF, {"OID": define.new_oid(f"VL.{target.location}")})
        homes.add(home)
        replaced |= dict.fromkeys(_fill(home, plan, clauses))
        edits.add(target.item, n.VALUE_LIST_REF, {"ValueListOID": identifier(home)})
    for ref in replaced:
        edits.remove(ref)
    return splitter.copies


def _fill(home: Element, plan: Plan, clauses: Clauses) -> list[Element]:
    """Returns the ItemRefs that the list no longer needs."""
    old_refs = home.findall(n.ITEM_REF)
    defined = [ref for ref in old_refs if ref not in plan.loose_refs]
    is_flat_already = defined == [item.value.ref for item in plan.items]
    refs: dict[Element, Element] = {}
    for item in plan.items:
        # An item that is listed twice gets two clauses, of which either may hold.
        if item.value.item not in refs:
            ref = item.value.ref if is_flat_already else _copy(item.value.ref, home, len(refs) + 1)
            refs[item.value.item] = ref
        clauses.add(refs[item.value.item], item.conditions)
    kept = set(refs.values())
    for ref in plan.loose_refs:
        is_in_place = is_flat_already and ref in old_refs
        kept.add(ref if is_in_place else _copy(ref, home, len(kept) + 1))
    return [ref for ref in old_refs if ref not in kept]


def _copy(ref: Element, home: Element, number: int) -> Element:
    copy = edits.add(home, n.ITEM_REF, dict(ref.items()))
    copy.set("OrderNumber", str(number))
    for child in ref.iterchildren("{*}*"):
        if child.tag != n.WHERE_CLAUSE_REF:
            edits.place(copy, deepcopy(child))
    return copy
