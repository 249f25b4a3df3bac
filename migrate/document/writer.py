"""Turn a Define into bytes. Whatever no rule touched is written as the source spelled it."""

import io
import re
from dataclasses import replace
from itertools import accumulate, repeat

from migrate.document.define import Define
from migrate.document.encoding import Decoded
from migrate.document.layout import ATTRIBUTE, Spelling, declared_values, in_version, top_level
from migrate.document.names import (
    DEF_URIS,
    ODM_URIS,
    USUAL_PREFIXES,
    XML_URI,
    Element,
    local,
    namespace,
    tag_of,
)

Scope = dict[str, str]
"""The namespace that each prefix stands for. The default namespace has the prefix ""."""

_IN_TEXT = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_IN_ATTRIBUTE = _IN_TEXT | str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})
_PIECES_AT_ONCE = 1000  # A file of 1.8 MB then takes 3 MB to write, and not 9.5 MB.
_TAG_NAME = re.compile(r"<([^\s/>]+)")


def write_define(define: Define) -> bytes:
    """Write a define, once. Afterwards it has the lines, encoding and namespaces of these bytes."""
    declare_utf8(define)
    xml = _Writer(define).document()
    define.layout.spellings.clear()  # They are those of the source, and no longer hold.
    define.namespaces = {ODM_URIS[define.version], DEF_URIS[define.version]}
    define.reindex()
    return xml


def declare_utf8(define: Define) -> None:
    """Start with a declaration of UTF-8, which keeps whatever else the source's declared."""
    declaration = define.layout.declaration.lstrip()
    if (define.source.declared or "").upper() != "UTF-8":
        stated = declared_values(declaration)
        version = stated.get("version", "1.0")
        standalone = f' standalone="{stated["standalone"]}"' if "standalone" in stated else ""
        declaration = f'<?xml version="{version}" encoding="UTF-8"{standalone}?>'
    define.layout.declaration = declaration
    define.source = Decoded(define.source.text, "UTF-8", "UTF-8")


