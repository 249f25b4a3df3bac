"""The define against the files and columns of the datasets that it describes."""

from contextlib import suppress
from pathlib import Path

from migrate.checks.base import Hit, Hits, Scope
from migrate.checks.data_values import values
from migrate.checks.sizes import resizing, retyping
from migrate.document import names as n
from migrate.document.languages import is_english
from migrate.document.views import Dataset, Variable, elements_of, labels_of
from migrate.evidence.data_folder import open_dataset
from migrate.evidence.datafile import Column, DataFile, Uncertain, UnreadableError
from migrate.standards.data_types import NUMERIC
from migrate.standards.labels import LONGEST_LABEL

_ESSENTIAL = {
    "SDTM": {"DM": "SD1020", "TS": "SD1115"},
    "SEND": {"DM": "SD1020", "TS": "SD1115"},
    "ADaM": {"ADSL": "AD0001"},
}


def package(scope: Scope) -> Hits:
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
        yield Hit("SD1063", name, f"{others[name].name} is in the data folder.")
    present = {*described, *others, *(d.name.upper() for d, path in paths.items() if path)}
    for name, rule in _ESSENTIAL.get(scope.claim.family or "", {}).items():
        if name not in present:
            yield Hit(rule, scope.define.metadata, f"The data folder has no {name}.")


def _is_dataset(path: Path) -> bool:
    """A JSON file may as well be a report."""
    with suppress(UnreadableError):
        return path.suffix.lower() == ".xpt" or bool(open_dataset(path).columns)
    return False


def datasets(scope: Scope) -> Hits:
    if scope.data is None:
        return
    for dataset in scope.define.datasets:
        path = scope.data.find(dataset)
        if path is None:
            if not dataset.element.get(n.HAS_NO_DATA):
                yield Hit("SD0061", dataset, scope.data.why_not_found(dataset))
            continue
        try:
            file = open_dataset(path, dataset)
            yield from _columns(scope, dataset, file)
            yield from values(scope, dataset, file, scope.data)
        except UnreadableError as error:
            yield Hit("DM0005", dataset, f"{path.name} cannot be read: {error}.")


def _columns(scope: Scope, dataset: Dataset, file: DataFile) -> Hits:
    name = file.path.name
    yield from _label(dataset, file.label, name)
    for key, column in file.columns.items():
        if variable := dataset.by_name.get(key):
            yield from _label(variable, column.label, name)
            yield from _type_and_length(scope, variable, column, name)
        else:
            yield Hit("SD0060", f"{dataset.location}.{column.name}", f"{name} has it.", "Yes")
    for variable in dataset.variables:
        if variable.column not in file.columns:
            yield Hit("SD0054", variable, f"{name} does not have it.")
    in_define = [v.column for v in dataset.in_order if v.column in file.columns]
    in_file = [key for key in file.columns if key in dataset.by_name]
    for ours, theirs in zip(in_define, in_file, strict=False):
        if ours != theirs:
            yield Hit("DM0007", dataset, f"The define has {ours} where {name} has {theirs}.")
            break


def _label(subject: Dataset | Variable, in_file: str, name: str) -> Hits:
    """A dataset has one label, which is compared with those of the define in the same script."""
    theirs = " ".join(in_file.split())
    labels = (" ".join(text.split()) for text in labels_of(elements_of(subject)[0]).values())
    ours = [label for label in labels if is_english(label, None) == is_english(theirs, None)]
    is_comparable = ours and theirs and not isinstance(in_file, Uncertain)
    if is_comparable and not any(_is_stored_as(label, theirs) for label in ours):
        cause = f"Its label is '{ours[0]}' in the define, and '{theirs}' in {name}."
        yield Hit("DM0024", subject, cause)


def _is_stored_as(label: str, in_file: str) -> bool:
    """A transport file cuts a label at 40 bytes."""
    cut = label.encode()[:LONGEST_LABEL].decode(errors="ignore")
    return in_file in (label, label[:LONGEST_LABEL].rstrip(), cut.rstrip())


def _type_and_length(scope: Scope, variable: Variable, column: Column, name: str) -> Hits:
    kind, length = variable.data_type, variable.length
    if column.is_numeric is not None and column.is_numeric != (kind in NUMERIC):
        in_file = "numeric" if column.is_numeric else "character"
        cause = f"It is {kind} in the define, and {in_file} in {name}."
        offers = () if column.is_numeric else retyping(scope, variable, "text")
        yield Hit("SD0059", variable, cause, offers=offers)
    elif kind == "text" and length and column.length and length != column.length:
        cause = f"Its length is {length} in the define, and {column.length} in {name}."
        yield Hit("DM0006", variable, cause, offers=resizing(scope, variable))


CHECKS = (package, datasets)
