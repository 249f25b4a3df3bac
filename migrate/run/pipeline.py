"""Migrate one define: read, validate, run the rules, prove the record, validate again."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from migrate.checks.base import Scope
from migrate.checks.runner import in_order, notes_on, run_checks
from migrate.checks.schema_errors import with_true_needs
from migrate.decisions.identities import Identities
from migrate.decisions.refusals import with_every_refusal
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.reader import read_define, reclaim
from migrate.document.schema import PlacedFault, find_faults
from migrate.document.views import STUDY
from migrate.document.writer import write_define
from migrate.english import counted
from migrate.errors import OptionError
from migrate.facts import Facts
from migrate.matter import Matter, ask
from migrate.progress import report_progress
from migrate.proof.reconcile import Unexplained, reconcile
from migrate.record import Record
from migrate.review.baseline import Baseline, Snapshot
from migrate.review.conclusion import Raised
from migrate.review.doubts import find_doubts
from migrate.review.names import Names
from migrate.review.receipts import audit
from migrate.review.recognition import Recogniser
from migrate.review.saved_table import Settled, settled_rows
from migrate.rules.ledger import Ledger
from migrate.rules.plan import run_rules
from migrate.rules.study import Study
from migrate.run import request
from migrate.run.evidence import EvidenceFile, files_used, not_checked
from migrate.run.history import new_locations
from migrate.run.options import Options
from migrate.run.result import FileInfo, describe_file
from migrate.run.schema_errors import faults_in, located_errors, mark_inherited

Pending = Callable[[], list[PlacedFault]]
Start = Callable[[Pending], Pending]
"""Starts a validation, perhaps in another process, and returns the means to wait for it."""


def at_once(validation: Pending) -> Pending:
    """Starts nothing, so that the validation runs in this process when its result is wanted."""
    return validation


class Job(NamedTuple):
    path: Path
    data: bytes
    options: Options
    lowers: bool | None = None
    """The direction that a command implies."""
    fields_set_aside: frozenset[str] = frozenset()
    """The decision fields that are not to be applied."""
    needs_rows: bool = True
    """Whether anything will be answered or saved. If not, the result has no `decisions`."""


@dataclass(frozen=True)
class Migrated:
    """All that is needed of the tree, which can then leave the memory."""

    source: FileInfo
    output: FileInfo
    xml: bytes
    raised: Raised
    notes: list[str]
    settled: Settled
    source_findings: list[Matter]
    findings: list[Matter]
    evidence: tuple[EvidenceFile, ...]
    not_checked: tuple[str, ...]
    releases: tuple[tuple[str, str], ...]
    data_folder: Path | None
    moves: dict[str, str]
    """The location in the output of each thing that had another in the source."""
    unexplained: tuple[Unexplained, ...] = ()
    left_undone: tuple[Unexplained, ...] = ()


def migrate_and_prove(job: Job, start: Start) -> Migrated:
    path, data, options = job.path, job.data, job.options
    done, record, source_faults = with_every_refusal(partial(_migrate, job, start))
    reclaim(data)
    schema = None if options.schema is None else Path(options.schema)
    version = done.output.define_version
    output_faults = start(partial(faults_in, done.xml, version, options.validator, schema))
    report_progress("Proving the record", 0.6)
    differences = tuple(reconcile(data, done.xml, record, path))
    if differences and options.skip and _is_proved_with_every_rule(job):
        matters = [*done.raised.matters, *_about_skips(options, differences)]
        raised = replace(done.raised, matters=matters)
        done = replace(done, raised=raised, left_undone=differences)
    else:
        done = replace(done, unexplained=differences)
    del record
    reclaim(data)
    report_progress("Validating", 0.9)
    source_errors, of_source_schema = located_errors(data, path, source_faults())
    errors, of_schema = located_errors(done.xml, path, output_faults())
    findings = with_true_needs([*done.findings, *of_schema], errors, done.output.define_version)
    return replace(
        done,
        source=replace(done.source, schema_errors=source_errors),
        output=replace(done.output, schema_errors=mark_inherited(errors, source_errors)),
        source_findings=in_order([*done.source_findings, *of_source_schema]),
        findings=in_order(findings),
    )


def _is_proved_with_every_rule(job: Job) -> bool:
    """Rules rest on each other, so what one leaves undone is no bug in the others."""
    done, record, _ = _migrate(job._replace(options=replace(job.options, skip=())), at_once)
    return not reconcile(job.data, done.xml, record, job.path)


class SkippingLeftWorkUndone(Facts):
    title = "A skipped rule left work undone"
    says = (
        "Other rules rely on {skipped}, which you skipped. So these differ from the source, and "
        "no change records them: {differences}."
    )
    advice = "Run again without skipping, or check each of those differences yourself."
    skipped: tuple[str, ...]
    differences: tuple[Facts, ...]


class Unrecorded(Facts):
    says = "{place} {field} ({before} became {after})"
    place: str
    field: str
    before: str
    after: str


def _about_skips(options: Options, differences: Iterable[Unexplained]) -> list[Matter]:
    skipped = tuple(sorted(request.skipped_rules(options)))
    unrecorded = tuple(
        Unrecorded(one.location, one.field, one.before or "nothing", one.after or "nothing")
        for one in differences
    )
    return ask(STUDY, SkippingLeftWorkUndone(skipped, unrecorded), need="blocking", rule=skipped[0])


def _migrate(
    job: Job, start: Start, refused: frozenset[int] = frozenset()
) -> tuple[Migrated, Record, Pending]:
    """The last is the validation of the source."""
    path, data, options = job.path, job.data, job.options
    define = read_define(data, path)
    try:
        study = request.plan_study(options, path, define, job.lowers, job.fields_set_aside, refused)
    except OptionError as error:
        raise OptionError(f"{path}: {error}") from None
    start = at_once if refused else start  # Such a run ends in an error, so nothing will wait.
    validation = start(partial(find_faults, define.source.text, define.version, options.validator))
    source = describe_file(path, data, define)
    report_progress("Checking the source", 0.1)
    in_source = run_checks(_scope(define, study, options))
    notes = _extensions(define, options)

    report_progress("Migrating", 0.2)
    ledger, snapshot = Ledger(define), Snapshot(define, study.data)
    study = run_rules(ledger, study, request.skipped_rules(options), partial(snapshot.take, define))
    xml = write_define(define)

    record, names = ledger.record(), Names.of(study.decisions)
    changes = [entry.change for entry in record.entries]
    audited = audit(study, ledger, names)
    matters = [*find_doubts(define, changes), *ledger.matters]
    report_progress("Checking the output", 0.5)
    scope = _scope(define, study, options)
    findings = run_checks(scope)
    identities = Identities.of(define).knowing(snapshot.source_identities)
    done = Migrated(
        source=source,
        output=describe_file(_default_path(path, study), xml, define),
        xml=xml,
        raised=Raised(
            changes=changes,
            matters=matters,
            table=study.decisions.table,
            audit=audited,
            recogniser=Recogniser(identities, names, request.flags_given(options)),
            baseline=Baseline(snapshot, names) if job.needs_rows else None,
        ),
        notes=[*notes, *study.terminology.overrides, *ledger.notes, *notes_on(scope)],
        settled=settled_rows(study, ledger.rows_to_save, audited, names),
        source_findings=in_source,
        findings=findings,
        moves=new_locations(record),
        evidence=tuple(files_used(scope, options)),
        not_checked=tuple(not_checked(scope, options, findings)),
        releases=study.terminology.stated_dates,
        data_folder=scope.data.path if scope.data else None,
    )
    return done, record, validation


def _scope(define: Define, study: Study, options: Options) -> Scope:
    """A migration checks with all the evidence that it was given."""
    plan = study.terminology
    chosen = {its_set: found for its_set in plan.chosen if (found := plan.release(its_set))}
    return Scope(
        define,
        profile=study.guide.profile,
        library=plan.library,
        chosen=chosen,
        as_cited=set(chosen),
        data=request.data_to_check(options, study.data, define),
        crf=study.crf,
    )


def _default_path(source: Path, study: Study) -> Path:
    """Beside the source, so that relative links still work."""
    name = f"{source.stem}-{study.target}"
    if study.guide.ig or study.guide.previous:
        name += f"-{study.claim.name.lower()}-{study.guide.ig or study.claim.version}"
    return source.with_name(f"{name}.xml")


def _extensions(define: Define, options: Options) -> list[str]:
    aside = "" if options.schema else " and set aside for validation"
    return [
        f"{counted(count, 'vendor extension')} in {uri}: kept in the output{aside}."
        for uri, count in define.extensions().items()
        if uri != n.DRAFT_ARM_URI
    ]
