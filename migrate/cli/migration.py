"""The upgrade and downgrade commands."""

import os
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from migrate.cli import portfolio
from migrate.cli.arguments import Arguments
from migrate.cli.console import console, say, show, showing_progress
from migrate.cli.paths import names_a_folder
from migrate.cli.processes import result_of, workers
from migrate.decisions.files import read_decision_file
from migrate.document.encoding import decode
from migrate.document.schema import PlacedFault, load_xmlschema
from migrate.english import listed
from migrate.errors import OptionError, OutputError
from migrate.files import holds, read_file, same_file, write_files
from migrate.progress import report_progress
from migrate.report import migration_text, portfolio_text
from migrate.report.formats import decisions_bytes
from migrate.report.matters_text import next_step
from migrate.report.outcome import Outcome
from migrate.report.terminal import plain
from migrate.run.operations import migrate_file
from migrate.run.options import Options
from migrate.run.pipeline import Pending, Start, at_once
from migrate.run.request import check_options
from migrate.run.result import Result, files_to_write
from migrate.standards.claims import Claim


def migrate(arguments: Arguments, *, lowers: bool) -> int:
    if lowers:
        _check_target(arguments)
    if arguments.is_portfolio:
        return _many(arguments, lowers)
    source = arguments.inputs[0]
    if arguments.review:
        from migrate.cli import review

        review.check_terminal()
    run = partial(_run, source, arguments, lowers)
    result = run(arguments.options)
    writes_define = not arguments.dry_run
    if arguments.review:
        _files(result, arguments, writes_define, is_final=False)  # Refuse before asking, not after.
        _show(result, arguments)
        result = review.go_through(result, arguments.options, run)
        _show(result, arguments)
        writes_define = writes_define and review.confirm(f"\nWrite {result.output.path}?")
    files = _files(result, arguments, writes_define) + arguments.report_files(result)
    write_files(files)
    if not arguments.review:
        _show(result, arguments)
    written = [f"Wrote {path}" for path, _ in files]
    if not writes_define:
        written.insert(0, f"No {'workbook' if result.workbook else 'define'} was written.")
    elif all(path != result.output.path for path, _ in files):
        written.insert(0, f"{result.output.path} is already up to date.")
    say("\n" + "\n".join(written))
    show([plain(next_step(result, arguments.save_decisions, arguments.report))])
    return result.verdict.exit_status(strict=arguments.strict)


def _check_target(arguments: Arguments) -> None:
    """A downgrade has no default."""
    if arguments.to == "2.0" or (not arguments.to and (arguments.ig or arguments.profile)):
        return
    guides = "; ".join(
        f"{name} {', '.join(Claim(name).versions)}" for name in ("SDTMIG", "ADaMIG", "SENDIG")
    )
    problem = "No target is named"
    if arguments.to:
        problem = f"Define-XML {arguments.to} is no target for a downgrade"
    raise OptionError(
        f"{problem}. Choose --to 2.0, --ig VERSION ({guides}) or --profile (pmda, pmda-2021, "
        "pmda-2023, pmda-2025 or a file)."
    )


def _run(source: Path, arguments: Arguments, lowers: bool, options: Options) -> Result:
    with _second_core(options) as start, showing_progress():
        result = migrate_file(source, options, lowers, start, needs_rows=arguments.takes_answers)
    if arguments.output and names_a_folder(arguments.output):
        return _at(result, Path(arguments.output, result.output.path.name))
    return _at(result, arguments.output_path or result.output.path)


def _at(result: Result, path: Path) -> Result:
    return replace(result, output=replace(result.output, path=path))


@contextmanager
def _second_core(options: Options) -> Iterator[Start]:
    """Validate the source during the migration, and the output during the proof.

    The upgrade of CDISC's SDTM example then takes three quarters of the time.
    """
    if options.validator != "xmlschema" or (os.cpu_count() or 1) < 2:
        yield at_once
        return
    with workers(1) as submit:
        # Started now, before the define is read, the process does not inherit a copy of that.
        submit(load_xmlschema)
        yield lambda job: partial(_validated, submit(job), job)


