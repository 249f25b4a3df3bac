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
        elif "\\" in name:
            yield Hit("DM0002", leaf, f"'{name}' has a backslash, where a link needs a slash.")
        elif name != name.lower() or " " in name or len(name) >= 200:
            yield Hit("DM0002", leaf, f"'{name}' has capitals, blanks or too many characters.")
        is_dataset = leaf.getparent() is not define.metadata
        folders = [scope.data.path] if scope.data and is_dataset else []
        if scope.folder and (cause := _why_missing(name, [scope.folder, *folders])):
            yield Hit("DD0084", leaf, cause)
    for instruction in stylesheet_instructions(define.root):
        name = unquote(instruction.get("href", ""))
        if scope.folder and (cause := _why_missing(name, [scope.folder])):
            yield Hit("DD0085", define.root, cause)


def _why_missing(link: str, folders: list[Path]) -> str:
    """An absolute path or a URL could lead to another machine, so it is not even looked for."""
    if not link or _NOT_RELATIVE.match(link):
        return ""
    names = [name for name in re.split(r"[/\\]", link) if name]
    found = [spelled for folder in folders if (spelled := _as_spelled(folder, names))]
    if names in found:
        return ""
    other = f" '{'/'.join(found[0])}' does, but letter case counts in a link." if found else ""
    return f"'{link}' does not exist.{other}"


def _as_spelled(folder: Path, names: list[str]) -> list[str] | None:
    """Each name as the folder lists it. Asking for the file would differ from system to system."""
    spelled = []
    for name in names:
        try:
            entries = [name] if name in (".", "..") else sorted(e.name for e in folder.iterdir())
        except OSError:
            return None
        alike = [entry for entry in entries if entry.lower() == name.lower()]
        if not alike:
            return None
        spelled.append(name if name in alike else alike[0])
        folder /= spelled[-1]
    return spelled if exists(folder) else None


CHECKS = (links,)
