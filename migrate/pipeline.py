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
from migrate.document.reader import read_define, reclaim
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
from migrate.rules.proposals import OPEN, propose
from migrate.wording import counted, listed

Pending = Callable[[], list[Fault]]
Start = Callable[[Pending], Pending]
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
    result, source_faults = _migrated(path, data, request, start)
    reclaim(data)
    schema = None if request.schema is None else Path(request.schema)
    faults = find_faults(
        result.xml.decode(), result.output.define_version, request.validator, schema
    )
    return _with_schema_errors(result, data, source_faults(), faults)


def _migrated(path: Path, data: bytes, request: Request, start: Start) -> tuple[Result, Pending]:
    """All but the schema errors, and the validation of the source, which is under way."""
    define = read_define(data, path)
    context = request.context(path, define)
    validation = start(partial(find_faults, define.source.text, define.version, request.validator))
    source, findings_before = describe_file(path, data, define), run_checks(Scope(define))
    notes = _extensions(define, request)

    ledger = Ledger(context)
    try:
        ledger.run(rule for rule in rules_for(context) if rule.name not in request.skipped)
    except OptionError as error:
        raise OptionError(f"{path}: {error}") from None
    xml = write_define(define)

    findings = run_checks(Scope(define))
    changes, questions = ledger.changes(), ledger.questions()
    questions += _rejects(findings, questions)
    questions.sort(key=lambda question: not question.blocking)
    result = Result(
        input=source,
        output=describe_file(_default_path(path, context), xml, define),
        xml=xml,
        changes=tuple(changes),
        questions=tuple(questions),
        notes=(*notes, *ledger.notes),
        findings=tuple(findings),
        new_findings=_without(findings, findings_before),
        resolved_findings=_without(findings_before, findings),
        decisions=tuple(propose(context, changes, questions, ledger.facts)),
    )
    return result, validation


def _with_schema_errors(
    result: Result, data: bytes, before: list[Fault], after: list[Fault]
) -> Result:
    path, messages = result.input.path, {message for _, message in before}
    if before:
        source = read_define(data, path)
        # lxml stops at a misplaced element, so putting that in order can uncover old errors.
        if any(map(is_misplacement, messages)) and not messages >= {m for _, m in after}:
            before = find_faults(source.source.text, source.version, "xmlschema")
        result = replace(
            result, input=replace(result.input, schema_errors=tuple(locate(source, before)))
        )
    if not after:
        return result
    errors = _mark_inherited(
        locate(read_define(result.xml, path), after), result.input.schema_errors
    )
    message = (
        f"The output has {counted(len(errors), 'schema error')}, in "
        f"{listed((error.location for error in errors), 3)}. Correct the source and run again."
    )
    return replace(
        result,
        output=replace(result.output, schema_errors=tuple(errors)),
        questions=(Question("DD0001", STUDY, message, blocking=True), *result.questions),
        decisions=(*result.decisions, Decision(STUDY, *OPEN, message)),
    )


def _default_path(source: Path, context: Context) -> Path:
    """Beside the source, so that relative links still work."""
    claim = context.claim
    has_guide = context.ig or context.previous_claim
    guide = f"-{claim.name.lower()}-{context.ig or claim.version}" if has_guide else ""
    return source.with_name(f"{source.stem}-{context.target}{guide}.xml")


def _extensions(define: Define, request: Request) -> list[str]:
    aside = "" if request.schema else " and set aside for validation"
    return [
        f"{counted(count, 'vendor extension')} in {uri}: kept in the output{aside}."
        for uri, count in define.extensions().items()
        if uri != n.DRAFT_ARM_URI
    ]


def _mark_inherited(errors: list[SchemaError], before: Iterable[SchemaError]) -> list[SchemaError]:
    """A migration can move and copy what is at fault, so an error is known by its words alone."""
    known = {error.message for error in before}
    return [replace(error, inherited=error.message in known) for error in errors]


def _without(findings: list[Finding], others: list[Finding]) -> tuple[Finding, ...]:
    left = Counter((finding.rule, finding.location) for finding in others)
    kept = []
    for finding in findings:
        left[finding.rule, finding.location] -= 1
        if left[finding.rule, finding.location] < 0:
            kept.append(finding)
    return tuple(kept)


def _rejects(findings: list[Finding], asked: list[Question]) -> list[Question]:
    """What a regulator's validator would reject the output for, as blocking questions."""
    fields = {question.answer[0] for question in asked if question.blocking and question.answer}
    return [
        Question(finding.rule, finding.location, finding.message, blocking=True)
        for finding in findings
        if finding.severity == "Reject" and fields.isdisjoint(_ASKED_AS.get(finding.rule, ()))
    ]
