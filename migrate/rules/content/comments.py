"""Apply `comment` decisions. The text is added to a comment that is already there.

It replaces only the bare statement that has-no-data writes. A shared ItemDef is split.
"""

from migrate.catalogue.comments import Line
from migrate.catalogue.properties import COMMENT
from migrate.decisions.decision import Decision
from migrate.decisions.table import Target
from migrate.document.comments import comment_text
from migrate.document.define import Define
from migrate.document.views import STUDY, Subject, elements_of
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import decided
from migrate.rules.shared.no_data import STATEMENTS
from migrate.rules.study import Study


@rule("decided-comment")
def decided_comment(define: Define, study: Study) -> Steps:
    if not study.decisions.has("comment"):
        return
    rows: dict[Subject, Decision] = {}
    for target, subject in _commentable(define, study):
        if row := study.decisions.find(target, "comment"):
            rows[subject] = row
    texts = {subject: comment_text(define, elements_of(subject)[0]) for subject in rows}
    yield [
        Edit(subject, COMMENT, None, decided(row))
        for subject, row in rows.items()
        if texts[subject] in STATEMENTS.values() and texts[subject] != row.value
    ]
    yield [
        Edit(subject, COMMENT, (Line(row.value),), decided(row)) for subject, row in rows.items()
    ]


def _commentable(define: Define, study: Study) -> list[tuple[Target, Subject]]:
    found: list[tuple[Target, Subject]] = [(dataset, dataset) for dataset in define.datasets]
    if study.in_21:
        found.append((STUDY, define.metadata))
        found += ((codelist, codelist) for codelist in define.codelists)
    return found + [(variable, variable) for variable in define.items]
