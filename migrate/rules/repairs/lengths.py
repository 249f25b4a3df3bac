"""Take the lengths of text from the datasets, and cut a value's length to its variable's.

A length that is cut is assumed, unless the data shows that no value is longer.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from migrate.catalogue.properties import LENGTH
from migrate.document.define import Define
from migrate.document.views import Dataset, Variable
from migrate.evidence.data_folder import DataFolder, open_dataset
from migrate.evidence.datafile import DataFile, UnreadableError, as_shown
from migrate.evidence.survey import find_values
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import Grounds, assumed, exact
from migrate.rules.study import Study


@rule("lengths")
def lengths(define: Define, study: Study) -> Steps:
    edits: list[Edit] = []
    longest: dict[Variable, int] = {}
    if study.data:
        for dataset in define.datasets:
            with suppress(UnreadableError):  # The checks report it.
                edits += _from_the_data(dataset, study.data, longest)
    yield [edit for edit in edits if _is_open(study, edit.subject)]
    yield [edit for item in define.items if _is_open(study, item) for edit in _cut(item, longest)]


def _is_open(study: Study, subject: object) -> bool:
    return isinstance(subject, Variable) and not study.decisions.row_for(subject, "length")


def _from_the_data(dataset: Dataset, data: DataFolder, longest: dict[Variable, int]) -> list[Edit]:
    """Also notes the longest value of each item that it had to read."""
    path = data.find(dataset)
    if path is None:
        return []
    file = open_dataset(path, dataset)
    texts = [item for item in dataset.items if _is_in_text_column(item, file)]
    stored = {v: size for v in texts if not v.parent and (size := file.columns[v.column].length)}
    found = find_values([item for item in texts if item not in stored], file, data.samples)
    for item, cells in found.values.items():
        if cells:
            longest[item] = max(len(as_shown(cell)) for cell in cells)
    edits = []
    for item in (item for item in texts if item.data_type == "text"):
        if item in stored:
            grounds = _shown(f"This is its length in {path.name}.")
            edits.append(Edit(item, LENGTH, str(stored[item]), grounds))
        elif longest.get(item, 0) > (item.length or 0):
            grounds = _shown(f"This is the length of its longest value in {path.name}.")
            edits.append(Edit(item, LENGTH, str(longest[item]), grounds))
    longest |= {i: size for v, size in stored.items() for i in v.values if i not in longest}
    return edits


def _is_in_text_column(item: Variable, file: DataFile) -> bool:
    column = file.columns.get(item.column)
    return column is not None and column.is_numeric is False


def _cut(item: Variable, longest: dict[Variable, int]) -> Iterator[Edit]:
    most = item.parent.length if item.parent else None
    if not (most and item.length and item.length > most):
        return
    reason = "A value cannot be longer than its variable"
    if item not in longest:
        yield Edit(item, LENGTH, str(most), assumed(f"{reason}.", ("length", str(most))))
    elif longest[item] <= most:
        yield Edit(item, LENGTH, str(most), _shown(f"{reason}, and in the data none is."))


def _shown(reason: str) -> Grounds:
    return replace(exact(reason), overrules=True)
