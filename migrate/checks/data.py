"""The define against the datasets that it describes."""

from contextlib import suppress
from pathlib import Path

from migrate.checks.base import Hits, Scope
from migrate.document import names as n
from migrate.document.views import Dataset
from migrate.english import listed
from migrate.evidence.data_folder import open_dataset
from migrate.evidence.datafile import Cell, DataFile, UnreadableError, as_shown
from migrate.evidence.survey import distinct_values

_ESSENTIAL = {
    "SDTM": {"DM": "SD1020", "TS": "SD1115"},
    "SEND": {"DM": "SD1020", "TS": "SD1115"},
    "ADaM": {"ADSL": "AD0001"},
}


def data(scope: Scope) -> Hits:
    if scope.data is None:
        return
    define = scope.define
    paths = {dataset: scope.data.find(dataset) for dataset in define.datasets}
    files = {path.stem.upper(): path for path in scope.data.files() if _is_dataset(path)}
    described = {path.stem.upper() for path in paths.values() if path}
    for name in sorted(files.keys() - described):
        yield "SD1063", name, f"{files[name].name} is in the data folder."
    present = {*files, *(dataset.name.upper() for dataset, path in paths.items() if path)}
    for name, rule in _ESSENTIAL.get(scope.claim.family or "", {}).items():
        if name not in present:
            yield rule, define.metadata, f"The data folder has no {name}."
    for dataset, path in paths.items():
        if path is None:
            if not dataset.element.get(n.HAS_NO_DATA):
                yield "SD0061", dataset, scope.data.why_not_found(dataset)
            continue
        try:
            yield from _columns(dataset, file := open_dataset(path, dataset))
            yield from _records(scope, dataset, file)
        except UnreadableError as error:
            yield "DM0005", dataset, f"{path.name} cannot be read: {error}."


def _is_dataset(path: Path) -> bool:
    """A JSON file may as well be a report."""
    with suppress(UnreadableError):
        return path.suffix.lower() == ".xpt" or bool(open_dataset(path).columns)
    return False


def _columns(dataset: Dataset, file: DataFile) -> Hits:
    name = file.path.name
    for key, column in file.columns.items():
        variable = dataset.by_name.get(key)
        if variable is None:
            yield "SD0060", f"{dataset.location}.{column.name}", f"{name} has it."
            continue
        kind, length = variable.data_type, variable.item.get("Length", "")
        if column.is_numeric is not None and column.is_numeric != (kind in ("integer", "float")):
            yield (
                "SD0059",
                variable,
                f"It is {kind} in the define, and "
                f"{'numeric' if column.is_numeric else 'character'} in {name}.",
            )
        elif (
            kind == "text" and length and column.length and length.lstrip("0") != str(column.length)
        ):
            yield (
                "DM0006",
                variable,
                f"Its length is {length} in the define, and {column.length} in {name}.",
            )
    for variable in dataset.variables:
        if variable.column not in file.columns:
            yield "SD0054", variable, f"{name} does not have it."
    in_define = [v.column for v in dataset.in_order if v.column in file.columns]
    in_file = [key for key in file.columns if key in dataset.by_name]
    for ours, theirs in zip(in_define, in_file, strict=False):
        if ours != theirs:
            yield "DM0007", dataset, f"The define has {ours} where {name} has {theirs}."
            break


def _records(scope: Scope, dataset: Dataset, file: DataFile) -> Hits:
    lists = {item: c for item in dataset.items if (c := scope.define.codelist_of(item)) and c.terms}
    has_records, found = distinct_values(list(lists), file)
    if not has_records:
        yield "SD0001", dataset, f"{file.path.name} has no records."
    for variable, values in found.items():
        allowed = _allowed(lists[variable].values)
        if outside := sorted({f"'{as_shown(v)}'" for v in values if not _is_in(v, allowed)}):
            yield (
                "SD0037",
                variable,
                f"{file.path.name} has {listed(outside, 5)}, and {lists[variable].oid} does not.",
            )


def _allowed(terms: list[str]) -> tuple[set[str], set[str]]:
    """The terms as text, and as SAS would show those that are numbers."""
    numbers = set()
    for term in terms:
        with suppress(ValueError):
            numbers.add(as_shown(float(term)))
    return {term.strip(" ") for term in terms}, numbers


def _is_in(cell: Cell, allowed: tuple[set[str], set[str]]) -> bool:
    texts, numbers = allowed
    return as_shown(cell) in (texts if isinstance(cell, str) else numbers)
