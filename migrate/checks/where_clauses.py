"""Where clauses: who must have one, who may not, and what they may test."""

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.decisions.values import NONE
from migrate.document import names as n
from migrate.document.descriptions import child
from migrate.document.views import Variable
from migrate.facts import Facts

DM0017 = Check("DM0017", "Error", "Value-level item has no where clause", field="where")
DM0018 = Check("DM0018", "Error", "A whole variable has a where clause", field="where", cdisc=(79,))
DM0019 = Check("DM0019", "Warning", "Where clause across datasets has no comment", cdisc=(84,))


@kind_of(DM0017)
class NoWhereClause(Facts):
    says = "{Thing} has no where clause."
    advice = "Say which records the item describes, with a condition such as VSTESTCD=PULSE."


@kind_of(DM0018)
class WhereClauseOnAVariable(Facts):
    says = "{Thing} has a where clause, which only a value-level item may have."
    advice = "Remove the where clause."


def presence(scope: Scope) -> Findings:
    for variable in scope.define.items:
        has_clause = child(variable.ref, n.WHERE_CLAUSE_REF) is not None
        if variable.parent and not has_clause:
            yield scope.breach(DM0017, variable, NoWhereClause(), _implied(scope, variable))
        elif has_clause and not variable.parent:
            yield scope.breach(DM0018, variable, WhereClauseOnAVariable(), NONE)


def _implied(scope: Scope, item: Variable) -> str | None:
    """An item that is named for a test code or parameter is most likely about its records."""
    for name, variable in item.dataset.by_name.items():
        if name in ("PARAMCD", "QNAM", "TSPARMCD") or name.endswith("TESTCD"):
            codelist = scope.define.codelist_of(variable)
            if codelist and item.name in codelist.values:
                return f"{name}={item.name}"
    return None


@kind_of(DM0019)
class JoinNotExplained(Facts):
    says = "The where clause of {thing} tests {variables}, which dataset {dataset} does not have."
    advice = (
        "In the source define, give the where clause a comment that says how the datasets are "
        "joined."
    )
    variables: tuple[str, ...]
    dataset: str


def across_datasets(scope: Scope) -> Findings:
    define = scope.define
    for item in define.items:
        own = item.dataset.by_name
        foreign = [
            check.variable
            for clause in item.clauses
            for check in clause
            if check.variable.upper() not in own
            and define.find(n.ITEM_DEF, check.item_oid) is not None
        ]
        if foreign and not any(c.get(n.COMMENT_OID) for c in define.where_clauses(item.ref)):
            found = JoinNotExplained(tuple(dict.fromkeys(foreign)), item.dataset.location)
            yield scope.breach(DM0019, item, found)


CHECKS = (presence, across_datasets)
