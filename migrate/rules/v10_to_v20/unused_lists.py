"""Value lists that no variable uses. They stay unattached, since that may be what was meant."""

import re

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.setters import add_where_clause
from migrate.document.views import Variable
from migrate.rules.base import Ask, Reports, assumed
from migrate.rules.v10_to_v20.list_levels import top_variable


def unused_lists(define: Define, is_adam: bool) -> Reports:
    for value_list in [e for e in define.all(n.VALUE_LIST_DEF) if not define.is_used(e)]:
        holder = _named_in(define, identifier(value_list))
        if holder:
            yield from _add_clauses(define, value_list, top_variable(holder, is_adam))
        yield Ask(
            value_list,
            f"No variable uses this value list{'' if holder else ', so it has no where clauses'}. "
            "Attach it to a variable in the source, or delete it.",
        )


def _named_in(define: Define, oid: str) -> Variable | None:
    """The one variable that an OID such as ValueList.VS.VSTESTCD ends with."""
    *others, last = re.split(r"[\W_]+", oid.upper())
    having = [dataset for dataset in define.datasets if last in dataset.by_name]
    named = [dataset for dataset in having if dataset.location.upper() in others] or having
    return named[0].by_name[last] if len(named) == 1 else None


def _add_clauses(define: Define, value_list: Element, tested: Variable) -> Reports:
    for ref in value_list.iterchildren(n.ITEM_REF):
        item = define.find(n.ITEM_DEF, ref.get("ItemOID"))
        if item is None or ref.find(n.WHERE_CLAUSE_REF) is not None:
            continue
        value = item.get("Name", "").strip()
        oid = add_where_clause(
            define, f"{tested.location}.{value}", [(tested.item, "EQ", (value,))]
        )
        edits.add(ref, n.WHERE_CLAUSE_REF, {"WhereClauseOID": oid})
        reason = "No variable uses the list, and only its OID tells what it tests."
        yield assumed(value_list, "where", value, f"{tested.name}={value}", reason)
