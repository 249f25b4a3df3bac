"""Tell what a change of version brings from a change of content.

A difference is one of version only if the standard mapping between the two versions gives it.
"""

from typing import Literal, NamedTuple

from migrate.catalogue.values import TEXT, Value, as_list, in_words
from migrate.compare.outline import Outline
from migrate.compare.pairing import Pair
from migrate.compare.values import Mismatch
from migrate.document.define import Define
from migrate.document.locations import Kind, Location
from migrate.document.views import STUDY
from migrate.standards import classes, origins
from migrate.standards.claims import Claim, all_claims, main_claim, read_claim
from migrate.standards.origins import OriginKind

Category = Literal["content", "version"]

_FRAME = ("Define-XML version", "DefineVersion", "ODMVersion", "schemaLocation", "stylesheet")
_ONLY_IN_21 = ("context", "HasNoData", "SAS name", "standard", "subclass")


class Versions(NamedTuple):
    define: str
    main: Claim
    guides: frozenset[Claim]

    @classmethod
    def of(cls, define: Define) -> "Versions":
        guides = frozenset(claim for claim in all_claims(define) if claim.is_main)
        return cls(define.version, main_claim(define), guides)


class Categories:
    def __init__(self, old: Versions, new: Versions) -> None:
        self._old, self._new = old, new
        self._define_differs = old.define != new.define
        self._guide_differs = old.guides != new.guides and old.main.name == new.main.name

    def of(self, pair: Pair, mismatch: Mismatch) -> Category:
        by_define = self._define_differs and self._is_by_define(pair, mismatch)
        by_guide = self._guide_differs and self._is_by_guide(pair, mismatch)
        return "version" if by_define or by_guide else "content"

    def _is_by_define(self, pair: Pair, mismatch: Mismatch) -> bool:
        name, *inside = map(str, mismatch.path)
        if pair.location == STUDY and name in _FRAME:
            return True
        if (pair.location, name) == (STUDY, "standard"):
            return self._old.main == self._new.main
        if name == "class":
            return self._is_same_class(mismatch)
        if name in ("Domain", "domain description") and Location.of(pair.location).name.startswith(
            ("SUPP", "SQAP")
        ):
            return self._is_parents_domain(pair, mismatch)
        if name == "origin" and inside[-1:] in (["type"], ["source"]) and len(inside) <= 2:
            return self._is_same_origin(pair, mismatch)
        is_new_in_21 = name in _ONLY_IN_21 or name.startswith("standard (")
        is_page_title = inside[-1:] == ["Title"] and "pages" in inside
        older = mismatch.new if self._old.define == "2.1" else mismatch.old
        return (is_new_in_21 or is_page_title) and older is None

    def _is_by_guide(self, pair: Pair, mismatch: Mismatch) -> bool:
        name, *inside = map(str, mismatch.path)
        if name == "class":
            return self._is_same_class(mismatch)
        if name == "subclass":
            return self._lacks_subclass(pair, mismatch)
        if name.endswith(" guide)"):
            return inside in ([], [TEXT])
        if name != "standard" or Location.of(pair.location).prefix == Kind.CODELIST:
            return False
        # A new version changes which guide is cited, and outside ADaM what is non-standard.
        cited = [read_claim(in_words(side or ""), None) for side in (mismatch.old, mismatch.new)]
        return all(cited) or self._old.main.family != "ADaM"

    def _is_parents_domain(self, pair: Pair, mismatch: Mismatch) -> bool:
        """2.1 has a supplemental dataset give the domain of its parent, and that domain's label."""
        older, newer = mismatch.old, mismatch.new
        if self._old.define == "2.1":
            older, newer = newer, older
        if mismatch.path[0] != "Domain":
            return older is None
        return older in (None, pair.location) and in_words(newer or "?") in pair.location[2:]

    def _is_same_class(self, mismatch: Mismatch) -> bool:
        """Whether one is a respelling of the other, or stands in for it on a side that lacks it."""
        old, new = (classes.read_class(in_words(s or "")) for s in (mismatch.old, mismatch.new))
        if old is None or new is None:
            return False
        in_new = classes.stand_in(old, self._new.main, self._new.define)
        in_old = classes.stand_in(new, self._old.main, self._old.define)
        return old in (new, in_old) or new == in_new

    def _lacks_subclass(self, pair: Pair, mismatch: Mismatch) -> bool:
        """Whether the side without a subclass could not have had it."""
        if mismatch.old is not None and mismatch.new is not None:
            return False
        entry, side = (pair.old, self._old) if mismatch.old is None else (pair.new, self._new)
        its_class = in_words(entry.values.get("class", "")) if entry else None
        subclass = in_words(mismatch.old or mismatch.new or "")
        return not classes.subclass_fits(subclass, its_class, side.main)

    def _is_same_origin(self, pair: Pair, mismatch: Mismatch) -> bool:
        index = next((step for step in mismatch.path if isinstance(step, int)), 0)
        old, new = _kind(pair.old, index), _kind(pair.new, index)
        if old is None or new is None or old.type != new.type:
            return False
        sources = {old.source, new.source}
        # CRF implies an investigator and eDT a vendor, but a subject's data may be either.
        return len(sources) == 1 or None in sources or "Subject" in sources


def _kind(entry: Outline | None, index: int) -> OriginKind | None:
    origin: Value = as_list(entry.values["origin"])[index] if entry else ""
    if not isinstance(origin, dict):
        return None
    kind = origins.read_kind(in_words(origin.get("type", "")))
    return kind and OriginKind(kind.type, in_words(origin.get("source", "")) or kind.source)
