"""Apply `where` decisions. Other decisions may name the item by its old condition or its new."""

from migrate.catalogue.properties import WHERE
from migrate.document import names as n
from migrate.document.conditions import in_words
from migrate.document.define import Define
from migrate.document.views import Variable
from migrate.facts import Aside, Facts
from migrate.grouping import grouped
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.content.orphans import Orphans
from migrate.rules.grounds import decided
from migrate.rules.shared.conditions import check_numbers
from migrate.rules.study import Study
from migrate.rules.watch import Relocation


class ItemsShareACondition(Facts):
    title = "Two value-level items have the same where clause"
    says = "After {rows}, {thing} has the same where clause as another item."
    advice = "Give each item a where clause of its own, or remove one of them."
    rows: Aside[tuple[str, ...]]


@rule("decided-where")
def decided_where(define: Define, study: Study) -> Steps:
    rows = study.decisions.rows_for(define.items, "where")
    if not rows:
        return
    edits = [Edit(item, WHERE, row.condition, decided(row)) for item, row in rows.items()]
    orphans = Orphans(define, study, (n.WHERE_CLAUSE_DEF, n.COMMENT_DEF))
    relocation = Relocation(define)
    yield edits
    for item, row in rows.items():
        check_numbers(define, study, item, row.condition, row)
    yield from orphans.remove(edits[0].grounds)
    yield relocation.done()
    for variable in define.items:
        yield from _ask_about_twins(study, variable)


def _ask_about_twins(study: Study, variable: Variable) -> Steps:
    presence = study.decisions.rows_for(variable.values, "present")
    leaving = {item for item, row in presence.items() if row.value == "No"}
    staying = [item for item in variable.values if item.clauses and item not in leaving]
    for twins in grouped(staying, lambda item: in_words(item.clauses)).values():
        rows = study.decisions.rows_for(twins, "where").values()
        if len(twins) > 1 and rows:
            yield from ask(twins[0], ItemsShareACondition(tuple(map(str, rows))))
