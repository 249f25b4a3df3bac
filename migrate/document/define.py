"""A define.xml in memory: its tree, and views of it as the user knows it."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from copy import deepcopy
from functools import cached_property

from migrate.document import edits
from migrate.document import names as n
from migrate.document.dataset_reader import DatasetReader, loose_location
from migrate.document.definitions import Definitions
from migrate.document.encoding import Decoded
from migrate.document.layout import Layout
from migrate.document.names import Element, identifier, tag_of
from migrate.document.views import STUDY, Codelist, Dataset, Subject, Variable, elements_of

_VIEWS = ("datasets", "items", "uses", "codelists", "_locations")


class Define(Definitions):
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
        self.version = version
        """The Define-XML version whose namespaces the writer uses."""
        self.namespaces = namespaces
        """The ODM and def namespaces that the file declares."""
        self.source = source
        self.layout = layout
        self._originals: dict[Element, Element] = {}
        super().__init__(metadata)

    def clone(self, definition: Element, wanted_oid: str) -> Element:
        """Copy a definition under a new OID, beside the original."""
        return self.clone_as(definition, self.new_oid(wanted_oid))

    def clone_as(self, definition: Element, oid: str) -> Element:
        copy = deepcopy(definition)
        self.layout.copy(definition, copy)
        copy.set("OID", oid)
        self._register(edits.place(self.metadata, copy, definition))
        for own, copied in zip(copy.iter(n.ITEM_REF), definition.iter(n.ITEM_REF), strict=True):
            self._originals[own] = self.original(copied)
        return copy

    def original(self, element: Element) -> Element:
        """The element itself, or for an ItemRef of a copied value list, the one it stands for."""
        return self._originals.get(element, element)

    def refresh(self) -> None:
        """Rebuild the views, if definitions came or went. Until then the old views hold."""
        super().refresh()
        if self._is_stale:
            for view in _VIEWS:
                self.__dict__.pop(view, None)
        self._is_stale = False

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
        oid = variable.codelist_oid
        element = self.find(n.CODELIST, oid) if oid else None
        return None if element is None else Codelist(element, identifier(element))

    def loose_refs(self, holder: Element) -> list[Element]:
        """The ItemRefs of a dataset or value list that lead to no ItemDef."""
        refs = holder.iterchildren(n.ITEM_REF)
        return [ref for ref in refs if self.find(n.ITEM_DEF, ref.get("ItemOID")) is None]

    def identity(self, subject: Subject) -> Hashable:
        """What tells a thing from all others, however it is renamed and whatever is split."""
        if isinstance(subject, Variable):
            return self.identity(subject.parent or subject.dataset), self.original(subject.ref)
        element = elements_of(subject)[0]
        return self.root if element is self.metadata else self.original(element)

    # Locations

    def locations(self, subject: Subject) -> list[str]:
        """What the user calls a thing, or the thing that an element is part of: a name a use."""
        if isinstance(subject, Dataset | Variable | Codelist):
            return [subject.location]
        for owner in (subject, *subject.iterancestors()):
            if owner in self._locations:
                return self._locations[owner]
            kind = n.LOCATED_BY_OID.get(tag_of(owner))
            in_dataset = next(owner.iterancestors(n.ITEM_GROUP_DEF), None) is not None
            if kind and not in_dataset and n.is_in_place(owner):
                return [f"{kind}:{identifier(owner)}"]
        return [STUDY]

    def location(self, subject: Subject) -> str:
        return self.locations(subject)[0]

    def term_location(self, term: Element) -> str:
        """How a decision names a term. Changes and findings are located at its codelist."""
        return f"{self.location(term)}[{term.get('CodedValue', '')}]"

    def subjects(self, element: Element) -> list[Subject]:
        """The views of an element, one for each use. An element with none stands for itself."""
        if element.tag == n.CODELIST:
            return [Codelist(element, identifier(element))]
        found: list[Subject] = []
        if element.tag == n.ITEM_GROUP_DEF:
            found += (dataset for dataset in self.datasets if dataset.element is element)
        elif element.tag == n.ITEM_DEF:
            found += self.uses.get(element, ())
        elif element.tag == n.ITEM_REF:
            item = self.find(n.ITEM_DEF, element.get("ItemOID"))
            uses = [] if item is None else self.uses[item]
            found += (use for use in uses if use.ref is element)
        return found or [element]

    def forget_locations(self) -> None:
        """Work out afresh which variables an element belongs to, after a split."""
        self.__dict__.pop("_locations", None)

    def variable_at(self, oid: str, homes: Sequence[Dataset]) -> Variable | None:
        """The variable that an ItemOID means, seen from some datasets: one of theirs if it can."""
        item = self.find(n.ITEM_DEF, oid)
        uses = [] if item is None else self.uses[item]
        return min(
            uses,
            key=lambda use: (bool(use.parent), use.dataset not in homes, use.location),
            default=None,
        )

    def datasets_analysed(self, element: Element) -> list[Dataset]:
        """The datasets that an analysis result, or one of its AnalysisDatasets, names."""
        oids = {inner.get("ItemGroupOID") for inner in element.iter("{*}*")}
        return [dataset for dataset in self.datasets if identifier(dataset.element) in oids]

    @cached_property
    def _locations(self) -> dict[Element, list[str]]:
        found: dict[Element, list[str]] = {d.element: [d.location] for d in self.datasets}
        for variable in self.items:
            owners = [variable.ref, variable.item, *self.value_lists(variable.item)]
            if variable.parent:
                owners += self.where_clauses(variable.ref)
            for owner in owners:
                found.setdefault(owner, []).append(variable.location)
        for holder in self.metadata.iterchildren(n.ITEM_GROUP_DEF, n.VALUE_LIST_DEF):
            homes = found.get(holder, [f"valuelist:{identifier(holder)}"])
            for ref in holder.iterchildren(n.ITEM_REF):
                if ref not in found:
                    found[ref] = [loose_location(home, ref) for home in homes]
        return found

    # The file as a whole

    def dialects(self) -> frozenset[str]:
        """The versions whose constructs the file has: several if it is half-migrated."""
        if self.version == "1.0":
            return frozenset({"1.0"})
        datasets = [dataset.element for dataset in self.datasets]
        origins = self.all(n.ORIGIN)
        signs = {
            "1.0": (
                any(e.get(n.LABEL) or e.get(n.DOMAIN_KEYS) for e in (*datasets, *self.uses)),
                any(map(_has_only_origin_text, self.uses)),
            ),
            "2.0": (
                self.metadata.get(n.STANDARD_NAME),
                any(dataset.get(n.CLASS) for dataset in datasets),
                any(origin.get("Type") in ("CRF", "eDT") for origin in origins),
            ),
            "2.1": (
                self.root.get(n.CONTEXT),
                self.all(n.STANDARDS),
                self.all(n.CLASS),
                any(origin.get("Source") for origin in origins),
            ),
        }
        return frozenset({self.version, *(version for version in signs if any(signs[version]))})

    def annotated_crf(self) -> list[str]:
        """The IDs of the documents that are declared as the annotated CRF."""
        holders = self.metadata.iterchildren(n.ANNOTATED_CRF)
        return [ref.get("leafID", "") for holder in holders for ref in holder.iter(n.DOCUMENT_REF)]

    def study_text(self, name: str) -> str:
        return self.root.findtext(f"*/{n.GLOBAL_VARIABLES}/{n.ODM}{name}", "").strip()

    def extensions(self) -> Counter[str]:
        """The number of elements and attributes in each namespace that is not CDISC's or W3C's."""
        return Counter(
            n.namespace(name)
            for element in self.root.iter("{*}*")
            for name in (tag_of(element), *element.keys())
            if n.is_extension(name)
        )


def _has_only_origin_text(item: Element) -> bool:
    return bool(item.get("Origin", "").strip()) and item.find(n.ORIGIN) is None
