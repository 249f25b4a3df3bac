"""Releases of CDISC Controlled Terminology, in the forms that NCI and CDISC Library publish."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path

from migrate.document.encoding import decode
from migrate.document.names import Element
from migrate.document.parser import parse
from migrate.errors import InputError
from migrate.evidence.tables import read_table
from migrate.files import read_file
from migrate.standards.claims import publishing_set
from migrate.standards.dates import find_date

_SUFFIXES = (".txt", ".tsv", ".csv", ".xml", ".xls", ".xlsx")
_NCI = "{http://ncicb.nci.nih.gov/xml/odm/EVS/CDISC}"
_REQUIRED = ("Code", "Codelist Code", "CDISC Submission Value")
_OPTIONAL = ("Codelist Extensible (Yes/No)", "CDISC Synonym(s)", "Standard and Date")


@dataclass
class StandardList:
    """One CDISC codelist in one release."""

    code: str
    name: str
    is_extensible: bool
    codes: dict[str, str] = field(default_factory=dict)
    """Each submission value's NCI code."""
    synonyms: dict[str, str] = field(default_factory=dict)
    """The submission value for each synonym and each value, in lower case."""

    def __str__(self) -> str:
        return f"{self.name} ({self.code})"

    def add(self, value: str, code: str, synonyms: Iterable[str]) -> None:
        self.codes[value] = code
        self.synonyms[value.lower()] = value
        for synonym in filter(None, map(str.strip, synonyms)):
            self.synonyms.setdefault(synonym.lower(), value)

    @cached_property
    def values(self) -> dict[str, str]:
        """Each NCI code's submission value."""
        return {code: value for value, code in self.codes.items()}


@dataclass(eq=False)
class Release:
    path: Path
    publishing_set: str
    date: str
    codelists: dict[str, StandardList]

    def __str__(self) -> str:
        return f"{self.publishing_set} terminology {self.date}"

    @cached_property
    def term_codes(self) -> set[str]:
        return {code for codelist in self.codelists.values() for code in codelist.values}

    @cached_property
    def homes(self) -> dict[str, list[StandardList]]:
        """The codelists that have each submission value."""
        homes: dict[str, list[StandardList]] = {}
        for codelist in self.codelists.values():
            for value in codelist.codes:
                homes.setdefault(value, []).append(codelist)
        return homes


class _NotTerminology(InputError):
    """In a folder such a file is passed over, while a damaged release is an error."""


def load_releases(paths: Iterable[Path]) -> list[Release]:
    """The releases in some files and folders, oldest first."""
    found: dict[tuple[str, str], Release] = {}
    for path in paths:
        for release in _in_folder(path) if path.is_dir() else [_load(path)]:
            found.setdefault((release.date, release.publishing_set), release)
    return [found[key] for key in sorted(found)]


def _in_folder(folder: Path) -> list[Release]:
    releases = []
    for path in sorted(folder.rglob("*")):
        if path.suffix.lower() in _SUFFIXES and path.is_file() and path.name[0] not in "~.":
            try:
                releases.append(_load(path))
            except InputError as error:
                named_as_release = all(_identify(path.name))
                if named_as_release and not isinstance(error, _NotTerminology):
                    raise
    if not releases:
        raise InputError(
            f"{folder}: the folder holds no terminology release. Put NCI's txt, xls, xlsx or ODM "
            "XML files in it, or CDISC Library's CSV."
        )
    return releases


def _load(path: Path) -> Release:
    return _read(path, path.stat().st_mtime if path.exists() else 0)


@lru_cache(maxsize=64)
def _read(path: Path, _modified: float) -> Release:
    title, codelists = _from_odm(path) if path.suffix.lower() == ".xml" else _from_table(path)
    if not codelists:
        raise _NotTerminology(f"{path}: it holds no CDISC codelist. Name a terminology release.")
    (inner_set, inner_date), (outer_set, outer_date) = _identify(title), _identify(path.name)
    its_set, date = inner_set or outer_set, inner_date or outer_date
    if not its_set or not date:
        raise InputError(
            f"{path}: neither the file nor its name says which release it is. Rename it like "
            f"'SDTM Terminology 2021-12-17{path.suffix}'."
        )
    return Release(path, its_set, date, codelists)


def _identify(title: str) -> tuple[str | None, str | None]:
    match = re.search(r"(?i)(?<![a-z])(SDTM|ADaM|SEND|CDASH|Define.?XML)", title)
    return publishing_set(match[1]) if match else None, find_date(title)


def _from_table(path: Path) -> tuple[str, dict[str, StandardList]]:
    table = read_table(path, _REQUIRED)
    rows = [cells for _, cells in table.records(*_REQUIRED, *_OPTIONAL)]
    codelists = {
        code: StandardList(code, value, extensible.lower() != "no")
        for code, parent, value, extensible, _, _ in rows
        if code and not parent
    }
    for code, parent, value, _, synonyms, _ in rows:
        if parent in codelists:
            codelists[parent].add(value, code, synonyms.split(";"))
    return f"{rows[0][-1] if rows else ''} {table.sheet}", codelists


def _from_odm(path: Path) -> tuple[str, dict[str, StandardList]]:
    def text(element: Element, name: str) -> list[str]:
        return [child.text or "" for child in element.iterchildren(_NCI + name)]

    root = parse(decode(read_file(path), path).text, path)
    codelists = {}
    for element in root.iter("{*}CodeList"):
        if code := element.get(_NCI + "ExtCodeID"):
            name = "".join(text(element, "CDISCSubmissionValue")) or element.get("Name", "")
            extensible = element.get(_NCI + "CodeListExtensible") != "No"
            codelists[code] = StandardList(code, name, extensible)
            for term in element.iterchildren("{*}EnumeratedItem", "{*}CodeListItem"):
                value, its_code = term.get("CodedValue", ""), term.get(_NCI + "ExtCodeID", "")
                codelists[code].add(value, its_code, text(term, "CDISCSynonym"))
    return root.get("FileOID", ""), codelists
