"""Migrate or validate a file, whether it is a define or a spec workbook."""

import os
from dataclasses import replace
from pathlib import Path

from migrate.evidence.tables import is_workbook
from migrate.files import read_file
from migrate.run import pipeline, request
from migrate.run.concluding import conclude_run
from migrate.run.options import AnyPath, CheckOptions, Options, taking
from migrate.run.pipeline import Start
from migrate.run.result import Result
from migrate.run.validation import Validation, check_xml


@taking(Options)
def convert(source: AnyPath, options: Options) -> Result:
    """Migrate a define or a spec workbook in memory. The arguments are the command line's options.

    `to` defaults to 2.1, unless `ig` lowers the guide or `profile` is given: then the file keeps
    its Define-XML version if it can. `data` is a folder, True for that of the source, or False.
    """
    return migrate_file(Path(source), options)


@taking(CheckOptions)
def validate(source: AnyPath, options: CheckOptions) -> Validation:
    """Check a define or a spec workbook. The arguments are the command line's options.

    `data` is a folder, True for the datasets beside the source if there are any, or False.
    Of the decisions, only those that accept a finding are used.
    """
    return check_file(Path(source), options)


def migrate_file(
    path: Path,
    options: Options,
    lowers: bool | None = None,
    start: Start = pipeline.at_once,
    *,
    needs_rows: bool = True,
) -> Result:
    """The arguments are those of a `Job`, with the means to start a validation."""
    request.check_options(options)
    if not isinstance(options.decisions, str | os.PathLike):
        options = replace(
            options, decisions=list(options.decisions or ())
        )  # They may be read again.
    job = pipeline.Job(path, read_file(path), options, lowers, needs_rows=needs_rows)
    if is_workbook(job.data):
        from migrate.run.workbook import migrate_workbook

        return migrate_workbook(job, start)
    return conclude_run(pipeline.migrate_and_prove(job, start))


def check_file(path: Path, options: CheckOptions) -> Validation:
    request.check_validator(options)
    data = read_file(path)
    if is_workbook(data):
        from migrate.run.workbook import check_workbook

        return check_workbook(path, data, options)
    return check_xml(path, data, options, folder=path.parent)
