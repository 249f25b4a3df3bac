"""How slow work tells the command line where it has got to. Otherwise nobody is told."""

from collections.abc import Callable
from contextvars import ContextVar

watcher: ContextVar[Callable[[str, float], None] | None] = ContextVar("watcher", default=None)


def report_progress(name: str, share: float) -> None:
    if tell := watcher.get():
        tell(name, share)
