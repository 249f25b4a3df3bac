"""Refuse a removal that would leave the file with a reference to nothing, or an empty codelist."""

from collections.abc import Iterator

from migrate.decisions.decision import Decision
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import Codelist, Dataset, Subject, Variable
from migrate.rules.study import Study

Rows = list[tuple[Subject, Decision]]
"""Each thing to be removed, and the row that says so."""


def check_nothing_needs(define: Define, study: Study, doomed: Rows) -> None:
    gone: dict[object, Decision] = {}
    for subject, row in doomed:
        inner: list[Subject] = [subject]
        if isinstance(subject, Dataset | Variable):
            inner += subject.items if isinstance(subject, Dataset) else subject.with_values()
        elif not isinstance(subject, Codelist):
            inner += subject.iter(n.ANALYSIS_RESULT)
        gone |= dict.fromkeys(inner, row)
    for user, needed in _needs(define):
        if needed in gone and user not in gone:
            raise study.decisions.refusal(
                gone[needed],
                f"{define.location(user)} refers to {needed.location}, so that cannot be removed "
                "alone. Remove both",
            )


def check_terms_remain(define: Define, study: Study, doomed: Rows) -> None:
    gone = dict(doomed)
    adding = [row for row in study.decisions.rows if (row.field, row.value) == ("present", "Yes")]
    refilled = {row.location.partition("[")[0] for row in adding}
    for codelist in define.codelists:
        terms = codelist.terms
        if terms and all(term in gone for term in terms) and codelist.location not in refilled:
            problem = f"{codelist.oid} would have no term left. Remove {codelist.location} itself"
            raise study.decisions.refusal(gone[terms[-1]], problem)


def _needs(define: Define) -> Iterator[tuple[Subject, Dataset | Variable]]:
    for item in define.items:
        tested = [check.item_oid for clause in item.clauses for check in clause]
        by_extensions = [e.get("ItemOID", "") for e in item.item.iterdescendants("{*}*")]
        for oid in filter(None, (*tested, *by_extensions)):
            if variable := define.variable_at(oid, [item.dataset]):
                yield item, variable
    for spare in define.metadata.iterchildren(n.VALUE_LIST_DEF, n.WHERE_CLAUSE_DEF):
        for part in () if define.is_used(spare) else spare.iterchildren("{*}*"):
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
