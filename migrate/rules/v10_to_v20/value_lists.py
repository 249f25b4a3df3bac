"""Give value lists where clauses, and move each to the variable that it describes.

A list on --TESTCD goes to --ORRES, on QNAM to QVAL and on --PARMCD to --VAL. In ADaM it stays and
tests PARAMCD. Nested lists become one list of ANDed checks, and the items that only grouped others
are quoted in the report.
"""

from collections.abc import Iterable

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier, local
from migrate.document.setters import add_where_clause
from migrate.document.sharing import partition
from migrate.document.views import Variable
from migrate.errors import InputError
from migrate.rules.base import Ask, Reports, assumed, decided, exact, lost, rule
from migrate.rules.context import Context
from migrate.rules.v10_to_v20.list_levels import Leaf, described_by, leaves
from migrate.rules.v10_to_v20.unused_lists import unused_lists

_FIELD = "value_list_variable"


@rule("value-lists")
def value_lists(define: Define, context: Context) -> Reports:
    holders = [
        variable
        for dataset in define.datasets
        for variable in dataset.variables
        if variable.values and not any(value.clauses for value in variable.values)
    ]
    plans: dict[Variable, list[Leaf]] = {}
    homes: dict[Variable, Element] = {}
    for holder in holders:
        found = leaves(define, holder, context.claim.family == "ADaM")
        target, reports = _described(holder, found, context)
        yield from reports
        plans.setdefault(target, []).extend(found)
        homes.setdefault(target, define.value_lists(holder.item)[0])
    nested = [item for holder in holders for item in holder.with_values()]
    yield from _report_groups(item for item in nested if item.parent and item.values)
    old_lists = list(
        dict.fromkeys(found for item in nested for found in define.value_lists(item.item))
    )
    for item in nested:
        for ref in item.item.findall(n.VALUE_LIST_REF):
            edits.remove(ref)
    made = _Builder(define).build(plans, homes)
    _remove_unused(define, old_lists, [item.item for item in nested if item.parent and item.values])
    define.reindex()
    for variable in define.items:
        if variable.ref in made:
            yield from _report_leaf(variable, made[variable.ref])
    yield from unused_lists(define, context.claim.family == "ADaM")


def _described(holder: Variable, found: list[Leaf], context: Context) -> tuple[Variable, Reports]:
    """The variable that a list describes, and what there is to say about it."""
    dataset, before = holder.dataset, f"on {holder.name}"
    if row := context.decision(holder, _FIELD, dataset.by_name.__contains__):
        if row.value not in dataset.by_name:
            raise InputError(
                f"{context.decisions.name}, row {row.row}: {dataset.location} has no variable "
                f"{row.value}. Use one of {', '.join(dataset.by_name)}."
            )
        edit = decided(holder, "value list", before, f"on {row.value}", row)
        return dataset.by_name[row.value], iter([edit])
    tested = list(dict.fromkeys(test.variable for leaf in found for test in leaf.tests))
    if holder not in tested:
        return holder, iter(())
    target = next(filter(None, map(described_by, reversed(tested))), None)
    if target and context.claim.family != "ADaM":
        reason = f"Its items describe {target.name}."
        return target, iter([exact(holder, "value list", before, f"on {target.name}", reason)])
    # With no result to describe, as in TI, the items' labels are those of the test's name.
    target = target or dataset.by_name.get(tested[-1].column.removesuffix("CD"), holder)
    answer = (_FIELD, target.name)
    reason = "No convention says which variable its items describe."
    message = (
        f"It is not clear which variable its value list describes, so {target.name} was assumed. "
        f"Confirm it or name another with a {_FIELD} decision."
    )
    edit = assumed(holder, "value list", before, f"describes {target.name}", reason, answer)
    return target, iter([edit, Ask(holder, message, answer=answer)])


def _report_groups(groups: Iterable[Variable]) -> Reports:
    for group in groups:
        values = {local(key): value for key, value in (*group.item.items(), *group.ref.items())}
        facts = ", ".join(f'{key}="{value}"' for key, value in values.items() if value.strip())
        reason = "2.0 has no nested lists. The item lives on as a check in each item below it."
        yield lost(group, "grouping item", facts, reason)
        if comment := values.get("Comment", "").strip():
            yield Ask(
                group,
                f"It only groups other items, and 2.0 has no place for its comment '{comment}'. To "
                "keep that, give it to those items with a comment decision.",
            )


