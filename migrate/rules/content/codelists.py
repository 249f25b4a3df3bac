"""Apply the decisions about codelists and their terms.

`present,Yes` adds a term. A codelist that the file lacks is made if the decisions give it terms or
a dictionary.
"""

import re

from migrate.catalogue import corrections
from migrate.catalogue.fields import NONE
from migrate.catalogue.properties import DECODE, TERM_ORDER
from migrate.decisions.decision import Decision
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import replace_text
from migrate.document.names import Element
from migrate.document.views import Codelist
from migrate.rules.base import Steps, rule
from migrate.rules.content.rows import edits_for, rows_for
from migrate.rules.grounds import assumed, decided
from migrate.rules.study import Study
from migrate.rules.watch import Watch, added

_LOCATION = re.compile(r"(?is)codelist:\s*([^\[*]+)(?:\[(.+)\])?")


@rule("decided-codelist")
def decided_codelist(define: Define, study: Study) -> Steps:
    yield from _add(define, study)
    define.refresh()
    yield edits_for(define, study, define.codelists, corrections.OF_A_CODELIST)
    terms = [term for codelist in define.codelists for term in codelist.terms]
    yield edits_for(define, study, terms, corrections.OF_A_TERM)
    for codelist in define.codelists if study.decisions.has("decode") else ():
        yield from _decodes(define, study, codelist)


def _add(define: Define, study: Study) -> Steps:
    for row in study.decisions.rows:
        match = _LOCATION.fullmatch(row.location)
        adds_term = match and match[2] and (row.field, row.value) == ("present", "Yes")
        if match is None or not (adds_term or row.field == "dictionary"):
            continue
        oid, element = match[1], define.find(n.CODELIST, match[1])
        if study.decisions.is_removed(f"codelist:{oid}"):
            continue
        if element is None:
            new_oid = define.new_oid(oid, verbatim=True)
            if new_oid != oid:
                raise study.decisions.refusal(row, f"something else has the OID {oid}")
            element = define.add(n.CODELIST, {"OID": oid, "Name": oid, "DataType": "text"})
            yield added(define, Codelist(element, oid), decided(row))
        if adds_term:
            yield from _add_term(define, study, Codelist(element, oid), match[2], row)


def _add_term(define: Define, study: Study, codelist: Codelist, value: str, row: Decision) -> Steps:
    location, others = f"{codelist.location}[{value}]", codelist.terms
    if value in codelist.values or "*" in value.strip("*") or value == "*":
        return
    if codelist.external is not None:
        raise study.decisions.refusal(row, f"{codelist.oid} is a dictionary, which has no terms")
    study.decisions.find(location, "present")
    order = Watch(define, codelist, TERM_ORDER)
    numbers = [term.get("OrderNumber", "") for term in others]
    is_numbered = bool(numbers) and all(map(str.isdecimal, numbers))
    number = str(max(map(int, numbers)) + 1) if is_numbered else None
    tag = n.tag_of(others[0]) if others else n.ENUMERATED_ITEM
    term = edits.add(codelist.element, tag, {"CodedValue": value, "OrderNumber": number})
    yield added(define, term, decided(row))
    yield order.done(decided(row))
    if tag == n.CODELIST_ITEM and not study.decisions.find(location, "decode"):
        watch = Watch(define, term, DECODE)
        replace_text(term, n.DECODE, value)
        yield watch.done(assumed("The other terms have decodes, so it is its own."))


def _decodes(define: Define, study: Study, codelist: Codelist) -> Steps:
    """Either every term of a codelist has a decode, or none has."""
    rows: dict[Element, Decision] = {}
    for subject, row in rows_for(define, study, codelist.terms, "decode"):
        assert isinstance(subject, Element)
        rows[subject] = row
    decoded = {
        rows[term].value != NONE if term in rows else term.tag == n.CODELIST_ITEM
        for term in codelist.terms
    }
    for term, row in rows.items():
        if len(decoded) > 1:
            problem = f"either every term of {codelist.oid} has a decode, or none has"
            raise study.decisions.refusal(row, problem)
        watch = Watch(define, term, DECODE)
        term.tag = n.ENUMERATED_ITEM if row.value == NONE else n.CODELIST_ITEM
        replace_text(term, n.DECODE, None if row.value == NONE else row.value)
        yield watch.done(decided(row))
