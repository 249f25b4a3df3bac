"""Record what became of each 1.0 value list and its items."""

from dataclasses import dataclass, replace

from migrate.catalogue.index import DEFINITION
from migrate.catalogue.properties import IMPLIED_CONDITION, NAME, ORDER_NUMBER, VALUE_LIST, WHERE
from migrate.document.dataset_reader import loose_location
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.views import Variable
from migrate.facts import Aside, Facts, Shared
from migrate.matter import ask
from migrate.rules.base import Edit, Steps
from migrate.rules.grounds import Grounds, assumed, exact, lost, moved
from migrate.rules.v10_to_v20.list_levels import InnermostItem, InnerVariableIsAGuess
from migrate.rules.watch import Moved, Watch


class WhereClauseIsInferred(Facts):
    title = "The where clause of a value-level item was inferred"
    says = "{how:sentences}"
    how: Shared[tuple[Facts, ...]]


class InnerListWasEmpty(Facts):
    title = "An empty inner value list is gone"
    says = "Its own list had no further items."


class ItemIsNotDefined(Facts):
    title = "A value list names an item that is not defined"
    says = (
        "The value list of {variable} names the item {oid:quoted}, which the source does not "
        "define. It is kept without a where clause."
    )
    advice = "Correct that OID in the source define, or remove the entry."
    variable: Aside[str]
    oid: str | None


_RENUMBERED = exact("Nested lists became one, which is numbered afresh.")


@dataclass(frozen=True)
class _Watched:
    """An item as it was in the source."""

    item: InnermostItem
    location: str
    whole: Watch
    condition: Watch
    number: Watch
    own_list: Watch


class ListRecord:
    def __init__(self, define: Define) -> None:
        self._define = define
        self._lists: dict[str, tuple[Watch, Grounds, bool]] = {}
        """By location: the watch, its grounds, and whether to record it even if nothing moves."""
        self._items: dict[tuple[str, str], list[_Watched]] = {}
        """By the variable that they are to describe, and their OID."""
        self._loose: list[tuple[str, str, Element, Watch]] = []

    def watch(
        self, holder: Variable, target: Variable, items: list[InnermostItem], grounds: Grounds
    ) -> list[Element]:
        """Call this before anything moves. Returns the ItemRefs on the way that lead nowhere."""
        define = self._define
        leaving = replace(grounds, moved_to=(target.location,))
        is_assumed = grounds.kind == "assumed"
        self._lists[holder.location] = Watch(define, holder, VALUE_LIST), leaving, is_assumed
        arriving = exact(f"It takes the list from {holder.name}.")
        self._lists.setdefault(
            target.location, (Watch(define, target, VALUE_LIST), arriving, False)
        )
        for item in items:
            aspects = (DEFINITION, IMPLIED_CONDITION, ORDER_NUMBER, VALUE_LIST)
            watches = (Watch(define, item.value, aspect) for aspect in aspects)
            key = target.location, identifier(item.value.item)
            self._items.setdefault(key, []).append(_Watched(item, item.value.location, *watches))
        loose_refs = []
        for owner in holder.with_values():
            for value_list in define.value_lists(owner.item):
                for ref in define.loose_refs(value_list):
                    loose_refs.append(ref)
                    number = Watch(define, ref, ORDER_NUMBER)
                    self._loose.append((owner.location, target.location, ref, number))
        return loose_refs

    def steps(self) -> Steps:
        """Call this when the views have been rebuilt."""
        variables = {variable.location: variable for variable in self._define.items}
        for location, (watch, grounds, is_always_recorded) in self._lists.items():
            step = watch.became(variables[location], grounds)
            yield step._replace(is_reformatted=is_always_recorded)
        successors = {
            (variable.parent.location, identifier(variable.item)): variable
            for variable in variables.values()
            if variable.parent
        }
        moves = {
            loose_location(old, ref): loose_location(new, ref) for old, new, ref, _ in self._loose
        }
        for key, (first, *repeats) in self._items.items():
            moves[first.location] = successors[key].location
            for repeat in repeats:
                reason = "The item was listed twice, and is now one item with two where clauses."
                yield repeat.whole.gone(moved(reason, first.location))
        yield Moved(moves)
        for key, watched in self._items.items():
            yield from self._item(successors[key], watched)
        yield from self._loose_refs(variables)

    def _item(self, variable: Variable, watched: list[_Watched]) -> Steps:
        first = watched[0]
        conditions = [condition for each in watched for condition in each.item.conditions]
        hows = tuple(dict.fromkeys(how for condition in conditions for how in condition.how))
        grounds = assumed(WhereClauseIsInferred(hows))
        if not any(condition.is_assumed for condition in conditions):
            grounds = exact(grounds.reason or "The item's name is the value.")
        yield first.condition.became(variable, grounds, read_as=WHERE)
        yield first.number.became(variable, _RENUMBERED)
        yield first.own_list.became(variable, lost(InnerListWasEmpty()))
        for how in hows:
            if isinstance(how, InnerVariableIsAGuess) and variable.parent:
                yield from ask(variable.parent, how)
        if not variable.name:
            yield Edit(variable.item, NAME, variable.column, exact("An item must have a name."))

    def _loose_refs(self, variables: dict[str, Variable]) -> Steps:
        waiting: dict[str, list[Element]] = {}
        for _, target, old_ref, number in self._loose:
            if target not in waiting:
                flat_list = self._define.value_lists(variables[target].item)[-1]
                waiting[target] = self._define.loose_refs(flat_list)
            oid, location = old_ref.get("ItemOID"), loose_location(target, old_ref)
            ref = next(ref for ref in waiting[target] if ref.get("ItemOID") == oid)
            waiting[target].remove(ref)
            yield number.became(ref, replace(_RENUMBERED, at=location))
            yield from ask(
                location,
                ItemIsNotDefined(target, oid),
                answer=("present", ""),
                same_as=("OD0046", "DM0017"),
            )
