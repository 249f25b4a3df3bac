"""What the records of a SUPP-- dataset say of each QNAM."""

from typing import NamedTuple

from migrate.document.views import Variable
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.observed import NotObservedError, only, paired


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
        labels, origins, values = (
            paired(folder, file, "QNAM", other) for other in ("QLABEL", "QORIG", variable.column)
        )
    except NotObservedError:
        return {}
    return {
        name: Qualifier(
            name,
            only(labels.get(name)),
            origins.get(name, set()),
            max((folder.samples.size_of(file, value) for value in own), default=0),
        )
        for name, own in values.items()
        if name
    }
