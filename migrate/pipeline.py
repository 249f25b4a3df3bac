"""Migrate one define: read, validate, run the rules, prove the record, validate again."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from migrate.checks.base import Scope
from migrate.checks.runner import Finding, run_checks
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.reader import read_define, reclaim
from migrate.document.schema import PlacedFault, SchemaError, find_faults, locate
from migrate.document.schema_faults import FaultKind
from migrate.document.views import STUDY
from migrate.document.writer import write_define
from migrate.english import counted, listed
from migrate.errors import OptionError
from migrate.evidence.decisions import Decision
from migrate.files import read_file
from migrate.options import AnyPath, Dates
from migrate.proof.reconcile import reconcile
from migrate.record import Question, Record
from migrate.request import Request
from migrate.result import Result, describe_file
from migrate.rules.ledger import Ledger
from migrate.rules.plan import rules_for
from migrate.rules.proposals import OPEN, propose
from migrate.rules.study import Study

Pending = Callable[[], list[PlacedFault]]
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


class _Migrated(NamedTuple):
    result: Result
    """As yet without its proof and its schema errors."""
    record: Record
    source_faults: Pending


def run(path: Path, request: Request, start: Start = lambda job: job) -> Result:
    request.check()
    data = read_file(path)
    result, record, source_faults = _migrate(path, data, request, start)
    reclaim(data)
    result = replace(result, unexplained=tuple(reconcile(data, result.xml, record, path)))
    del record
    reclaim(data)
    schema = None if request.schema is None else Path(request.schema)
    version = result.output.define_version
    faults = find_faults(result.xml.decode(), version, request.validator, schema)
    return _with_schema_errors(result, data, source_faults(), faults)


def _migrate(path: Path, data: bytes, request: Request, start: Start) -> _Migrated:
    define = read_define(data, path)
    try:
        study = request.study(path, define)
    except OptionError as error:
        raise OptionError(f"{path}: {error}") from None
    validation = start(partial(find_faults, define.source.text, define.version, request.validator))
    source, findings_before = describe_file(path, data, define), run_checks(Scope(define))
    notes = _extensions(define, request)

    ledger = Ledger(define, study)
    ledger.run(rule for rule in rules_for(study) if rule.name not in request.skipped)
    xml = write_define(define)

    findings = run_checks(Scope(define))
    record, questions = ledger.record(), ledger.questions()
    changes = [entry.change for entry in record.entries]
    questions += _rejects(findings, questions)
    questions.sort(key=lambda question: not question.blocking)
    result = Result(
        input=source,
        output=describe_file(_default_path(path, study), xml, define),
        xml=xml,
        changes=tuple(changes),
        questions=tuple(questions),
        notes=(*notes, *ledger.all_notes()),
        findings=tuple(findings),
        new_findings=_without(findings, findings_before),
        resolved_findings=_without(findings_before, findings),
        decisions=tuple(propose(define, study, changes, questions, ledger.rows_to_save)),
    )
    return _Migrated(result, record, validation)


def _with_schema_errors(
    result: Result, data: bytes, before: list[PlacedFault], after: list[PlacedFault]
) -> Result:
    path = result.input.path
    if before:
        source = read_define(data, path)
        # lxml stops at a misplaced element, so putting that in order can uncover old errors.
        known = {fault for _, fault in before}
        has_stopped = any(fault.kind is FaultKind.MISPLACED for fault in known)
        if has_stopped and any(fault not in known for _, fault in after):
            before = find_faults(source.source.text, source.version, "xmlschema")
        in_source = tuple(locate(source, before))
        result = replace(result, input=replace(result.input, schema_errors=in_source))
    if not after:
        return result
    errors = locate(read_define(result.xml, path), after)
    errors = _mark_inherited(errors, result.input.schema_errors)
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


def _default_path(source: Path, study: Study) -> Path:
    """Beside the source, so that relative links still work."""
    name = f"{source.stem}-{study.target}"
    if study.guide.ig or study.guide.previous:
        name += f"-{study.claim.name.lower()}-{study.guide.ig or study.claim.version}"
    return source.with_name(f"{name}.xml")


def _extensions(define: Define, request: Request) -> list[str]:
    aside = "" if request.schema else " and set aside for validation"
    return [
        f"{counted(count, 'vendor extension')} in {uri}: kept in the output{aside}."
        for uri, count in define.extensions().items()
        if uri != n.DRAFT_ARM_URI
    ]


def _mark_inherited(errors: list[SchemaError], before: Iterable[SchemaError]) -> list[SchemaError]:
    """A migration can move and copy what is at fault, so an error is known by its fault alone."""
    known = {error.fault for error in before}
    return [replace(error, inherited=error.fault in known) for error in errors]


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
