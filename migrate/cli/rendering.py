"""The render command."""

from functools import partial
from pathlib import Path

from migrate.cli.console import progress_bar, say
from migrate.cli.paths import names_a_folder
from migrate.cli.processes import in_a_thread, result_of
from migrate.errors import OutputError
from migrate.files import needs_writing, same_file, write_files
from migrate.report.rendering import render


def write_page(define: Path, output: str | None, *, force: bool = False) -> int:
    with progress_bar() as progress:
        page = result_of(in_a_thread(partial(render, define)), partial(progress, define.name, None))
    target = define.with_suffix(".html")
    if output:
        target = Path(output, target.name) if names_a_folder(output) else Path(output)
    if same_file(target, define):
        raise OutputError(f"{target}: this is the define itself. Choose another name with -o.")
    if not needs_writing(target, page, force=force):
        say(f"{target} is already up to date.")
        return 0
    write_files([(target, page)])
    say(f"Wrote {target}")
    return 0
