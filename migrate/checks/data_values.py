"""The define against the values in a dataset."""

from contextlib import suppress

from migrate.checks.base import Findings, Scope
from migrate.checks.building import qualifiers
from migrate.checks.check import Check, kind_of
from migrate.checks.sizes import resizing, retyping
from migrate.checks.terminology import may_have_term
from migrate.document import names as n
from migrate.document.views import Codelist, Dataset, Variable
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.datafile import Cell, DataFile, Uncertain, as_shown
from migrate.evidence.lengths import most_characters, most_digits
from migrate.evidence.privacy import Privacy
from migrate.evidence.repeats import find_repeats
from migrate.evidence.survey import find_empty
from migrate.facts import Aside, Facts, Private
from migrate.standards.data_types import DATES_AND_TIMES, NUMERIC, fits_type, iso_8601_types
from migrate.standards.keys import supplemental_keys

# fmt: off
SD0001 = Check("SD0001", "Error", "Dataset has no records", field="present", since="1.0")
DM0021 = Check("DM0021", "Error", "Supplemental qualifier has no value-level item", field="values")
DM0025 = Check("DM0025", "Warning", "Empty variable is not flagged as having no data",
               field="has_no_data", since="2.1", cdisc=(76,))
SD0037 = Check("SD0037", "Error", "Value in the data is not in the codelist",
               since="1.0", pinnacle21={"item": "SD1228"})
DM0022 = Check("DM0022", "Error", "Value in the data does not fit the data type",
               field="data_type", since="1.0", pinnacle21={"item": "SD1230"})
DM0023 = Check("DM0023", "Error", "Value in the data is longer than the length",
               field="length", since="1.0", pinnacle21={"item": "SD1231"})
DM0034 = Check("DM0034", "Warning", "The keys do not tell the records apart",
               field="keys", since="1.0")
# fmt: on

_MOST_TERMS = 100
"""With more to add than this, the codelist is the wrong one."""


@kind_of(SD0001)
class NoRecords(Facts):
    says = "{Thing} has no records in {file}."
    advice = (
        "Leave the file out of the submission. Then remove the dataset from the define, or in "
        "Define-XML 2.1 flag it as having no data (HasNoData)."
    )
    file: Aside[str]


@kind_of(DM0021)
class QualifiersWithoutItems(Facts):
    says = "{Thing} has values in {file} that no value-level item describes: {conditions}."
    advice = "Add the items from the data, or correct the where clause of an item that is misnamed."
    file: Aside[str]
    conditions: tuple[str | Private, ...]


@kind_of(DM0025)
class EmptyButNotFlagged(Facts):
    says = "{Thing} has no values in {file}, and is not flagged as having no data (HasNoData)."
    advice = "Flag the variable, and add a comment that says why it is empty."
    file: Aside[str]


def values(scope: Scope, dataset: Dataset, file: DataFile, folder: DataFolder) -> Findings:
    name, found = file.path.name, scope.lengths(dataset).found
    if not found.has_records:
        yield scope.breach(SD0001, dataset, NoRecords(name))
        return
    privacy = Privacy(folder, file)
    for variable, cells in found.values.items():
        codelist = scope.define.codelist_of(variable)
        if codelist and codelist.terms:
            yield from _outside_the_codelist(scope, variable, codelist, cells, name, privacy)
        misfits = list(_misfits(scope, variable, cells, name, privacy))
        yield from misfits or _too_long(scope, variable, cells, name)
    for variable, uncovered in found.uncovered.items():
        if variable.column == "QVAL":  # Elsewhere, what to describe is the author's choice.
            # An item that has no values may be the very one, under another name.
            expected = (item for item in variable.values if not item.ref.get(n.HAS_NO_DATA))
            rows = qualifiers(scope, variable) if all(map(found.values.get, expected)) else ()
            lacking = QualifiersWithoutItems(name, privacy.screened_records(uncovered))
            yield scope.breach(DM0021, variable, lacking, rows)
    yield from _repeated_keys(scope, dataset, file, folder)
    if scope.define.version == "2.1":
        unflagged = [v for v in dataset.variables if not v.ref.get(n.HAS_NO_DATA)]
        for variable, is_empty in find_empty(unflagged, file, with_items=False).is_empty.items():
            if is_empty:
                yield scope.breach(DM0025, variable, EmptyButNotFlagged(name), "Yes")


@kind_of(SD0037)
class ValuesNotInCodelist(Facts):
    says = "{Thing} has {values:quoted} in {file}, which its codelist {codelist} does not have."
    advice = "Add each value to the codelist as a term, or correct the data."
    file: Aside[str]
    values: tuple[str | Private, ...]
    codelist: Aside[str]


class TextForANumericCodelist(ValuesNotInCodelist):
    advice = (
        "That codelist holds numbers, so these values cannot be its terms. Give a codelist of the "
        "texts that the data has, or correct the data."
    )


