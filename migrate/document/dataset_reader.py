"""Build the views of a define's datasets, their variables and their value-level items."""

from collections import Counter
from typing import TYPE_CHECKING

from migrate.document import names as n
from migrate.document.conditions import in_words
from migrate.document.names import Element, identifier
from migrate.document.views import Dataset, Variable

if TYPE_CHECKING:
    from migrate.document.define import Define

# Lists that share inner lists multiply, so a small file could ask for endless views.
_DEEPEST, _MOST_NESTED = 50, 200_000


class NestingError(ValueError):
    """Value lists lead to one another beyond all reason."""


class DatasetReader:
    def __init__(self, define: "Define") -> None:
        self._define = define
        self._nested = 0

    def datasets(self) -> list[Dataset]:
        elements = list(self._define.metadata.iterchildren(n.ITEM_GROUP_DEF))
        repeats = Counter(element.get("Name") for element in elements)
        seen: dict[str, int] = {}
        datasets = []
        for element in elements:
            name = element.get("Name", "").strip()
            dataset = Dataset(element, name, name or identifier(element))
            if repeats[element.get("Name")] > 1:  # 1.0 files give split datasets one name.
                dataset.location = dataset.own_name or dataset.location
            dataset.location = _distinct(dataset.location, seen)
            dataset.variables = self._variables((element,), dataset, None)
            dataset.by_name = {v.column: v for v in reversed(dataset.variables)}
            datasets.append(dataset)
        return datasets

    def _variables(
        self, path: tuple[Element, ...], dataset: Dataset, parent: Variable | None
    ) -> list[Variable]:
        """The members of the last of a path of lists, which starts at the dataset."""
        define, variables = self._define, []
        seen: dict[str, int] = {}
        for ref in path[-1].iterchildren(n.ITEM_REF):
            item = define.find(n.ITEM_DEF, ref.get("ItemOID"))
            if item is None:
                continue
            self._nested += len(path) > 2
            if len(path) > _DEEPEST or self._nested > _MOST_NESTED:
                raise NestingError(
                    f"the value lists of {dataset.location} are nested beyond reason"
                )
            name = item.get("Name", "").strip()
            clauses = [define.clause(c) for c in define.where_clauses(ref)] if parent else []
            location = f"{dataset.location}.{name or identifier(item)}"
            if parent:
                location = f"{parent.location}[{in_words(clauses) or name}]"
            variable = Variable(
                ref, item, dataset, name, _distinct(location, seen), parent, clauses
            )
            for value_list in define.value_lists(item):
                if value_list not in path:
                    variable.values += self._variables((*path, value_list), dataset, variable)
            variables.append(variable)
        return variables


def _distinct(location: str, seen: dict[str, int]) -> str:
    seen[location] = seen.get(location, 0) + 1
    return location if seen[location] == 1 else f"{location}#{seen[location]}"
