"""The commands. The work is imported only when a command runs."""

import gc
import inspect
import sys
from collections.abc import Callable, Collection
from contextlib import nullcontext
from dataclasses import fields
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from migrate.cli.arguments import Arguments
from migrate.cli.paths import one_file, with_home
from migrate.cli.streams import ignoring_a_closed_pipe, prepare_streams
from migrate.errors import MigrateError
from migrate.run.options import CheckOptions, Flag
from migrate.version import VERSION

Command = Callable[..., int]
Inputs = Annotated[
    list[Path],
    typer.Argument(
        metavar="INPUT...", help="Defines, spec workbooks, or folders to search for defines."
    ),
]

_FLAGS: dict[str, Flag] = {f.name: f.metadata["flag"] for f in fields(Arguments) if f.metadata}
_OF_A_MIGRATION = _FLAGS.keys() - {"format", "content_only"}
_OF_A_REPORT = ("format", "report", "verbose")

app = typer.Typer(
    help="Move CDISC define.xml files between versions, and show every change.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def command(options: Collection[str] = ()) -> Callable[[Command], Command]:
    """Register a command that returns its exit status. Our own errors become status 2.

    Of the options that are named here, those that the user gives go to its `**given`.
    """

    def register(function: Command) -> Command:
        @wraps(function)
        def run(**given: Any) -> None:
            from migrate.cli.console import show_error

            try:
                status = function(**{name: v for name, v in given.items() if v is not None})
            except MigrateError as error:
                show_error(str(error))
                status = 2
            raise typer.Exit(status)

        own = [p for p in inspect.signature(function).parameters.values() if p.name != "given"]
        parameters = [*own, *(_parameter(name) for name in _FLAGS if name in options)]
        vars(run)["__signature__"] = inspect.Signature(parameters)
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        app.command()(run)
        return function

    return register


def _parameter(name: str) -> inspect.Parameter:
    flag = _FLAGS[name]
    names = ["-o", "--output"] if name == "output" else [f"--{name.replace('_', '-')}"]
    least = 1 if flag.type is int else None
    option = typer.Option(
        *names, metavar=flag.metavar or None, help=flag.help, min=least, show_default=False
    )
    annotation = Annotated[flag.type, option]  # type: ignore[name-defined]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )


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


@command(_OF_A_MIGRATION - {"profile"})
def upgrade(inputs: Inputs, **given: Any) -> int:
    """Take a define to Define-XML 2.1 or 2.0, or to a later guide."""
    from migrate.cli.migration import migrate

    given.setdefault("to", "2.1")
    return migrate(Arguments(inputs=inputs, **given), lowers=False)


@command(_OF_A_MIGRATION)
def downgrade(inputs: Inputs, **given: Any) -> int:
    """Take a define to Define-XML 2.0, or to an earlier guide."""
    from migrate.cli.migration import migrate

    return migrate(Arguments(inputs=inputs, **given), lowers=True)


@command(["content_only", *_OF_A_REPORT])
def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD")],
    new: Annotated[Path, typer.Argument(metavar="NEW")],
    **given: Any,
) -> int:
    """Compare two defines of any versions, or spec workbooks, by what they say."""
    from migrate.cli.inspection import compare

    return compare(Arguments(inputs=[one_file(old), one_file(new)], **given))


@command([*(field.name for field in fields(CheckOptions)), "no_data", "jobs", *_OF_A_REPORT])
def validate(inputs: Inputs, **given: Any) -> int:
    """Check a define against its schema, the conformance rules, terminology and data."""
    from migrate.cli.inspection import check

    return check(Arguments(inputs=inputs, **given))


@command(["force"])
def render(
    define: Annotated[Path, typer.Argument(metavar="DEFINE")],
    output: Annotated[
        str | None,
        typer.Option(
            "-o", "--output", metavar="FILE", help="Where to write. Default: beside the define."
        ),
    ] = None,
    **given: Any,
) -> int:
    """Write a 2.0 or 2.1 define as one HTML page, through CDISC's stylesheet."""
    from migrate.cli.rendering import write_page

    return write_page(one_file(define), output, **given)


@command()
def rules(name: Annotated[str | None, typer.Argument(metavar="[NAME]")] = None) -> int:
    """List the migration rules, or explain one rule or check."""
    from migrate.cli.inspection import explain

    return explain(name)


def main() -> None:
    # A run makes many long-lived objects and few cycles. Not looking for garbage among them, here
    # and at exit, saves a tenth of `upgrade --validator lxml` on CDISC's SDTM example.
    gc.set_threshold(200_000)
    prepare_streams()
    words = list(map(with_home, sys.argv[1:]))
    try:
        # Typer prints the help itself, and knows a closed pipe only as other systems report it.
        with ignoring_a_closed_pipe() if "--help" in words else nullcontext():
            app(words, prog_name="define-migrate", windows_expand_args=False)
    finally:
        gc.freeze()
