"""Value lists that no variable uses. They stay unattached, since that may be what was meant."""

import re

from migrate.catalogue.properties import WHERE
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.views import Variable
from migrate.facts import Facts
from migrate.matter import ask
from migrate.rules.base import Steps
from migrate.rules.grounds import assumed
from migrate.rules.v10_to_v20.flat_lists import Clauses
from migrate.rules.v10_to_v20.list_levels import Condition, conditions, top_variable
from migrate.rules.watch import Watch


class TestedVariableFromTheOid(Facts):
    title = "The where clauses of an unused value list were inferred"
    says = "No variable uses the list, and only its OID tells what it tests."


class ListIsUnused(Facts):
    title = "A value list is not used"
    says = "No variable uses {thing}."
    advice = "Attach it to a variable in the source define, or remove it."


class ListHasNoClauses(ListIsUnused):
    says = "No variable uses {thing}, so its items have no where clauses."


_BY_OID = assumed(TestedVariableFromTheOid())


def unused_lists(define: Define, is_adam: bool) -> Steps:
    for value_list in define.metadata.findall(n.VALUE_LIST_DEF):
        if define.is_used(value_list):
            continue
        if holder := _named_in(define, identifier(value_list)):
            yield from _add_clauses(define, value_list, top_variable(holder, is_adam))
        found = ListIsUnused() if holder else ListHasNoClauses()
        yield from ask(define.locations(value_list), found, same_as=("DD0081",))


def _named_in(define: Define, oid: str) -> Variable | None:
    """The one variable that an OID such as ValueList.VS.VSTESTCD ends with."""
    *others, last = re.split(r"[\W_]+", oid.upper())
    having = [dataset for dataset in define.datasets if last in dataset.by_name]
    named = [dataset for dataset in having if dataset.location.upper() in others] or having
    return named[0].by_name[last] if len(named) == 1 else None


def _add_clauses(define: Define, value_list: Element, tested: Variable) -> Steps:
    names = {}
    for ref in value_list.iterchildren(n.ITEM_REF):
        item = define.find(n.ITEM_DEF, ref.get("ItemOID"))
        if item is not None and ref.find(n.WHERE_CLAUSE_REF) is None:
            names[ref] = item.get("Name", "").strip()
    clauses = Clauses(define)
    found = conditions(define, Condition(tested), list(names.values()))
    for ref, condition in zip(names, found, strict=True):
        watch = Watch(define, ref, WHERE)
        clauses.add(ref, [condition])
        yield watch.done(_BY_OID)
