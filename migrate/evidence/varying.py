"""The conditions under which a variable's values are of different kinds."""

from contextlib import suppress

from migrate.document.conditions import RangeCheck
from migrate.document.views import Variable
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.observed import NotObservedError, paired
from migrate.standards import domains
from migrate.standards.data_types import fits_type


def values_by(
    folder: DataFolder | None, variable: Variable, suffix: str
) -> dict[RangeCheck, set[str]]:
    """A variable's values in the data for each value of its --CAT or its --TESTCD."""
    name = domains.prefix(variable.dataset) + suffix
    file = folder.open(variable.dataset) if folder and name in variable.dataset.by_name else None
    if folder and file:
        with suppress(NotObservedError):
            found = sorted(paired(folder, file, name, variable.column).items())
            usable = ((key, own) for key, own in found if own and "" not in own and "*" not in key)
            return {RangeCheck(name, "EQ", (key,)): own for key, own in usable}
    return {}


def coded_results(folder: DataFolder | None, variable: Variable) -> list[RangeCheck]:
    """The tests whose results are words, and never measurements such as 5 or <0.1."""
    by_test = values_by(folder, variable, "TESTCD").items()
    return [test for test, own in by_test if not any(map(_is_a_measurement, own))]


def categories_of(folder: DataFolder | None, variable: Variable) -> list[RangeCheck]:
    """Each kind of disposition has terms of its own. There are none if the data has one kind."""
    found = list(values_by(folder, variable, "CAT")) if variable.column == "DSDECOD" else []
    return found if len(found) > 1 else []


def _is_a_measurement(value: str) -> bool:
    return fits_type(value.lstrip("<>= "), "float")
