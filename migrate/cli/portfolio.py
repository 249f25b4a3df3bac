"""Work through several defines: find them, and share them among processes."""

import os
import re
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from migrate.cli.arguments import Arguments
from migrate.cli.console import console, progress_bar
from migrate.cli.paths import is_pattern, matches
from migrate.cli.processes import result_of, workers
from migrate.english import counted, listed
from migrate.errors import InputError, MigrateError
from migrate.files import is_folder, resolved
from migrate.report.outcome import Outcome
from migrate.report.terminal import plain

_OUR_OUTPUT = re.compile(
    r"(?P<stem>.+)-(?P<to>2\.[01])(-[a-z-]+-(?P<ig>[\d.]+))?\.(?P<end>xml|xlsx)"
)
Job = Callable[[Path], Outcome]


def absolute(path: Path) -> Path:
    return Path(os.path.normpath(path.absolute()))  # Links are kept as the user sees them.


def place_in_output(source: Path, inputs: list[Path]) -> Path:
    """-o mirrors the tree of the inputs. If they are on several drives, each has a folder there."""
    home, folders = absolute(source.parent), [absolute(_folder_of(given)) for given in inputs]
    on_its_drive = [folder for folder in folders if folder.drive.lower() == home.drive.lower()]
    place = home.relative_to(os.path.commonpath([*on_its_drive, home]))
    if len(on_its_drive) == len(folders):
        return place
    return Path(re.sub(r"\W+", "-", home.drive).strip("-"), place)


def _folder_of(given: Path) -> Path:
    """For a pattern, this is the folder in which it starts."""
    if is_folder(given):
        return given
    return next((folder for folder in given.parents if not is_pattern(folder)), given.parent)


def is_output(arguments: Arguments, path: Path) -> bool:
    """Whether a file is named as we name outputs, and is beside its source or at the target."""
    name = _OUR_OUTPUT.fullmatch(path.name)
    if name is None:
        return False
    is_at_target = name["ig"] == arguments.ig if arguments.ig else name["to"] == arguments.to
    ends = (name["end"], name["end"].upper())
    return is_at_target or any(path.with_name(f"{name['stem']}.{end}").exists() for end in ends)


def find_defines(
    inputs: list[Path], skips: Callable[[Path], bool] = lambda _: False, outside: Path | None = None
) -> list[Path]:
    found: dict[Path, Path] = {}
    skipped = []
    for given in inputs:
        paths = [given]
        if is_folder(given) or is_pattern(given):
            paths = list(_search(given))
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


def _search(given: Path) -> Iterator[Path]:
    """Only a pattern such as *.xlsx picks up workbooks, and never the lock file of one."""
    wants_workbooks = given.suffix.lower() in (".xlsx", ".xlsm")
    for found in matches(given) if is_pattern(given) else [given]:
        if is_folder(found):
            yield from filter(_is_define, sorted(found.rglob("*")))
        elif _is_define(found) or (wants_workbooks and not found.name.startswith("~$")):
            yield found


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


def run_all(
    job: Job,
    sources: list[Path],
    jobs: int | None,
    finish: Callable[[Outcome], Outcome] = lambda outcome: outcome,
) -> list[Outcome]:
    """`finish` is given each outcome that has a result, in this process."""
    count = min(jobs or os.cpu_count() or 1, len(sources), 61)  # Windows can wait on no more.
    outcomes: list[Outcome] = []
    with ExitStack() as stack:
        # Each worker keeps the schemas and terminology that it has loaded, for its next file.
        submit = stack.enter_context(workers(count)) if count > 1 else None
        pending = deque(submit(partial(job, source)) for source in sources if submit)
        progress = stack.enter_context(progress_bar())
        for source in sources:
            show = partial(progress, str(source), len(outcomes) / len(sources))
            show()
            work = partial(result_of, pending.popleft(), show) if pending else partial(job, source)
            outcomes.append(_attempt(source, work, finish))
    return outcomes


def _attempt(
    source: Path, work: Callable[[], Outcome], finish: Callable[[Outcome], Outcome]
) -> Outcome:
    try:
        return finish(work())
    except MigrateError as error:
        return Outcome(source, 2, error=str(error))
    except BrokenExecutor:
        problem = "a process was ended from outside, perhaps for want of memory. Try --jobs 1."
        return Outcome(source, 2, error=f"{source}: {problem}")
    except Exception as error:  # Our own fault, but the other files should not pay for it.
        problem = f"define-migrate has a fault: {error!r}. Please report it."
        return Outcome(source, 2, error=f"{source}: {problem}")
