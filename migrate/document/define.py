"""A define.xml in memory: its tree, its definitions by OID, and views of them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from copy import deepcopy
from functools import cached_property

from migrate.document import edits
from migrate.document import names as n
from migrate.document.conditions import Check, Clause
from migrate.document.dataset_reader import DatasetReader
from migrate.document.encoding import Decoded
from migrate.document.layout import Layout
from migrate.document.names import Element, identifier, tag_of
from migrate.document.texts import content
from migrate.document.views import STUDY, Codelist, Dataset, Variable

_VIEWS = ("datasets", "items", "uses", "codelists", "analysed_datasets", "_locations")
_KINDS = {
    n.CODELIST: "codelist",
    n.COMMENT_DEF: "comment",
    n.COMPUTATION_METHOD: "method",
    n.ITEM_DEF: "item",
    n.LEAF: "document",
    n.METHOD_DEF: "method",
    n.RESULT_DISPLAY: "display",
    n.DRAFT_ARM + "ResultDisplay": "display",
    n.STANDARD: "standard",
    n.VALUE_LIST_DEF: "valuelist",
    n.WHERE_CLAUSE_DEF: "whereclause",
}
_OTHER_OID_OWNERS = [n.ODM + name for name in ("StudyEventDef", "FormDef", "ConditionDef")]


class Define:
    def __init__(
        self,
        root: Element,
        metadata: Element,
        version: str,
        namespaces: set[str],
        source: Decoded,
        layout: Layout,
    ) -> None:
        self.root = root
        self.metadata = metadata
        self.version = version
        """The Define-XML version whose namespaces the writer uses."""
        self.namespaces = namespaces
        """The ODM and def namespaces that the source declares."""
        self.source = source
        self.layout = layout
        self._last_added: dict[str, Element] = {}
        self._oid_counts: Counter[str] = Counter()
        self.reindex()

    # Definitions

    def all(self, tag: str) -> list[Element]:
        return list(self.metadata.iter(tag))

    def standards(self) -> list[Element]:
        """The same as all(STANDARD), without the walk over the whole file."""
        return list(self._standards)

    def find(self, tag: str, oid: str | None) -> Element | None:
        return self._index[tag].get(oid or "")

    def references(self) -> Iterator[tuple[Element, str, str]]:
        """Every (element, attribute, OID) that refers to a definition. Extensions do not."""
        for element in self.metadata.iter(n.ODM + "*", n.DEF + "*", n.ARM + "*", n.DRAFT_ARM + "*"):
            for attribute, oid in element.items():
                if attribute in n.REFERENCES:
                    yield element, attribute, oid

    def users(self, definition: Element) -> list[Element]:
        """The elements that refer to a definition."""
        return self._referrers.get((tag_of(definition), identifier(definition)), [])

    @cached_property
    def _referrers(self) -> dict[tuple[str, str], list[Element]]:
        found: dict[tuple[str, str], list[Element]] = {}
        for element, attribute, oid in self.references():
            found.setdefault((n.REFERENCES[attribute], oid), []).append(element)
        return found

    def dangling(self) -> Iterator[tuple[Element, str, str]]:
        """Each (element, kind of definition, OID) where the file has no such definition."""
        for (tag, oid), users in self._referrers.items():
            if self.find(tag, oid) is None:
                yield from ((user, tag, oid) for user in users)

    def is_used(self, definition: Element) -> bool:
        return (tag_of(definition), identifier(definition)) in self._referrers

    def new_oid(self, wanted: str, *, verbatim: bool = False) -> str:
        """A readable OID that nothing has yet. It depends on the file alone, so it is stable."""
        oid = stem = wanted if verbatim else re.sub(r"[^\w.-]+", "_", wanted).strip("_")
        while oid in self._taken:
            self._oid_counts[stem] += 1
            oid = f"{stem}.{self._oid_counts[stem] + 1}"
        self._taken.add(oid)
        return oid

    def add(
        self, tag: str, attributes: Mapping[str, str | None], parent: Element | None = None
    ) -> Element:
        """Add a definition, after the others of its kind."""
        parent = self.metadata if parent is None else parent
        last = self._last_added.get(tag)
        after = last if last is not None and last.getparent() is parent is self.metadata else None
        element = self._last_added[tag] = edits.add(parent, tag, attributes, after=after)
        self._register(element)
        return element

    def clone(self, definition: Element, wanted_oid: str) -> Element:
        """Copy a definition under a new OID, beside the original."""
        copy = deepcopy(definition)
        self.layout.copy(definition, copy)
        copy.set("OID", self.new_oid(wanted_oid))
        self._register(edits.place(self.metadata, copy, definition))
        return copy

    def remove(self, definition: Element) -> None:
        if self.find(tag_of(definition), identifier(definition)) is definition:
            del self._index[tag_of(definition)][identifier(definition)]
        if definition in self._standards:
            self._standards.remove(definition)
        edits.remove(definition)
        self._stale = True

    def reindex(self) -> None:
        """Read the tree afresh, after an edit to OIDs, names or references."""
        self._index: dict[str, dict[str, Element]] = defaultdict(dict)
        self._taken: set[str] = set()
        self._standards: list[Element] = []
        self._stale = True
        for element in self.metadata.iter(*_KINDS, n.ITEM_GROUP_DEF, *_OTHER_OID_OWNERS):
            self._register(element)
        self.refresh()

    def refresh(self) -> None:
        """Rebuild the views, if definitions came or went. Until then the old views hold."""
        self.__dict__.pop("_referrers", None)
        if self._stale:
            for view in _VIEWS:
                self.__dict__.pop(view, None)
        self._stale = False

    def _register(self, element: Element) -> None:
        tag, oid = tag_of(element), identifier(element)
        self._index[tag].setdefault(oid, element)
        self._taken.add(oid)
        if tag == n.STANDARD:
            self._standards.append(element)
        self._stale |= tag != n.STANDARD

    # Views

    @cached_property
    def datasets(self) -> list[Dataset]:
        return DatasetReader(self).datasets()

    @cached_property
    def items(self) -> list[Variable]:
        """Every variable and value-level item of every dataset."""
        return [item for dataset in self.datasets for item in dataset.items]

    @cached_property
    def uses(self) -> dict[Element, list[Variable]]:
        """Every ItemDef, in the file's order, and the variables that use it."""
        uses: dict[Element, list[Variable]] = {item: [] for item in self.all(n.ITEM_DEF)}
        for variable in self.items:
            uses.setdefault(variable.item, []).append(variable)
        return uses

    @cached_property
    def codelists(self) -> list[Codelist]:
        users = defaultdict(list)
        for variable in self.items:
            users[variable.codelist_oid].append(variable)
        return [Codelist(e, identifier(e), users[identifier(e)]) for e in self.all(n.CODELIST)]

    def codelist_of(self, variable: Variable) -> Codelist | None:
        element = self.find(n.CODELIST, variable.codelist_oid) if variable.codelist_oid else None
        return None if element is None else Codelist(element, identifier(element))

    def clause(self, definition: Element) -> Clause:
        checks = []
        for check in definition.iterchildren(n.RANGE_CHECK):
            oid = check.get(n.CHECKED_ITEM, "")
            item = self.find(n.ITEM_DEF, oid)
            name = oid if item is None else item.get("Name", oid)
            values = tuple(content(value) for value in check.iterchildren(n.CHECK_VALUE))
            checks.append(Check(name, check.get("Comparator", ""), values, oid))
        return tuple(checks)

    def where_clauses(self, holder: Element) -> list[Element]:
        refs = holder.iterchildren(n.WHERE_CLAUSE_REF)
        found = (self.find(n.WHERE_CLAUSE_DEF, ref.get("WhereClauseOID")) for ref in refs)
        return [clause for clause in found if clause is not None]

    def value_lists(self, item: Element) -> list[Element]:
        refs = item.iterchildren(n.VALUE_LIST_REF)
        found = (self.find(n.VALUE_LIST_DEF, ref.get("ValueListOID")) for ref in refs)
        return [value_list for value_list in found if value_list is not None]

    @cached_property
    def analysed_datasets(self) -> list[Element]:
        return self.all(n.ANALYSIS_DATASET)

    # Locations

    def locations(self, element: Element) -> list[str]:
        """What the user calls the thing that an element belongs to: one name for each use."""
        for owner in (element, *element.iterancestors()):
            if owner in self._locations:
                return self._locations[owner]
            if kind := _KINDS.get(tag_of(owner)):
                in_dataset = next(owner.iterancestors(n.ITEM_GROUP_DEF), None) is not None
                if not in_dataset:
                    return [f"{kind}:{identifier(owner)}"]
        return [STUDY]

    def location(self, element: Element) -> str:
        return self.locations(element)[0]

    @cached_property
    def _locations(self) -> dict[Element, list[str]]:
        found: dict[Element, list[str]] = {d.element: [d.location] for d in self.datasets}
        for variable in self.items:
            owners = [variable.ref, variable.item]
            if variable.parent:
                owners += self.where_clauses(variable.ref)
            if variable.values:
                owners += self.value_lists(variable.item)
            for owner in owners:
                found.setdefault(owner, []).append(variable.location)
        return found

    # The file as a whole

    @cached_property
    def dialects(self) -> set[str]:
        """The versions whose constructs the source has: several if it is half-migrated."""
        found = {self.version}
        if self.version == "1.0":
            return found
        datasets = [d.element for d in self.datasets]
        if any(e.get(n.LABEL) or e.get(n.DOMAIN_KEYS) for e in (*datasets, *self.uses)) or any(
            item.get("Origin", "").strip() and item.find(n.ORIGIN) is None for item in self.uses
        ):
            found.add("1.0")
        if (
            self.metadata.get(n.STANDARD_NAME)
            or any(dataset.get(n.CLASS) for dataset in datasets)
            or any(origin.get("Type") in ("CRF", "eDT") for origin in self.all(n.ORIGIN))
        ):
            found.add("2.0")
        if (
            self.root.get(n.CONTEXT)
            or self.all(n.STANDARDS)
            or self.all(n.CLASS)
            or any(origin.get("Source") for origin in self.all(n.ORIGIN))
        ):
            found.add("2.1")
        return found

    def annotated_crf(self) -> list[str]:
        """The IDs of the documents that are declared as the annotated CRF."""
        holders = self.metadata.iterchildren(n.ANNOTATED_CRF)
        return [ref.get("leafID", "") for holder in holders for ref in holder.iter(n.DOCUMENT_REF)]

    def extensions(self) -> Counter[str]:
        """The number of elements and attributes in each namespace that is not CDISC's or W3C's."""
        if not n.may_have_extensions(self.source.text):
            return Counter()
        return Counter(
            n.namespace(name)
            for element in self.root.iter("{*}*")
            for name in (tag_of(element), *element.keys())
            if n.is_extension(name)
        )
