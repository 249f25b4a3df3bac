"""The guide and version that a define claims to follow, read through real files' spellings."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache
from typing import Any

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.standards.mappings import letters, load

TERMINOLOGY = "CDISC/NCI"
STATUSES = ("Final", "Provisional", "Draft")
PUBLISHING_SETS = ("SDTM", "ADaM", "SEND", "CDASH", "DEFINE-XML")
_AMENDMENT = re.compile(r"(?i)(.*\d)[\s,(_-]*(?:amendment|amend\.?|am\.?|a)[\s_-]*(\d)\)?")


@dataclass(frozen=True)
class Claim:
    """A guide by its 2.1 name, such as SDTMIG 3.2. Either part may be empty, for unknown."""

    name: str = ""
    version: str = ""

    def __str__(self) -> str:
        return f"{self.name} {self.version}".strip()

    def __bool__(self) -> bool:
        return bool(self.name and self.version)

    @property
    def entry(self) -> dict[str, Any]:
        guides: dict[str, dict[str, Any]] = load("standards")
        return guides.get(self.name, {})

    @property
    def family(self) -> str | None:
        """SDTM, ADaM or SEND."""
        return self.entry.get("family")

    @property
    def purpose(self) -> str:
        """The Purpose of its datasets."""
        return "Analysis" if self.family == "ADaM" else "Tabulation"

    @property
    def versions(self) -> list[str]:
        return list(self.entry.get("versions", ()))

    @property
    def is_main(self) -> bool:
        """Whether a file can follow this guide alone, as against a companion to one."""
        return "in_20" in self.entry

    def name_in(self, define_version: str) -> str | None:
        return (
            self.name
            if define_version == "2.1"
            else self.entry.get(f"in_{letters(define_version)}")
        )

    def is_before(self, version: str) -> bool:
        return bool(self.version) and version_key(self.version) < version_key(version)

    def companion(self, name: str) -> "Claim":
        """The version of a companion guide that goes with this main guide."""
        pairs: dict[str, str] = Claim(name).entry["with_main"]
        fitting = [version for version, oldest in pairs.items() if not self.is_before(oldest)]
        return Claim(name, fitting[-1] if fitting else next(iter(pairs)))


def version_key(version: str) -> tuple[int, ...]:
    return tuple(int(part) for part in re.findall(r"\d{1,9}", version))


@cache
def guide_named(text: str) -> str:
    """The 2.1 name for CDISC SDTM, SDTM-IG, sdtm ig, STDTMIG and so on. Empty if it is no guide."""
    wanted = _essence(text)
    return next((name for name in load("standards") if _essence(name) == wanted), "")


def _essence(name: str) -> str:
    return re.sub("CDISC|IMPLEMENTATIONGUIDE|IG", "", letters(name)).replace("STDTM", "SDTM")


@cache
def read_claim(name: str | None, version: str | None) -> Claim:
    """Read a name and a version. A model's version is taken as that of its first guide."""
    name, version = (name or "").strip(), (version or "").strip()
    if amended := _AMENDMENT.fullmatch(f"{name} {version}".strip()):
        base = read_claim(amended[1], None)
        return Claim(base.name, f"{base.version} Amendment {amended[2]}")
    if joined := re.fullmatch(r"(.*?)[\s_-]*(?:[vV](?:ersion)?\s*)?(\d[\d.]*)", name):
        name, version = joined[1], version or joined[2]
    guide = Claim(guide_named(name))
    version = re.sub(r"(?i)^(v(ersion)?|IG)\.?\s*", "", version)
    if f"{version}.0" in guide.versions:
        version += ".0"
    return Claim(guide.name, guide.entry.get("for_model", {}).get(version, version))


def claim_of(standard: Element) -> Claim:
    return read_claim(standard.get("Name"), standard.get("Version"))


def guide_standards(define: Define) -> list[Element]:
    return [s for s in define.standards() if s.get("Type") != "CT"]


def terminology_standards(define: Define, its_set: str | None = None) -> list[Element]:
    """The terminology that a file declares: all of it, or that of one publishing set."""
    declared = (s for s in define.standards() if s.get("Type") == "CT")
    return [s for s in declared if its_set in (None, set_of_standard(s))]


def set_of_standard(standard: Element) -> str | None:
    return publishing_set(standard.get("PublishingSet", ""))


def cited_dates(define: Define, its_set: str) -> list[str]:
    return [standard.get("Version", "") for standard in terminology_standards(define, its_set)]


def main_standard(define: Define) -> Element | None:
    """Of a 2.1 file's guides, the main guide that most datasets follow."""
    users = Counter(dataset.element.get(n.STANDARD_OID) for dataset in define.datasets)
    return max(
        guide_standards(define),
        key=lambda standard: (claim_of(standard).is_main, users[standard.get("OID")]),
        default=None,
    )


def written_claim(define: Define) -> tuple[str, str]:
    """The main guide's name and version as the file spells them."""
    if (standard := main_standard(define)) is not None:
        return standard.get("Name", ""), standard.get("Version", "")
    return define.metadata.get(n.STANDARD_NAME, ""), define.metadata.get(n.STANDARD_VERSION, "")


def claim_in_words(define: Define) -> str:
    return " ".join(written_claim(define)).strip()


def main_claim(define: Define) -> Claim:
    return read_claim(*written_claim(define))


def all_claims(define: Define) -> list[Claim]:
    return [claim_of(standard) for standard in guide_standards(define)] or [main_claim(define)]


def highest_claim(define: Define) -> Claim:
    """The latest version of its main guide that a file claims. 2.1 lets it claim several."""
    main = main_claim(define)
    versions = (claim for claim in all_claims(define) if claim.name == main.name)
    return max(versions, key=lambda claim: version_key(claim.version), default=main)


def publishing_set(text: str) -> str | None:
    """Pinnacle 21 writes `SDTM Terminology` for SDTM."""
    wanted = re.sub("^CDISC|(CONTROLLED)?TERMINOLOGY$|CT$", "", letters(text))
    return next((name for name in PUBLISHING_SETS if letters(name) == wanted), None)
