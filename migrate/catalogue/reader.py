"""Read any element as a value.

The XML is walked, so nothing can be left out. References are followed, so OIDs are no part of a
value, and neither are prefixes, formatting or XML comments.
"""

from collections.abc import Container, Sequence

from migrate.catalogue.values import TEXT, Parts, Value
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import content
from migrate.document.names import Element, local, place_of, tag_of
from migrate.document.references import EMPTY, FOLLOWED, name_of_target
from migrate.document.views import Dataset, pages

Homes = Sequence[Dataset]
"""The datasets from which a reference to a variable is seen."""

# The user's word for each XML name. Any other name stands for itself.
_WORDS = {
    "AnalysisDataset": "dataset",
    "AnalysisVariable": "variable",
    "CheckValue": "values",
    "Code": "code",
    "CommentOID": "comment",
    "Comparator": "comparator",
    "Description": "description",
    "DocumentRef": "document",
    "FormalExpression": "expression",
    "ItemGroupOID": TEXT,
    "ItemOID": "variable",
    "Name": "name",
    "PDFPageRef": "pages",
    "RangeCheck": "check",
    "Source": "source",
    "TranslatedText": TEXT,
    "Type": "type",
    "WhereClauseRef": "where",
    "lang": "language",
    "leafID": TEXT,
}
# Elements that are only a pointer or a name, and the attribute that holds it.
_MAIN_ATTRIBUTES = {
    n.ALIAS: "Name",
    n.ANALYSIS_VARIABLE: "ItemOID",
    n.CLASS: "Name",
    n.CODELIST_REF: "CodeListOID",
    n.SUBCLASS: "Name",
    n.VALUE_LIST_REF: "ValueListOID",
    n.WHERE_CLAUSE_REF: "WhereClauseOID",
}
# Attributes that are read in another way: an alias's context is its key, and pages are joined.
_READ_APART = {n.ALIAS: ("Context",), n.PAGE_REF: ("PageRefs", "FirstPage", "LastPage")}
IDENTIFIERS = ("OID", "ID")


class Reader:
    def __init__(self, define: Define) -> None:
        self.define = define
        self._following: set[Element] = set()

    def at(self, holder: Element, place: str, homes: Homes = ()) -> list[Value]:
        """What an element has in one place: an attribute of that name, and any such children."""
        found: list[Value] = []
        is_name = " " not in place
        if is_name and (written := holder.get(place)) is not None:
            found.append(self.attribute(place, written, homes))
        for child in holder.iterchildren(place if is_name else "{*}*"):
            if place_of(child) == place:
                found.append(self.element(child, homes))
        return found

    def element(self, element: Element, homes: Homes = (), without: Container[str] = ()) -> Value:
        """What an element says. If that is only its text, it is that text."""
        parts = self.parts(element, homes, without)
        return parts[TEXT] if parts.keys() == {TEXT} else parts or EMPTY

    def parts(self, element: Element, homes: Homes = (), without: Container[str] = ()) -> Parts:
        tag = tag_of(element)
        if tag == n.ANALYSIS_DATASET:
            homes = self.define.datasets_analysed(element)
        found: dict[str, list[Value]] = {}
        read_apart = () if n.is_misspelled_alias(element) else _READ_APART.get(tag, ())
        for name, written in element.items():
            if name in IDENTIFIERS or name in without or name in read_apart:
                continue
            key = TEXT if name == _MAIN_ATTRIBUTES.get(tag) else word_for(name)
            found.setdefault(key, []).append(self.attribute(name, written, homes))
        if (text := content(element)).strip() or tag == n.CHECK_VALUE:
            key = "note" if tag == n.PAGE_REF else TEXT
            found.setdefault(key, []).append(self.text(element, text))
        if tag == n.PAGE_REF:
            found[TEXT] = [" ".join(pages(element))]
        for child in element.iterchildren("{*}*"):
            if (place := place_of(child)) not in without:
                found.setdefault(word_for(place), []).append(self.element(child, homes))
        return {
            key: values if len(values) > 1 or key == "values" else values[0]
            for key, values in found.items()
        }

    def attribute(self, name: str, written: str, homes: Homes) -> Value:
        kind = n.REFERENCES.get(name)
        if kind is None or not written.strip():
            return written
        target = self.define.find(kind, written) if kind in FOLLOWED else None
        if target is None or target in self._following:
            return name_of_target(self.define, name, written, homes)
        return self.follow(target, homes)

    def follow(self, target: Element, homes: Homes) -> Value:
        self._following.add(target)  # A definition that leads back to itself ends there.
        value = self.definition(target, homes)
        self._following.remove(target)
        return value

    def definition(self, target: Element, homes: Homes) -> Value:
        """What a reference stands for. A value list's items are things of their own."""
        if target.tag != n.VALUE_LIST_DEF:
            return self.element(target, homes)
        parts = self.parts(target, homes, without=(n.ITEM_REF,))
        return {"list": n.identifier(target), **parts} if parts else n.identifier(target)

    def text(self, element: Element, text: str) -> str:
        return text.strip()


def word_for(place: str) -> str:
    if " " in place:
        return place
    name = local(place)
    is_foreign = n.is_extension(place) and not place.startswith(n.DRAFT_ARM)
    return f"extension {name}" if is_foreign else _WORDS.get(name, name)
