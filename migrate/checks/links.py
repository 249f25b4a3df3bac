"""The files that a define links to. They are looked for, and never opened."""

import re
from pathlib import Path
from urllib.parse import unquote

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.document import names as n
from migrate.document.layout import stylesheet_instructions
from migrate.facts import Aside, Facts
from migrate.files import exists

# fmt: off
DM0002 = Check("DM0002", "Warning", "A link breaks the eCTD naming rules",
               field="href", since="1.0")
DD0084 = Check("DD0084", "Error", "A linked file is missing", field="href", since="1.0")
DD0085 = Check("DD0085", "Error", "The stylesheet is missing", since="1.0")
# fmt: on

ONLY_IN_VALIDATE = (DD0084.id, DD0085.id)
"""The checks that look for files beside the define, which a migration has not yet written."""
_NOT_RELATIVE = re.compile(r"[/\\]|[A-Za-z][\w+.-]*:")


@kind_of(DM0002)
class LinkMisnamed(Facts):
    says = "{Thing} links to {link:quoted}, which has {faults}."
    advice = (
        "Use a relative path with forward slashes, lower case, no blanks, and fewer than 200 "
        "characters."
    )
    link: str

    @property
    def faults(self) -> tuple[str, ...]:
        return _faults_in(self.link)


class LinkNotRelative(LinkMisnamed):
    says = "{Thing} links to {link:quoted}, which is not a relative path within the submission."


class LinkHasBackslash(LinkMisnamed):
    says = "{Thing} links to {link:quoted}, which has a backslash where a link needs a slash."


class OtherLetterCase(Facts):
    says = "There is a file {file:quoted}, but letter case counts in a link."
    file: str


@kind_of(DD0084)
class LinkedFileMissing(Facts):
    says = "{Thing} links to {link:quoted}, which does not exist. {hint}"
    advice = "Put the file there, or correct the link."
    link: str
    hint: Aside[OtherLetterCase | None]


@kind_of(DD0085)
class StylesheetMissing(LinkedFileMissing):
    says = "The define links to the stylesheet {link:quoted}, which does not exist. {hint}"
    advice = "Put the stylesheet there, or correct the link in the source define."


def links(scope: Scope) -> Findings:
    define = scope.define
    for leaf in define.all(n.LEAF):
        name = unquote(leaf.get(n.HREF, "").partition("#")[0])
        if _NOT_RELATIVE.match(name):
            yield scope.breach(DM0002, leaf, LinkNotRelative(name))
        elif "\\" in name:
            yield scope.breach(DM0002, leaf, LinkHasBackslash(name))
        elif _faults_in(name):
            yield scope.breach(DM0002, leaf, LinkMisnamed(name))
        is_dataset = leaf.getparent() is not define.metadata
        folders = [scope.data.path] if scope.data and is_dataset else []
        if scope.folder and (found := _missing(LinkedFileMissing, name, [scope.folder, *folders])):
            yield scope.breach(DD0084, leaf, found)
    for instruction in stylesheet_instructions(define.root):
        name = unquote(instruction.get("href", ""))
        if scope.folder and (found := _missing(StylesheetMissing, name, [scope.folder])):
            yield scope.breach(DD0085, define.root, found)


def _faults_in(link: str) -> tuple[str, ...]:
    has = {
        "capital letters": link != link.lower(),
        "blanks": " " in link,
        "200 characters or more": len(link) >= 200,
    }
    return tuple(fault for fault in has if has[fault])


def _missing(kind: type[LinkedFileMissing], link: str, folders: list[Path]) -> Facts | None:
    """An absolute path or a URL could lead to another machine, so it is not even looked for."""
    if not link or _NOT_RELATIVE.match(link):
        return None
    names = [name for name in re.split(r"[/\\]", link) if name]
    found = [spelled for folder in folders if (spelled := _as_spelled(folder, names))]
    if names in found:
        return None
    return kind(link, OtherLetterCase("/".join(found[0])) if found else None)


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
