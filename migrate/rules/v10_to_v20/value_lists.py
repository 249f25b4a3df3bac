"""Give value lists where clauses, and move each to the variable that it describes.

A list on --TESTCD goes to --ORRES, on QNAM to QVAL and on --PARMCD to --VAL. In ADaM it stays and
tests PARAMCD. Nested lists become one list of ANDed checks, and the items that only grouped others
are quoted in the report. An origin, role, method, comment or codelist that an item shares with an
old parent, and not with its new one, is taken off it.
"""

from collections.abc import Generator

from migrate.catalogue.index import DEFINITION
from migrate.catalogue.properties import VALUE_LIST
from migrate.document import edits
from migrate.document import names as n
from migrate.document.comments import comment_of
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.views import Variable
from migrate.facts import Facts
from migrate.matter import ask
from migrate.rules.base import Step, Steps, rule
from migrate.rules.grounds import Grounds, assumed, decided, exact, lost
from migrate.rules.study import Study
from migrate.rules.v10_to_v20.flat_lists import Plan, write_lists
from migrate.rules.v10_to_v20.list_levels import InnermostItem, described_by, innermost_items
from migrate.rules.v10_to_v20.list_record import ListRecord
from migrate.rules.v10_to_v20.old_parents import Inherited, inherited, withdraw
from migrate.rules.v10_to_v20.unused_lists import unused_lists
from migrate.rules.watch import Watch


class NestedListOfAnUnusedList(Facts):
    title = "A nested value list is gone"
    says = "Only an unused list still has it, and 2.0 has no nested lists."


class ListDescribesTheResult(Facts):
    title = "A list of tests is taken to describe the original result"
    says = (
        "The items of a list of tests usually describe the original result, so they are now those "
        "of {variable}."
    )
    variable: str


class DescribedVariableIsUnclear(Facts):
    title = "Which variable does a value list describe?"
    says = (
        "{Thing} has a value list, and no convention says which variable that describes. So "
        "{variable} was assumed."
    )
    advice = "Confirm that variable, or name another."
    variable: str


class GroupingItemIsGone(Facts):
    title = "An item that only grouped other items is gone"
    says = "Define-XML 2.0 has no nested lists. The item lives on as a check in each item below it."


class CommentOfAGroup(Facts):
    title = "The comment of a grouping item has no place"
    says = (
        "{Thing} only grouped other items, and Define-XML 2.0 has no place for its comment "
        "{comment:quoted}."
    )
    advice = "To keep that text, give it to those items as a comment."
    aspect = "comment"
    comment: str


_FIELD = "value_list_variable"


@rule("value-lists")
def value_lists(define: Define, study: Study) -> Steps:
    is_adam = study.family == "ADaM"
    holders = [
        variable
        for dataset in define.datasets
        for variable in dataset.variables
        if variable.values and not any(value.clauses for value in variable.values)
    ]
    plans: dict[Variable, Plan] = {}
    record = ListRecord(define)
    of_old_parents: list[Inherited] = []
    for holder in holders:
        items = innermost_items(define, holder, is_adam)
        target, grounds = yield from _described(holder, items, study)
        plan = plans.setdefault(target, Plan(define.value_lists(holder.item)[0]))
        plan.items += items
        plan.loose_refs += record.watch(holder, target, items, grounds)
        of_old_parents += inherited(holder, target, items)

    nested = [item for holder in holders for item in holder.with_values()]
    groups = [item for item in nested if item.parent and item.values]
    for group in groups:
        yield from _quote_group(define, group)
    old_lists = [found for item in nested for found in define.value_lists(item.item)]
    own_lists = {
        group.item: Watch(define, group.item, VALUE_LIST, at=f"item:{identifier(group.item)}")
        for group in groups
    }
    for item in nested:
        _detach_lists(define, item.item)
    yield from write_lists(define, plans)
    _remove_unused(define, old_lists)
    comments = [comment_of(define, group.item) for group in groups]
    _remove_unused(define, [group.item for group in groups])
    _remove_unused(define, [comment for comment in comments if comment is not None])
    define.reindex()
    yield from record.steps()
    for element, watch in own_lists.items():
        if define.is_used(element) and not define.uses[element]:
            yield watch.done(lost(NestedListOfAnUnusedList()))
    yield from withdraw(define, of_old_parents)
    define.refresh()
    yield from unused_lists(define, is_adam)


def _described(
    holder: Variable, items: list[InnermostItem], study: Study
) -> Generator[Step, None, tuple[Variable, Grounds]]:
    """The variable that a list describes, and the grounds for saying so."""
    dataset = holder.dataset
    if row := study.decisions.row_for(holder, _FIELD):
        if row.value not in dataset.by_name:
            names = ", ".join(dataset.by_name)
            raise row.refusal(f"{dataset.location} has no variable {row.value}. Use one of {names}")
        return dataset.by_name[row.value], decided(row)
    tested = list(dict.fromkeys(c.variable for item in items for c in item.conditions))
    if holder not in tested:
        return holder, exact("The list is already on the variable that it describes.")
    target = next(filter(None, map(described_by, reversed(tested))), None)
    if target and study.family != "ADaM":
        if target.column.endswith("VAL"):
            return target, exact(f"The items of the list on {holder.name} describe {target.name}.")
        return target, assumed(ListDescribesTheResult(target.name), (_FIELD, target.name))
    # With no result to describe, as in TI, the items' labels are those of the test's name.
    target = target or dataset.by_name.get(tested[-1].column.removesuffix("CD"), holder)
    answer = (_FIELD, target.name)
    yield from ask(holder, DescribedVariableIsUnclear(target.name), answer=answer)
    return target, assumed(DescribedVariableIsUnclear(target.name), answer)


def _quote_group(define: Define, group: Variable) -> Steps:
    yield Watch(define, group, DEFINITION).gone(lost(GroupingItemIsGone()))
    if comment := group.item.get("Comment", "").strip():
        yield from ask(group, CommentOfAGroup(comment))


def _detach_lists(define: Define, item: Element) -> None:
    """A reference to a list that the file lacks stays, since only the user can mend it."""
    for ref in item.findall(n.VALUE_LIST_REF):
        if define.find(n.VALUE_LIST_DEF, ref.get("ValueListOID")) is not None:
            edits.remove(ref)


def _remove_unused(define: Define, definitions: list[Element]) -> None:
    define.refresh()
    for definition in dict.fromkeys(definitions):
        if not define.is_used(definition):
            define.remove(definition)
