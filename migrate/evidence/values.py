"""The values that a variable is known to have, from the data and from the define itself."""

from contextlib import suppress

from migrate.document.define import Define
from migrate.document.views import Variable
from migrate.evidence.data_folder import DataFolder, open_dataset
from migrate.evidence.datafile import Cell, UnreadableError, as_shown
from migrate.evidence.survey import find_values


def cells_in_data(folder: DataFolder | None, item: Variable) -> set[Cell] | None:
    """The different values of a variable or value-level item. None if no file has its column."""
    if folder and (path := folder.find(item.dataset)):
        with suppress(UnreadableError):  # The checks report it.
            file = open_dataset(path, item.dataset)
            if item.column in file.columns:
                return find_values([item], file, folder.samples).values[item]
    return None


def values_in_data(folder: DataFolder | None, item: Variable) -> set[str] | None:
    cells = cells_in_data(folder, item)
    return None if cells is None else set(map(as_shown, cells))


def tested_values(variable: Variable) -> list[str]:
    """The values that the where clauses of its dataset select a variable for, in their order."""
    checks = (c for item in variable.dataset.items for clause in item.clauses for c in clause)
    own = (c for c in checks if c.variable.upper() == variable.column and c.is_positive)
    return list(dict.fromkeys(value for check in own for value in check.values if value))


def known_values(define: Define, folder: DataFolder | None, variable: Variable | None) -> list[str]:
    """All that its codelist, the where clauses and the data give a variable."""
    if variable is None:
        return []
    codelist = define.codelist_of(variable)
    in_codelist = codelist.values if codelist else []
    in_data = sorted(values_in_data(folder, variable) or ())
    return list(dict.fromkeys([*in_codelist, *tested_values(variable), *in_data]))
