"""What the name of a key refers to."""

from migrate.document.define import Define
from migrate.document.views import Dataset, Variable
from migrate.standards import domains


def find_key(define: Define, dataset: Dataset, name: str) -> Variable | None:
    """A variable of the dataset, or for a name such as QNAM.SMOKER, that supplemental qualifier."""
    *path, last = name.upper().split(".")
    if not path or path == [dataset.name.upper()]:
        return dataset.by_name.get(last)
    if path[-1] != "QNAM" and not path[-1].startswith("SUPP"):
        return None
    for supplement in _supplements(define, dataset):
        for item in supplement.items:
            if item.parent and last in _qualifier_names(item):
                return item
    return None


def supplemental_keys(define: Define, dataset: Dataset) -> list[Variable]:
    """The qualifiers that are numbered as keys, unless other datasets share their SUPP--."""
    others = [d for d in define.datasets if d is not dataset and not domains.is_supplemental(d)]
    own = [] if domains.is_supplemental(dataset) else _supplements(define, dataset)
    keys = [i for s in dict.fromkeys(own) for i in s.items if i.parent and i.ref.get("KeySequence")]
    return [key for key in keys if all(key.dataset not in _supplements(define, d) for d in others)]


def _supplements(define: Define, dataset: Dataset) -> list[Dataset]:
    """Its own SUPP-- dataset first, and then that of its whole domain."""
    supplements = {domains.parent_name(d): d for d in define.datasets if domains.is_supplemental(d)}
    names = dataset.own_name.upper(), domains.domain(dataset)
    return [supplements[name] for name in names if name in supplements]


def _qualifier_names(item: Variable) -> list[str]:
    checks = [check for clause in item.clauses for check in clause if check.variable == "QNAM"]
    return [value.upper() for check in checks for value in check.values] or [item.name.upper()]