def _validated(future: Future[list[PlacedFault]], job: Pending) -> list[PlacedFault]:
    try:
        return result_of(future, partial(report_progress, "Validating", 0.9))
    except BrokenExecutor:  # Something has ended the second process, so this one does its work.
        return job()


def _files(
    result: Result, arguments: Arguments, writes_define: bool, is_final: bool = True
) -> list[tuple[Path, bytes]]:
    """The define and the decisions to write. Refuses to replace what may hold the user's work."""
    files = files_to_write(result, result.output.path, arguments.force) if writes_define else []
    if path := arguments.save_decisions:
        table = decisions_bytes(path, result.decisions)
        if path.exists() and not arguments.force and not (is_final and holds(path, table)):
            _check_replaceable(path, arguments.decisions_file)
        files.append((path, table))
    return files


def _check_replaceable(path: Path, decisions: Path | None) -> None:
    """A table may be refreshed in place, as long as the new one has all that the old one had."""
    if decisions is None or not same_file(path, decisions):
        raise OutputError(
            f"{path}: it may hold your edits. Read it with --decisions, or replace it with --force."
        )
    if extras := read_decision_file(path).extras:
        raise OutputError(
            f"{path}: saving over it would drop {listed(extras)}. Save the decisions under "
            "another name, or use --force."
        )


def _show(result: Result, arguments: Arguments) -> None:
    if arguments.xml_diff and result.input.is_workbook:
        say("A workbook has no XML to compare. --verbose lists the cells that have changed.\n")
    elif arguments.xml_diff:
        from migrate.report.xml_text import xml_diff

        source, output = result.input.path, result.output.path
        before = decode(read_file(source), source).text
        show([xml_diff(before, result.xml.decode(), (str(source), str(output)))], wrap=False)
    show(migration_text.migration(result, console().width, verbose=arguments.verbose))


def _many(arguments: Arguments, lowers: bool) -> int:
    for option in ("review", "save-decisions", "data", "acrf"):
        if option in arguments.for_report():
            raise OptionError(f"--{option} is for one define at a time. Name a single file.")
    check_options(arguments.options)
    is_output = partial(portfolio.is_output, arguments)
    sources = portfolio.find_defines(arguments.inputs, is_output, outside=arguments.output_path)
    job = partial(_one_of_many, arguments, lowers)
    outcomes = portfolio.run_all(job, sources, arguments.jobs, partial(_write_one, arguments))
    shows_each = arguments.verbose or arguments.xml_diff
    for outcome in outcomes:
        if shows_each and isinstance(outcome.result, Result):
            _show(outcome.result, arguments)

    write_files(arguments.report_files(outcomes))
    show(portfolio_text.portfolio(outcomes))
    return max(outcome.status for outcome in outcomes)


def _one_of_many(arguments: Arguments, lowers: bool, source: Path) -> Outcome:
    result = migrate_file(source, arguments.options, lowers, needs_rows=False)
    return Outcome(source, result.verdict.exit_status(strict=arguments.strict), result)


def _write_one(arguments: Arguments, outcome: Outcome) -> Outcome:
    """Returns the outcome without the bytes, which would only fill the memory."""
    result = outcome.result
    assert isinstance(result, Result)
    if arguments.output:
        place = portfolio.place_in_output(outcome.path, arguments.inputs)
        result = _at(result, Path(arguments.output, place, result.output.path.name))
    if any(same_file(result.output.path, other) for other in arguments.inputs):
        raise OutputError(
            f"{result.output.path}: it is one of the inputs, which are never overwritten. Use -o."
        )
    if not arguments.dry_run:
        result.write(force=arguments.force)
    kept = replace(result, xml=result.xml if arguments.xml_diff else b"", workbook=None)
    return replace(outcome, result=kept)
