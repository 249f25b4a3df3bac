"""The commands. The work is imported only when a command runs."""

import gc
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, ParamSpec

import typer

from migrate.cli import flags
from migrate.errors import MigrateError
from migrate.version import VERSION

P = ParamSpec("P")

app = typer.Typer(
    help="Move CDISC define.xml files between versions, and show every change.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def command(function: Callable[P, int]) -> Callable[P, None]:
    """Register a command that returns its exit status. Our own errors become status 2."""

    @wraps(function)
    def run(*args: P.args, **kwargs: P.kwargs) -> None:
        from migrate.cli.console import show_error

        try:
            status = function(*args, **kwargs)
        except MigrateError as error:
            show_error(str(error))
            status = 2
        raise typer.Exit(status)

    return app.command()(run)


def _show_version(is_wanted: bool) -> None:
    if is_wanted:
        typer.echo(f"define-migrate {VERSION}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Declares the options that come before a command."""


@command
def upgrade(
    inputs: flags.Inputs,
    to: Annotated[
        str, flags.option("--to", metavar="2.1|2.0", help="The Define-XML version. Default: 2.1.")
    ] = "2.1",
    ig: flags.Ig = None,
    output: flags.Output = None,
    force: flags.Force = False,
    dry_run: flags.DryRun = False,
    review: flags.Review = False,
    verbose: flags.Verbose = False,
    xml_diff: flags.XmlDiff = False,
    ct_version: flags.CtVersion = None,
    ct: flags.Ct = None,
    data: flags.Data = None,
    no_data: flags.NoData = False,
    acrf: flags.Acrf = None,
    decisions: flags.DecisionsFile = None,
    save_decisions: flags.SaveDecisions = None,
    report: flags.Reports = None,
    fix: flags.Fix = False,
    skip: flags.Skip = None,
    strict: flags.Strict = False,
    validator: flags.Validator = "xmlschema",
    schema: flags.Schema = None,
    jobs: flags.Jobs = None,
) -> int:
    """Take a define to Define-XML 2.1 or 2.0, or to a later guide."""
    return _migrate(locals(), lowers=False)


@command
def downgrade(
    inputs: flags.Inputs,
    to: Annotated[
        str | None,
        flags.option(
            "--to", metavar="2.0", help="The Define-XML version. Default: the file's own."
        ),
    ] = None,
    ig: flags.Ig = None,
    profile: flags.Profile = None,
    output: flags.Output = None,
    force: flags.Force = False,
    dry_run: flags.DryRun = False,
    review: flags.Review = False,
    verbose: flags.Verbose = False,
    xml_diff: flags.XmlDiff = False,
    ct_version: flags.CtVersion = None,
    ct: flags.Ct = None,
    data: flags.Data = None,
    no_data: flags.NoData = False,
    acrf: flags.Acrf = None,
    decisions: flags.DecisionsFile = None,
    save_decisions: flags.SaveDecisions = None,
    report: flags.Reports = None,
    fix: flags.Fix = False,
    skip: flags.Skip = None,
    strict: flags.Strict = False,
    validator: flags.Validator = "xmlschema",
    schema: flags.Schema = None,
    jobs: flags.Jobs = None,
) -> int:
    """Take a define to Define-XML 2.0, or to an earlier guide."""
    return _migrate(locals(), lowers=True)


def _migrate(given: dict[str, Any], *, lowers: bool) -> int:
    from migrate.cli.arguments import Arguments
    from migrate.cli.migration import migrate

    return migrate(Arguments(**given), lowers=lowers)


@command
def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD")],
    new: Annotated[Path, typer.Argument(metavar="NEW")],
    content_only: Annotated[
        bool, flags.option("--content-only", help="Leave out what a change of version brings.")
    ] = False,
    format: flags.Format = "text",
    report: flags.Reports = None,
    verbose: flags.Verbose = False,
) -> int:
    """Compare two defines of any versions by what they say."""
    from migrate.cli.arguments import Arguments
    from migrate.cli.inspection import compare

    return compare(
        Arguments(
            [old, new], content_only=content_only, format=format, report=report, verbose=verbose
        )
    )


@command
def validate(
    inputs: flags.Inputs,
    data: flags.Data = None,
    no_data: flags.NoData = False,
    acrf: flags.Acrf = None,
    ct: flags.Ct = None,
    ct_version: flags.CtVersion = None,
    profile: flags.Profile = None,
    decisions: flags.DecisionsFile = None,
    format: flags.Format = "text",
    report: flags.Reports = None,
    verbose: flags.Verbose = False,
    validator: flags.Validator = "xmlschema",
    schema: flags.Schema = None,
    jobs: flags.Jobs = None,
) -> int:
    """Check a define against its schema, the conformance rules, terminology and data."""
    given = dict(locals())
    from migrate.cli.arguments import Arguments
    from migrate.cli.inspection import check

    return check(Arguments(**given))


@command
def render(
    define: Annotated[Path, typer.Argument(metavar="DEFINE")],
    output: Annotated[
        Path | None,
        flags.option(
            "-o", "--output", metavar="FILE", help="Where to write. Default: beside the define."
        ),
    ] = None,
    force: flags.Force = False,
) -> int:
    """Write a 2.0 or 2.1 define as one HTML page, through CDISC's stylesheet."""
    from migrate.cli.rendering import write_page

    return write_page(define, output, force=force)


@command
def rules(name: Annotated[str | None, typer.Argument(metavar="[NAME]")] = None) -> int:
    """List the migration rules, or explain one rule or check."""
    from migrate.cli.inspection import explain

    return explain(name)


def main() -> None:
    # A run makes many long-lived objects and few cycles. Not looking for garbage among them, here
    # and at exit, saves a tenth of `upgrade --validator lxml` on CDISC's SDTM example.
    gc.set_threshold(200_000)
    try:
        app(prog_name="define-migrate")
    finally:
        gc.freeze()
