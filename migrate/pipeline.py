"""Migrate one define: read, validate, run the rules, validate, account."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from migrate.checks.base import Scope
from migrate.checks.runner import Finding, run_checks
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.reader import read_define
from migrate.document.schema import Fault, SchemaError, find_faults, locate
from migrate.document.schema_words import is_misplacement
from migrate.document.views import STUDY
from migrate.document.writer import write_define
from migrate.errors import OptionError
from migrate.evidence.decisions import Decision
from migrate.files import read_file
from migrate.options import AnyPath, Dates
from migrate.request import Request
from migrate.result import Result, describe_file
from migrate.rules.context import Context
from migrate.rules.ledger import Ledger, Question
from migrate.rules.plan import rules_for
from migrate.rules.proposals import propose
from migrate.wording import counted, listed

Start = Callable[[Callable[[], list[Fault]]], Callable[[], list[Fault]]]
"""Starts a validation, perhaps in another process, and returns the means to wait for it."""

# A rule's own blocking question about a field says all that these Reject findings would.
_ASKED_AS = {"DD0150": ("standard", "ct_version"), "DD0021": ("standard",), "DD0022": ("standard",)}


def convert(
    source: AnyPath,
    *,
    to: str | None = None,
    ig: str | None = None,
    profile: AnyPath | None = None,
    ct_version: Dates = (),
    ct: AnyPath | Collection[AnyPath] = (),
    data: AnyPath | bool = True,
    decisions: AnyPath | Iterable[Decision] = (),
    fix: bool = False,
    skip: str | Collection[str] = (),
    validator: str = "xmlschema",
    schema: AnyPath | None = None,
) -> Result:
    """Migrate a define in memory. The arguments are the command line's options.

    `to` defaults to 2.1, unless `ig` lowers the guide or `profile` is given: then the file keeps
    its Define-XML version if it can. `data` is a folder, True for that of the source, or False.
    """
    request = Request(
        to, ig, profile, ct_version, ct, data, decisions, fix, skip, validator, schema
    )
    return run(Path(source), request)


def run(path: Path, request: Request, start: Start = lambda job: job) -> Result:
    request.check()
    data = read_file(path)
    define = read_define(data, path)
    context = request.context(path, define)
    source_faults = start(
        partial(find_faults, define.source.text, define.version, request.validator)
    )
    source, findings_before = describe_file(path, data, define), run_checks(Scope(define))
    notes = _extensions(define, request)

    ledger = Ledger(context)
    try:
        ledger.run(rule for rule in rules_for(context) if rule.name not in request.skipped)
    except OptionError as error:
        raise OptionError(f"{path}: {error}") from None
    default_path = _default_path(path, context)
    xml = write_define(define)

    schema = None if request.schema is None else Path(request.schema)
    errors = locate(
        define, find_faults(define.source.text, define.version, request.validator, schema)
    )
    if faults := source_faults():
        source = replace(source, schema_errors=_source_errors(data, path, faults, errors))
    errors = _mark_inherited(errors, source.schema_errors)
    findings = run_checks(Scope(define))
    changes, questions = ledger.changes(), ledger.questions()
    questions += _rejects(findings, errors, questions)
    questions.sort(key=lambda question: not question.blocking)
    return Result(
        input=source,
        output=replace(describe_file(default_path, xml, define), schema_errors=tuple(errors)),
        xml=xml,
        changes=tuple(changes),
        questions=tuple(questions),
        notes=(*notes, *ledger.notes),
        findings=tuple(findings),
        new_findings=_without(findings, findings_before),
        resolved_findings=_without(findings_before, findings),
        decisions=tuple(propose(context, changes, questions, ledger.facts)),
    )


def _default_path(source: Path, context: Context) -> Path:
    """Beside the source, so that relative links still work."""
    claim = context.claim
    guide = (
        f"-{claim.name.lower()}-{context.ig or claim.version}"
        if context.ig or context.previous_claim
        else ""
    )
    return source.with_name(f"{source.stem}-{context.target}{guide}.xml")


def _extensions(define: Define, request: Request) -> list[str]:
    aside = "" if request.schema else " and set aside for validation"
    return [
        f"{counted(count, 'vendor extension')} in {uri}: kept in the output{aside}."
        for uri, count in define.extensions().items()
        if uri != n.DRAFT_ARM_URI
    ]


def _source_errors(
    data: bytes, path: Path, faults: list[Fault], in_output: list[SchemaError]
) -> tuple[SchemaError, ...]:
    source = read_define(data, path)  # The rules have edited the first reading.
    messages = {message for _, message in faults}
    # lxml stops at a misplaced element, so putting that in order can uncover errors that are old.
    if any(map(is_misplacement, messages)) and any(e.message not in messages for e in in_output):
        faults = find_faults(source.source.text, source.version, "xmlschema")
    return tuple(locate(source, faults))


def _mark_inherited(errors: list[SchemaError], before: Iterable[SchemaError]) -> list[SchemaError]:
    """Locations can change in a migration, so an error is known by its words."""
    left = Counter(error.message for error in before)
    marked = []
    for error in errors:
        left[error.message] -= 1
        marked.append(replace(error, inherited=left[error.message] >= 0))
    return marked


def _without(findings: list[Finding], others: list[Finding]) -> tuple[Finding, ...]:
    left = Counter((finding.rule, finding.location) for finding in others)
    kept = []
    for finding in findings:
        left[finding.rule, finding.location] -= 1
        if left[finding.rule, finding.location] < 0:
            kept.append(finding)
    return tuple(kept)


def _rejects(
    findings: list[Finding], errors: list[SchemaError], asked: list[Question]
) -> list[Question]:
    """What a regulator's validator would reject the output for, as blocking questions."""
    fields = {question.answer[0] for question in asked if question.blocking and question.answer}
    questions = [
        Question(finding.rule, finding.location, finding.message, blocking=True)
        for finding in findings
        if finding.severity == "Reject" and fields.isdisjoint(_ASKED_AS.get(finding.rule, ()))
    ]
    if errors:
        where = listed((error.location for error in errors), 3)
        message = (
            f"The output has {counted(len(errors), 'schema error')}, in {where}. Correct the "
            "source and run again."
        )
        questions.append(Question("DD0001", STUDY, message, blocking=True))
    return questions
