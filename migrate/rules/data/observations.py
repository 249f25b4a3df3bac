"""What the datasets show to be empty, and questions about those that cannot be read."""

from collections.abc import Generator
from pathlib import Path
from typing import NamedTuple

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import Dataset, Variable, elements_of
from migrate.english import listed
from migrate.evidence.data_folder import DataFolder, open_dataset
from migrate.evidence.datafile import UnreadableError
from migrate.evidence.survey import find_empty
from migrate.rules.base import Ask, Note, Step

Thing = Dataset | Variable


class Observation(NamedTuple):
    is_empty: bool
    evidence: str


Observing = Generator[Step, None, dict[Thing, Observation]]


def observe(define: Define, folder: DataFolder) -> Observing:
    paths = {dataset: folder.find(dataset) for dataset in define.datasets}
    observed: dict[Thing, Observation] = {}
    if not any(paths.values()):
        yield Note("No datasets were found (--data), so HasNoData was not checked.")
        return observed
    for dataset, path in paths.items():
        if path is not None:
            observed |= yield from _observe_file(dataset, path)
        elif not is_flagged(dataset):
            yield Ask(
                dataset,
                "Its file is not in the data folder, so it was not checked. Add the "
                "file or, if it has no records, give a has_no_data decision.",
                answer=("has_no_data", ""),
            )
    return observed


def _observe_file(dataset: Dataset, path: Path) -> Observing:
    try:
        data = open_dataset(path)
        found = find_empty(dataset, data)
    except UnreadableError as error:
        message = f"{path.name} cannot be read ({error}), so it was not checked. Replace it."
        yield Ask(dataset, message)
        return {}
    absent = [v for v in dataset.variables if v.column not in data.columns and not is_flagged(v)]
    if absent:
        names = listed((variable.name for variable in absent), 8)
        yield Ask(dataset, f"{path.name} lacks {names}. Make the define and the data agree.")
    if not found.has_records:
        return {dataset: Observation(True, f"{path.name} has no records.")}
    observed: dict[Thing, Observation] = {dataset: Observation(False, f"{path.name} has records.")}
    for variable, is_empty in found.is_empty.items():
        has = "has no values" if is_empty else "has values"
        observed[variable] = Observation(is_empty, f"{variable.location} {has} in {path.name}.")
    return observed


def is_flagged(thing: Thing) -> bool:
    return elements_of(thing)[-1].get(n.HAS_NO_DATA) is not None
