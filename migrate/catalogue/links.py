"""Read and write the standards that a file declares, and what follows each."""

from collections.abc import Mapping
from dataclasses import dataclass

from migrate.catalogue.property import Editor
from migrate.catalogue.reader import Reader
from migrate.catalogue.values import TEXT, Value, as_list, in_words, one_or_many, without
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.document.views import Subject, elements_of, standard_in_words

NON_STANDARD = "non-standard"


@dataclass(frozen=True)
class Link:
    """A dataset or codelist either names its standard or is flagged as having none."""

    oid: str | None = None
    is_flagged: bool = False

    @classmethod
    def of(cls, element: Element) -> "Link":
        return cls(element.get(n.STANDARD_OID), element.get(n.IS_NON_STANDARD) is not None)


def write_link(editor: Editor, subject: Subject, link: Link) -> None:
    element = elements_of(subject)[-1]  # A variable's flag is on its ItemRef.
    edits.put(element, n.STANDARD_OID, link.oid)
    if link.is_flagged != Link.of(element).is_flagged:
        edits.put(element, n.IS_NON_STANDARD, "Yes" if link.is_flagged else None)


def has_link(define: Define, subject: Subject, link: Link) -> bool:
    return Link.of(elements_of(subject)[-1]) == link


def link_in_words(value: Value) -> str:
    return ", ".join(NON_STANDARD if part == "Yes" else in_words(part) for part in as_list(value))


def read_declaration(reader: Reader, element: Element) -> "Value | None":
    """A def:Standard, or the one standard that an older MetaDataVersion names."""
    if element.tag != n.STANDARD:
        name = f"{element.get(n.STANDARD_NAME, '')} {element.get(n.STANDARD_VERSION, '')}"
        return name.strip() or None
    if element.getparent() is None:
        return None
    apart = ("Name", "PublishingSet", "Version", n.COMMENT_OID)
    return {TEXT: standard_in_words(element), **reader.parts(element, without=apart)}


def read_status(reader: Reader, standard: Element) -> "Value | None":
    return standard.get("Status")


def read_holders(reader: Reader, metadata: Element) -> "Value | None":
    """Whatever def:Standards has besides its standards."""
    holders = metadata.iterchildren(n.STANDARDS)
    parts = (reader.parts(holder, without=(n.STANDARD,)) for holder in holders)
    return one_or_many([part for part in parts if part])


def declaration_in_words(value: Value) -> str:
    is_usual = isinstance(value, dict) and value.get("type") in ("IG", "CT")
    return in_words(without(value, "type") if is_usual else value)


def write_declaration(editor: Editor, element: Element, values: Mapping[str, str | None]) -> None:
    for name, value in values.items():
        edits.put(element, name, value)
