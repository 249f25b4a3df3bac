"""The define against the values in a dataset."""

from contextlib import suppress

from migrate.checks.base import Hit, Hits, Scope
from migrate.checks.building import qualifiers
from migrate.checks.sizes import resizing, retyping
from migrate.checks.terminology import may_have_term
from migrate.document import names as n
from migrate.document.views import Codelist, Dataset, Variable
from migrate.english import counted, listed
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.datafile import Cell, DataFile, Uncertain, as_shown
from migrate.evidence.lengths import most_characters, most_digits
from migrate.evidence.repeats import find_repeats
from migrate.evidence.survey import find_empty
from migrate.standards.data_types import DATES_AND_TIMES, NUMERIC, fits_type, iso_8601_types
from migrate.standards.keys import supplemental_keys

_MOST_TERMS = 100
"""With more to add than this, the codelist is the wrong one."""


def values(scope: Scope, dataset: Dataset, file: DataFile, folder: DataFolder) -> Hits:
    name, found = file.path.name, scope.lengths(dataset).found
    if not found.has_records:
        yield Hit("SD0001", dataset, f"{name} has no records.")
        return
    for variable, cells in found.values.items():
        codelist = scope.define.codelist_of(variable)
        if codelist and codelist.terms:
            yield from _outside_the_codelist(scope, variable, codelist, cells, name)
        misfits = list(_misfits(scope, variable, cells, name))
        yield from misfits or _too_long(scope, variable, cells, name)
    for variable, uncovered in found.uncovered.items():
        if variable.column == "QVAL":  # Elsewhere, what to describe is the author's choice.
            where = listed(sorted(uncovered), 5)
            cause = f"{name} has values where {where}, and no item is for them."
            # An item that has no values may be the very one, under another name.
            expected = (item for item in variable.values if not item.ref.get(n.HAS_NO_DATA))
            offers = qualifiers(scope, variable) if all(map(found.values.get, expected)) else ()
            yield Hit("DM0021", variable, cause, offers=offers, in_full=uncovered)
    yield from _repeated_keys(scope, dataset, file, folder)
    if scope.define.version == "2.1":
        unflagged = [v for v in dataset.variables if not v.ref.get(n.HAS_NO_DATA)]
        for variable, is_empty in find_empty(unflagged, file, with_items=False).is_empty.items():
            if is_empty:
                yield Hit("DM0025", variable, f"It has no values in {name}.", "Yes")


def _outside_the_codelist(
    scope: Scope, item: Variable, codelist: Codelist, cells: set[Cell], name: str
) -> Hits:
    texts, numbers = {term.strip(" ") for term in codelist.values}, set()
    for term in texts:
        with suppress(ValueError):
            numbers.add(as_shown(float(term)))
    outside = [c for c in cells if as_shown(c) not in (texts if isinstance(c, str) else numbers)]
    if not outside:
        return
    shown = set(map(as_shown, outside))
    are_certain = len(shown) <= _MOST_TERMS and not any(isinstance(c, Uncertain) for c in outside)
    is_safe = are_certain and all(may_have_term(scope, item, codelist, value) for value in shown)
    cause = f"{name} has {_quoted(shown)}, and {codelist.oid} does not."
    terms = [f"{codelist.location}[{value}]" for value in sorted(shown)[:_MOST_TERMS]]
    yield Hit("SD0037", item, cause, "Yes" if is_safe else None, "present", terms, in_full=shown)


def _misfits(scope: Scope, variable: Variable, cells: set[Cell], name: str) -> Hits:
    kind = variable.data_type
    texts = {as_shown(c) for c in cells if isinstance(c, str) and not isinstance(c, Uncertain)}
    numbers = {as_shown(cell) for cell in cells if not isinstance(cell, str)}
    is_dated = scope.is_tabulation and variable.column.endswith("DTC")
    form = "datetime" if kind == "text" and is_dated else kind
    # For a whole variable, text where numbers should be is a matter of the column's type.
    judged = texts if variable.parent or form in DATES_AND_TIMES else set()
    if kind == "integer":
        judged = judged | {number for number in numbers if "e" not in number}
    if misfits := {value for value in judged if not fits_type(value, form)}:
        what = kind if form == kind else "a date or time in ISO 8601"
        cause = f"It is {what}, and {name} has {_quoted(misfits)}."
        wider = _type_for(scope, variable, judged)
        offers = retyping(scope, variable, wider) if wider else ()
        yield Hit("DM0022", variable, cause, offers=offers, in_full=misfits)


def _type_for(scope: Scope, variable: Variable, found: set[str]) -> str | None:
    """A date that is not ISO 8601 is a fault of the data, which no type mends."""
    by_name = iso_8601_types(variable.column)[:1] if scope.is_tabulation else ()
    is_number = variable.data_type in NUMERIC
    candidates = by_name or ("float" if is_number else "datetime", "text")
    return next((kind for kind in candidates if all(fits_type(v, kind) for v in found)), None)


def _too_long(scope: Scope, variable: Variable, cells: set[Cell], name: str) -> Hits:
    if variable.data_type in NUMERIC:
        longest, unit = most_digits(variable, cells), "digits"
    else:
        longest, unit = most_characters(cells), "characters"
    if variable.length and longest > variable.length and variable.data_type not in DATES_AND_TIMES:
        cause = f"Its length is {variable.length}, and {name} has a value of {longest} {unit}."
        if unit == "digits" and not any(isinstance(cell, str) for cell in cells):
            cause = (
                f"Its length is {variable.length}, and a value in {name} needs {longest} digits."
            )
        yield Hit("DM0023", variable, cause, offers=resizing(scope, variable))


def _repeated_keys(scope: Scope, dataset: Dataset, file: DataFile, folder: DataFolder) -> Hits:
    keys = tuple(key.column for key in dataset.keys) or _keys_of_10(dataset)
    if not keys or not set(keys) <= file.columns.keys() or supplemental_keys(scope.define, dataset):
        return
    count, example = find_repeats(file, keys, folder.samples)
    if count:
        same = ", ".join(f"{key}={value}" for key, value in zip(keys, example, strict=True))
        cause = f"{file.path.name} has {counted(count, 'record')} with the keys of another: {same}."
        yield Hit("DM0034", dataset, cause)


def _keys_of_10(dataset: Dataset) -> tuple[str, ...]:
    return tuple(dataset.element.get(n.DOMAIN_KEYS, "").upper().replace(",", " ").split())


def _quoted(found: set[str]) -> str:
    return listed((f"'{value}'" for value in sorted(found)), 5)
