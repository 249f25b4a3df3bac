"""An origin must mean in the output what it meant in the source, with its pages and its text."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from migrate.document import names as n
from migrate.document.comments import comment_of
from migrate.document.define import Define
from migrate.document.descriptions import content
from migrate.document.names import Element
from migrate.document.views import Variable, pages
from migrate.proof.balance import Gap
from migrate.proof.prose import has_whole, plainly
from migrate.record import Entry

# Each word for an origin: its type, and the one source that an upgrade may give it.
_WORDS = {
    "crf": ("collected", "Investigator"),
    "edt": ("collected", "Vendor"),
    "collected": ("collected", "Investigator"),
    "derived": ("derived", "Sponsor"),
    "assigned": ("assigned", "Sponsor"),
    "protocol": ("protocol", "Sponsor"),
    "predecessor": ("predecessor", None),
    "not available": ("not available", None),
    "other": ("other", None),
}
# The sources that 2.0 cannot call by one of its two words for what was collected.
_CONTRADICTIONS = {("crf", "Vendor"), ("edt", "Investigator")}
_PAGE = r"\d{1,5}(?: ?- ?\d{1,5})?"
_PHRASE = re.compile(rf"({'|'.join(_WORDS)})(?:(?<=crf) pages? ({_PAGE}(?:(?:, ?| ){_PAGE})*))?")


class _Origin(NamedTuple):
    word: str
    source: str | None
    pages: frozenset[str]
    text: str = ""
    """For an origin that is free text, all of that."""

    @property
    def type(self) -> str:
        return _WORDS[self.word][0]

    def may_become(self, other: "_Origin") -> bool:
        if self.type != other.type or {self.word, other.word} == {"crf", "edt"}:
            return False
        if other.source is None:
            return (other.word, self.source) not in _CONTRADICTIONS
        return other.source == (self.source or _WORDS[self.word][1])


def origin_gaps(
    old: Variable, new: Variable, output: Define, entries: Sequence[Entry]
) -> Iterator[Gap]:
    """What a decision has changed is held against its row instead."""
    own = [entry for entry in entries if n.ORIGIN in (entry.places or ())]
    is_withdrawn = "Origin" in old.item.attrib and not new.origins
    if not own or any(entry.is_decided for entry in own) or (is_withdrawn and _is_lost(own)):
        return
    texts = [new.item.get("Origin", ""), *_texts(new.origins)]
    if (comment := comment_of(output, new.item)) is not None:
        texts += _texts([comment])
    kept = "\n".join(map(plainly, texts))
    if gone := [text for text in _texts(old.origins) if not has_whole(kept, text)]:
        yield Gap("origin text", gone, [])
    was, now = _origins(old), _origins(new)
    if was is None or now is None:
        return
    if not _have_same_types(old, was, now, kept):
        yield Gap("origin", _shown(was), _shown(now))
    linked = frozenset(page for origin in now for page in origin.pages)
    cited = frozenset(page for origin in was for page in origin.pages)
    due = {page for o in was if not (o.text and has_whole(kept, o.text)) for page in o.pages}
    has_found_pages = any(entry.change.field == "pages" for entry in own)
    if not has_found_pages and (due - linked or linked - cited):
        yield Gap("pages", sorted(due - linked), sorted(linked - cited))


def _is_lost(entries: list[Entry]) -> bool:
    return any(entry.change.kind == "lost" for entry in entries)


def _have_same_types(old: Variable, was: list[_Origin], now: list[_Origin], kept: str) -> bool:
    """An origin that 2.0 has no room or no word for must be named in the text instead."""
    named = kept.lower()
    copied_from = old.item.get("Comment", "").strip()
    if copied_from and [origin.word for origin in now] == ["predecessor"] and copied_from in kept:
        return all(origin.word in ("derived", "predecessor") for origin in was)
    unkept = [origin for origin in was if not any(map(origin.may_become, now))]
    unfounded = [origin for origin in now if not any(o.may_become(origin) for o in was)]
    are_named = all(o.word in named or o.type in named or o.type == "other" for o in unkept)
    return are_named and all(origin.type == "other" and unkept for origin in unfounded)


def _origins(variable: Variable) -> list[_Origin] | None:
    """None if any is in words that this does not read. Such text is kept, and asked about."""
    stated = [(e.get("Type", ""), e.get("Source"), pages(e)) for e in variable.origins]
    if not all(text.strip() for text, _, _ in stated):
        return None
    stated.append((variable.item.get("Origin", ""), None, []))
    found = []
    for text, source, linked in stated:
        written = plainly(text).lower()
        if _PHRASE.sub("", written).strip(",; "):
            return None
        for word, cited in _PHRASE.findall(written):
            all_pages = _each_page([*linked, *re.findall(_PAGE, cited)])
            found.append(_Origin(word, source, all_pages, text if cited else ""))
    return found


def _each_page(cited: list[str]) -> frozenset[str]:
    found: set[str] = set()
    for text in cited:
        if span := re.fullmatch(r"(\d{1,5})(?: ?- ?(\d{1,5}))?", text):
            first, last = sorted((int(span[1]), int(span[2] or span[1])))
            found.update(map(str, range(first, last + 1)))
        else:
            found.add(text)
    return frozenset(found)


def _texts(holders: Sequence[Element]) -> list[str]:
    texts = (content(text) for holder in holders for text in holder.iter(n.TRANSLATED_TEXT))
    return [text for text in texts if text.strip()]


def _shown(origins: list[_Origin]) -> list[str]:
    return [f"{o.word} ({o.source})" if o.source else o.word for o in origins]
