"""What the datasets show to be empty, and questions about those that cannot be read."""

from collections.abc import Generator
from pathlib import Path
from typing import NamedTuple

from migrate.document.define import Define
from migrate.document.views import Dataset, Variable
from migrate.evidence.data_folder import DataFolder, open_dataset
from migrate.evidence.datafile import UnreadableError
from migrate.evidence.privacy import Privacy
from migrate.evidence.survey import find_empty, remember_emptiness
from migrate.facts import Aside, Facts, Private
from migrate.matter import ask
from migrate.rules.base import Note, Step
from migrate.rules.shared.no_data import is_flagged


class DatasetWasNotFound(Facts):
    title = "A dataset has no file"
    says = "No data was read for {thing}, so it was not checked for empty variables. {reason}"
    advice = "Put its file in the data folder. If it has no records, say that it is empty."
    reason: Aside[str]


class DatasetCannotBeRead(Facts):
    title = "A dataset cannot be read"
    says = (
        "{file}, the file of {thing}, cannot be read as data, since {problem}. So it was not "
        "checked."
    )
    advice = "Export the dataset again. If it has no records, say that it is empty."
    file: Aside[str]
    problem: Aside[str]


class VariableIsNotInTheData(Facts):
    title = "A variable of the define is not in the data"
    says = "The define has {thing}, but {file} has no variable {name}."
    advice = "Add the variable to the dataset, or remove it from the define."
    aspect = "absent"
    file: Aside[str]
    name: str


class ItemsDoNotMatchTheData(Facts):
    title = "Value-level items do not match the data"
    says = (
        "{file} has values of {thing} that no value-level item describes: {undescribed}. It has no "
        "values for {unseen}. These may be the same under other names, so nothing was flagged as "
        "empty."
    )
    advice = "Correct the where clauses of the items, or add the items that are missing."
    aspect = "items"
    file: Aside[str]
    undescribed: tuple[str | Private, ...]
    unseen: tuple[str, ...]


DatasetOrVariable = Dataset | Variable


class Observation(NamedTuple):
    is_empty: bool
    evidence: str


Observing = Generator[Step, None, dict[DatasetOrVariable, Observation]]


def observe(define: Define, folder: DataFolder) -> Observing:
    paths = {dataset: folder.find(dataset) for dataset in define.datasets}
    observed: dict[DatasetOrVariable, Observation] = {}
    if not any(paths.values()) and not folder.has_other_formats(define.datasets):
        yield Note("No datasets were found (--data), so HasNoData was not checked.")
        return observed
    for dataset, path in paths.items():
        if path is not None:
            observed |= yield from _observe_file(folder, dataset, path)
        elif not is_flagged(dataset):
            yield from ask(
                dataset,
                DatasetWasNotFound(folder.why_not_found(dataset)),
                answer=("has_no_data", ""),
                same_as=("SD0061",),
            )
    return observed


def _observe_file(folder: DataFolder, dataset: Dataset, path: Path) -> Observing:
    try:
        data = open_dataset(path, dataset)
        found = find_empty(dataset.variables, data)
    except UnreadableError as error:
        yield from ask(
            dataset,
            DatasetCannotBeRead(path.name, str(error)),
            answer=("has_no_data", ""),
            same_as=("DM0005",),
        )
        return {}
    remember_emptiness(folder, dataset, found)
    absent = [v for v in dataset.variables if v.column not in data.columns and not is_flagged(v)]
    for variable in absent:
        yield from ask(
            variable,
            VariableIsNotInTheData(path.name, variable.name),
            within=dataset.location,
            same_as=("SD0054",),
        )
    if not found.has_records:
        return {dataset: Observation(True, f"{path.name} has no records.")}
    for level in found.mismatched:
        undescribed = Privacy(folder, data).screened_records(level.uncovered)
        unseen = tuple(item.location for item in level.unseen)
        yield from ask(
            level.variable,
            ItemsDoNotMatchTheData(path.name, undescribed, unseen),
            same_as=("DM0021",),
        )
    observed: dict[DatasetOrVariable, Observation] = {
        dataset: Observation(False, f"{path.name} has records.")
    }
    for variable, is_empty in found.is_empty.items():
        has = "has no values" if is_empty else "has values"
        observed[variable] = Observation(is_empty, f"{variable.location} {has} in {path.name}.")
    return observed
