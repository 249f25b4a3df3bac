"""Everything that a file states about each thing in it.

The XML is walked, so nothing can be left out. This reading knows nothing of what the rules do.
"""

from collections.abc import Container, Iterator, Mapping, Sequence
from typing import NamedTuple

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import content
from migrate.document.layout import declared_values, stylesheet_instructions
from migrate.document.names import Element, place_of, tag_of
from migrate.document.references import EMPTY, FOLLOWED, name_of_target
from migrate.document.views import (
    Dataset,
    Subject,
    Variable,
    elements_of,
    pages,
    standard_in_words,
    term_numbers,
)

TEXT = "text"
DISPLAYS = (n.RESULT_DISPLAY, n.DRAFT_DISPLAY)
RESULTS = (n.ANALYSIS_RESULT, n.DRAFT_RESULT)
DISPLAY_HOLDERS = (n.RESULT_DISPLAYS, n.DRAFT_DISPLAYS)
DEFINITIONS = (n.ITEM_GROUP_DEF, n.ITEM_DEF, n.CODELIST, n.LEAF, *FOLLOWED)

# The children that are things of their own, with their own locations.
_MEMBERS: dict[str, tuple[str, ...]] = {
    n.ITEM_GROUP_DEF: (n.ITEM_REF,),
    n.VALUE_LIST_DEF: (n.ITEM_REF,),
    n.METADATA_VERSION: DEFINITIONS,
    n.RESULT_DISPLAYS: (n.RESULT_DISPLAY,),
    n.RESULT_DISPLAY: (n.ANALYSIS_RESULT,),
    n.DRAFT_DISPLAYS: (n.DRAFT_DISPLAY,),
    n.DRAFT_DISPLAY: (n.DRAFT_RESULT,),
}
# Attributes that are stated together, or by the thing that holds their element.
_STATED_APART: dict[str, tuple[str, ...]] = {
    n.ALIAS: ("Context",),
    n.CODELIST_ITEM: ("OrderNumber", n.RANK_IN_10),
    n.ENUMERATED_ITEM: ("OrderNumber", n.RANK_IN_10),
    n.METADATA_VERSION: (n.STANDARD_NAME, n.STANDARD_VERSION),
    n.PAGE_REF: ("PageRefs", "FirstPage", "LastPage"),
    n.STANDARD: ("Name", "PublishingSet", "Version", n.COMMENT_OID),
}
# 1.0 files are full of blanks for these. A blank one states nothing.
_OFTEN_BLANK = ("Comment", "Origin", n.LABEL, n.DOMAIN_KEYS, n.COMPUTATION_METHOD_OID, "OID")


class Statement(NamedTuple):
    place: str
    """The attribute or child that makes it."""
    identity: object
    """What must be equal for two statements to be the same."""
    value: str
    """What a record must quote if it comes or goes. It is blank for an OID."""
    inner: tuple["Statement", ...] = ()


