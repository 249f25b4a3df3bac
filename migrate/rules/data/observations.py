"""What the datasets show to be empty, and questions about those that cannot be read."""

from collections.abc import Generator
from pathlib import Path
from typing import NamedTuple

from migrate.document.define import Define
from migrate.document.views import Dataset, Variable
from migrate.english import listed
from migrate.evidence.data_folder import DataFolder, open_dataset
from migrate.evidence.datafile import UnreadableError
from migrate.evidence.survey import find_empty, remember_emptiness
from migrate.rules.base import Ask, Note, Step
from migrate.rules.shared.no_data import is_flagged

Thing = Dataset | Variable


class Observation(NamedTuple):
    is_empty: bool
    evidence: str


Observing = Generator[Step, None, dict[Thing, Observation]]


def observe(define: Define, folder: DataFolder) -> Observing:
    paths = {dataset: folder.find(dataset) for dataset in define.datasets}
    observed: dict[Thing, Observation] = {}
    if not any(paths.values()) and not folder.has_other_formats(define.datasets):
        yield Note("No datasets were found (--data), so HasNoData was not checked.")
        return observed
    for dataset, path in paths.items():
        if path is not None:
            observed |= yield from _observe_file(folder, dataset, path)
        elif not is_flagged(dataset):
            yield Ask(
                dataset,
                f"{folder.why_not_found(dataset)} So it was not checked for empty variables. If "
                "it has no records, say so with a has_no_data decision.",
                answer=("has_no_data", ""),
            )
    return observed


def _observe_file(folder: DataFolder, dataset: Dataset, path: Path) -> Observing:
    try:
        data = open_dataset(path, dataset)
        found = find_empty(dataset.variables, data)
    except UnreadableError as error:
        message = f"{path.name} cannot be read as data, since {error}. So it was not checked."
        yield Ask(dataset, message, answer=("has_no_data", ""))
        return {}
    remember_emptiness(folder, dataset, found)
    absent = [v for v in dataset.variables if v.column not in data.columns and not is_flagged(v)]
    if absent:
        names = [variable.name for variable in absent]
        message = f"{path.name} lacks {listed(names, 8)}. Make the define and the data agree."
        yield Ask(dataset, message, in_full=names)
    if not found.has_records:
        return {dataset: Observation(True, f"{path.name} has no records.")}
    for level in found.mismatched:
        unseen = [item.location for item in level.unseen]
        yield Ask(
            level.variable,
            f"{path.name} has values where {listed(sorted(level.uncovered), 6)}, which no "
            f"value-level item describes, and none for {listed(unseen, 4)}. Those may be the "
            "same under another name, so nothing was flagged as empty. Correct or add the items.",
            in_full=[*level.uncovered, *unseen],
        )
    observed: dict[Thing, Observation] = {dataset: Observation(False, f"{path.name} has records.")}
    for variable, is_empty in found.is_empty.items():
        has = "has no values" if is_empty else "has values"
        observed[variable] = Observation(is_empty, f"{variable.location} {has} in {path.name}.")
    return observed
