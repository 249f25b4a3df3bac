"""Everything that a define says, as nested plain values under the user's names for things.

The outline is built by walking the XML, so nothing can be left out of it. References are followed,
so OIDs are not part of it, and neither are prefixes, formatting or XML comments.
"""

from collections.abc import Container, Hashable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from migrate.document import names as n
from migrate.document.conditions import in_words
from migrate.document.define import Define
from migrate.document.layout import stylesheet_of
from migrate.document.names import Element, identifier, local, tag_of
from migrate.document.texts import content
from migrate.document.views import STUDY, Codelist, Dataset, Variable, pages, standard_in_words
from migrate.standards.claims import (
    guide_standards,
    main_standard,
    terminology_standards,
    written_claim,
)

Facts = dict[str, Any]

_NAMES = {
    "DataType": "type",
    "Length": "length",
    "KeySequence": "key",
    "Label": "label",
    "Name": "name",
    "Role": "role",
    "Class": "class",
    "Context": "context",
    "Comment": "comment",
    "CommentOID": "comment",
    "MethodOID": "method",
    "ComputationMethodOID": "method",
    "StandardOID": "standard",
    "CodeListOID": "codelist",
    "RoleCodeListOID": "role codelist",
    "ItemOID": "variable",
    "ParameterOID": "parameter",
    "ItemGroupOID": "dataset",
    "leafID": "document",
    "ArchiveLocationID": "file",
    "Origin": "origin",
    "Source": "source",
    "Type": "type",
    "DocumentRef": "document",
    "leaf": "unlinked file",
    "WhereClauseRef": "where",
    "CodeListRef": "codelist",
    "AnalysisResult": "result",
    "Decode": "decode",
    "Description": "description",
    "ExternalCodeList": "dictionary",
    "AnalysisDatasets": "analysis",
    "AnalysisVariable": "variable",
    "ProgrammingCode": "program",
    "Documentation": "documentation",
}
_DEFINITIONS = (
    n.ITEM_DEF,
    n.METHOD_DEF,
    n.COMPUTATION_METHOD,
    n.COMMENT_DEF,
    n.LEAF,
    n.VALUE_LIST_DEF,
    n.WHERE_CLAUSE_DEF,
)
_POINTERS = (n.CODELIST_REF, n.WHERE_CLAUSE_REF, n.ARM + "AnalysisVariable")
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


