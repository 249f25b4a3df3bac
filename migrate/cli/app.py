"""The commands and their options. The work is imported only when a command runs."""

import gc
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, ParamSpec

import typer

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


def _option(*names: str, metavar: str | None = None, help: str) -> object:
    return typer.Option(*names, metavar=metavar, help=help, show_default=False)


Inputs = Annotated[
    list[Path], typer.Argument(metavar="INPUT...", help="Defines, or folders to search.")
]
Ig = Annotated[
    str | None,
    _option("--ig", metavar="VERSION", help="The version of SDTMIG, ADaMIG or SENDIG to claim."),
]
Profile = Annotated[
    str | None,
    _option(
        "--profile",
        metavar="NAME|FILE",
        help="An agency's highest versions: pmda, pmda-2021, pmda-2023 or a TOML file.",
    ),
]
Output = Annotated[
    Path | None,
    _option(
        "-o",
        "--output",
        metavar="PATH",
        help="Where to write. Default: beside the source, as define-2.1.xml or the like.",
    ),
]
Force = Annotated[bool, _option("--force", help="Replace an existing, different output.")]
DryRun = Annotated[bool, _option("--dry-run", help="Show the changes and write no define.")]
Review = Annotated[
    bool, _option("--review", help="Go through assumptions and questions, then ask before writing.")
]
Verbose = Annotated[bool, _option("--verbose", help="Show everything instead of groups.")]
XmlDiff = Annotated[bool, _option("--xml-diff", help="Show a diff of the XML text.")]
CtVersion = Annotated[
    list[str] | None,
    _option(
        "--ct-version",
        metavar="[SET=]DATE",
        help="The date of the study's terminology release. Repeatable.",
    ),
]
Ct = Annotated[
    list[Path] | None,
    _option(
        "--ct", metavar="PATH", help="A terminology release file, or a folder of them. Repeatable."
    ),
]
Data = Annotated[
    Path | None,
    _option("--data", metavar="DIR", help="The datasets. Default: those beside the source."),
]
NoData = Annotated[bool, _option("--no-data", help="Do not read datasets.")]
DecisionsFile = Annotated[
    Path | None,
    _option("--decisions", metavar="FILE", help="Read decisions from a .csv or .xlsx file."),
]
SaveDecisions = Annotated[
    Path | None,
    _option(
        "--save-decisions",
        metavar="FILE",
        help="Write assumptions and questions as a .csv or .xlsx file to edit.",
    ),
]
Reports = Annotated[
    list[Path] | None,
    _option("--report", metavar="FILE", help="Write a .json, .html or .xlsx report. Repeatable."),
]
Fix = Annotated[bool, _option("--fix", help="Apply the repairs that have one right answer.")]
Skip = Annotated[
    list[str] | None, _option("--skip", metavar="RULE", help="Leave a rule out. Repeatable.")
]
Strict = Annotated[bool, _option("--strict", help="Exit 1 while any question is open.")]
Validator = Annotated[
    str,
    _option(
        "--validator",
        metavar="xmlschema|lxml",
        help="lxml is faster. xmlschema, the default, reads on past a misplaced element.",
    ),
]
Schema = Annotated[
    Path | None, _option("--schema", metavar="XSD", help="Your own schema to validate against.")
]
Jobs = Annotated[
    int | None,
    typer.Option(
        "--jobs",
        metavar="N",
        min=1,
        help="How many files to work on at once. Default: one for each core.",
    ),
]
Format = Annotated[
    str, _option("--format", metavar="text|json", help="What to print. Default: text.")
]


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
    inputs: Inputs,
    to: Annotated[
        str, _option("--to", metavar="2.1|2.0", help="The Define-XML version. Default: 2.1.")
    ] = "2.1",
    ig: Ig = None,
    output: Output = None,
    force: Force = False,
    dry_run: DryRun = False,
    review: Review = False,
    verbose: Verbose = False,
    xml_diff: XmlDiff = False,
    ct_version: CtVersion = None,
    ct: Ct = None,
    data: Data = None,
    no_data: NoData = False,
    decisions: DecisionsFile = None,
    save_decisions: SaveDecisions = None,
    report: Reports = None,
    fix: Fix = False,
    skip: Skip = None,
    strict: Strict = False,
    validator: Validator = "xmlschema",
    schema: Schema = None,
    jobs: Jobs = None,
) -> int:
    """Take a define to Define-XML 2.1 or 2.0, or to a later guide."""
    return _migrate(locals(), lowers=False)


@command
def downgrade(
    inputs: Inputs,
    to: Annotated[
        str | None,
        _option("--to", metavar="2.0", help="The Define-XML version. Default: the file's own."),
    ] = None,
    ig: Ig = None,
    profile: Profile = None,
    output: Output = None,
    force: Force = False,
    dry_run: DryRun = False,
    review: Review = False,
    verbose: Verbose = False,
    xml_diff: XmlDiff = False,
    ct_version: CtVersion = None,
    ct: Ct = None,
    data: Data = None,
    no_data: NoData = False,
    decisions: DecisionsFile = None,
    save_decisions: SaveDecisions = None,
    report: Reports = None,
    fix: Fix = False,
    skip: Skip = None,
    strict: Strict = False,
    validator: Validator = "xmlschema",
    schema: Schema = None,
    jobs: Jobs = None,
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
        bool, _option("--content-only", help="Leave out what a change of version brings.")
    ] = False,
    format: Format = "text",
    report: Reports = None,
    verbose: Verbose = False,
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
    inputs: Inputs,
    data: Data = None,
    no_data: NoData = False,
    ct: Ct = None,
    ct_version: CtVersion = None,
    profile: Profile = None,
    format: Format = "text",
    report: Reports = None,
    verbose: Verbose = False,
    validator: Validator = "xmlschema",
    schema: Schema = None,
    jobs: Jobs = None,
) -> int:
    """Check a define against its schema, the conformance rules, terminology and data."""
    given = dict(locals())
    from migrate.cli.arguments import Arguments
    from migrate.cli.inspection import check

    return check(Arguments(**given))


@command
def rules(name: Annotated[str | None, typer.Argument(metavar="[NAME]")] = None) -> int:
    """List the migration rules, or explain one rule or check."""
    from migrate.cli.inspection import explain

    return explain(name)


def main() -> None:
    # A run makes many long-lived objects and few cycles, so looking for garbage is mostly waste.
    gc.set_threshold(200_000)
    try:
        app(prog_name="define-migrate")
    finally:
        gc.freeze()
