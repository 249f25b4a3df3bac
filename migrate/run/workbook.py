"""Migrate and validate a spec workbook, by way of the define that it stands for."""

import hashlib
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from migrate.checks.runner import in_order
from migrate.decisions.row import Row
from migrate.document.reader import read_define
from migrate.document.schema import SchemaError
from migrate.matter import Matter
from migrate.progress import report_progress
from migrate.record import Receipt
from migrate.run import pipeline
from migrate.run.concluding import conclude_run
from migrate.run.options import CheckOptions
from migrate.run.pipeline import Job, Start
from migrate.run.result import FileInfo, Result
from migrate.run.validation import Validation, check_xml
from migrate.spec import remarks
from migrate.spec.places import Places, finding_for
from migrate.spec.rewrite import rewrite
from migrate.spec.source import SpecSource
from migrate.spec.tables import Spec
from migrate.spec.without_cells import fields_set_aside, is_about_cells

_NO_SUCH_VARIABLE = "OD0046"


def migrate_workbook(job: Job, start: Start) -> Result:
    path, data = job.path, job.data
    source = SpecSource.read(data, path, to_migrate=True)
    spec = source.spec
    of_its_define = job._replace(data=source.xml, fields_set_aside=fields_set_aside(spec))
    proved = pipeline.migrate_and_prove(of_its_define, start)
    raised = proved.raised
    report_progress("Editing the workbook", 0.9)
    done = rewrite(
        source,
        read_define(proved.xml, path, with_layout=False),
        raised.changes,
        moves=proved.moves,
        former=raised.recogniser.names.former,
        confirmed={location for location, field in raised.audit.settled if field == "where"},
    )
    asked = [matter for matter in raised.matters if is_about_cells(matter, spec)]
    found = [
        f for f in proved.findings if f.rule != _NO_SUCH_VARIABLE or f.location not in done.rehomed
    ]
    result = conclude_run(
        replace(
            proved,
            # Those of the source would be errors of a define that nobody has.
            source=replace(_as_workbook(proved.source, data), schema_errors=()),
            output=replace(
                _as_workbook(proved.output, done.data), path=proved.output.path.with_suffix(".xlsx")
            ),
            raised=replace(
                raised,
                changes=done.changes,
                matters=[*done.questions, *asked],
            ),
            notes=[*done.notes, *proved.notes],
            source_findings=_at_cells(proved.source_findings, spec, done.in_source),
            findings=_at_cells(found, spec, done.in_output),
            unexplained=(*proved.unexplained, *done.unexplained),
        )
    )
    aside = tuple(replace(row.as_decision(), row=None, sheet=None) for row in raised.table.aside)
    return replace(
        result,
        workbook=done.data,
        cells=tuple(done.cells),
        without_cell=tuple(done.without_cell),
        receipts=(*result.receipts, *map(_set_aside, raised.table.aside)),
        decisions=(*aside, *result.decisions),
        earlier_decisions=(*aside, *result.earlier_decisions),
    )


def check_workbook(path: Path, data: bytes, options: CheckOptions) -> Validation:
    source = SpecSource.read(data, path)
    places = Places.of(source)

    def at_cells(findings: list[Matter]) -> list[Matter]:
        cell_problems = map(finding_for, source.contents.cell_problems)
        return in_order([*cell_problems, *_at_cells(findings, source.spec, places)])

    checked = check_xml(path, source.xml, options, folder=None, adapt=at_cells)
    notes = (*remarks.notes_on(source), *checked.notes)
    return replace(checked, file=_as_workbook(checked.file, data), notes=notes)


def _at_cells(findings: Iterable[Matter], spec: Spec, places: Places) -> list[Matter]:
    return [places.located(finding) for finding in findings if is_about_cells(finding, spec)]


def _as_workbook(file: FileInfo, data: bytes) -> FileInfo:
    errors: tuple[SchemaError, ...] = tuple(replace(e, line=None) for e in file.schema_errors)
    digest = hashlib.sha256(data).hexdigest()
    return replace(file, sha256=digest, schema_errors=errors, is_workbook=True)


def _set_aside(row: Row) -> Receipt:
    reason = "Pinnacle 21 works this out when it generates the define, so no cell holds it."
    return Receipt(row.as_decision(), "overruled", reason, (row.location,), row.location)
