"""Build the views of a define's datasets, their variables and their value-level items."""

from collections import Counter

from migrate.document import names as n
from migrate.document.conditions import in_words
from migrate.document.definitions import Definitions
from migrate.document.names import Element, identifier
from migrate.document.views import Dataset, Variable

# Lists that share inner lists multiply, so a small file could ask for endless views.
_DEEPEST = 50
_MOST_NESTED = 200_000


class NestingError(ValueError):
    """Value lists lead to one another beyond all reason."""


class DatasetReader:
    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self._nested = 0

    def datasets(self) -> list[Dataset]:
        elements = list(self._definitions.metadata.iterchildren(n.ITEM_GROUP_DEF))
        repeats = Counter(element.get("Name") for element in elements)
        seen: Counter[str] = Counter()
        datasets = []
        for element in elements:
            name = element.get("Name", "").strip()
            dataset = Dataset(element, name, name or identifier(element))
            if repeats[element.get("Name")] > 1:  # 1.0 files give split datasets one name.
                dataset.location = dataset.own_name or dataset.location
            dataset.location = _distinct(dataset.location, seen)
            dataset.variables = self._members((element,), dataset, None, Counter())
            dataset.by_name = {v.column: v for v in reversed(dataset.variables)}
            datasets.append(dataset)
        return datasets

    def _members(
        self,
        path: tuple[Element, ...],
        dataset: Dataset,
        parent: Variable | None,
        seen: Counter[str],
    ) -> list[Variable]:
        """The members of the last of a path of lists, which starts at the dataset."""
        members = []
        for ref in path[-1].iterchildren(n.ITEM_REF):
            item = self._definitions.find(n.ITEM_DEF, ref.get("ItemOID"))
            if item is None:
                continue
            self._count(path, dataset)
            member = self._member(ref, item, dataset, parent)
            member.location = _distinct(member.location, seen)
            for value_list in self._definitions.value_lists(item):
                if value_list not in path:
                    member.values += self._members((*path, value_list), dataset, member, seen)
            members.append(member)
        return members

    def _member(
        self, ref: Element, item: Element, dataset: Dataset, parent: Variable | None
    ) -> Variable:
        name = item.get("Name", "").strip()
        if parent is None:
            location = f"{dataset.location}.{name or identifier(item)}"
            return Variable(ref, item, dataset, name, location)
        clauses = list(map(self._definitions.clause, self._definitions.where_clauses(ref)))
        location = f"{parent.location}[{in_words(clauses) or name}]"
        return Variable(ref, item, dataset, name, location, parent, clauses)

    def _count(self, path: tuple[Element, ...], dataset: Dataset) -> None:
        if len(path) > 2:
            self._nested += 1
        if len(path) > _DEEPEST or self._nested > _MOST_NESTED:
            raise NestingError(f"the value lists of {dataset.location} are nested beyond reason")


def loose_location(home: str, ref: Element) -> str:
    """An ItemRef that is no variable has only its OID to go by: DM[item:IT.DM.AGEE]."""
    return f"{home}[item:{ref.get('ItemOID', '')}]"


def _distinct(location: str, seen: Counter[str]) -> str:
    seen[location] += 1
    return location if seen[location] == 1 else f"{location}#{seen[location]}"
