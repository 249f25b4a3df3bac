"""Read and write whole files, with failures put in the user's terms."""

import os
from collections.abc import Iterable
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from migrate.errors import InputError, MigrateError, OutputError

MEGABYTE = 1024 * 1024
SIZE_LIMIT = 100 * MEGABYTE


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
    except FileNotFoundError:
        raise InputError(f"{path}: the file does not exist. Check the path.") from None
    except OSError as error:
        raise InputError(
            f"{path}: the file cannot be read ({error.strerror}). Check its permissions."
        ) from None
    if not data.strip():
        raise InputError(f"{path}: the file is empty. Save or export it again.")
    return data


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
    staged: list[tuple[Path, Path]] = []
    path = Path()
    try:
        for path, data in contents:
            check_writable(path)
            path.parent.mkdir(parents=True, exist_ok=True)
            temporary = path.with_name(f".{path.name}.{os.urandom(4).hex()}.tmp")
            staged.append((temporary, path))
            with temporary.open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
        for temporary, path in staged:
            temporary.replace(path)
    except OSError as error:
        raise _unwritable(path, error) from None
    finally:
        for temporary, _ in staged:
            with suppress(OSError):
                temporary.unlink()


def check_writable(path: Path) -> None:
    """Refuse early to replace what is not a file, is read-only, or is open in Excel."""
    try:
        if path.is_file():
            path.open("r+b").close()
        elif path.exists():
            raise OutputError(f"{path}: this is a folder or a device. Name a file to write.")
    except OSError as error:
        raise _unwritable(path, error) from None


def _unwritable(path: Path, error: OSError) -> OutputError:
    return OutputError(
        f"{path}: the file cannot be written ({error.strerror}). Close it if it is open in Excel "
        "or another program, or choose another place."
    )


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
