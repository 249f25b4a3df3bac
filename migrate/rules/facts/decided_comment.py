"""Apply `comment` decisions. The text is added to a comment that is already there.

It replaces only the bare statement that has-no-data writes. A shared ItemDef is split.
"""

from collections.abc import Sequence

from migrate.document.comments import Comments
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.document.sharing import partition
from migrate.document.views import STUDY
from migrate.evidence.decisions import Decision
from migrate.rules.base import Reports, decided, rule
from migrate.rules.context import Context
from migrate.rules.facts.has_no_data import STATEMENTS


@rule("decided-comment")
def decided_comment(define: Define, context: Context) -> Reports:
    if not context.decisions.has("comment"):
        return
    comments = Comments(define)
    owners = {dataset.location: dataset.element for dataset in define.datasets}
    if context.in_21:
        owners |= {STUDY: define.metadata} | {c.location: c.element for c in define.codelists}
    wishes: list[tuple[Element, Sequence[tuple[str, Decision]]]] = [
        (owner, [(location, row)])
        for location, owner in owners.items()
        if (row := context.decisions.find(location, "comment"))
        and row.value not in comments.text(owner)
    ]
    rows = {v: row for v in define.items if (row := context.decision(v, "comment"))}
    new = {v: row.value for v, row in rows.items() if row.value not in comments.text(v.item)}
    wishes += [(g[0].item, [(v.location, rows[v]) for v in g]) for g, _ in partition(define, new)]
    comments = Comments(define)  # Splitting has given some comments more users.
    for owner, uses in wishes:
        before = comments.text(owner) or None
        if before in STATEMENTS.values():
            comments.drop(owner)
        comments.add(owner, uses[0][1].value, uses[0][0].removeprefix("codelist:"))
        yield from (decided(at, "comment", before, comments.text(owner), row) for at, row in uses)
