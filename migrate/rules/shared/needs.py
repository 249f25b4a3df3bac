"""What in a define would be left with a reference to nothing, if a dataset or variable went."""

from collections.abc import Iterator

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import Dataset, Subject, Variable


def needs(define: Define) -> Iterator[tuple[Subject, Dataset | Variable]]:
    """Each thing that refers to a dataset or a variable, with that."""
    for item in define.items:
        tested = [check.item_oid for clause in item.clauses for check in clause]
        by_extensions = [e.get("ItemOID", "") for e in item.item.iterdescendants("{*}*")]
        for oid in filter(None, (*tested, *by_extensions)):
            if variable := define.variable_at(oid, [item.dataset]):
                yield item, variable
    for spare in define.metadata.iterchildren(n.VALUE_LIST_DEF, n.WHERE_CLAUSE_DEF):
        if define.is_used(spare):
            continue
        for part in spare.iterchildren("{*}*"):
            item_def = define.find(n.ITEM_DEF, part.get("ItemOID") or part.get(n.CHECKED_ITEM))
            if item_def is not None and len(define.uses[item_def]) == 1:
                yield spare, define.uses[item_def][0]
    for result in define.all(n.ANALYSIS_RESULT):
        homes = define.datasets_analysed(result)
        yield from ((result, dataset) for dataset in homes)
        parts = [result, *result.iter(n.ANALYSIS_VARIABLE)]
        for analysed in result.iter(n.ANALYSIS_DATASET):
            parts += (check for clause in define.where_clauses(analysed) for check in clause)
        oids = (
            part.get(name) for part in parts for name in ("ParameterOID", "ItemOID", n.CHECKED_ITEM)
        )
        used = (define.variable_at(oid, homes) for oid in oids if oid)
        yield from ((result, variable) for variable in used if variable)


def is_needed_elsewhere(define: Define, dataset: Dataset) -> bool:
    own: set[Subject] = {dataset, *dataset.items}
    return any(needed in own and user not in own for user, needed in needs(define))
