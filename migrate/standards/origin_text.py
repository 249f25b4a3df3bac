"""Read the free text in which 1.0 files, and some 2.0 files, give an origin."""

import re
from dataclasses import dataclass, field
from functools import cache, lru_cache

from migrate.standards.mappings import load
from migrate.standards.origins import OriginKind, read_kind

_PAGE = r"\d{1,6}(?:\s*(?:-|\u2013|to)\s*\d{1,6})?(?![\w.]*\w)"
_FILLER = re.compile(r"[\s,;/&+.:()-]+|\b(?:and|or)\b", re.IGNORECASE)


@dataclass
class OriginText:
    """What the text says: each kind of origin with its pages, and the words left over."""

    kinds: dict[OriginKind, list[str]] = field(default_factory=dict)
    has_remainder: bool = False
    is_understood: bool = True
    """False if the remainder is more than the names of datasets, as in QSMM-CRF Page 13."""
    is_loose: bool = False
    """Whether it has a word that no standard has, and that is only taken to mean a type."""


@cache
def _phrase() -> re.Pattern[str]:
    words = "|".join(word.replace(" ", r"\s+") for word in load("origins")["words"])
    pages = rf"(?P<pages>{_PAGE}(?:(?:[\s,;&]|and)+(?:pages?\s*)?{_PAGE})*)"
    return re.compile(
        rf"(?P<dataset>\b\w+-(?=[ea]?CRF))?(?:\b(?P<word>{words})(?![a-z])|\b(?=pages?\s*\d))"
        rf"(?:[\s,(]*(?:pages?|pp?\.|pgs?\.?)(?![a-z])[\s:#]*|(?<=CRF)\s+(?=\d)|(?!\s*\d)){pages}?",
        re.IGNORECASE,
    )


@lru_cache(maxsize=4096)  # This saves 5% of the upgrade of CDISC's 1.0 pilot.
def read_origin_text(text: str) -> OriginText:
    found = OriginText()
    for match in _phrase().finditer(text):
        kind = read_kind(match["word"] or "CRF")
        assert kind is not None
        word = " ".join((match["word"] or "").lower().split())
        found.is_loose |= word in load("origins")["loose"]
        pages = found.kinds.setdefault(kind, [])
        if kind.type == "Protocol" and match["pages"]:  # They may be the protocol's, not the CRF's.
            found.has_remainder, found.is_understood = True, False
            continue
        for page in re.findall(_PAGE, match["pages"] or "", re.IGNORECASE):
            if (page := "-".join(re.findall(r"\d+", page))) not in pages:
                pages.append(page)
        found.has_remainder |= bool(match["dataset"])
    if _FILLER.sub("", _phrase().sub(" ", text)) or not found.kinds:
        found.has_remainder, found.is_understood = True, False
    return found
