"""Datasets, variables and codelists as the user knows them, whatever the Define-XML version."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TypeGuard

from migrate.document import names as n
from migrate.document.conditions import Clause
from migrate.document.descriptions import (
    Translations,
    alias,
    child,
    description,
    in_english,
    translations,
)
from migrate.document.names import Element

STUDY = "study"


@dataclass(eq=False, slots=True)
class Dataset:
    element: Element
    name: str
    location: str
    variables: list["Variable"] = field(default_factory=list)
    by_name: dict[str, "Variable"] = field(default_factory=dict)
    """The variables by their names in capitals."""

    @property
    def label(self) -> str:
        return description(self.element) or self.element.get(n.LABEL, "")

    @property
    def english_label(self) -> str:
        return in_english(labels_of(self.element))

    @property
    def class_name(self) -> str | None:
        element = child(self.element, n.CLASS)
        return self.element.get(n.CLASS) if element is None else element.get("Name")

    @property
    def subclasses(self) -> list[str]:
        return [subclass.get("Name", "") for subclass in self.element.iter(n.SUBCLASS)]

    @property
    def items(self) -> list["Variable"]:
        """Its variables, each followed by its value-level items."""
        return [item for variable in self.variables for item in variable.with_values()]

    @property
    def flagged_empty(self) -> list["Dataset | Variable"]:
        """Whichever of itself and its items have HasNoData."""
        itself = [self] if self.element.get(n.HAS_NO_DATA) else []
        return [*itself, *(item for item in self.items if item.ref.get(n.HAS_NO_DATA))]

    @property
    def keys(self) -> list["Variable"]:
        keyed = [v for v in self.variables if v.ref.get("KeySequence", "").strip().isdecimal()]
        return sorted(keyed, key=lambda v: int(v.ref.get("KeySequence", "")))

    @property
    def keys_in_words(self) -> str:
        """The keys in order. One whose number is not its place in that order shows its number."""
        numbered = [(v.ref.get("KeySequence"), v.name) for v in self.variables]
        keys = [(number, name) for number, name in numbered if number is not None]
        keys.sort(key=lambda key: (len(key[0]), key[0]))
        return ", ".join(
            name if number == str(place) else f"{name} (number {number})"
            for place, (number, name) in enumerate(keys, 1)
        )

    @property
    def in_order(self) -> list["Variable"]:
        return by_order_number(self.variables)

    @property
    def own_name(self) -> str:
        """The name of the SAS dataset, which for a split dataset may be longer than `name`."""
        if stated := self.element.get("SASDatasetName"):
            return stated
        stem = self.file_stem.upper()
        return stem if stem.startswith(self.name.upper()) and len(stem) <= 8 else self.name

    @property
    def file_stem(self) -> str:
        """The name of its file, with no folder or suffix."""
        name = re.split(r"[/\\]", self.file_name or "")[-1]
        return name.partition(".")[0]

    @property
    def is_in_transport_file(self) -> bool:
        """It is taken to be, unless it names a file of another format."""
        return not (self.file_name or "").lower().endswith((".xml", ".json", ".ndjson", ".dsjc"))

    @property
    def file_name(self) -> str | None:
        leaf = child(self.element, n.LEAF)
        return None if leaf is None else leaf.get(n.HREF)


@dataclass(eq=False, slots=True)
class Variable:
    """One use of an ItemDef: a dataset's variable, or a value-level item of one.

    Several datasets may use the same ItemDef, and each use has a view of its own.
    """

    ref: Element
    item: Element
    dataset: Dataset
    name: str
    location: str
    parent: "Variable | None" = None
    clauses: list[Clause] = field(default_factory=list)
    values: list["Variable"] = field(default_factory=list)

    @property
    def column(self) -> str:
        """The name, in capitals, of the dataset variable that this describes."""
        return self.parent.column if self.parent else self.name.upper()

    @property
    def data_type(self) -> str:
        return self.item.get("DataType", "")

    @property
    def label(self) -> str:
        return description(self.item) or self.item.get(n.LABEL, "")

    @property
    def english_label(self) -> str:
        return in_english(labels_of(self.item))

    @property
    def length(self) -> int | None:
        return self._number("Length")

    @property
    def significant_digits(self) -> int | None:
        return self._number("SignificantDigits")

    def _number(self, attribute: str) -> int | None:
        written = self.item.get(attribute, "").strip()
        return int(written) if re.fullmatch(r"[0-9]{1,9}", written) else None

    @property
    def codelist_oid(self) -> str | None:
        ref = child(self.item, n.CODELIST_REF)
        return None if ref is None else ref.get("CodeListOID")

    @property
    def origins(self) -> list[Element]:
        return list(self.item.iterchildren(n.ORIGIN))

    def with_values(self) -> Iterator["Variable"]:
        yield self
        for value in self.values:
            yield from value.with_values()


@dataclass(eq=False, slots=True)
class Codelist:
    element: Element
    oid: str
    users: list[Variable] = field(default_factory=list)

    @property
    def location(self) -> str:
        return f"codelist:{self.oid}"

    @property
    def name(self) -> str:
        return self.element.get("Name", "")

    @property
    def code(self) -> str | None:
        return alias(self.element, n.NCI_CODE) or None

    @property
    def external(self) -> Element | None:
        return child(self.element, n.EXTERNAL_CODELIST)

    @property
    def is_meddra(self) -> bool:
        return self.external is not None and "MEDDRA" in self.external.get("Dictionary", "").upper()

    @property
    def terms(self) -> list[Element]:
        return list(self.element.iterchildren(*n.TERMS))

    @property
    def values(self) -> list[str]:
        return [term.get("CodedValue", "") for term in self.terms]


Subject = Dataset | Variable | Codelist | Element
"""What a rule or check speaks of: a view, or an element, which stands for every use of it."""


def labels_of(element: Element) -> Translations:
    """A label in each of its languages. 1.0 has one, in an attribute."""
    old = element.get(n.LABEL, "").strip()
    return translations(element) or ({None: old} if old else {})


def next_order_number(members: Iterable[Element]) -> int | None:
    """The number for one more at the end of a list. None unless all of the list have one."""
    numbers = [member.get("OrderNumber", "") for member in members]
    return max(map(int, numbers), default=0) + 1 if all(map(str.isdecimal, numbers)) else None


def by_order_number(variables: list[Variable]) -> list[Variable]:
    """Variables by OrderNumber if all have one, and otherwise as they are listed."""
    try:
        return sorted(variables, key=lambda variable: int(variable.ref.get("OrderNumber", "")))
    except ValueError:
        return variables


def elements_of(subject: Subject) -> tuple[Element, ...]:
    """The elements that describe a thing. A variable has two: its ItemDef and its ItemRef."""
    if isinstance(subject, Variable):
        return subject.item, subject.ref
    if isinstance(subject, Dataset | Codelist):
        return (subject.element,)
    return (subject,)


def is_term(subject: Subject) -> TypeGuard[Element]:
    return getattr(subject, "tag", None) in n.TERMS


def pages(origin: Element) -> list[str]:
    """The pages that an origin refers to, as single pages and ranges."""
    found = []
    for ref in origin.iter(n.PAGE_REF):
        found += ref.get("PageRefs", "").split()
        if ref.get("FirstPage") or ref.get("LastPage"):
            found.append(f"{ref.get('FirstPage', '')}-{ref.get('LastPage', '')}")
    return found


def term_numbers(codelist: Element) -> list[str]:
    """Each term that has a place in the order of display, with that place: MILD=1."""
    return [
        f"{term.get('CodedValue', '')}={number}"
        for term in codelist.iterchildren(*n.TERMS)
        for number in map(term.get, (n.RANK_IN_10, "OrderNumber"))
        if number is not None
    ]


def origin_in_words(origin: Element) -> str:
    words = origin.get("Type", "")
    if source := origin.get("Source"):
        words += f" ({source})"
    if found := pages(origin):
        noun = "pages" if len(found) > 1 else "page"
        words += f", {noun} {', '.join(found)}"
    return words


def standard_in_words(standard: Element) -> str:
    return " ".join(filter(None, map(standard.get, ("Name", "PublishingSet", "Version"))))