class Outliner:
    def __init__(self, define: Define, codelist_names: dict[str, str] | None = None) -> None:
        self.define = define
        self.codelist_names = codelist_names or {}
        """What to call a codelist, by its OID, so that both files call it the same."""
        self._followed: dict[Element, Any] = {}

    def entries(self) -> list[Entry]:
        """Everything but the codelists."""
        define = self.define
        displays = [
            Entry(
                define.location(e),
                (("display", e.get("Name")), ("display OID", identifier(e))),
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
            _put(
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
            "standard": " ".join(written_claim(define)).strip(),
        }
        for holder in define.metadata.iterchildren(n.STANDARDS):
            self._add_rest(facts, holder, n.STANDARD)
        main = main_standard(define)
        for standard in (*guide_standards(define), *terminology_standards(define)):
            name = (
                "main" if standard is main else standard.get("PublishingSet", standard.get("Name"))
            )
            kind = "terminology" if standard.get("Type") == "CT" else "guide"
            about = {"text": standard_in_words(standard)}
            about |= self.facts(standard, without={"Name", "PublishingSet", "Version"})
            _put(facts, f"standard ({name} {kind})", about)
        return Entry(STUDY, (STUDY,), {key: value for key, value in facts.items() if value})

    def _dataset(self, dataset: Dataset) -> Entry:
        facts = _labelled(self.facts(dataset.element, without={n.ITEM_REF, n.CLASS}))
        if dataset.class_name is not None:
            facts["class"] = dataset.class_name
        for element in dataset.element.iterchildren(n.CLASS):
            self._add_rest(facts, element, "Name", n.SUBCLASS)
            for subclass in element.iterchildren(n.SUBCLASS):
                _put(facts, "subclass", " of ".join(subclass.attrib.values()))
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
            self._add_rest(facts, ref, "ValueListOID")
            if value_list is None:
                _put(facts, "value list", f"{oid} (not defined)")
            elif about := self.facts(value_list, without={n.ITEM_REF}) | self._undefined(
                value_list
            ):
                _put(facts, "value list", about)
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
        reached = {*self._followed, *(variable.item for variable in define.items)}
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

    def facts(self, element: Element, without: Container[str] = ()) -> Facts:
        facts: Facts = {}
        for name, value in element.items():
            if name not in without and name not in ("OID", "ID"):
                facts[_name(name)] = self._follow(name, value) if name in n.REFERENCES else value
        if text := content(element).strip():
            facts["text"] = text if element.tag == n.ARM + "Code" else " ".join(text.split())
        for child in element.iterchildren("{*}*"):
            if tag_of(child) not in without:
                self._add_child(facts, child, without)
        return facts

    def _add_child(self, facts: Facts, child: Element, without: Container[str]) -> None:
        tag = tag_of(child)
        if tag == n.TRANSLATED_TEXT:
            language = child.get(n.LANG, "en")
            _put(facts, "text" if language == "en" else language, " ".join(content(child).split()))
            if n.LANG not in child.attrib:
                _put(facts, "language", "not stated")
            self._add_rest(facts, child, n.LANG)
        elif tag == n.ALIAS:
            context = child.get("Context", "")
            _put(
                facts,
                "NCI code" if context == n.NCI_CODE else f"alias {context}",
                child.get("Name", ""),
            )
            self._add_rest(facts, child, "Context", "Name")
        elif tag == n.PAGE_REF:
            facts["pages"] = " ".join([facts.get("pages", ""), *pages(child)]).strip()
            for key, value in self.facts(
                child, without={"PageRefs", "FirstPage", "LastPage"}
            ).items():
                _put(facts, f"page {key.lower()}", value)
        elif tag in (
            n.RESULT_DISPLAYS,
            n.DRAFT_ARM + "AnalysisResultDisplays",
            n.ODM + "GlobalVariables",
        ):
            facts |= self.facts(child, without)
        elif (
            tag == n.LEAF
            and self.define.is_used(child)
            and child.getparent() is not self.define.metadata
        ):
            return  # The dataset's ArchiveLocationID has led to it.
        else:
            inner = self.facts(child)
            is_pointer = tag in _POINTERS and len(inner) == 1
            _put(facts, _name(tag), next(iter(inner.values())) if is_pointer else inner)

    def _add_rest(self, facts: Facts, element: Element, *known: str) -> None:
        """Add whatever an element has besides the parts that were read, under its own name."""
        if len(element) or any(name not in known for name in element.attrib):
            rest = self.facts(element, without=known)
            rest.pop("text", None)
            if rest:
                _put(facts, local(tag_of(element)), rest)

    def _follow(self, attribute: str, oid: str) -> Any:
        kind = n.REFERENCES[attribute]
        target = self.define.find(kind, oid)
        if target is None:
            return f"{oid} (not defined)"
        if kind == n.CODELIST:
            return self.codelist_names.get(oid, oid)
        if kind == n.STANDARD:
            return standard_in_words(target)
        if kind in (n.ITEM_DEF, n.ITEM_GROUP_DEF):
            return target.get("Name", "")
        if target not in self._followed:
            self._followed[target] = oid  # What a definition that leads back to itself finds.
            self._followed[target] = (
                self._where(target) if kind == n.WHERE_CLAUSE_DEF else self.facts(target)
            )
        return self._followed[target]

    def _where(self, definition: Element) -> Facts:
        checks = sorted(
            replace(c, values=tuple(sorted(c.values))) for c in self.define.clause(definition)
        )
        facts = {"text": in_words([tuple(checks)])} | self.facts(
            definition, without={n.RANGE_CHECK}
        )
        for check in definition.iterchildren(n.RANGE_CHECK):
            others = self.facts(check, without={"Comparator", n.CHECKED_ITEM, n.CHECK_VALUE})
            for value in check.iterchildren(n.CHECK_VALUE):
                self._add_rest(facts, value)
            if "SoftHard" not in others:
                _put(facts, "SoftHard", "not stated")
            for key, value in others.items():
                if (key, value) != ("SoftHard", "Soft"):
                    _put(facts, key, value)
        return facts


def _name(xml_name: str) -> str:
    name = local(xml_name)
    return f"extension {name}" if n.is_extension(xml_name) else _NAMES.get(name, name)


def _labelled(facts: Facts) -> Facts:
    if "description" in facts:
        _put(facts, "label", facts.pop("description"))
    return facts


def _put(facts: Facts, name: str, value: Any) -> None:
    """Add a fact. A second of the same name is `name 2`."""
    key, number = name, 1
    while key in facts:
        number += 1
        key = f"{name} {number}"
    facts[key] = value