class Reading:
    def __init__(self, define: Define, renamed: Mapping[str, str]) -> None:
        self.define = define
        self._renamed = renamed
        """The OID in the source of each definition that has been copied or renamed."""
        self._following: set[Element] = set()

    def original(self, oid: str) -> str:
        return self._renamed.get(oid, oid)

    def of(self, subject: Subject) -> list[Statement]:
        if isinstance(subject, Variable):
            return self._variable(subject)
        element = elements_of(subject)[0]
        if element is self.define.root:
            return self._study()
        homes = self.define.datasets_analysed(element) if element.tag in RESULTS else ()
        found = self._inside(element, homes)
        if isinstance(subject, Dataset) and (keys := subject.keys_in_words):
            found.append(Statement(n.DOMAIN_KEYS, ("numbered", keys), keys))
        if element.tag == n.CODELIST:
            found += (Statement(n.RANK_IN_10, text, text) for text in term_numbers(element))
        return found

    def _variable(self, variable: Variable) -> list[Statement]:
        homes = (variable.dataset,)
        apart = ("ItemOID",) if variable.parent else ("ItemOID", "KeySequence")
        of_ref = self._inside(variable.ref, homes, apart)
        marked = [own._replace(identity=("ItemRef", own.identity)) for own in of_ref]
        return self._inside(variable.item, homes) + marked

    def _study(self) -> list[Statement]:
        define = self.define
        declared = declared_values(define.layout.declaration)
        found = [
            Statement("xml", (declared.get("version", "1.0"), declared.get("standalone")), ""),
            Statement("xmlns", define.version, ""),
        ]
        for instruction in stylesheet_instructions(define.root):
            text = (instruction.text or "").strip()
            found.append(Statement("xml-stylesheet", text, text))
        frame = [define.metadata, *define.metadata.iterancestors()]
        for element in frame:
            stated = self._inside(element, (), apart_children=frame)
            found += (own._replace(identity=(element.tag, own.identity)) for own in stated)
        names = (define.metadata.get(name, "") for name in _STATED_APART[n.METADATA_VERSION])
        if guide := " ".join(names).strip():
            found.append(Statement(n.STANDARD_NAME, guide, guide))
        for standard in define.standards():
            if oid := standard.get(n.COMMENT_OID):
                found.append(self._attribute(n.COMMENT_OID, oid, ()))
        return [own for own in found if own.place not in DISPLAY_HOLDERS or own.inner]

    def _inside(
        self,
        element: Element,
        homes: Sequence[Dataset],
        apart: Container[str] = (),
        apart_children: Container[Element] = (),
    ) -> list[Statement]:
        tag = tag_of(element)
        stated_apart, members = _STATED_APART.get(tag, ()), _MEMBERS.get(tag, ())
        if n.is_misspelled_alias(element):
            stated_apart = ()
        found = []
        for name, written in sorted(element.items()):
            is_silent = name in _OFTEN_BLANK and not written.strip()
            if not (is_silent or name in apart or name in stated_apart):
                found.append(self._attribute(name, written, homes))
        if (text := content(element)).strip() or (text and tag == n.CHECK_VALUE):
            # Between children, white space is only layout.
            found.append(Statement(TEXT, tuple(text.split()) if len(element) else text, text))
        for child in element:
            if tag_of(child) and child.tag not in members and child not in apart_children:
                found.append(self.element(child, homes))
        return found

    def element(self, element: Element, homes: Sequence[Dataset] = ()) -> Statement:
        tag = tag_of(element)
        if tag == n.ANALYSIS_DATASET:
            homes = self.define.datasets_analysed(element)
        inner = self._inside(element, homes)
        identity: object = tag
        value = ""
        if tag == n.PAGE_REF:
            identity = tuple(map(element.get, _STATED_APART[tag]))
            value = " ".join(pages(element))
        elif tag == n.STANDARD:
            identity = value = standard_in_words(element)
        elif tag == n.VALUE_LIST_DEF:
            identity = value = self.original(n.identifier(element))
        elif tag not in (n.CHECK_VALUE, n.STANDARDS, *DISPLAY_HOLDERS) and _are_only_oids(inner):
            identity = value = EMPTY
        return Statement(place_of(element), identity, value, tuple(inner))

    def _attribute(self, name: str, written: str, homes: Sequence[Dataset]) -> Statement:
        if name in ("OID", "ID"):
            return Statement(name, self.original(written), "")
        kind = n.REFERENCES.get(name)
        if kind is None or not written.strip():
            return Statement(name, written, written)
        target = self.define.find(kind, written) if kind in FOLLOWED else None
        if target is not None and target not in self._following:
            self._following.add(target)
            definition = self.element(target, homes)
            self._following.remove(target)
            return Statement(name, "", "", (definition,))
        value = name_of_target(self.define, name, written, homes)
        identity: object = self.original(written), value
        if kind == n.ITEM_DEF and (variable := self.define.variable_at(written, homes)):
            # Which other dataset lends its name to a shared ItemDef can change with a split.
            identity = self.original(written), variable.dataset in homes
        elif kind == n.ITEM_DEF and self.define.find(kind, written) is not None:
            identity = self.original(written), False
        elif kind in (n.ITEM_GROUP_DEF, n.LEAF):
            identity = self.original(written)
        return Statement(name, identity, value)


def _are_only_oids(statements: list[Statement]) -> bool:
    return all(statement.place in ("OID", "ID") for statement in statements)


def flattened(statements: Sequence[Statement], path: str = "") -> Iterator[Statement]:
    """Each statement and all those inside it, with the way to it as its place."""
    for place, identity, value, inner in statements:
        yield Statement(f"{path}{place}", identity, value)
        if inner:
            yield from flattened(inner, f"{path}{place} > ")
