"""Read the free text of each origin into def:Origin, with its pages in the annotated CRF.

Text that is not fully understood is kept and asked about. In ADaM, a comment that is only
DATASET.VARIABLE is assumed to name a predecessor.
"""

import re

from migrate.document import edits, views
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.setters import add_pages, origins_in_words
from migrate.document.texts import describe
from migrate.document.views import STUDY
from migrate.rules.base import Ask, Reports, assumed, exact, rule
from migrate.rules.context import Context
from migrate.rules.v20_to_v21.origins import unclear_origin
from migrate.standards.origin_text import OriginText, read_origin_text
from migrate.standards.origins import Kind, read_kind, word_in_20

_PREDECESSOR = re.compile(r"[A-Z][A-Z0-9]*\.[A-Z][A-Z0-9_]*")


@rule("origin-text")
def origin_text(define: Define, context: Context) -> Reports:
    family = context.claim.family
    texts = {item: (edits.take(item, "Origin") or "").strip() for item in define.uses}
    readings = {text: read_origin_text(text) for text in set(texts.values()) if text}
    if any(pages for found in readings.values() for pages in found.kinds.values()):
        yield from _declare_crf(define)
    crf = next(iter(define.annotated_crf()), None)
    for item, text in texts.items():
        comment = item.get("Comment", "").strip()
        before = f'Origin="{text}"' if text else None
        may_be_copy = not text or read_kind(text) in (Kind("Derived"), Kind("Predecessor"))
        is_open = item.find(n.ORIGIN) is None
        if family == "ADaM" and is_open and may_be_copy and _PREDECESSOR.fullmatch(comment):
            del item.attrib["Comment"]
            describe(edits.add(item, n.ORIGIN, {"Type": "Predecessor"}), comment)
            before = f'{before or ""} Comment="{comment}"'.strip()
            reason = (
                f"Its comment is only {comment}, which reads as the variable it is copied from."
            )
            yield assumed(
                item, "origin", before, "Predecessor", reason, ("origin_type", "Predecessor")
            )
        elif text:
            yield from _convert(item, text, readings[text], crf, family)


def _convert(
    item: Element, text: str, found: OriginText, crf: str | None, family: str | None
) -> Reports:
    kinds = found.kinds or {Kind("Other"): []}
    has_unlinked_pages = not crf and any(kinds.values())
    for number, (kind, pages) in enumerate(kinds.items()):
        origin = _origin(item, kind, family)
        if not number and (found.has_remainder or has_unlinked_pages):
            describe(origin, text)
        if crf and (new_pages := [page for page in pages if page not in views.pages(origin)]):
            add_pages(origin, crf, new_pages)
    before, after = f'Origin="{text}"', origins_in_words(item)
    first = next(iter(kinds)).type
    if found.is_understood:
        yield exact(item, "origin", before, after, "Read from the text.")
    else:
        reason = "The text was not fully understood, and is kept with the origin."
        yield assumed(item, "origin", before, after, reason, ("origin_type", first))
        yield unclear_origin(item, text, first)
    if has_unlinked_pages:
        message = (
            "Its origin cites pages, but the file names no annotated CRF, so they stay as text."
        )
        yield Ask(item, f"{message} Add def:AnnotatedCRF to the source.")
    elif family != "SEND" and kinds.get(Kind("Collected", "Investigator")) == []:
        yield Ask(item, "Its origin is the CRF, but it gives no page. Add the page to the source.")


def _origin(item: Element, kind: Kind, family: str | None) -> Element:
    """A new origin, unless a half-migrated file has this one as an element already."""
    for origin in item.iterchildren(n.ORIGIN):
        if read_kind(origin.get("Type")) in (kind, Kind(kind.type)):
            return origin
    return edits.add(item, n.ORIGIN, {"Type": word_in_20(family, kind, True) or kind.type})


def _declare_crf(define: Define) -> Reports:
    """Pages need a document. If none is declared as the CRF, one may still plainly be it."""
    leaves = define.metadata.findall(n.LEAF)
    named = [leaf for leaf in leaves if re.search(r"(?i)crf[^/]*\.pdf$", leaf.get(n.HREF, ""))]
    if not define.annotated_crf() and len(named) == 1:
        holder = edits.ensure(define.metadata, n.ANNOTATED_CRF)
        edits.add(holder, n.DOCUMENT_REF, {"leafID": identifier(named[0])})
        reason = "Origins cite CRF pages, and this is the only document named like a CRF."
        yield assumed(STUDY, "annotated CRF", None, named[0].get(n.HREF), reason)
