"""The define against the files and columns of the datasets that it describes."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.checks.data_values import values
from migrate.checks.links import DD0084
from migrate.checks.sizes import resizing, retyping
from migrate.document import names as n
from migrate.document.languages import is_english
from migrate.document.views import Dataset, Variable, elements_of, labels_of
from migrate.evidence.data_folder import open_dataset
from migrate.evidence.datafile import Column, DataFile, Uncertain, UnreadableError
from migrate.facts import Aside, Facts
from migrate.standards.data_types import NUMERIC
from migrate.standards.labels import LONGEST_LABEL

# fmt: off
SD1063 = Check("SD1063", "Error", "Dataset is not in the define", field="present", since="1.0")
SD1020 = Check("SD1020", "Error", "The data has no DM dataset", since="1.0")
SD1115 = Check("SD1115", "Error", "The data has no TS dataset", since="1.0")
AD0001 = Check("AD0001", "Error", "The data has no ADSL dataset", since="1.0")
SD0061 = Check("SD0061", "Warning", "Dataset is not in the data", field="present", since="1.0")
DM0005 = Check("DM0005", "Error", "Dataset cannot be read", since="1.0")
SD0060 = Check("SD0060", "Error", "Variable is not in the define", field="present", since="1.0")
SD0054 = Check("SD0054", "Warning", "Variable is not in the data", field="present", since="1.0")
DM0007 = Check("DM0007", "Warning", "The order of variables differs from the data", since="1.0")
DM0024 = Check("DM0024", "Warning", "Label differs from the data",
               field="label", since="1.0", pinnacle21={"variable": "SD1324", "dataset": "SD1325"})
SD0059 = Check("SD0059", "Error", "Data type differs from the data", field="data_type", since="1.0")
DM0006 = Check("DM0006", "Warning", "Length differs from the data", field="length", since="1.0")
# fmt: on

_ESSENTIAL = {
    "SDTM": {"DM": SD1020, "TS": SD1115},
    "SEND": {"DM": SD1020, "TS": SD1115},
    "ADaM": {"ADSL": AD0001},
}


@kind_of(SD1063)
class DatasetNotDescribed(Facts):
    says = "The data folder has {file}, and the define does not describe {thing}."
    advice = "Describe the dataset, or take its file out of the folder."
    file: Aside[str]


@kind_of(SD1020, SD1115, AD0001)
class EssentialDatasetMissing(Facts):
    says = "The data folder has no dataset {dataset}, which every {family} package needs."
    advice = "Add the dataset to the data."
    dataset: str
    family: Aside[str]


def package(scope: Scope) -> Findings:
    if scope.data is None:
        return
    paths = {dataset: scope.data.find(dataset) for dataset in scope.define.datasets}
    described = {path.stem.upper() for path in paths.values() if path}
    others = {
        path.stem.upper(): path
        for path in scope.data.files()
        if path.stem.upper() not in described and _is_dataset(path)
    }
    for name in sorted(others):
        yield scope.breach(SD1063, name, DatasetNotDescribed(others[name].name))
    present = {*described, *others, *(d.name.upper() for d, path in paths.items() if path)}
    family = scope.claim.family or ""
    for name, check in _ESSENTIAL.get(family, {}).items():
        if name not in present:
            yield scope.breach(check, scope.define.metadata, EssentialDatasetMissing(name, family))


def _is_dataset(path: Path) -> bool:
    """A JSON file may as well be a report."""
    with suppress(UnreadableError):
        return path.suffix.lower() == ".xpt" or bool(open_dataset(path).columns)
    return False


@kind_of(SD0061)
class DatasetNotInData(Facts):
    says = "The define describes {thing}. {why}"
    advice = "Add the dataset's file to the data, or remove the dataset from the define."
    why: Aside[str]


@kind_of(DM0005)
class DatasetUnreadable(Facts):
    says = "The file {file} of {thing} cannot be read: {why}."
    advice = "Close any program that has the file open, or else export the data again."
    file: Aside[str]
    why: Aside[str]


def datasets(scope: Scope) -> Findings:
    if scope.data is None:
        return
    for dataset in scope.define.datasets:
        path = scope.data.find(dataset)
        if path is None:
            if not dataset.element.get(n.HAS_NO_DATA):
                found = DatasetNotInData(scope.data.why_not_found(dataset))
                yield replace(scope.breach(SD0061, dataset, found), same_as=(DD0084.id,))
            continue
        try:
            file = open_dataset(path, dataset)
            yield from _columns(scope, dataset, file)
            yield from values(scope, dataset, file, scope.data)
        except UnreadableError as error:
            yield scope.breach(DM0005, dataset, DatasetUnreadable(path.name, str(error)))


@kind_of(SD0060)
class VariableNotDescribed(Facts):
    says = "{Thing} is in {file}, and the define does not describe it."
    advice = "Describe the variable, or drop it from the dataset."
    file: Aside[str]


@kind_of(SD0054)
class VariableNotInData(Facts):
    says = "The define describes {thing}, and {file} does not have it."
    advice = "Add the variable to the dataset, or remove it from the define."
    file: Aside[str]


@kind_of(DM0007)
class OrderDiffersFromTheData(Facts):
    says = (
        "The variables of {thing} are in another order than in {file}. The first difference is "
        "that the define has {in_define} where the file has {in_data}."
    )
    advice = "Put the variables of the source define in the order of the data."
    in_define: str
    file: Aside[str]
    in_data: str


def _columns(scope: Scope, dataset: Dataset, file: DataFile) -> Findings:
    name = file.path.name
    yield from _label(scope, dataset, file.label, name)
    for key, column in file.columns.items():
        if variable := dataset.by_name.get(key):
            yield from _label(scope, variable, column.label, name)
            yield from _type_and_length(scope, variable, column, name)
        else:
            location = f"{dataset.location}.{column.name}"
            yield scope.breach(SD0060, location, VariableNotDescribed(name), "Yes")
    for variable in dataset.variables:
        if variable.column not in file.columns:
            yield scope.breach(SD0054, variable, VariableNotInData(name))
    in_define = [v.column for v in dataset.in_order if v.column in file.columns]
    in_file = [key for key in file.columns if key in dataset.by_name]
    for ours, theirs in zip(in_define, in_file, strict=False):
        if ours != theirs:
            yield scope.breach(DM0007, dataset, OrderDiffersFromTheData(ours, name, theirs))
            break


@kind_of(DM0024)
class LabelDiffersFromTheData(Facts):
    says = (
        "The define gives {thing} the label {label:quoted}, and {file} gives it {in_data:quoted}."
    )
    advice = "Correct the label in the define, or in the dataset."
    label: str
    in_data: str
    file: Aside[str]


def _label(scope: Scope, subject: Dataset | Variable, in_file: str, name: str) -> Findings:
    """A dataset has one label, which is compared with those of the define in the same script."""
    theirs = " ".join(in_file.split())
    labels = (" ".join(text.split()) for text in labels_of(elements_of(subject)[0]).values())
    ours = [label for label in labels if is_english(label, None) == is_english(theirs, None)]
    is_comparable = ours and theirs and not isinstance(in_file, Uncertain)
    if is_comparable and not any(_is_stored_as(label, theirs) for label in ours):
        yield scope.breach(DM0024, subject, LabelDiffersFromTheData(ours[0], theirs, name))


def _is_stored_as(label: str, in_file: str) -> bool:
    """A transport file cuts a label at 40 bytes."""
    cut = label.encode()[:LONGEST_LABEL].decode(errors="ignore")
    return in_file in (label, label[:LONGEST_LABEL].rstrip(), cut.rstrip())


@kind_of(SD0059)
class TypeDiffersFromTheData(Facts):
    says = "{Thing} has the data type {data_type} in the define, and is {in_data} in {file}."
    advice = "Correct the data type in the define, or in the dataset."
    data_type: str
    in_data: str
    file: Aside[str]


@kind_of(DM0006)
class LengthDiffersFromTheData(Facts):
    says = "{Thing} has the length {length} in the define, and {in_data} in {file}."
    advice = "Give the variable the length that it has in the dataset."
    length: int
    in_data: int
    file: Aside[str]


def _type_and_length(scope: Scope, variable: Variable, column: Column, name: str) -> Findings:
    kind, length = variable.data_type, variable.length
    if column.is_numeric is not None and column.is_numeric != (kind in NUMERIC):
        in_file = "numeric" if column.is_numeric else "character"
        rows = () if column.is_numeric else retyping(scope, variable, "text")
        yield scope.breach(SD0059, variable, TypeDiffersFromTheData(kind, in_file, name), rows)
    elif kind == "text" and length and column.length and length != column.length:
        found = LengthDiffersFromTheData(length, column.length, name)
        yield scope.breach(DM0006, variable, found, resizing(scope, variable))


CHECKS = (package, datasets)
