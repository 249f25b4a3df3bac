"""Add def:Context, which 2.1 requires: Submission, unless a decision says Other."""

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import STUDY
from migrate.rules.base import Reports, assumed, decided, rule
from migrate.rules.context import Context


@rule("context")
def submission_context(define: Define, context: Context) -> Reports:
    before = define.root.get(n.CONTEXT)
    if row := context.decisions.find(STUDY, "context"):
        define.root.set(n.CONTEXT, row.value)
        yield decided(STUDY, "context", before, row.value, row)
    elif not before and context.target == "2.1":
        define.root.set(n.CONTEXT, "Submission")
        reason = "The file does not say what it is for, and most defines go to a regulator."
        yield assumed(STUDY, "context", None, "Submission", reason, ("context", "Submission"))
