"""The small elements that one cell becomes."""

import re
from collections.abc import Mapping

from lxml import etree

from migrate.document import names as n
from migrate.document.names import Element

_RANGE = re.compile(r"(\d+)-(\d+)")


def add(parent: Element, tag: str, attributes: Mapping[str, str] | None = None) -> Element:
    """Add a last child. A blank cell gives no attribute."""
    return etree.SubElement(parent, tag, {k: v for k, v in (attributes or {}).items() if v})


def add_text(parent: Element, tag: str, text: str) -> None:
    if text:
        add(add(parent, tag), n.TRANSLATED_TEXT).text = text


def add_code(parent: Element, code: str) -> None:
    if code:
        add(parent, n.ALIAS, {"Context": n.NCI_CODE, "Name": code})


def add_citation(parent: Element, document: str, pages: str, *, may_be_named: bool = False) -> None:
    ref = add(parent, n.DOCUMENT_REF, {"leafID": document})
    words = re.findall(r"[^\s,;]+", re.sub(r"(?<=\d)\s*-\s*(?=\d)", "-", pages))
    if single := [word for word in words if not _RANGE.fullmatch(word)]:
        is_named = may_be_named and not all(map(str.isdecimal, single))
        kind = "NamedDestination" if is_named else "PhysicalRef"
        add(ref, n.PAGE_REF, {"PageRefs": " ".join(single), "Type": kind})
    for span in filter(None, map(_RANGE.fullmatch, words)):
        add(ref, n.PAGE_REF, {"FirstPage": span[1], "LastPage": span[2], "Type": "PhysicalRef"})


def flag(cell: str) -> str:
    """Define-XML has no No for a flag."""
    return {"yes": "Yes", "no": ""}.get(cell.lower(), cell)