class _Writer:
    def __init__(self, define: Define) -> None:
        self.define = define
        self.spellings = define.layout.spellings
        self.newline = define.layout.newline
        self.out: list[str] = []
        self.starts: dict[Element, int] = {}
        """Where in `out` each element starts."""
        self.flushed = io.BytesIO()
        self.line = 1

    def document(self) -> bytes:
        layout = self.define.layout
        self.out += (layout.declaration, layout.after_declaration or self.newline)
        for node in top_level(self.define.root):
            # Pinnacle 21 2.2 finds the root only at the start of a line.
            if node is self.define.root and not self.out[-1].rstrip(" \t").endswith(("\n", "\r")):
                self.out.append(self.newline)
            self.node(node, None, {"xml": XML_URI})
            if node not in self.spellings:
                self.out.append(self.newline)
        self.flush()
        return self.flushed.getvalue()

    def flush(self) -> None:
        """Join the pieces so far, which apart take several times their size, and number lines."""
        counts = map(str.count, self.out, repeat(self.newline[-1]))
        lines = list(accumulate(counts, initial=self.line))
        self.define.layout.lines |= {e: lines[index] for e, index in self.starts.items()}
        self.flushed.write("".join(self.out).encode())
        self.out, self.starts, self.line = [], {}, lines[-1]

    def node(self, node: Element, parent: Spelling | None, scope: Scope) -> None:
        old = self.spellings.get(node)
        if tag_of(node):
            if old and old.parent is not parent:
                old = _self_contained(old, scope)
            self.element(node, old, scope)
        else:
            self.out.append(old.start if old and old.text == node.text else str(node))
        tail = node.tail
        self.out.append(old.raw_tail if old and old.tail == tail else self.text(tail))

    def element(self, element: Element, old: Spelling | None, scope: Scope) -> None:
        if old and "xmlns" in old.start:
            scope = scope | _declarations(old.start)
        if old and old.tag == element.tag and old.attributes == tuple(element.items()):
            start = old.start
        else:
            start, scope = self.start_tag(element, old, scope)
        if "xmlns" in start:
            start = in_version(start, self.define.version)
        if len(self.out) > _PIECES_AT_ONCE:
            self.flush()
        self.starts[element] = len(self.out)
        text, is_open = element.text, not start.endswith("/>")
        was_written_open = bool(old and old.end and old.text is None)  # As <a></a>, not <a/>.
        if not text and not len(element) and not was_written_open:
            self.out.append(start[:-1] + "/>" if is_open else start)
            return
        self.out.append(start if is_open else start[:-2].rstrip() + ">")
        self.out.append(old.raw_text if old and old.text == text else self.text(text))
        for child in element:
            self.node(child, self.spellings.get(element), scope)
        keeps_end = old and old.end and old.tag == element.tag
        self.out.append(old.end if old and keeps_end else f"</{_written_name(start)}>")

    def start_tag(self, element: Element, old: Spelling | None, scope: Scope) -> tuple[str, Scope]:
        """The start tag, with the attributes that stay where and as they were."""
        values = dict(element.items())
        written, spaces, closing = [], [], ">"
        if old:
            before = dict(old.attributes)
            keys = iter(before)
            for space, name, equals, quoted in ATTRIBUTE.findall(old.start):
                spaces.append(space)
                if name != "xmlns" and not name.startswith("xmlns:"):
                    key = next(keys)
                    if key not in values:
                        continue
                    if (value := values.pop(key)) != before[key]:
                        quoted = _quoted(value)
                written.append(f"{space}{name}{equals}{quoted}")
            closing = old.start[len(old.start.rstrip("/>").rstrip()) :]
        outer, scope = scope, dict(scope)
        same_tag = old and old.tag == element.tag
        name = _written_name(old.start) if old and same_tag else _qualified(tag_of(element), scope)
        # Sorted, so that the bytes do not depend on which rule came to the element first.
        added = sorted(values.items()) if old else values.items()
        new = [f"{_qualified(k, scope, is_attribute=True)}={_quoted(v)}" for k, v in added]
        new = [f'xmlns:{p}="{uri}"' for p, uri in scope.items() if p not in outer] + new
        is_one_to_a_line = len(written) > 1 and "\n" in spaces[-1]
        if is_one_to_a_line and written[-1].startswith(spaces[-1]):
            # New lines go in before the last, so that the line which closes the tag survives.
            written[-1:-1] = [spaces[-1] + attribute for attribute in new]
        else:
            written += [" " + attribute for attribute in new]
        return f"<{name}{''.join(written)}{closing}", scope

    def text(self, text: str | None) -> str:
        return text.translate(_IN_TEXT).replace("\n", self.newline) if text else ""


def _self_contained(old: Spelling, scope: Scope) -> Spelling:
    """A moved element's spelling, with the declarations that only its old ancestors had."""
    had: Scope = {}
    ancestor = old.parent
    while ancestor:
        had, ancestor = _declarations(ancestor.start) | had, ancestor.parent
    own = _declarations(old.start)
    lacking = "".join(
        f' xmlns:{prefix}="{uri}"' if prefix else f' xmlns="{uri}"'
        for prefix, uri in had.items()
        if prefix not in own and scope.get(prefix) != uri
    )
    end = 1 + len(_written_name(old.start))
    return replace(old, start=old.start[:end] + lacking + old.start[end:])


def _written_name(start: str) -> str:
    return _TAG_NAME.split(start, maxsplit=1)[1]


def _quoted(value: str) -> str:
    return f'"{value.translate(_IN_ATTRIBUTE)}"'


def _declarations(start: str) -> Scope:
    return {
        name.partition(":")[2]: quoted[1:-1]
        for _, name, _, quoted in ATTRIBUTE.findall(start)
        if name.partition(":")[0] == "xmlns"
    }


def _qualified(name: str, scope: Scope, *, is_attribute: bool = False) -> str:
    """A name with its prefix. A namespace that is not in scope is added to it."""
    uri = namespace(name)
    if not uri or (scope.get("") == uri and not is_attribute):
        return local(name)
    prefix = next((p for p, bound in scope.items() if p and bound == uri), None)
    if prefix is None:
        prefix = USUAL_PREFIXES.get(uri, "ns")
        while prefix in scope:
            prefix += "x"
        scope[prefix] = uri
    return f"{prefix}:{local(name)}"
