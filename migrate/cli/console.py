"""The terminal: printing, and showing progress."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from rich.console import Console, RenderableType

from migrate.cli.streams import write_out
from migrate.progress import watcher
from migrate.report.terminal import plain

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

_PATIENCE = 0.7
"""The seconds that pass before progress is shown."""


def console(*, stderr: bool = False) -> Console:
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def show(things: Iterable[RenderableType], *, wrap: bool = True) -> None:
    out = console()
    if out.is_terminal:
        out.print(*things, sep="\n", soft_wrap=not wrap)
        return
    with out.capture() as captured:
        out.print(*things, sep="\n", soft_wrap=not wrap)
    text = captured.get()
    # Rich pads each line to the full width, which is only clutter in a log file.
    write_out("".join(f"{line.rstrip()}\n" for line in text.splitlines()) if wrap else text)


def say(text: str, style: str = "") -> None:
    show([plain(text, style)], wrap=False)


def show_error(message: str) -> None:
    console(stderr=True).print(plain("error: ", "bold red") + plain(message), soft_wrap=True)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float | None], None]]:
    """A function that shows a name and a share done, which is None if it cannot be known.

    It shows nothing without a terminal, or for work that is soon done.
    """
    out, due = console(stderr=True), time.monotonic() + _PATIENCE
    started: list[tuple[Progress, TaskID]] = []

    def update(name: str, share: float | None) -> None:
        if time.monotonic() < due or not out.is_terminal:
            return
        if not started:
            from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

            columns = (
                TextColumn("{task.description}", markup=False),
                BarColumn(),
                TaskProgressColumn(),
            )
            bar = stack.enter_context(Progress(*columns, console=out, transient=True))
            started.append((bar, bar.add_task("", total=None if share is None else 1)))
        bar, task = started[0]
        bar.update(task, description=plain(name).plain, completed=share)

    with ExitStack() as stack:
        yield update


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show how far each slow step has got, such as the rules or the reading of a dataset."""
    with progress_bar() as update:
        token = watcher.set(update)
        try:
            yield
        finally:
            watcher.reset(token)
