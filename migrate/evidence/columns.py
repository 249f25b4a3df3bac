"""What a define would say of a column, going by the data alone."""

from typing import NamedTuple

from migrate.evidence.data_folder import DataFolder
from migrate.evidence.datafile import DataFile
from migrate.evidence.observed import as_a_term, is_legible, observed_cells
from migrate.standards.data_types import digits_of, fits_type, iso_8601_types


class Described(NamedTuple):
    label: str
    data_type: str
    length: int | None = None
    decimals: int | None = None


def describe_column(
    folder: DataFolder, file: DataFile, name: str, *, is_tabulation: bool
) -> Described:
    column = file.columns[name]
    label = column.label if is_legible(column.label) else ""
    values = set(map(as_a_term, observed_cells(folder, file, name)))
    if column.is_numeric:
        length = max((digits_of(value, None) for value in values), default=column.length)
        decimals = max((len(value.partition(".")[2]) for value in values), default=0)
        if not decimals:
            return Described(label, "integer", length)
        return Described(label, "float", length, decimals)
    by_name = iso_8601_types(name)[:1] if is_tabulation else ()
    if by_name and all(fits_type(value, by_name[0]) for value in values):
        return Described(label, by_name[0])
    longest = max((folder.samples.size_of(file, value) for value in values), default=0)
    return Described(label, "text", max(column.length or 0, longest) or None)
