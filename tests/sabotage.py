"""Small edits to a define: one of each sort, for each kind of element and attribute in it."""

from collections.abc import Callable
from copy import deepcopy
from typing import NamedTuple

from lxml import etree

from migrate.document.names import REFERENCES, local


class Sabotage(NamedTuple):
    name: str
    position: int
    edit: Callable

    def make(self, root):
        self.edit(list(root.iter("{*}*"))[self.position])


def kinds(root, key):
    """The first and the last element of each kind, with their positions."""
    found = {}
    for position, element in enumerate(root.iter("{*}*")):
        for kind in key(element):
            found.setdefault(kind, []).append((position, element))
    return [
        (kind, *pair) for kind, all in found.items() for pair in dict([all[0], all[-1]]).items()
    ]


def way_to(element):
    """The names of its grandparent, its parent and itself."""
    upwards = [element, *element.iterancestors()][:3]
    return "/".join(local(step.tag) for step in reversed(upwards))


def attribute_edits(root):
    for (way, name), position, _ in kinds(root, lambda e: [(way_to(e), a) for a in e.attrib]):
        label = f"{way}/@{local(name)} at {position}"
        yield Sabotage(f"drop {label}", position, lambda e, name=name: e.attrib.pop(name))
        yield Sabotage(
            f"alter {label}", position, lambda e, name=name: e.set(name, e.get(name) + "9")
        )


def element_edits(root):
    for way, position, element in kinds(root, lambda e: [way_to(e)]):
        edits = {"add an attribute to": lambda e: e.set("Extra", "1")}
        edits["add a child to"] = lambda e: etree.SubElement(e, e.tag + "Extra")
        if (element.text or "").strip():
            edits["alter the text of"] = lambda e: setattr(e, "text", e.text + " not")
            edits["drop the text of"] = lambda e: setattr(e, "text", None)
        if local(element.tag) not in ("ODM", "Study", "MetaDataVersion"):
            edits["drop"] = lambda e: e.getparent().remove(e)
            edits["repeat"] = lambda e: e.addnext(deepcopy(e))
        if element.getparent() is not None and neighbour(element) is not None:
            edits["reorder"] = lambda e: neighbour(e).addnext(e)
        for verb, edit in edits.items():
            yield Sabotage(f"{verb} {way} at {position}", position, edit)


def neighbour(element):
    return next(element.itersiblings("{*}*"), None)


def swapped_references(root):
    """Each kind of reference, pointed at other definitions that it could validly name."""
    targets = {local(name): local(kind) for name, kind in REFERENCES.items()}
    references = kinds(root, lambda e: [(way_to(e), a) for a in e.attrib if local(a) in targets])
    for (way, name), position, element in references:
        defined = {e.get("OID") or e.get("ID"): e for e in root.iter("{*}" + targets[local(name)])}
        own = defined.pop(element.get(name), None)
        namesakes = [oid for oid, e in defined.items() if own is not None and same_name(e, own)]
        for oid in dict.fromkeys([*namesakes[:1], *list(defined)[:1], *list(defined)[-1:]]):
            label = f"point {way}/@{local(name)} at {position} to {oid}"
            yield Sabotage(label, position, lambda e, name=name, oid=oid: e.set(name, oid))


def same_name(one, other):
    return one.get("Name", "") == other.get("Name")


def every_sabotage(root):
    return [*attribute_edits(root), *element_edits(root), *swapped_references(root)]
