"""Refuse a removal that would leave the file with a reference to nothing, or an empty codelist."""

from collections.abc import Iterator

from migrate.decisions.additions import adds_term
from migrate.decisions.row import Row
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import Codelist, Dataset, Subject, Variable
from migrate.rules.shared.needs import needs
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
    for user, needed in (*needs(define), *_decided_needs(define, study)):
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
