"""The things in a file, by location."""

from collections.abc import Callable, Iterator

from migrate.document import names as n
from migrate.document.dataset_reader import loose_location
from migrate.document.define import Define
from migrate.document.names import Element, identifier, tag_of
from migrate.document.references import FOLLOWED
from migrate.document.views import STUDY, Subject
from migrate.proof.statements import DISPLAY_HOLDERS, DISPLAYS, RESULTS

# These are stated wherever they are used, and on their own only if nothing uses them.
_SHARED = (n.ITEM_DEF, *FOLLOWED)


class DefineParts:
    def __init__(self, define: Define) -> None:
        self._define = define
        self._attached = {v for item in define.items for v in define.value_lists(item.item)}
        self.used: set[str] = set()
        self.unused: set[str] = set()
        self.repeated: set[str] = set()
        for element in define.metadata.iterchildren(*_SHARED):
            if not self._is_first(element):
                self.repeated.add(_own_location(element))
            elif self._is_used(element):
                self.used.add(_own_location(element))
            else:
                self.unused.add(_own_location(element))

    def by_location(
        self, unused: set[str], rename: Callable[[str], str]
    ) -> dict[str, list[Subject]]:
        """`unused` are the definitions that are unused in either of the files being compared."""
        found: dict[str, list[Subject]] = {}
        for location, subject in self._all(unused):
            found.setdefault(rename(location), []).append(subject)
        return found

    def _all(self, unused: set[str]) -> Iterator[tuple[str, Subject]]:
        define = self._define
        yield STUDY, define.root
        for dataset in define.datasets:
            yield dataset.location, dataset
            yield from _loose(dataset.location, define.loose_refs(dataset.element))
        for variable in define.items:
            yield variable.location, variable
            for value_list in define.value_lists(variable.item):
                yield from _loose(variable.location, define.loose_refs(value_list))
        for element in define.metadata.iterchildren(n.CODELIST, n.LEAF, *_SHARED):
            location = _own_location(element)
            if element.tag not in _SHARED or location in unused or not self._is_first(element):
                yield location, element
                if element.tag == n.VALUE_LIST_DEF:
                    yield from _loose(location, element.findall(n.ITEM_REF))
        for holder in define.metadata.iterchildren(*DISPLAY_HOLDERS):
            for display in holder.iterchildren(*DISPLAYS):
                yield _own_location(display), display
                yield from ((_own_location(r), r) for r in display.iterchildren(*RESULTS))

    def _is_first(self, element: Element) -> bool:
        """References lead only to the first of several definitions with one OID."""
        return self._define.find(tag_of(element), identifier(element)) is element

    def _is_used(self, element: Element) -> bool:
        if element.tag == n.ITEM_DEF:
            return bool(self._define.uses[element])
        if element.tag == n.VALUE_LIST_DEF:
            return element in self._attached
        return self._define.is_used(element)


def _own_location(element: Element) -> str:
    return f"{n.LOCATED_BY_OID[tag_of(element)]}:{identifier(element)}"


def _loose(home: str, refs: list[Element]) -> Iterator[tuple[str, Subject]]:
    return ((loose_location(home, ref), ref) for ref in refs)
