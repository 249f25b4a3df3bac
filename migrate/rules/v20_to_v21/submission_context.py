"""Add def:Context, which 2.1 requires: Submission, unless a decision says Other."""

from migrate.catalogue.properties import CONTEXT
from migrate.document import names as n
from migrate.document.define import Define
from migrate.facts import Facts
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import assumed, decided
from migrate.rules.study import Study


class IsForASubmission(Facts):
    title = "The define is taken to be for a submission"
    says = "The file does not say what it is for, and most defines go to a regulator."


@rule("context")
def submission_context(define: Define, study: Study) -> Steps:
    if row := study.decisions.row_for(define.root, "context"):
        yield Edit(define.root, CONTEXT, row.value, decided(row))
    elif study.target == "2.1" and not define.root.get(n.CONTEXT):
        yield Edit(
            define.root,
            CONTEXT,
            "Submission",
            assumed(IsForASubmission(), ("context", "Submission")),
        )
