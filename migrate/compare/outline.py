"""A define as entries for its study, datasets, variables, codelists and analysis displays."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field

from migrate.compare.facts import FactReader, Facts, put
from migrate.document import names as n
from migrate.document.layout import stylesheet_of
from migrate.document.names import Element, identifier, local, tag_of
from migrate.document.views import STUDY, Codelist, Dataset, Variable, standard_in_words
from migrate.standards.claims import (
    claim_in_words,
    guide_standards,
    main_standard,
    terminology_standards,
)

_DEFINITIONS = (
    n.ITEM_DEF,
    n.METHOD_DEF,
    n.COMPUTATION_METHOD,
    n.COMMENT_DEF,
    n.LEAF,
    n.VALUE_LIST_DEF,
    n.WHERE_CLAUSE_DEF,
)
_DISPLAYS = (n.RESULT_DISPLAY, n.DRAFT_ARM + "ResultDisplay")
_LISTED_APART = {*_DEFINITIONS, *_DISPLAYS, n.ITEM_GROUP_DEF, n.CODELIST, n.STANDARDS}


@dataclass(eq=False)
class Entry:
    location: str
    keys: tuple[Hashable, ...]
    """Ways to know it again in another file, the surest first."""
    facts: Facts
    children: list["Entry"] = field(default_factory=list)
    order: list[str] = field(default_factory=list)
    """The names of its variables or terms, where their order means something."""


class Outliner(FactReader):
    def entries(self) -> list[Entry]:
        """Everything but the codelists."""
        define = self.define
        displays = [
            Entry(
                define.location(e),
                (
                    ("display", e.get("Name") or e.get("DisplayIdentifier")),
                    ("display OID", identifier(e)),
                ),
                self.facts(e),
            )
            for e in define.metadata.iter(*_DISPLAYS)
        ]
        return [self._study(), *map(self._dataset, define.datasets), *displays, *self._unused()]

    def codelists(self) -> Iterator[Entry]:
        for codelist in self.define.codelists:
            users = frozenset((v.dataset.location, v.column) for v in codelist.users)
            values, name, oid = frozenset(codelist.values), codelist.name, codelist.oid
            keys = (
                (name, users, values, oid),
                (name, users, values),
                (name, users),
                (name, values),
                (users, values),
            )
            yield self._codelist(
                codelist, (*keys, ("name", name), users or ("OID", oid), ("OID", oid))
            )

    def _codelist(self, codelist: Codelist, keys: tuple[Hashable, ...]) -> Entry:
        terms = codelist.terms
        facts = self.facts(codelist.element, without={n.CODELIST_ITEM, n.ENUMERATED_ITEM})
        for term in terms:
            put(
                facts,
                f"term {term.get('CodedValue', '')}",
                self.facts(term, without={"CodedValue"}),
            )
        is_numbered = all(term.get("OrderNumber") for term in terms)
        return Entry(codelist.location, keys, facts, order=[] if is_numbered else codelist.values)

    def _study(self) -> Entry:
        define = self.define
        facts: Facts = {"Define-XML version": define.version}
        skipped = {*_LISTED_APART, n.STANDARD_NAME, n.STANDARD_VERSION}
        metadata = self.facts(define.metadata, without=skipped)
        facts |= self.facts(define.root, without={n.ODM + "Study"})
        for study in define.root.iterchildren(n.ODM + "Study"):
            facts |= self.facts(study, without={n.METADATA_VERSION})
        for key in ("name", "description"):
            if key in metadata:
                metadata[f"MetaDataVersion {key}"] = metadata.pop(key)
        facts |= metadata
        facts |= {
            "stylesheet": stylesheet_of(define.root),
            "standard": claim_in_words(define),
        }
        for holder in define.metadata.iterchildren(n.STANDARDS):
            self.add_rest(facts, holder, n.STANDARD)
        main = main_standard(define)
        for standard in (*guide_standards(define), *terminology_standards(define)):
            name = (
                "main" if standard is main else standard.get("PublishingSet", standard.get("Name"))
            )
            kind = "terminology" if standard.get("Type") == "CT" else "guide"
            about = {"text": standard_in_words(standard)}
            about |= self.facts(standard, without={"Name", "PublishingSet", "Version"})
            put(facts, f"standard ({name} {kind})", about)
        return Entry(STUDY, (STUDY,), {key: value for key, value in facts.items() if value})

    def _dataset(self, dataset: Dataset) -> Entry:
        facts = _labelled(self.facts(dataset.element, without={n.ITEM_REF, n.CLASS}))
        if dataset.class_name is not None:
            facts["class"] = dataset.class_name
        for element in dataset.element.iterchildren(n.CLASS):
            self.add_rest(facts, element, "Name", n.SUBCLASS)
            for subclass in element.iterchildren(n.SUBCLASS):
                put(facts, "subclass", " of ".join(subclass.attrib.values()))
        facts |= self._undefined(dataset.element)
        keys = ("dataset", dataset.location), ("dataset OID", identifier(dataset.element))
        names = [variable.name for variable in dataset.variables]
        return Entry(
            dataset.location, keys, facts, list(map(self._variable, dataset.variables)), names
        )

    def _variable(self, variable: Variable) -> Entry:
        facts = _labelled(self.facts(variable.item, without={n.VALUE_LIST_REF}))
        facts |= self.facts(variable.ref, without={"ItemOID"})
        for ref in variable.item.iterchildren(n.VALUE_LIST_REF):
            value_list = self.define.find(n.VALUE_LIST_DEF, oid := ref.get("ValueListOID"))
            self.add_rest(facts, ref, "ValueListOID")
            if value_list is None:
                put(facts, "value list", f"{oid} (not defined)")
                continue
            about = self.facts(value_list, without={n.ITEM_REF}) | self._undefined(value_list)
            if about:
                put(facts, "value list", about)
        for check in (check for clause in variable.clauses for check in clause):
            item = self.define.find(n.ITEM_DEF, check.item_oid)
            uses = [] if item is None else self.define.uses[item]
            if uses and all(use.dataset is not variable.dataset for use in uses):
                put(facts, "where looks at", min(use.location for use in uses))
        where = frozenset(
            frozenset((c.variable, c.comparator, frozenset(c.values)) for c in k)
            for k in variable.clauses
        )
        keys = (
            (where, variable.name),
            where or variable.name,
            identifier(variable.item),
            variable.name,
        )
        return Entry(variable.location, keys, facts, list(map(self._variable, variable.values)))

    def _undefined(self, holder: Element) -> Facts:
        refs = holder.iterchildren(n.ITEM_REF)
        dangling = (ref for ref in refs if self.define.find(n.ITEM_DEF, ref.get("ItemOID")) is None)
        return {
            f"undefined variable {ref.get('ItemOID')}": self.facts(ref, without={"ItemOID"})
            for ref in dangling
        }

    def _unused(self) -> Iterator[Entry]:
        """Definitions that were not reached from a dataset, a codelist, a result or the study."""
        define = self.define
        for codelist in define.codelists:
            self.facts(codelist.element, without={n.CODELIST_ITEM, n.ENUMERATED_ITEM})
        reached = {*self.followed, *(variable.item for variable in define.items)}
        reached.update(
            e
            for variable in define.items
            if variable.values
            for e in define.value_lists(variable.item)
        )
        for element in define.metadata.iterchildren(*_DEFINITIONS):
            if element not in reached:
                kind, facts = local(tag_of(element)), self.facts(element)
                keys = (kind, repr(facts)), (kind, identifier(element))
                yield Entry(define.location(element), keys, facts)


def _labelled(facts: Facts) -> Facts:
    if "description" in facts:
        put(facts, "label", facts.pop("description"))
    return facts
