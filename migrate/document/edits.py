"""Add, move and remove elements, in the schema's order and indented like their neighbours."""

from collections.abc import Iterator, Mapping

from lxml import etree

from migrate.document import names as n
from migrate.document.names import Element, local, parent_of, tag_of


def add(
    parent: Element,
    tag: str,
    attributes: Mapping[str, str | None] | None = None,
    *,
    text: str | None = None,
    after: Element | None = None,
) -> Element:
    """Add a child. An attribute whose value is None is left out."""
    element = etree.Element(tag, {k: v for k, v in (attributes or {}).items() if v is not None})
    element.text = text
    return place(parent, element, after)


def ensure(parent: Element, tag: str) -> Element:
    """The first child of a kind, which is added if there is none."""
    found = next(parent.iterchildren(tag), None)
    return add(parent, tag) if found is None else found


def set_single(parent: Element, tag: str, *, is_wanted: bool) -> None:
    """Remove all children of a kind, apart from the first if one is wanted."""
    found = parent.findall(tag)
    unwanted = found[1:] if is_wanted else found
    for element in unwanted:
        remove(element)


def place(parent: Element, element: Element, after: Element | None = None) -> Element:
    """Put a detached element after a sibling, or else where the schema wants it."""
    if after is None:
        after = _predecessor(parent, tag_of(element))
    if after is not None:
        element.tail, after.tail = after.tail, _indent(after)
        after.addnext(element)
        return element
    if len(parent):
        element.tail = _indent(parent[0])
    else:
        element.tail = _indent(parent)
        if not (parent.text or "").strip():
            parent.text = element.tail and element.tail + _step(parent)
    parent.insert(0, element)
    return element


def remove(element: Element) -> None:
    """Take an element out. XML comments and vendor extensions inside it stay, in its place."""
    for node in reversed(list(_foreign(element))):
        move(node, parent_of(element), element)
    detach(element)


def _foreign(element: Element) -> Iterator[Element]:
    for node in element:
        tag = tag_of(node)
        if not tag or (n.is_extension(tag) and not tag.startswith(n.DRAFT_ARM)):
            yield node
        else:
            yield from _foreign(node)


def move(element: Element, parent: Element, after: Element | None = None) -> None:
    detach(element)
    place(parent, element, after)


def detach(element: Element) -> None:
    parent, previous = parent_of(element), element.getprevious()
    before = (parent.text if previous is None else previous.tail) or ""
    gap = (before if before.strip() else "") + (element.tail or "")
    parent.remove(element)
    if previous is not None:
        previous.tail = gap
    else:
        parent.text = gap if len(parent) or gap.strip() else None


def put(element: Element, attribute: str, value: str | None) -> None:
    """Set an attribute, or remove it if the value is None."""
    if value is None:
        element.attrib.pop(attribute, None)
    else:
        element.set(attribute, value)


def take(element: Element, attribute: str) -> str | None:
    """Remove an attribute and return what it held."""
    return element.attrib.pop(attribute, None)


def text_or_drop(element: Element, attribute: str) -> str:
    """What an attribute says. One that is blank says nothing, and is removed."""
    text = element.get(attribute, "").strip()
    if not text:
        take(element, attribute)
    return text


def is_in_order(parent: Element) -> bool:
    ranks = list(_ranks(parent).values())
    return ranks == sorted(ranks)


def sort_children(parent: Element) -> None:
    """Put children in the schema's order. Each keeps the white space that stands before it."""
    ranks, children = _ranks(parent), list(parent)
    gaps = dict(zip(children, [parent.text, *(child.tail for child in children)], strict=False))
    closing = children[-1].tail
    ordered = sorted(children, key=lambda child: ranks[child])
    parent.text = gaps[ordered[0]]
    tails = [*(gaps[child] for child in ordered[1:]), closing]
    for child, tail in zip(ordered, tails, strict=True):
        child.tail = tail
        parent.append(child)


def _ranks(parent: Element) -> dict[Element, int]:
    """An XML comment or an extension has the rank of the element that follows it."""
    known = n.CHILD_RANKS.get(local(tag_of(parent)), {})
    rank, backwards = len(known), []
    for child in reversed(parent):
        rank = known.get(local(tag_of(child)), rank)
        backwards.append((child, rank))
    return dict(reversed(backwards))


def _predecessor(parent: Element, tag: str) -> Element | None:
    ranks = n.CHILD_RANKS.get(local(tag_of(parent)), {})
    rank = ranks.get(local(tag), len(ranks))
    for sibling in reversed(parent):
        if ranks.get(local(tag_of(sibling)), len(ranks)) <= rank:
            return sibling
    return None


def _indent(element: Element) -> str:
    """The line break and spaces that an element stands behind, if it starts a line."""
    previous, parent = element.getprevious(), element.getparent()
    if parent is None:
        return "\n"
    gap = (parent.text if previous is None else previous.tail) or ""
    _, newline, spaces = gap.rpartition("\n")
    return newline + spaces if newline and not spaces.strip() else ""


def _step(element: Element) -> str:
    outer, inner = _indent(parent_of(element)), _indent(element)
    return inner[len(outer) :] if outer and len(inner) > len(outer) else "  "
