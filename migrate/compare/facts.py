"""What an element says, as nested plain values under the user's names for things.

It is found by walking the XML, so nothing can be left out. References are followed, so OIDs are no
part of it, and neither are prefixes, formatting or XML comments.
"""

from collections.abc import Container
from dataclasses import replace
from typing import Any

from migrate.document import names as n
from migrate.document.conditions import in_words
from migrate.document.define import Define
from migrate.document.names import Element, local, tag_of
from migrate.document.texts import content
from migrate.document.views import pages, standard_in_words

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
_POINTERS = (n.CODELIST_REF, n.WHERE_CLAUSE_REF, n.ARM + "AnalysisVariable")
# Elements that only hold others, and add nothing to their names.
_WRAPPERS = (n.RESULT_DISPLAYS, n.DRAFT_ARM + "AnalysisResultDisplays", n.ODM + "GlobalVariables")


class FactReader:
    def __init__(self, define: Define, codelist_names: dict[str, str] | None = None) -> None:
        self.define = define
        self.codelist_names = codelist_names or {}
        """What to call a codelist, by its OID, so that both files call it the same."""
        self.followed: dict[Element, Any] = {}
        """Each definition that a reference has led to, and what it says."""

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
            put(facts, "text" if language == "en" else language, " ".join(content(child).split()))
            if n.LANG not in child.attrib:
                put(facts, "language", "not stated")
            self.add_rest(facts, child, n.LANG)
        elif tag == n.ALIAS:
            context = child.get("Context", "")
            put(
                facts,
                "NCI code" if context == n.NCI_CODE else f"alias {context}",
                child.get("Name", ""),
            )
            self.add_rest(facts, child, "Context", "Name")
        elif tag == n.PAGE_REF:
            facts["pages"] = " ".join([facts.get("pages", ""), *pages(child)]).strip()
            others = self.facts(child, without={"PageRefs", "FirstPage", "LastPage"})
            for key, value in others.items():
                put(facts, f"page {key.lower()}", value)
        elif tag in _WRAPPERS:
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
            put(facts, _name(tag), next(iter(inner.values())) if is_pointer else inner)

    def add_rest(self, facts: Facts, element: Element, *known: str) -> None:
        """Add whatever an element has besides the parts that were read, under its own name."""
        if len(element) or any(name not in known for name in element.attrib):
            rest = self.facts(element, without=known)
            rest.pop("text", None)
            if rest:
                put(facts, local(tag_of(element)), rest)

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
        if target not in self.followed:
            self.followed[target] = oid  # What a definition that leads back to itself finds.
            self.followed[target] = (
                self._where(target) if kind == n.WHERE_CLAUSE_DEF else self.facts(target)
            )
        return self.followed[target]

    def _where(self, definition: Element) -> Facts:
        checks = sorted(
            replace(c, values=tuple(sorted(c.values))) for c in self.define.clause(definition)
        )
        facts: Facts = {"text": in_words([tuple(checks)])}
        facts |= self.facts(definition, without={n.RANGE_CHECK})
        for check in definition.iterchildren(n.RANGE_CHECK):
            others = self.facts(check, without={"Comparator", n.CHECKED_ITEM, n.CHECK_VALUE})
            for value in check.iterchildren(n.CHECK_VALUE):
                self.add_rest(facts, value)
            if "SoftHard" not in others:
                put(facts, "SoftHard", "not stated")
            for key, value in others.items():
                if (key, value) != ("SoftHard", "Soft"):
                    put(facts, key, value)
        return facts


def _name(xml_name: str) -> str:
    name = local(xml_name)
    return f"extension {name}" if n.is_extension(xml_name) else _NAMES.get(name, name)


def put(facts: Facts, name: str, value: Any) -> None:
    """Add a fact. A second of the same name is `name 2`."""
    key, number = name, 1
    while key in facts:
        number += 1
        key = f"{name} {number}"
    facts[key] = value
