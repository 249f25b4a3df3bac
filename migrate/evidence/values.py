"""The values that a variable is known to have, from the data and from the define itself."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from migrate.document.conditions import Clause
from migrate.document.define import Define
from migrate.document.views import Codelist, Variable
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.datafile import Cell, UnreadableError, as_shown
from migrate.evidence.privacy import Privacy
from migrate.evidence.survey import find_values
from migrate.standards.data_types import fits_type


def cells_in_data(folder: DataFolder | None, item: Variable) -> set[Cell] | None:
    """The different values of a variable or value-level item. None if no file has its column."""
    file = folder.open(item.dataset) if folder else None
    if folder and file and item.column in file.columns:
        with suppress(UnreadableError):  # The checks report it.
            return find_values([item], file, folder.samples).values[item]
    return None


def values_in_data(folder: DataFolder | None, item: Variable) -> set[str] | None:
    cells = cells_in_data(folder, item)
    return None if cells is None else set(map(as_shown, cells))


def has_private_values(folder: DataFolder | None, item: Variable) -> bool:
    file = folder.open(item.dataset) if folder else None
    if folder is None or file is None:
        return False
    privacy, cells = Privacy(folder, file), cells_in_data(folder, item) or ()
    return any(privacy.is_private(item.column, cell, item.clauses) for cell in cells)


def has_another_type(folder: DataFolder | None, uses: Iterable[Variable]) -> bool:
    """Whether the data shows that it is the type which is wrong, and not what goes with it."""
    return any(
        not fits_type(value, item.data_type)
        for item in uses
        for value in values_in_data(folder, item) or ()
    )


def users_having(folder: DataFolder | None, codelist: Codelist, value: str) -> list[str] | None:
    """The users of a codelist that have a value in the data. None if some data was not read."""
    found = {user.location: values_in_data(folder, user) for user in codelist.users}
    having = [location for location, values in found.items() if value in (values or ())]
    return having if having or None not in found.values() else None


def tested_values(variable: Variable) -> list[str]:
    """The values that the where clauses of its dataset select a variable for, in their order."""
    return values_tested_by((item.clauses for item in variable.dataset.items), variable.column)


def values_tested_by(conditions: Iterable[Sequence[Clause]], column: str) -> list[str]:
    checks = (check for condition in conditions for clause in condition for check in clause)
    own = (check for check in checks if check.variable.upper() == column and check.is_positive)
    return list(dict.fromkeys(value for check in own for value in check.values if value))


def values_in_use(folder: DataFolder | None, variable: Variable) -> set[str]:
    """Those that any codelist of a variable must have: the data's, and the where clauses'."""
    return {*(values_in_data(folder, variable) or ()), *tested_values(variable)}


def known_values(define: Define, folder: DataFolder | None, variable: Variable | None) -> list[str]:
    """All that its codelist, the where clauses and the data give a variable."""
    if variable is None:
        return []
    codelist = define.codelist_of(variable)
    in_codelist = codelist.values if codelist else []
    in_data = sorted(values_in_data(folder, variable) or ())
    return list(dict.fromkeys([*in_codelist, *tested_values(variable), *in_data]))