def _outside_the_codelist(
    scope: Scope, item: Variable, codelist: Codelist, cells: set[Cell], name: str, privacy: Privacy
) -> Findings:
    texts, numbers = {term.strip(" ") for term in codelist.values}, set()
    for term in texts:
        with suppress(ValueError):
            numbers.add(as_shown(float(term)))
    outside = [c for c in cells if as_shown(c) not in (texts if isinstance(c, str) else numbers)]
    if not outside:
        return
    screened = privacy.screened(item.column, outside, item.clauses)
    shown = [value for value in screened if isinstance(value, str)]
    holds_numbers = codelist.element.get("DataType") in NUMERIC
    are_misfits = holds_numbers and shown and not any(fits_type(value, "float") for value in shown)
    kind = TextForANumericCodelist if are_misfits else ValuesNotInCodelist
    found = kind(name, screened, codelist.oid)
    if are_misfits or not shown:
        yield scope.breach(SD0037, item, found, field="codelist")
        return
    are_certain = len(screened) == len(shown) <= _MOST_TERMS and not any(
        isinstance(c, Uncertain) for c in outside
    )
    is_safe = are_certain and all(may_have_term(scope, item, codelist, value) for value in shown)
    suggest = "Yes" if is_safe else None
    terms = [f"{codelist.location}[{value}]" for value in shown[:_MOST_TERMS]]
    yield scope.breach(SD0037, item, found, suggest, field="present", field_of=terms)


@kind_of(DM0022)
class ValuesDoNotFitType(Facts):
    says = "{Thing} has the data type {data_type}, which does not fit {values:quoted} in {file}."
    advice = "Correct the data type, or the data."
    data_type: str
    file: Aside[str]
    values: tuple[str | Private, ...]


class ValuesNotIso8601(Facts):
    says = "{Thing} must hold dates or times in ISO 8601, and has {values:quoted} in {file}."
    advice = ValuesDoNotFitType.advice
    file: Aside[str]
    values: tuple[str | Private, ...]


def _misfits(
    scope: Scope, variable: Variable, cells: set[Cell], name: str, privacy: Privacy
) -> Findings:
    kind = variable.data_type
    texts = {as_shown(c) for c in cells if isinstance(c, str) and not isinstance(c, Uncertain)}
    numbers = {as_shown(cell) for cell in cells if not isinstance(cell, str)}
    is_dated = scope.is_tabulation and variable.column.endswith("DTC")
    form = "datetime" if kind == "text" and is_dated else kind
    # For a whole variable, text where numbers should be is a matter of the column's type.
    judged = texts if variable.parent or form in DATES_AND_TIMES else set()
    if kind == "integer":
        judged = judged | {number for number in numbers if "e" not in number}
    unfit = (
        cell for cell in cells if as_shown(cell) in judged and not fits_type(as_shown(cell), form)
    )
    if misfits := privacy.screened(variable.column, unfit, variable.clauses):
        wider = _type_for(scope, variable, judged)
        rows = retyping(scope, variable, wider) if wider else ()
        if form == kind:
            yield scope.breach(DM0022, variable, ValuesDoNotFitType(kind, name, misfits), rows)
        else:
            yield scope.breach(DM0022, variable, ValuesNotIso8601(name, misfits), rows)


def _type_for(scope: Scope, variable: Variable, found: set[str]) -> str | None:
    """A date that is not ISO 8601 is a fault of the data, which no type mends."""
    by_name = iso_8601_types(variable.column)[:1] if scope.is_tabulation else ()
    is_number = variable.data_type in NUMERIC
    candidates = by_name or ("float" if is_number else "datetime", "text")
    return next((kind for kind in candidates if all(fits_type(v, kind) for v in found)), None)


@kind_of(DM0023)
class ValueTooLong(Facts):
    says = "{Thing} has the length {length}, and a value in {file} needs {longest} {unit}."
    advice = "Correct the length, or the data."
    length: int
    file: Aside[str]
    longest: int
    unit: Aside[str]


def _too_long(scope: Scope, variable: Variable, cells: set[Cell], name: str) -> Findings:
    if variable.data_type in NUMERIC:
        longest, unit = most_digits(variable, cells), "digits"
    else:
        longest, unit = most_characters(cells), "characters"
    if variable.length and longest > variable.length and variable.data_type not in DATES_AND_TIMES:
        found = ValueTooLong(variable.length, name, longest, unit)
        yield scope.breach(DM0023, variable, found, resizing(scope, variable))


@kind_of(DM0034)
class KeysRepeat(Facts):
    says = (
        "{Thing} has {records:counted record} in {file} with the same keys ({keys:whole}) as an "
        "earlier one. For example, records {example} have the same keys."
    )
    advice = "Add the variables that tell the records apart to the keys, or correct the data."
    file: Aside[str]
    records: int
    keys: tuple[str, ...]
    example: Aside[tuple[int, ...]]


def _repeated_keys(scope: Scope, dataset: Dataset, file: DataFile, folder: DataFolder) -> Findings:
    keys = tuple(key.column for key in dataset.keys) or _keys_of_10(dataset)
    if not keys or not set(keys) <= file.columns.keys() or supplemental_keys(scope.define, dataset):
        return
    count, example = find_repeats(file, keys, folder.samples)
    if count:
        yield scope.breach(DM0034, dataset, KeysRepeat(file.path.name, count, keys, example))


def _keys_of_10(dataset: Dataset) -> tuple[str, ...]:
    return tuple(dataset.element.get(n.DOMAIN_KEYS, "").upper().replace(",", " ").split())


CHECKS = ()
