"""Apply `where` decisions. Other decisions may name the item by its old condition or its new."""

from migrate.catalogue.corrections import WHERE
from migrate.document import names as n
from migrate.document.define import Define
from migrate.rules.base import Steps, rule
from migrate.rules.content.orphans import Orphans
from migrate.rules.content.rows import edits_for
from migrate.rules.study import Study
from migrate.rules.watch import Moved


@rule("decided-where")
def decided_where(define: Define, study: Study) -> Steps:
    edits = edits_for(define, study, define.items, [WHERE])
    if not edits:
        return
    before = [item.location for item in define.items]
    orphans = Orphans(define, (n.WHERE_CLAUSE_DEF, n.COMMENT_DEF))
    yield edits
    yield from orphans.remove(edits[0].grounds)
    after = (item.location for item in define.items)
    moves = {old: new for old, new in zip(before, after, strict=True) if old != new}
    study.decisions.note_moves(moves)
    yield Moved(moves)
