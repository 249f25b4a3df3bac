"""A dataset or codelist either names its standard or is flagged as having none."""

from collections.abc import Mapping
from dataclasses import dataclass

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.setters import declare_standard, find_standard
from migrate.document.views import STUDY, standard_in_words
from migrate.evidence.decisions import Decision
from migrate.evidence.fields import NONE, standard_attributes
from migrate.rules.base import Reports, decided, exact

NON_STANDARD = "non-standard"


@dataclass(frozen=True)
class Link:
    oid: str | None = None
    is_flagged: bool = False

    @classmethod
    def of(cls, element: Element) -> "Link":
        return cls(element.get(n.STANDARD_OID), element.get(n.IS_NON_STANDARD) is not None)

    def write(self, element: Element) -> None:
        edits.put(element, n.STANDARD_OID, self.oid)
        if self.is_flagged != Link.of(element).is_flagged:
            edits.put(element, n.IS_NON_STANDARD, "Yes" if self.is_flagged else None)

    def in_words(self, define: Define) -> str | None:
        standard = define.find(n.STANDARD, self.oid) if self.oid else None
        name = self.oid if standard is None else standard_in_words(standard)
        return ", ".join(filter(None, (name, NON_STANDARD * self.is_flagged))) or None


def followers(define: Define, standard: Element, before: str) -> Reports:
    """Record, for each dataset or codelist that cites a standard, that the standard has changed."""
    for user in define.users(standard):
        yield exact(user, "standard", before, standard_in_words(standard), "Its standard changed.")


def standard_oid(define: Define, attributes: Mapping[str, str]) -> str | None:
    standard = find_standard(define, attributes)
    return None if standard is None else identifier(standard)


def declare_decided(define: Define, row: Decision | None) -> Reports:
    """Declare the standard that a decision names, if the file lacks it."""
    if row and row.value != NONE and not standard_oid(define, standard_attributes(row.value)):
        standard = declare_standard(define, standard_attributes(row.value))
        yield decided(STUDY, "standard", None, standard_in_words(standard), row)


def decide(
    define: Define, link: Link, usual: str | None, standard: Decision | None, flag: Decision | None
) -> Link:
    """The link after decisions. `usual` is the standard to name when only the flag is cleared."""
    if flag:
        link = Link(is_flagged=True) if flag.value == "Yes" else Link(link.oid or usual)
    if standard:
        oid = (
            None
            if standard.value == NONE
            else standard_oid(define, standard_attributes(standard.value))
        )
        link = Link(oid, link.is_flagged and (bool(flag) or not oid))
    return link
