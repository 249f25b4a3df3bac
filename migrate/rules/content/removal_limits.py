"""Refuse a removal that would leave the file with a reference to nothing, or an empty codelist."""

from collections.abc import Iterator

from migrate.decisions.bind import adds_term
from migrate.decisions.row import Row
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import Codelist, Dataset, Subject, Variable
from migrate.rules.study import Study

Rows = dict[Subject, Row]
"""Each thing to be removed, and the row that says so."""


def with_contents(doomed: Rows) -> Rows:
    gone: Rows = {}
    for subject, row in doomed.items():
        inner: list[Subject] = [subject]
        if isinstance(subject, Dataset):
            inner += subject.items
        elif isinstance(subject, Variable):
            inner += subject.with_values()
        elif not isinstance(subject, Codelist):
            inner += subject.iter(n.ANALYSIS_RESULT)
        gone |= dict.fromkeys(inner, row)
    return gone


def check_removal(define: Define, study: Study, doomed: Rows) -> None:
    gone = with_contents(doomed)
    for user, needed in (*_needs(define), *_decided_needs(define, study)):
        if needed in gone and user not in gone:
            raise gone[needed].refusal(
                f"{define.location(user)} refers to {needed.location}, so that cannot be removed "
                "alone. Remove both"
            )
    refilled = {row.target.name for row in study.decisions.table.in_force if adds_term(row)}
    for codelist in define.codelists:
        terms = codelist.terms
        if terms and all(term in gone for term in terms) and codelist.oid not in refilled:
            problem = f"{codelist.oid} would have no term left. Remove {codelist.location} itself"
            raise gone[terms[-1]].refusal(problem)


def _decided_needs(define: Define, study: Study) -> Iterator[tuple[Variable, Codelist]]:
    codelists = {codelist.oid: codelist for codelist in define.codelists}
    for item, row in study.decisions.rows_for(define.items, "codelist").items():
        if row.wanted in codelists:
            yield item, codelists[row.wanted]


def _needs(define: Define) -> Iterator[tuple[Subject, Dataset | Variable]]:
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
