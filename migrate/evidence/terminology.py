"""One release of CDISC Controlled Terminology, in the forms that NCI and CDISC Library publish."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path

from migrate.document.encoding import decode
from migrate.document.names import Element
from migrate.document.parser import parse
from migrate.errors import InputError
from migrate.evidence.tables import Table, delimited_table, is_workbook, sheets, table_in
from migrate.files import read_file
from migrate.standards.claims import publishing_set
from migrate.standards.dates import find_date

_NCI = "{http://ncicb.nci.nih.gov/xml/odm/EVS/CDISC}"
_REQUIRED = ("Code", "Codelist Code", "CDISC Submission Value")
_OPTIONAL = (
    *("Codelist Extensible (Yes/No)", "CDISC Synonym(s)", "Codelist Name"),
    *("NCI Preferred Term", "Standard and Date"),
)


@dataclass
class StandardList:
    """One CDISC codelist in one release."""

    code: str
    name: str
    is_extensible: bool
    title: str = ""
    """Its name in words, such as Laboratory Test Code."""
    codes: dict[str, str] = field(default_factory=dict)
    """Each submission value's NCI code."""
    synonyms: dict[str, str] = field(default_factory=dict)
    """The submission value for each synonym, and in lower case for each synonym and value."""
    meanings: dict[str, str] = field(default_factory=dict)
    """NCI's preferred term for each submission value, or else its first synonym."""

    def __str__(self) -> str:
        return f"{self.name} ({self.code})"

    def add(self, value: str, code: str, synonyms: Sequence[str], preferred: str = "") -> None:
        self.meanings[value] = preferred or "".join(synonyms[:1]).strip()
        self.codes[value] = code
        self.synonyms[value.lower()] = value
        for synonym in filter(None, map(str.strip, synonyms)):
            self.synonyms.setdefault(synonym.lower(), value)
            self.synonyms.setdefault(synonym, value)

    def term_for(self, synonym: str) -> str | None:
        """Letter case counts first: G/L is a synonym of 10^9/L, and not g/L."""
        return self.synonyms.get(synonym) or self.synonyms.get(synonym.lower())

    @cached_property
    def values(self) -> dict[str, str]:
        """Each NCI code's submission value."""
        return {code: value for value, code in self.codes.items()}


@dataclass(eq=False)
class Contents:
    """What a release's file holds, and what it says of itself. Either of those may be None."""

    publishing_set: str | None
    date: str | None
    codelists: dict[str, StandardList]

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


@dataclass(eq=False)
class Release:
    """A release is known by its file's name where that can be, and is read when it is needed."""

    path: Path
    publishing_set: str
    date: str
    named: tuple[str | None, str | None] = (None, None)
    """The set and the date in the names of its file and folders."""

    def __str__(self) -> str:
        return f"{self.publishing_set} terminology {self.date}"

    @cached_property
    def contents(self) -> Contents:
        return read_contents(self.path)

    @property
    def is_read(self) -> bool:
        return "contents" in self.__dict__

    @property
    def codelists(self) -> dict[str, StandardList]:
        return self.contents.codelists

    @property
    def disagreement(self) -> str | None:
        """A sentence, if the file says one thing of itself and its name another."""
        inside = self.contents.publishing_set, self.contents.date
        for named, stated in zip(self.named, inside, strict=True):
            if named and stated and named != stated:
                return f"{self.path.name} is named as {named}, but says inside that it is {stated}."
        return None


class NotTerminologyError(InputError):
    """In a folder such a file is passed over, while a damaged release is an error."""


def identify(title: str) -> tuple[str | None, str | None]:
    """The publishing set and the date in a title such as `SDTM Terminology 2021-12-17`."""
    match = re.search(r"(?i)(?<![a-z])(SDTM|ADaM|SEND|CDASH|Define.?XML)", title)
    return publishing_set(match[1]) if match else None, find_date(title)


def read_contents(path: Path) -> Contents:
    return _read(path, path.stat().st_mtime if path.exists() else 0)


@lru_cache(maxsize=8)  # A run over many defines reads each release once.
def _read(path: Path, _modified: float) -> Contents:
    title, codelists = _from_odm(path) if path.suffix.lower() == ".xml" else _from_table(path)
    if not codelists:
        raise NotTerminologyError(
            f"{path}: it holds no CDISC codelist. Name a terminology release."
        )
    return Contents(*identify(title), codelists)


def _table(path: Path) -> Table | None:
    data = read_file(path)
    if not is_workbook(data):
        return delimited_table(decode(data, path).text, path, _REQUIRED)
    tables = (table_in(sheet, _REQUIRED) for sheet in sheets(data, path) if sheet.is_visible)
    return next(filter(None, tables), None)


def _from_table(path: Path) -> tuple[str, dict[str, StandardList]]:
    table = _table(path)
    rows = [cells for _, cells in table.records(*_REQUIRED, *_OPTIONAL)] if table else []
    if table is None or not rows:
        return "", {}
    codelists = {
        code: StandardList(code, value, extensible.lower() != "no", title)
        for code, parent, value, extensible, _, title, _, _ in rows
        if code and not parent
    }
    for code, parent, value, _, synonyms, _, preferred, _ in rows:
        if parent in codelists:
            codelists[parent].add(value, code, synonyms.split(";"), preferred)
    standard_and_date = rows[0][-1]
    return f"{standard_and_date} {table.sheet.name}", codelists


def _from_odm(path: Path) -> tuple[str, dict[str, StandardList]]:
    def text(element: Element, name: str) -> list[str]:
        return [child.text or "" for child in element.iterchildren(_NCI + name)]

    root = parse(decode(read_file(path), path).text, path)
    codelists = {}
    for element in root.iter("{*}CodeList"):
        if code := element.get(_NCI + "ExtCodeID"):
            name = "".join(text(element, "CDISCSubmissionValue")) or element.get("Name", "")
            extensible = element.get(_NCI + "CodeListExtensible") != "No"
            codelists[code] = StandardList(code, name, extensible, element.get("Name", ""))
            for term in element.iterchildren("{*}EnumeratedItem", "{*}CodeListItem"):
                value, its_code = term.get("CodedValue", ""), term.get(_NCI + "ExtCodeID", "")
                preferred = "".join(text(term, "PreferredTerm")[:1])
                codelists[code].add(value, its_code, text(term, "CDISCSynonym"), preferred)
    return root.get("FileOID", ""), codelists
