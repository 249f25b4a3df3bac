"""The terminal: printing, and showing progress."""

import io
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from rich.console import Console, RenderableType

from migrate.progress import watcher
from migrate.report.terminal import plain

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID


def console(*, stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(errors="backslashreplace")  # A legacy code page lacks most characters.
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def show(things: Iterable[RenderableType], *, wrap: bool = True) -> None:
    out = console()
    if out.is_terminal or not wrap:
        out.print(*things, sep="\n", soft_wrap=not wrap)
        return
    with out.capture() as captured:
        out.print(*things, sep="\n")
    # Rich pads each line to the full width, which is only clutter in a log file.
    sys.stdout.writelines(f"{line.rstrip()}\n" for line in captured.get().splitlines())


def say(text: str, style: str = "") -> None:
    show([plain(text, style)], wrap=False)


def show_error(message: str) -> None:
    console(stderr=True).print(plain("error: ", "bold red") + plain(message), soft_wrap=True)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float], None]]:
    """A function that shows a name and a share done. It shows nothing without a terminal."""
    out = console(stderr=True)
    started: list[tuple[Progress, TaskID]] = []

    def update(name: str, share: float) -> None:
        if not out.is_terminal:
            return
        if not started:
            from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

            columns = (
                TextColumn("{task.description}", markup=False),
                BarColumn(),
                TaskProgressColumn(),
            )
            bar = stack.enter_context(Progress(*columns, console=out, transient=True))
            started.append((bar, bar.add_task("", total=1)))
        bar, task = started[0]
        bar.update(task, description=plain(name).plain, completed=share)

    with ExitStack() as stack:
        yield update


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show how far each dataset, or a ranking of releases, has been read."""
    with progress_bar() as update:
        token = watcher.set(update)
        try:
            yield
        finally:
            watcher.reset(token)
