"""What the records of a SUPP-- dataset say of each QNAM."""

from typing import NamedTuple

from migrate.document.views import Variable
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.datafile import as_shown
from migrate.evidence.observed import NotObservedError, distinct_records, is_legible, only, paired
from migrate.evidence.privacy import Privacy


class Qualifier(NamedTuple):
    name: str
    label: str | None
    """None if its records have none, or several."""
    origins: set[str]
    length: int


def read_qualifiers(folder: DataFolder, variable: Variable) -> dict[str, Qualifier]:
    """By QNAM. There are none if the data cannot be read."""
    file = folder.open(variable.dataset)
    if file is None or "QNAM" not in file.columns:
        return {}
    try:
        labels, origins = (paired(folder, file, "QNAM", other) for other in ("QLABEL", "QORIG"))
        records = distinct_records(folder, file, "QNAM", variable.column)
    except NotObservedError:
        return {}
    privacy = Privacy(folder, file)
    lengths: dict[str, int] = {}
    for record in records:
        name, cell = as_shown(record["QNAM"]), record[variable.column]
        size = folder.samples.size_of(file, as_shown(cell)) if is_legible(cell) else 0
        lengths[name] = max(size, lengths.get(name, 0))
    return {
        name: Qualifier(name, only(labels.get(name)), origins.get(name, set()), length)
        for name, length in lengths.items()
        if name and not privacy.is_private("QNAM", name)
    }
