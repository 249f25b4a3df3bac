"""Origin types and sources in each standard and Define-XML version."""

from dataclasses import dataclass
from functools import cache

from migrate.document.names import Element
from migrate.standards.mappings import load

SOURCES = ("Investigator", "Sponsor", "Subject", "Vendor")


@dataclass(frozen=True)
class OriginKind:
    """An origin's type in 2.1's words, and the source if the old word implies one."""

    type: str
    source: str | None = None


def type_names() -> list[str]:
    return list(load("origins")["sources"]["SEND"])


@cache
def read_kind(word: str | None) -> OriginKind | None:
    known = load("origins")["words"].get(" ".join((word or "").lower().split()))
    return OriginKind(*known) if known else None


def uses_type(family: str | None, type_name: str) -> bool:
    return type_name in load("origins")["sources"][family or "SDTM"]


def sources_for(family: str | None, type_name: str) -> list[str]:
    """The sources that a type may have, the usual one first. Empty if it takes none."""
    tables = load("origins")["sources"]
    return list(tables[family or "SDTM"].get(type_name, tables["SDTM"].get(type_name, [])))


def usual_source(family: str | None, kind: OriginKind) -> str | None:
    """The source that the old word implies, or else the usual one, if the type takes any."""
    sources = sources_for(family, kind.type)
    return (kind.source or sources[0]) if sources else None


def pair_fits(family: str | None, type_name: str, source: str | None) -> bool:
    sources = sources_for(family, type_name)
    return source in sources if source else not sources


def is_from_crf(origin: Element) -> bool:
    name, source = origin.get("Type"), origin.get("Source")
    return name == "CRF" or (name == "Collected" and source in ("Investigator", "Subject"))


def words_in_20(family: str | None) -> list[str]:
    return list(load("origins")["in_20"][family or "SDTM"])


def word_in_20(family: str | None, kind: OriginKind, has_pages: bool) -> str | None:
    """What 2.0 calls an origin, or None if the standard has no word for it there."""
    if family == "SEND":
        return kind.type.upper() if kind.type.upper() in words_in_20(family) else None
    if kind.type == "Collected":
        electronic = kind.source == "Vendor" or (kind.source == "Subject" and not has_pages)
        return "eDT" if electronic else "CRF"
    return kind.type if kind.type in words_in_20("SDTM") else None
