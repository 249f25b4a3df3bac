"""Read and write whole files, with failures put in the user's terms."""

import errno
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path

from migrate.errors import InputError, MigrateError, OutputError

MEGABYTE = 1024 * 1024
SIZE_LIMIT = 100 * MEGABYTE
_FOLDER_IS_CLOSED = "you may not write in its folder. Choose another place, as with -o."


def read_file(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder. Name a file in it.")
        if path.stat().st_size > SIZE_LIMIT:
            raise InputError(
                f"{path}: the file is over {SIZE_LIMIT // MEGABYTE} MB, the most that is read. "
                "Check that it is the file you meant."
            )
        with path.open("rb") as stream:
            data = stream.read(SIZE_LIMIT)
    except OSError as error:
        raise InputError(f"{path}: {_why_unreadable(path, error)}") from None
    if not data.strip():
        raise InputError(f"{path}: the file is empty. Save or export it again.")
    return data


def _why_unreadable(path: Path, error: OSError) -> str:
    if advice := about_the_drive(path):
        return advice
    if isinstance(error, PermissionError):
        return (
            "the file may not be read. Close any program that has locked it, or ask for access to "
            "it."
        )
    if "*" in path.name:
        return "a pattern is not taken here. Name the file, or for --ct its folder."
    if isinstance(error, FileNotFoundError | NotADirectoryError) or error.errno == errno.EINVAL:
        return "the file does not exist. Check the path."
    return f"the file cannot be read ({error.strerror}). Check the path."


def about_the_drive(path: Path) -> str:
    if path.drive and not exists(Path(path.drive + os.sep)):
        return f"there is no drive {path.drive}. Connect it, or check the path."
    return ""


def is_folder(path: Path) -> bool:
    """Path's own tests raise for a name that is too long or may not be looked at. Ours say no."""
    with suppress(OSError):
        return path.is_dir()
    return False


def exists(path: Path) -> bool:
    with suppress(OSError):
        return path.exists()
    return False


def resolved(path: Path) -> Path:
    """A path with its links followed, as far as they lead anywhere."""
    with suppress(OSError, RuntimeError):
        return path.resolve()
    return path.absolute()


def same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return resolved(one) == resolved(other)


def holds(path: Path, data: bytes) -> bool:
    try:
        return path.stat().st_size == len(data) and path.read_bytes() == data
    except OSError:
        return False


def write_files(contents: Iterable[tuple[Path, bytes]]) -> None:
    """Write every file whole, and none of them if one cannot be written.

    Each goes to a temporary file beside its target, and all are renamed at the end.
    """
    staged: dict[Path, Path] = {}
    try:
        for path, data in contents:
            check_writable(path)
            staged[path] = _beside(path, "tmp")
            _stage(staged[path], data, path)
        _put_in_place(staged)
    finally:
        for temporary in staged.values():
            with suppress(OSError):
                temporary.unlink()


def _beside(path: Path, suffix: str) -> Path:
    """The name is short, since Windows limits the length of a path."""
    return path.with_name(f".{os.urandom(4).hex()}.{suffix}")


def _stage(temporary: Path, data: bytes, target: Path) -> None:
    try:
        temporary.parent.mkdir(parents=True, exist_ok=True)
        with temporary.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
    except OSError as error:
        advice = about_the_drive(target) or _about_the_folder(error)
        raise OutputError(f"{target}: {advice}") from None


def _about_the_folder(error: OSError) -> str:
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return _FOLDER_IS_CLOSED
    remedy = "Make room" if error.errno == errno.ENOSPC else "Check the path"
    return f"the file cannot be written ({error.strerror}). {remedy}, or choose another place."


def _put_in_place(staged: dict[Path, Path]) -> None:
    """Windows will not replace a file that any program is reading, and only trying shows that.

    So each earlier file is kept aside until all are in place. The last needs no way back.
    """
    earlier: dict[Path, Path] = {}
    placed: list[Path] = []
    last = next(reversed(staged), None)
    try:
        for path, temporary in staged.items():
            with _naming_a_lock(path):
                if path != last and exists(path):
                    earlier[path] = path.rename(_beside(path, "old"))
                placed.append(temporary.replace(path))
    except BaseException:
        for path in placed:
            path.unlink()
        for path, kept in earlier.items():
            kept.rename(path)
        raise
    for kept in earlier.values():
        with suppress(OSError):
            kept.unlink()


@contextmanager
def _naming_a_lock(path: Path) -> Iterator[None]:
    try:
        yield
    except PermissionError:
        advice = "it is open in Excel or another program. Close it there, and run again."
        if not exists(path):
            advice = _FOLDER_IS_CLOSED
        elif not os.access(path, os.W_OK):
            advice = "the file is read-only. Make it writable, or choose another name."
        raise OutputError(f"{path}: {advice}") from None
    except OSError as error:
        raise OutputError(f"{path}: {about_the_drive(path) or _about_the_folder(error)}") from None


def check_writable(path: Path) -> None:
    """Refuse early to replace what is not a file, is read-only, or is open in Excel."""
    if advice := about_the_drive(path):
        raise OutputError(f"{path}: {advice}")
    with _naming_a_lock(path):
        if path.is_file():
            path.open("r+b").close()
        elif path.exists():
            raise OutputError(f"{path}: this is a folder or a device. Name a file to write.")


def own_folder(name: str) -> Path:
    """mappings/ or xsd/: inside the package once installed, and beside it in a checkout."""
    inside = Path(__file__).with_name(name)
    return inside if inside.is_dir() else Path(__file__).parent.with_name(name)


def packaged(package: str, name: str) -> Path:
    """A file that an installed package ships, found without running that package's code."""
    spec = find_spec(package)
    for folder in (spec and spec.submodule_search_locations) or ():
        if (path := Path(folder, name)).exists():
            return path
    raise MigrateError(f"{package}/{name} is not installed. Install define-migrate again.")


def needs_writing(path: Path, data: bytes, *, force: bool) -> bool:
    """False if the file is up to date. A different file is replaced only with `force`."""
    if holds(path, data):
        return False
    check_writable(path)
    if path.exists() and not force:
        raise OutputError(
            f"{path}: a different file is already there. Use --force to replace it, or -o."
        )
    return True