class _Builder:
    """Writes each plan as one flat list. Datasets that share everything still share the list."""

    def __init__(self, define: Define) -> None:
        self.define = define
        self.clauses: dict[tuple[object, ...], str] = {}
        self.made: dict[Element, list[Leaf]] = {}

    def build(
        self, plans: dict[Variable, list[Leaf]], homes: dict[Variable, Element]
    ) -> dict[Element, list[Leaf]]:
        """Returns each new ItemRef and the leaves that it stands for."""
        shapes = {
            t: tuple((leaf.value.ref, *_checks(leaf)) for leaf in p) for t, p in plans.items()
        }
        reused: set[Element] = set()
        for group, _ in partition(self.define, shapes):
            target, home = group[0], homes[group[0]]
            if home in reused:
                oid = self.define.new_oid(f"VL.{target.location}")
                home = self.define.add(n.VALUE_LIST_DEF, {"OID": oid})
            reused.add(home)
            self._fill(home, target, plans[target])
            edits.add(target.item, n.VALUE_LIST_REF, {"ValueListOID": identifier(home)})
        return self.made

    def _fill(self, home: Element, target: Variable, plan: list[Leaf]) -> None:
        old_refs = home.findall(n.ITEM_REF)
        is_same = old_refs == [leaf.value.ref for leaf in plan]
        refs: dict[Element, Element] = {}
        for leaf in plan:
            item, ref = leaf.value.item, leaf.value.ref
            if item not in refs:  # An item that is listed twice gets two clauses, which are ORed.
                refs[item] = ref if is_same else edits.add(home, n.ITEM_REF, dict(ref.items()))
                if not is_same:
                    refs[item].set("OrderNumber", str(len(refs)))
            edits.add(
                refs[item], n.WHERE_CLAUSE_REF, {"WhereClauseOID": self._clause(target, leaf)}
            )
            self.made.setdefault(refs[item], []).append(leaf)
        kept = set(refs.values())
        for ref in old_refs:
            if ref not in kept:
                edits.remove(ref)

    def _clause(self, target: Variable, leaf: Leaf) -> str:
        checks = _checks(leaf)
        if checks not in self.clauses:
            words = [f"{t.variable.name}.{t.values[0] or 'NULL'}" for t in leaf.tests]
            name = ".".join([target.dataset.location, *words])
            self.clauses[checks] = add_where_clause(self.define, name, list(checks))
        return self.clauses[checks]


def _checks(leaf: Leaf) -> tuple[tuple[Element, str, tuple[str, ...]], ...]:
    return tuple((test.variable.item, test.comparator, test.values) for test in leaf.tests)


def _remove_unused(define: Define, lists: list[Element], items: list[Element]) -> None:
    for definitions, attribute in ((lists, "ValueListOID"), (items, "ItemOID")):
        used = {oid for _, name, oid in define.references() if name == attribute}
        for definition in dict.fromkeys(definitions):
            if identifier(definition) not in used:
                define.remove(definition)


def _report_leaf(variable: Variable, found: list[Leaf]) -> Reports:
    tests = [test for leaf in found for test in leaf.tests]
    before = " or ".join(leaf.value.location.partition(".")[2] for leaf in found)
    after = " or ".join(" and ".join(map(str, leaf.tests)) for leaf in found)
    reason = (
        " ".join(dict.fromkeys(t.how for t in tests if t.how)) or "The item's name is the value."
    )
    yield (assumed if any(t.is_assumed for t in tests) else exact)(
        variable, "where", before, after, reason
    )
    for test in tests:
        if test.is_guess and variable.parent:
            yield Ask(
                variable.parent,
                f"{test.how} Put the variable's name in that list's OID in the source.",
            )
    if not variable.name:
        variable.item.set("Name", variable.column)
        yield exact(variable, "name", "", variable.column, "An item must have a name.")
