"""Apply `comment` decisions. The text is added to a comment that is already there.

It replaces only the bare statement that has-no-data writes. A shared ItemDef is split. A dataset's
`empty_reason` is the comment of each of its empty variables that has no other.
"""

from migrate.catalogue.comments import line_for
from migrate.catalogue.properties import COMMENT
from migrate.document.comments import comment_text
from migrate.document.define import Define
from migrate.document.views import Subject, elements_of
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import decided
from migrate.rules.shared.no_data import STATEMENTS, lacks_a_reason
from migrate.rules.study import Study


@rule("decided-comment")
def decided_comment(define: Define, study: Study) -> Steps:
    subjects: list[Subject] = [*define.datasets]
    if study.in_21:
        subjects += (define.metadata, *define.codelists)
    rows = study.decisions.rows_for([*subjects, *define.items], "comment")
    for dataset, reason in study.decisions.rows_for(define.datasets, "empty_reason").items():
        for thing in dataset.flagged_empty:
            if lacks_a_reason(define, thing):
                rows.setdefault(thing, reason)
    removals = []
    for subject, row in rows.items():
        text = comment_text(define, elements_of(subject)[0])
        is_placeholder = text in STATEMENTS.values() and text != row.wanted
        if row.wanted is None or is_placeholder:
            removals.append(Edit(subject, COMMENT, None, decided(row)))
    yield removals
    yield [
        Edit(subject, COMMENT, (line_for(define, subject, row.wanted),), decided(row))
        for subject, row in rows.items()
        if row.wanted
    ]
