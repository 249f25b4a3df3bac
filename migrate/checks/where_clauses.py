"""Where clauses: who must have one, who may not, and what they may test."""

from migrate.checks.base import Hit, Hits, Scope
from migrate.decisions.values import NONE
from migrate.document import names as n
from migrate.document.descriptions import child
from migrate.document.views import Variable
from migrate.english import listed


def presence(scope: Scope) -> Hits:
    for variable in scope.define.items:
        has_clause = child(variable.ref, n.WHERE_CLAUSE_REF) is not None
        if variable.parent and not has_clause:
            cause = "It has no where clause."
            yield Hit("DM0017", variable, cause, _implied(scope, variable))
        elif has_clause and not variable.parent:
            yield Hit("DM0018", variable, "It is a whole variable, yet has a where clause.", NONE)


def _implied(scope: Scope, item: Variable) -> str | None:
    """An item that is named for a test code or parameter is most likely about its records."""
    for name, variable in item.dataset.by_name.items():
        if name in ("PARAMCD", "QNAM", "TSPARMCD") or name.endswith("TESTCD"):
            codelist = scope.define.codelist_of(variable)
            if codelist and item.name in codelist.values:
                return f"{name}={item.name}"
    return None


def across_datasets(scope: Scope) -> Hits:
    define = scope.define
    for item in define.items:
        own = item.dataset.by_name
        foreign = [
            check
            for clause in item.clauses
            for check in clause
            if check.variable.upper() not in own
            and define.find(n.ITEM_DEF, check.item_oid) is not None
        ]
        if foreign and not any(c.get(n.COMMENT_OID) for c in define.where_clauses(item.ref)):
            names = listed(check.variable for check in foreign)
            cause = f"Its where clause tests {names}, which {item.dataset.location} does not have."
            yield Hit("DM0019", item, cause)


CHECKS = (presence, across_datasets)
