"""Make the standard streams safe to print to, wherever they lead."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def prepare_streams() -> None:
    """A file or a pipe gets UTF-8, in place of a Windows code page that lacks most characters."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # pythonw has none.
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            is_chosen = stream.isatty() or "PYTHONIOENCODING" in os.environ
            encoding = stream.encoding if is_chosen else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def write_out(text: str) -> None:
    """Once a reader such as `head` has gone, the run goes on to its end and its true status."""
    with ignoring_a_closed_pipe():
        sys.stdout.write(text)
        sys.stdout.flush()


@contextmanager
def ignoring_a_closed_pipe() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows gives the second.
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
