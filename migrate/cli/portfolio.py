"""Work through several defines: find them, and share them among processes."""

import os
import re
import signal
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from migrate.cli.arguments import Arguments
from migrate.cli.console import console, progress_bar
from migrate.english import counted, listed
from migrate.errors import InputError, MigrateError, OptionError
from migrate.files import is_folder, resolved
from migrate.report.outcome import Outcome
from migrate.report.terminal import plain

if TYPE_CHECKING:
    from concurrent.futures import ProcessPoolExecutor

_OUR_OUTPUT = re.compile(r"(?P<stem>.+)-(?P<to>2\.[01])(-[a-z-]+-(?P<ig>[\d.]+))?\.xml")


def absolute(path: Path) -> Path:
    return Path(os.path.normpath(path.absolute()))  # Links are kept as the user sees them.


def root(inputs: list[Path]) -> Path:
    """The folder whose tree -o mirrors."""
    try:
        return Path(os.path.commonpath([absolute(p if p.is_dir() else p.parent) for p in inputs]))
    except ValueError:
        raise OptionError("The inputs are on different drives. Run once for each drive.") from None


def is_output(arguments: Arguments, path: Path) -> bool:
    """Whether a file is named as we name outputs, and is beside its source or at the target."""
    name = _OUR_OUTPUT.fullmatch(path.name)
    if name is None:
        return False
    is_at_target = name["ig"] == arguments.ig if arguments.ig else name["to"] == arguments.to
    return is_at_target or any(
        path.with_name(name["stem"] + end).exists() for end in (".xml", ".XML")
    )


def find_defines(
    inputs: list[Path], skips: Callable[[Path], bool] = lambda _: False, outside: Path | None = None
) -> list[Path]:
    found: dict[Path, Path] = {}
    skipped = []
    for given in inputs:
        paths = [given]
        if is_folder(given):
            paths = [path for path in sorted(given.rglob("*")) if _is_define(path)]
            if outside and not absolute(given).is_relative_to(absolute(outside)):
                paths = [
                    path for path in paths if not absolute(path).is_relative_to(absolute(outside))
                ]
            ours = list(filter(skips, paths))
            paths = [path for path in paths if path not in ours]
            skipped += ours
        for path in paths:
            found.setdefault(resolved(path), path)
    if skipped:
        message = (
            f"Skipped {counted(len(skipped), 'file')} named as outputs: "
            f"{listed(map(str, skipped), 2)}"
        )
        console(stderr=True).print(plain(message, "dim"), soft_wrap=True)
    if not found:
        raise InputError(
            f"{listed(map(str, inputs))}: no define.xml was found there. Name a file or "
            "another folder."
        )
    return list(found.values())


def _is_define(path: Path) -> bool:
    """Anything named define.xml counts, so that a damaged one is reported and not passed over."""
    if path.suffix.lower() != ".xml" or not path.is_file():
        return False
    try:
        with path.open("rb") as stream:
            start = stream.read(256 * 1024).replace(b"\0", b"")
    except OSError:
        return True
    return path.stem.lower() == "define" or b"cdisc.org/ns/def/v" in start


def workers(count: int, on_ctrl_c: signal.Handlers) -> "ProcessPoolExecutor":
    """Processes that die quietly at Ctrl-C or ignore it. Only the main process reports it."""
    from concurrent.futures import ProcessPoolExecutor

    return ProcessPoolExecutor(
        count, initializer=signal.signal, initargs=(signal.SIGINT, on_ctrl_c)
    )


def run_all(job: Callable[[Path], Outcome], sources: list[Path], jobs: int | None) -> list[Outcome]:
    """Each worker keeps the schemas and terminology that it has loaded, for its next file."""
    count = min(jobs or os.cpu_count() or 1, len(sources), 61)  # Windows can wait on no more.
    pool = workers(count, signal.SIG_IGN) if count > 1 else None  # A file once begun is finished.
    attempt = partial(_attempt, job)
    outcomes: list[Outcome] = []
    try:
        results = pool.map(attempt, sources) if pool else map(attempt, sources)
        with progress_bar() as progress:
            for source in sources:
                progress(str(source), len(outcomes) / len(sources))
                outcomes.append(next(results))
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)
    return outcomes


def _attempt(job: Callable[[Path], Outcome], source: Path) -> Outcome:
    try:
        return job(source)
    except MigrateError as error:
        return Outcome(source, 2, error=str(error))
    except Exception as error:  # Our own fault, but the other files should not pay for it.
        return Outcome(source, 2, error=f"A fault in define-migrate: {error!r}. Please report it.")
