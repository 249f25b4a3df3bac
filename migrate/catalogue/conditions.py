"""Read and write the condition of a value-level item."""

from migrate.catalogue.property import Editor
from migrate.catalogue.reader import Reader
from migrate.catalogue.values import Remark, Value, as_list, in_words
from migrate.document import edits
from migrate.document import names as n
from migrate.document.builders import Comparison, add_where_clause
from migrate.document.conditions import Clause, Condition
from migrate.document.define import Define
from migrate.document.locations import Location
from migrate.document.names import identifier
from migrate.document.views import Variable


def where_in_words(clauses: Value) -> str:
    return " or ".join(map(in_words, as_list(clauses)))


def read_implied(reader: Reader, item: Variable) -> Value:
    return Remark(Location.of(item.location).in_its_dataset)


def write_where(editor: Editor, item: Variable, condition: Condition) -> None:
    """The new clauses keep the old one's comment, which says how datasets are joined."""
    define = editor.define
    if condition and not item.parent:
        raise ValueError(f"{item.location} is a whole variable, which has no where clause")
    comments = [clause.get(n.COMMENT_OID) for clause in define.where_clauses(item.ref)]
    for ref in item.ref.findall(n.WHERE_CLAUSE_REF):
        edits.remove(ref)
    for clause in condition:
        values = ".".join(check.values[0] for check in clause)
        name = f"{item.dataset.location}.{item.column}.{values}"
        made = add_where_clause(define, name, _comparisons(define, item, clause))
        edits.put(made, n.COMMENT_OID, next(filter(None, comments), None))
        edits.add(item.ref, n.WHERE_CLAUSE_REF, {"WhereClauseOID": identifier(made)})


def has_where(define: Define, item: Variable, condition: Condition) -> bool:
    clauses = define.where_clauses(item.ref)
    is_dangling = len(clauses) < len(item.ref.findall(n.WHERE_CLAUSE_REF))
    checks = (check for clause in clauses for check in clause.iterchildren(n.RANGE_CHECK))
    if is_dangling or any(check.get("SoftHard") not in ("Soft", "Hard") for check in checks):
        return False
    try:
        wanted = [_comparisons(define, item, clause) for clause in condition]
    except ValueError:
        return False
    return wanted == [
        [(define.find(n.ITEM_DEF, c.item_oid), c.comparator, c.values) for c in clause]
        for clause in map(define.clause, clauses)
    ]


def _comparisons(define: Define, item: Variable, clause: Clause) -> list[Comparison]:
    return [
        Comparison(
            tested_variable(define, item, check.variable).item, check.comparator, check.values
        )
        for check in clause
    ]


def tested_variable(define: Define, item: Variable, name: str) -> Variable:
    qualifier, _, column = name.rpartition(".")
    dataset_name = qualifier or item.dataset.location.upper()
    for dataset in (item.dataset, *define.datasets):
        if dataset.location.upper() == dataset_name and column in dataset.by_name:
            return dataset.by_name[column]
    raise ValueError(
        f"{dataset_name} has no variable {column}. If another dataset has it, "
        f"write DATASET.{column}"
    )
