"""Tell what a change of version brings from a change of content."""

import re
from typing import Literal, NamedTuple

from migrate.document.define import Define
from migrate.standards import classes, origins
from migrate.standards.claims import Claim, all_claims, main_claim

Category = Literal["content", "version"]

_BY_GUIDE = re.compile(r"standards?\b.*|IsNonStandard|subclass( \d+)?")
_BY_DEFINE = re.compile(
    r"Define-XML version|DefineVersion|ODMVersion|schemaLocation|stylesheet|context|HasNoData"
    r"|alias SAS|origin( \d+)? source|.*page title( \d+)?"
)


class Versions(NamedTuple):
    define: str
    main: Claim
    guides: set[Claim]

    @classmethod
    def of(cls, define: Define) -> "Versions":
        return cls(define.version, main_claim(define), {c for c in all_claims(define) if c.is_main})


class Categories:
    def __init__(self, old: Versions, new: Versions) -> None:
        self.sides = [(side.main, side.define) for side in (old, new)]
        self.define_differs = old.define != new.define
        self.guide_differs = old.guides != new.guides

    def of(self, field: str, old: str | None, new: str | None) -> Category:
        if not self.define_differs and not self.guide_differs:
            return "content"
        if _BY_GUIDE.fullmatch(field) or (field == "class" and self._same_class(old, new)):
            return "version"
        is_respelled = re.fullmatch(r"origin( \d+)? type", field) and _same_origin(old, new)
        return (
            "version"
            if self.define_differs and (_BY_DEFINE.fullmatch(field) or is_respelled)
            else "content"
        )

    def _same_class(self, old: str | None, new: str | None) -> bool:
        """Whether one is a respelling of the other, or stands in for it on a side that lacks it."""
        names = classes.read_class(old), classes.read_class(new)
        if names[0] is None or names[1] is None:
            return False
        stand_ins = {
            (name, classes.stand_in(name, *side))
            for name in filter(None, names)
            for side in self.sides
        }
        return names[0] == names[1] or names in stand_ins or names[::-1] in stand_ins


def _same_origin(old: str | None, new: str | None) -> bool:
    one, other = origins.read_kind(old), origins.read_kind(new)
    if one is None or other is None:
        return False
    return one.type == other.type and (
        one.source == other.source or not (one.source and other.source)
    )
