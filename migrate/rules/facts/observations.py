"""What the datasets show to be empty, and questions about those that cannot be read."""

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.document.views import Dataset, Variable
from migrate.evidence.data_folder import DataFolder, open_dataset
from migrate.evidence.datafile import UnreadableError
from migrate.evidence.survey import find_empty
from migrate.rules.base import Ask, Note, Reports
from migrate.wording import listed

Thing = Dataset | Variable
Observed = dict[Thing, tuple[bool, str]]
"""Whether each thing is empty, and the evidence in a sentence."""


def observe(define: Define, folder: DataFolder, observed: Observed) -> Reports:
    """Fill in `observed`."""
    paths = {dataset: folder.find(dataset) for dataset in define.datasets}
    if not any(paths.values()):
        yield Note("No datasets were found (--data), so HasNoData was not checked.")
        return
    for dataset, path in paths.items():
        if path is None:
            if not is_flagged(dataset):
                yield Ask(
                    dataset,
                    "Its file is not in the data folder, so it was not checked. Add the "
                    "file or, if it has no records, give a has_no_data decision.",
                    answer=("has_no_data", ""),
                )
            continue
        try:
            found = find_empty(dataset, data := open_dataset(path))
        except UnreadableError as error:
            yield Ask(
                dataset, f"{path.name} cannot be read ({error}), so it was not checked. Replace it."
            )
            continue
        observed[dataset] = (
            not found.has_records,
            f"{path.name} has {'' if found.has_records else 'no '}records.",
        )
        for variable, is_empty in found.is_empty.items() if found.has_records else ():
            observed[variable] = (
                is_empty,
                f"{variable.location} has {'no ' * is_empty}values in {path.name}.",
            )
        if absent := [
            v.name for v in dataset.variables if v.column not in data.columns and not is_flagged(v)
        ]:
            yield Ask(
                dataset,
                f"{path.name} lacks {listed(absent, 8)}. Make the define and the data agree.",
            )


def flag_holder(thing: Thing) -> Element:
    return thing.element if isinstance(thing, Dataset) else thing.ref


def is_flagged(thing: Thing) -> bool:
    return flag_holder(thing).get(n.HAS_NO_DATA) is not None
