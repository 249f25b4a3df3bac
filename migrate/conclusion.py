"""What a migration's findings and schema errors leave for the user to settle."""

from dataclasses import replace

from migrate.document.views import STUDY
from migrate.english import counted, listed
from migrate.record import Question
from migrate.result import Result

# A rule's own blocking question about a field says all that these Reject findings would.
_ASKED_AS = {"DD0150": ("standard", "ct_version"), "DD0021": ("standard",), "DD0022": ("standard",)}


def conclude(result: Result) -> Result:
    questions = [*_invalid(result), *result.questions, *_rejects(result)]
    questions.sort(key=lambda question: not question.blocking)
    return replace(result, questions=tuple(questions))


def _invalid(result: Result) -> list[Question]:
    errors = result.output.schema_errors
    message = (
        f"The output has {counted(len(errors), 'schema error')}, in "
        f"{listed((error.location for error in errors), 3)}. Correct the source and run again."
    )
    return [Question("DD0001", STUDY, message, blocking=True)] if errors else []


def _rejects(result: Result) -> list[Question]:
    """What a regulator's validator would reject the output for, as blocking questions."""
    fields = {q.answer[0] for q in result.questions if q.blocking and q.answer}
    return [
        Question(finding.rule, finding.location, finding.message, blocking=True)
        for finding in result.findings
        if finding.severity == "Reject" and fields.isdisjoint(_ASKED_AS.get(finding.rule, ()))
    ]
