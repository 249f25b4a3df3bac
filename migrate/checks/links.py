"""The files that a define links to. They are looked for, and never opened."""

import re
from pathlib import Path
from urllib.parse import unquote

from migrate.checks.base import Hit, Hits, Scope
from migrate.document import names as n
from migrate.document.layout import stylesheet_instructions
from migrate.files import exists

ONLY_IN_VALIDATE = ("DD0084", "DD0085")
"""The checks that look for files beside the define, which a migration has not yet written."""
_NOT_RELATIVE = re.compile(r"[/\\]|[A-Za-z][\w+.-]*:")


def links(scope: Scope) -> Hits:
    define = scope.define
    for leaf in define.all(n.LEAF):
        name = unquote(leaf.get(n.HREF, "").partition("#")[0])
        if _NOT_RELATIVE.match(name):
            yield Hit("DM0002", leaf, f"'{name}' is not a relative path within the submission.")
        elif name != name.lower() or " " in name or len(name) >= 200:
            yield Hit("DM0002", leaf, f"'{name}' has capitals, blanks or too many characters.")
        is_dataset = leaf.getparent() is not define.metadata
        folders = [scope.data.path] if scope.data and is_dataset else []
        if scope.folder and all(_is_missing(folder, name) for folder in (scope.folder, *folders)):
            yield Hit("DD0084", leaf, f"'{name}' does not exist.")
    for instruction in stylesheet_instructions(define.root):
        if scope.folder and _is_missing(scope.folder, name := unquote(instruction.get("href", ""))):
            yield Hit("DD0085", define.root, f"'{name}' does not exist.")


def _is_missing(folder: Path, name: str) -> bool:
    """An absolute path or a URL could lead to another machine, so it is not even looked for."""
    return bool(name) and not _NOT_RELATIVE.match(name) and not exists(folder / name)


CHECKS = (links,)
