"""Add def:Context, which 2.1 requires: Submission, unless a decision says Other."""

from migrate.catalogue.properties import CONTEXT
from migrate.document import names as n
from migrate.document.define import Define
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import assumed, decided
from migrate.rules.study import Study


@rule("context")
def submission_context(define: Define, study: Study) -> Steps:
    if row := study.decisions.row_for(define.root, "context"):
        yield Edit(define.root, CONTEXT, row.value, decided(row))
    elif study.target == "2.1" and not define.root.get(n.CONTEXT):
        reason = "The file does not say what it is for, and most defines go to a regulator."
        yield Edit(define.root, CONTEXT, "Submission", assumed(reason, ("context", "Submission")))
