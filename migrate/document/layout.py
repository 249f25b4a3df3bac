"""How each node was spelled in the source, so that the writer can leave it exactly so."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate, repeat
from typing import Any

from migrate.document.names import DEF_URIS, ODM_URIS, Element, tag_of

_MARKUP = re.compile(
    r"""<!\[CDATA\[.*?]]>
      | (<!--.*?--> | <\?.*?\?>
         | <(?:[^"'>]++ | "[^"]*+" | '[^']*+')*+>)""",
    re.DOTALL | re.VERBOSE,
)
ATTRIBUTE = re.compile(r"""(\s+)([^\s=]+)(\s*=\s*)("[^"]*"|'[^']*')""")
_OUR_NAMESPACE = re.compile(r"http://www\.cdisc\.org/ns/(?:(odm)/v1\.[23]|def/v(?:1\.0|2\.[01]))")


@dataclass(slots=True)
class Spelling:
    """One node as written, and the values that it had when it was read."""

    parent: "Spelling | None"
    start: str
    tag: str
    attributes: tuple[tuple[str, str], ...]
    text: str | None
    tail: str | None
    raw_text: str = ""
    end: str = ""
    raw_tail: str = ""


@dataclass
class Layout:
    declaration: str
    newline: str
    after_declaration: str = ""
    spellings: dict[Element, Spelling] = field(default_factory=dict)
    lines: dict[Element, int] = field(default_factory=dict)
    """Where each start tag begins. lxml knows only where it ends, and only up to line 65535."""

    def copy(self, original: Element, clone: Element) -> None:
        """Have a clone written the way that its original is."""
        for old, new in zip(original.iter(), clone.iter(), strict=True):
            if old in self.spellings:
                self.spellings[new] = self.spellings[old]

    def redeclare(self, root: Element, prefix: str, uri: str, instead_of: str) -> None:
        """Swap one namespace declaration of the root for another."""
        spelling = self.spellings.get(root)
        if spelling and f"xmlns:{prefix}=" not in spelling.start:
            pattern = rf"""xmlns:[^\s=]+\s*=\s*(["']){re.escape(instead_of)}\1"""
            spelling.start = re.sub(pattern, f'xmlns:{prefix}="{uri}"', spelling.start, count=1)


def split(text: str) -> list[str]:
    """Well-formed XML as text, markup, text ... markup, text. CDATA counts as text."""
    if "<![CDATA[" not in text:
        return _MARKUP.split(text)
    parts: list[str] = []
    position = 0
    for match in _MARKUP.finditer(text):
        if markup := match[1]:
            parts += (text[position : match.start()], markup)
            position = match.end()
    parts.append(text[position:])
    return parts


def split_as_far_as_namespaces(text: str) -> list[str]:
    """The same, but all that follows the last namespace declaration stays in one piece.

    That saves 3% of the migration of CDISC's SDTM example.
    """
    last = text.rfind("xmlns")
    ends = (match.end() for match in _MARKUP.finditer(text))
    cut = next((end for end in ends if end > last), len(text))
    parts = split(text[:cut])
    parts[-1] += text[cut:]
    return parts


def in_version(markup: str, version: str) -> str:
    """A tag with its ODM and def namespace declarations changed to those of a version."""
    if markup[1] in "!?":
        return markup

    def moved(attribute: re.Match[str]) -> str:
        space, name, equals, value = attribute.groups()
        if name.startswith("xmlns") and (ours := _OUR_NAMESPACE.fullmatch(value[1:-1])):
            value = value[0] + (ODM_URIS if ours[1] else DEF_URIS)[version] + value[0]
        return f"{space}{name}{equals}{value}"

    return ATTRIBUTE.sub(moved, markup)


def declared_values(markup: str) -> dict[str, str]:
    """The attributes of a tag or of the XML declaration, as they are written."""
    return {name: quoted[1:-1] for _, name, _, quoted in ATTRIBUTE.findall(markup)}


def declared_namespaces(markup: list[str]) -> set[str]:
    """The ODM and def namespaces that some tags declare."""
    tags = [tag for tag in markup if "xmlns" in tag and tag[1] not in "!?"]
    return {
        uri
        for tag in tags
        for name, uri in declared_values(tag).items()
        if name.startswith("xmlns") and _OUR_NAMESPACE.fullmatch(uri)
    }


def top_level(root: Element) -> list[Element]:
    return [*reversed(list(root.itersiblings(preceding=True))), root, *root.itersiblings()]


def record(root: Element, parts: list[str], declaration: str) -> Layout:
    """Pair the markup with the nodes that were parsed from it."""
    newline = next((m[0] for part in parts if (m := re.search("\r\n|\n|\r", part))), "\n")
    layout = Layout(declaration, newline, after_declaration=parts[0])
    nodes: Iterator[Element] = (node for top in top_level(root) for node in top.iter())
    first = 1 + declaration.count(newline[-1])
    lines = list(accumulate(map(str.count, parts, repeat(newline[-1])), initial=first))
    unclosed: list[Spelling] = []
    # Tags, attributes and white space repeat endlessly. Keeping one of each halves the memory.
    pool: dict[Any, Any] = {}
    shared = pool.setdefault
    parts = list(map(shared, parts, parts))
    for markup, text, line in zip(parts[1::2], parts[2::2], lines[1::2], strict=False):
        if markup[1] == "/":
            spelling = unclosed.pop()
            spelling.end, spelling.raw_tail = markup, text
        elif markup.startswith("<!DOCTYPE"):
            if layout.spellings:  # It is no node, so it rides behind whatever comes before it.
                spelling.raw_tail += markup + text
            else:
                layout.after_declaration += markup + text
        else:
            node = next(nodes)
            tag, items, own, tail = tag_of(node), node.items(), node.text, node.tail
            attributes = tuple(map(shared, items, items)) if tag else ()
            spelling = Spelling(
                unclosed[-1] if unclosed else None,
                markup,
                shared(tag, tag),
                attributes,
                shared(own, own),
                shared(tail, tail),
            )
            layout.spellings[node], layout.lines[node] = spelling, line
            if tag and markup[-2] != "/":
                spelling.raw_text = text
                unclosed.append(spelling)
            else:
                spelling.raw_tail = text
    return layout


def stylesheet_instructions(root: Element) -> list[Element]:
    return [node for node in top_level(root) if getattr(node, "target", "") == "xml-stylesheet"]


def stylesheet_of(root: Element) -> str | None:
    return next((node.get("href") for node in stylesheet_instructions(root)), None)
