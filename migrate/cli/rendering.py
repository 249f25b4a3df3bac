"""The render command."""

from pathlib import Path

from migrate.cli.console import say
from migrate.errors import OutputError
from migrate.files import is_folder, needs_writing, same_file, write_files
from migrate.report.rendering import render


def write_page(define: Path, output: Path | None, *, force: bool = False) -> int:
    page = render(define)
    target = output or define.with_suffix(".html")
    if is_folder(target):
        target /= define.with_suffix(".html").name
    if same_file(target, define):
        raise OutputError(f"{target}: this is the define itself. Choose another name with -o.")
    if not needs_writing(target, page, force=force):
        say(f"{target} is already up to date.")
        return 0
    write_files([(target, page)])
    say(f"Wrote {target}")
    return 0
