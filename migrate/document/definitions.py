"""The definitions of a MetaDataVersion by OID, and the references between them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property

from migrate.document import edits
from migrate.document import names as n
from migrate.document.conditions import Clause, RangeCheck
from migrate.document.descriptions import content
from migrate.document.names import Element, identifier, tag_of

_LONGEST_OID = 200
_WITH_OIDS = (
    *n.LOCATED_BY_OID,
    n.ITEM_GROUP_DEF,
    *(n.ODM + name for name in ("StudyEventDef", "FormDef", "ConditionDef")),
)


def readable_oid(words: str) -> str:
    return re.sub(r"[^\w.-]+", "_", words).strip("_")[:_LONGEST_OID]


class Definitions:
    def __init__(self, metadata: Element) -> None:
        self.metadata = metadata
        self._last_added: dict[str, Element] = {}
        self._oid_counts: Counter[str] = Counter()
        self.reindex()

    def all(self, tag: str) -> list[Element]:
        return list(filter(n.is_in_place, self.metadata.iter(tag)))

    def standards(self) -> list[Element]:
        """The same as all(STANDARD), without the walk over the whole file."""
        return list(self._standards)

    def find(self, tag: str, oid: str | None) -> Element | None:
        return self._index[tag].get(oid or "")

    def clause(self, definition: Element) -> Clause:
        checks = []
        for check in definition.iterchildren(n.RANGE_CHECK):
            oid = check.get(n.CHECKED_ITEM, "")
            item = self.find(n.ITEM_DEF, oid)
            name = oid if item is None else item.get("Name", oid)
            values = tuple(content(value) for value in check.iterchildren(n.CHECK_VALUE))
            checks.append(RangeCheck(name, check.get("Comparator", ""), values, oid))
        return tuple(checks)

    def where_clauses(self, holder: Element) -> list[Element]:
        refs = holder.iterchildren(n.WHERE_CLAUSE_REF)
        found = (self.find(n.WHERE_CLAUSE_DEF, ref.get("WhereClauseOID")) for ref in refs)
        return [clause for clause in found if clause is not None]

    def value_lists(self, item: Element) -> list[Element]:
        refs = item.iterchildren(n.VALUE_LIST_REF)
        found = (self.find(n.VALUE_LIST_DEF, ref.get("ValueListOID")) for ref in refs)
        return [value_list for value_list in found if value_list is not None]

    # References

    def references(self) -> Iterator[tuple[Element, str, str]]:
        """Every (element, attribute, OID) that refers to a definition. Extensions do not."""
        for element in self.metadata.iter(n.ODM + "*", n.DEF + "*", n.ARM + "*", n.DRAFT_ARM + "*"):
            for attribute, oid in element.items():
                if attribute in n.REFERENCES:
                    yield element, attribute, oid

    def users(self, definition: Element) -> list[Element]:
        """The elements that refer to a definition."""
        return self.users_of(tag_of(definition), identifier(definition))

    def users_of(self, tag: str, oid: str) -> list[Element]:
        """The elements that refer to an OID, whether or not the file defines it."""
        return self._referrers.get((tag, oid), [])

    def is_used(self, definition: Element) -> bool:
        return bool(self.users(definition))

    def dangling(self) -> Iterator[tuple[Element, str, str]]:
        """Each (element, kind of definition, OID) where the file has no such definition."""
        for (tag, oid), users in self._referrers.items():
            if self.find(tag, oid) is None:
                yield from ((user, tag, oid) for user in users)

    @cached_property
    def _referrers(self) -> dict[tuple[str, str], list[Element]]:
        found: dict[tuple[str, str], list[Element]] = {}
        for element, attribute, oid in self.references():
            found.setdefault((n.REFERENCES[attribute], oid), []).append(element)
        return found

    # Edits

    def is_taken(self, oid: str) -> bool:
        return oid in self._taken

    def new_oid(self, wanted: str, *, verbatim: bool = False) -> str:
        """A readable OID that nothing has yet. It depends on the file alone, so it is stable."""
        stem = wanted if verbatim else readable_oid(wanted)
        # Taking an OID that a broken reference names would give that reference a meaning.
        reserved = () if verbatim else self._once_referenced
        oid = stem
        while oid in self._taken or oid in reserved:
            self._oid_counts[stem] += 1
            oid = f"{stem}.{self._oid_counts[stem] + 1}"
        self._taken.add(oid)
        return oid

    @cached_property
    def _once_referenced(self) -> set[str]:
        return {oid for _, _, oid in self.dangling()}

    def add(
        self, tag: str, attributes: Mapping[str, str | None], parent: Element | None = None
    ) -> Element:
        """Add a definition, after the others of its kind."""
        parent = self.metadata if parent is None else parent
        last = self._last_added.get(tag)
        follows_last = last is not None and parent is self.metadata and last.getparent() is parent
        element = edits.add(parent, tag, attributes, after=last if follows_last else None)
        self._last_added[tag] = element
        self._register(element)
        return element

    def remove(self, definition: Element) -> None:
        """Take out a definition, or anything else that the views are built from."""
        for element in definition.iter(*_WITH_OIDS):
            tag, oid = tag_of(element), identifier(element)
            if self.find(tag, oid) is element:
                del self._index[tag][oid]
            if tag == n.STANDARD and element in self._standards:
                self._standards.remove(element)
        edits.remove(definition)
        self._is_stale = True

    def reindex(self) -> None:
        """Read the tree afresh, after an edit to OIDs, names or references."""
        self._index: dict[str, dict[str, Element]] = defaultdict(dict)
        self._taken: set[str] = set()
        self._standards: list[Element] = []
        self._is_stale = True
        for element in self.metadata.iter(*_WITH_OIDS):
            self._register(element)
        self.refresh()

    def refresh(self) -> None:
        """Forget who refers to what, after references have changed."""
        self.__dict__.pop("_referrers", None)

    def _register(self, element: Element) -> None:
        tag, oid = tag_of(element), identifier(element)
        self._taken.add(oid)
        if not n.is_in_place(element):
            return
        self._index[tag].setdefault(oid, element)
        if tag == n.STANDARD:
            self._standards.append(element)
        if tag in (n.ITEM_DEF, n.CODELIST, n.VALUE_LIST_DEF, n.WHERE_CLAUSE_DEF):
            self._is_stale = True
