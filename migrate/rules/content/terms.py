"""Apply `value` decisions: respell a term, in the where clauses that test it too."""

from collections import Counter

from migrate.catalogue.index import DEFINITION
from migrate.catalogue.properties import TERM_ORDER
from migrate.decisions.row import Row
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import content, set_text
from migrate.document.names import Element
from migrate.document.views import Codelist
from migrate.evidence.values import users_having
from migrate.facts import Aside, Facts, Which
from migrate.matter import ask
from migrate.rules.base import Steps, rule
from migrate.rules.grounds import decided
from migrate.rules.study import Study
from migrate.rules.watch import Relocation, Watch, added, all_done, watch_around


class DataHasTheOldSpelling(Facts):
    title = "The data still has a term that you respelled"
    says = (
        "You respelled {old:quoted} as {new:quoted} in {thing}, but the data of {users} still has "
        "the old spelling."
    )
    advice = "Change the data too, or withdraw the decision."
    old: Which[str]
    users: Aside[tuple[str, ...]]
    new: str | None


Spellings = dict[Element, Row]
"""Each term that is to have another value, and the row that gives it."""


@rule("decided-value")
def decided_value(define: Define, study: Study) -> Steps:
    if "value" not in study.decisions.bindings:
        return
    relocation = Relocation(define)
    for codelist in define.codelists:
        rows = study.decisions.rows_for(codelist.terms, "value")
        if spellings := {t: row for t, row in rows.items() if row.wanted != t.get("CodedValue")}:
            _check_distinct(codelist, spellings)
            yield from _ask_about_the_data(study, codelist, spellings)
            yield from _in_where_clauses(define, codelist, spellings)
            yield from _respell(define, study, codelist, spellings)
    yield relocation.done()


def _check_distinct(codelist: Codelist, spellings: Spellings) -> None:
    staying = (term.get("CodedValue") for term in codelist.terms if term not in spellings)
    counts = Counter([*staying, *(row.wanted for row in spellings.values())])
    for row in spellings.values():
        if counts[row.wanted] > 1:
            raise row.refusal(
                f"{codelist.oid} would have '{row.wanted}' twice. Remove one with present,No"
            )


def _ask_about_the_data(study: Study, codelist: Codelist, spellings: Spellings) -> Steps:
    new_values = {row.wanted for row in spellings.values()}
    for term, row in spellings.items():
        old = term.get("CodedValue", "")
        if old not in new_values and (users := users_having(study.data, codelist, old)):
            yield from ask(codelist, DataHasTheOldSpelling(old, tuple(users), row.wanted))


def _in_where_clauses(define: Define, codelist: Codelist, spellings: Spellings) -> Steps:
    """All are found before any is changed, since two terms may swap their values."""
    by_value = {term.get("CodedValue", ""): row for term, row in spellings.items()}
    users = {n.identifier(user.item) for user in codelist.users}
    checks = (c for c in define.all(n.RANGE_CHECK) if c.get(n.CHECKED_ITEM) in users)
    values = (value for check in checks for value in check.iterchildren(n.CHECK_VALUE))
    for value, row in [(v, by_value[content(v)]) for v in values if content(v) in by_value]:
        watches = watch_around(define, value)
        set_text(value, row.wanted or "")
        yield from all_done(watches, decided(row))


def _respell(define: Define, study: Study, codelist: Codelist, spellings: Spellings) -> Steps:
    """A term is known by its value, so the record has the old one go and the new one come."""
    order = Watch(define, codelist, TERM_ORDER)
    for term, row in spellings.items():
        yield Watch(define, term, DEFINITION).gone(decided(row))
    for term, row in spellings.items():
        study.decisions.adopt(term, study.decisions.name_of(term) or "")
        term.set("CodedValue", row.wanted or "")
        yield added(define, term, decided(row))
    yield order.done(decided(next(iter(spellings.values()))))
