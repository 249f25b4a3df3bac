"""Paths as they are typed. A shell on Windows passes a pattern such as *.xml on as it is."""

import glob
import os
from pathlib import Path

from migrate.english import counted
from migrate.errors import InputError
from migrate.files import about_the_drive, exists, is_folder


def is_pattern(path: Path) -> bool:
    """Brackets are never a pattern, since folders are named like study[1]."""
    rest = str(path).removeprefix(path.anchor)  # A long path starts with \\?\.
    return ("*" in rest or "?" in rest) and not exists(path)


def matches(pattern: Path) -> list[Path]:
    escaped = glob.escape(pattern.anchor) + str(pattern).removeprefix(pattern.anchor).replace(
        "[", "[[]"
    )
    found = sorted(map(Path, glob.glob(escaped, recursive=True)))  # noqa: PTH207
    if not found:
        advice = about_the_drive(pattern) or "no file matches. Check the path."
        raise InputError(f"{pattern}: {advice}")
    return found


def one_file(path: Path) -> Path:
    found = matches(path) if is_pattern(path) else [path]
    if len(found) > 1:
        raise InputError(f"{path}: {counted(len(found), 'file')} match. Name one of them.")
    return found[0]


def with_home(word: str) -> str:
    """A shell on Windows leaves the ~ of ~\\study too."""
    return os.path.expanduser(word) if word[:2] in ("~/", "~\\") else word  # noqa: PTH111


def names_a_folder(typed: str) -> bool:
    """One that exists, or a name with no suffix, or one that ends in a slash as v2.1/ does."""
    return typed.endswith(("/", os.sep)) or is_folder(Path(typed)) or not Path(typed).suffix
