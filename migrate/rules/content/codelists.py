"""Apply the decisions about codelists and their terms.

`present,Yes` adds a term. A codelist that the file lacks is made if the decisions give it terms or
a dictionary.
"""

from migrate.catalogue.properties import DECODE, EXTENDED, TERM_ORDER
from migrate.decisions.additions import adds_term, makes_codelist
from migrate.decisions.row import Row
from migrate.decisions.table import in_natural_order
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.locations import Kind
from migrate.document.views import Codelist, next_order_number
from migrate.facts import Facts
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.content.edits import edits_for
from migrate.rules.grounds import assumed, decided
from migrate.rules.study import Study
from migrate.rules.watch import Watch, added


class TermIsItsOwnDecode(Facts):
    title = "A new term is its own decode"
    says = "The other terms have decodes, so it is its own."


@rule("decided-codelist")
def decided_codelist(define: Define, study: Study) -> Steps:
    adding = filter(makes_codelist, study.decisions.table.in_force)
    for row in sorted(adding, key=lambda row: in_natural_order(row.target.name)):
        yield from _add(define, study, row)
    define.refresh()
    yield edits_for(study, Kind.CODELIST, define.codelists)
    for codelist in define.codelists:
        _check_decodes(study, codelist)
    terms = [term for codelist in define.codelists for term in codelist.terms]
    yield edits_for(study, Kind.TERM, terms)
    for term, row in study.decisions.rows_for(terms, "extended").items():
        yield Edit(term, EXTENDED, "Yes" if row.value == "Yes" else None, decided(row))


def _add(define: Define, study: Study, row: Row) -> Steps:
    oid = row.target.name
    element = define.find(n.CODELIST, oid)
    if element is None:
        if str(row.target.owner) not in study.decisions.added:
            return  # Another row has removed it.
        if define.new_oid(oid, verbatim=True) != oid:
            raise row.refusal(f"something else has the OID {oid}")
        element = define.add(n.CODELIST, {"OID": oid, "Name": oid, "DataType": "text"})
        yield added(define, Codelist(element, oid), decided(row))
    codelist = Codelist(element, oid)
    respelled = study.decisions.rows_for(codelist.terms, "value").values()
    values = (*codelist.values, *(respelling.wanted for respelling in respelled))
    if adds_term(row) and row.target.member and row.target.member not in values:
        yield from _add_term(define, study, codelist, row.target.member, row)


def _add_term(define: Define, study: Study, codelist: Codelist, value: str, row: Row) -> Steps:
    if codelist.external is not None:
        raise row.refusal(f"{codelist.oid} is a dictionary, which has no terms")
    others, order = codelist.terms, Watch(define, codelist, TERM_ORDER)
    following = next_order_number(others) if others else None
    number = str(following) if following else None
    tag = n.tag_of(others[0]) if others else n.ENUMERATED_ITEM
    term = edits.add(codelist.element, tag, {"CodedValue": value, "OrderNumber": number})
    yield added(define, term, decided(row))
    yield order.done(decided(row))
    if tag == n.CODELIST_ITEM and not study.decisions.row_for(term, "decode"):
        yield Edit(term, DECODE, value, assumed(TermIsItsOwnDecode()))


def _check_decodes(study: Study, codelist: Codelist) -> None:
    rows = study.decisions.rows_for(codelist.terms, "decode")
    decoded = {
        rows[term].wanted is not None if term in rows else term.tag == n.CODELIST_ITEM
        for term in codelist.terms
    }
    if rows and len(decoded) > 1:
        problem = f"either every term of {codelist.oid} has a decode, or none has"
        raise next(iter(rows.values())).refusal(problem)
