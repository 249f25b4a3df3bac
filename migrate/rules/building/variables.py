"""Apply `present,Yes` for a dataset that the data has, or a variable that it or the guide has.

The label, type and length are the data's, or else the guide's. What neither gives, such as the
origin, is left for the checks to ask.
"""

from contextlib import suppress
from dataclasses import replace

from migrate.catalogue.properties import DATA_TYPE, ORDER_NUMBER
from migrate.decisions.additions import NewDataset, NewVariable
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import replace_text
from migrate.document.names import Element, identifier
from migrate.document.views import Dataset, Variable
from migrate.evidence.columns import Described, describe_column
from migrate.evidence.datafile import DataFile, Uncertain
from migrate.evidence.observed import NotObservedError
from migrate.evidence.repeats import find_repeats
from migrate.facts import Facts
from migrate.grouping import grouped
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import assumed, because
from migrate.rules.study import Study
from migrate.rules.watch import Watch, added
from migrate.standards.data_types import NUMERIC, SIZED, is_sas_name, iso_8601_types
from migrate.standards.membership import Membership, membership


class KindOfNumberIsAssumed(Facts):
    title = "A new variable may be integer or float"
    says = "The guide says only that it is a number."


class NewVariableHasNoLength(Facts):
    title = "A new variable has no length"
    says = "{Thing} was added, and no dataset shows its length."
    advice = "Give its length."


@rule("added-variables")
def added_variables(define: Define, study: Study) -> Steps:
    additions = study.decisions.additions
    for new in additions.datasets:
        yield from _add_dataset(define, study, new)
    for name, variables in grouped(additions.variables, lambda new: new.dataset).items():
        file = _file(define, study, name)
        places = {column: place for place, column in enumerate(file.columns if file else ())}
        for variable in sorted(variables, key=lambda new: places.get(new.name, len(places))):
            yield from _add_variable(define, study, variable, file)


def _dataset(define: Define, location: str) -> Dataset:
    define.refresh()
    return next(dataset for dataset in define.datasets if dataset.location == location)


def _file(define: Define, study: Study, location: str) -> DataFile | None:
    return study.data.open(_dataset(define, location)) if study.data else None


def _add_dataset(define: Define, study: Study, new: NewDataset) -> Steps:
    file = study.data.open_named(new.name) if study.data else None
    assert study.data and file
    leaf_id, has_subjects = define.new_oid(f"LF.{new.name}"), "USUBJID" in file.columns
    repeats = has_subjects and find_repeats(file, ("USUBJID",), study.data.samples).records
    attributes = {
        "OID": define.new_oid(f"IG.{new.name}"),
        "Name": new.name,
        "SASDatasetName": new.name if is_sas_name(new.name) else None,
        "Repeating": "Yes" if repeats else "No",
        "Purpose": study.claim.purpose if study.family else None,
        n.STRUCTURE: "",  # Only its author knows it. The checks report it as blank, which blocks.
        n.ARCHIVE_LOCATION: leaf_id,
    }
    element = define.add(n.ITEM_GROUP_DEF, attributes)
    if file.label and not isinstance(file.label, Uncertain):
        replace_text(element, n.DESCRIPTION, file.label)
    leaf = define.add(n.LEAF, {"ID": leaf_id, n.HREF: file.path.name}, element)
    edits.add(leaf, n.TITLE, text=file.path.name)
    define.reindex()
    grounds = because(new.row, f"It is as {file.path.name} has it.")
    yield added(define, _dataset(define, new.name), grounds)


def _add_variable(define: Define, study: Study, new: NewVariable, file: DataFile | None) -> Steps:
    dataset = _dataset(define, new.dataset)
    member = membership(dataset, study.claim)
    by_guide, observed = _by_the_guide(member, new.name), _by_the_data(study, file, new.name)
    if file and observed:
        found = observed._replace(label=observed.label or by_guide.label)
        source = f"It is as {file.path.name} has it."
    else:
        found, source = by_guide, f"No data has it, and {member.claim} does."
    ref = _write(define, member, new.name, found, _predecessor(dataset, new.name, file))
    dataset = _dataset(define, new.dataset)
    variable = dataset.by_name[new.name]
    yield added(define, variable, because(new.row, source))
    yield from _make_room(dataset, ref, new)
    if not observed and found.data_type in NUMERIC:
        grounds = assumed(KindOfNumberIsAssumed(), ("data_type", found.data_type))
        yield Watch(define, variable, DATA_TYPE).reformatted(grounds)
    if found.length is None and found.data_type in SIZED:
        yield from ask(
            variable, NewVariableHasNoLength(), answer=("length", ""), same_as=("OD0070",)
        )


def _by_the_data(study: Study, file: DataFile | None, name: str) -> Described | None:
    if study.data and file and name in file.columns:
        with suppress(NotObservedError):
            return describe_column(study.data, file, name, is_tabulation=study.family != "ADaM")
    return None


def _by_the_guide(member: Membership, name: str) -> Described:
    by_name = () if member.claim.family == "ADaM" else iso_8601_types(name)
    data_type = next(iter(by_name), "text")
    is_counted = name.endswith(("SEQ", "DY", "DT", "TM", "CD"))
    if member.is_numeric(name):
        data_type = "integer" if is_counted else "float"
    return Described(member.label_of(name) or "", data_type)


def _predecessor(dataset: Dataset, name: str, file: DataFile | None) -> Variable | None:
    """The variable that it follows in the data, or else the last. None if it comes first."""
    columns = list(file.columns) if file else []
    if name not in columns:
        return next(reversed(dataset.in_order), None)
    before = reversed(columns[: columns.index(name)])
    return next((dataset.by_name[own] for own in before if own in dataset.by_name), None)


def _write(
    define: Define, member: Membership, name: str, found: Described, after: Variable | None
) -> Element:
    dataset = member.dataset
    attributes = {
        "OID": define.new_oid(f"IT.{dataset.location}.{name}"),
        "Name": name,
        "SASFieldName": name if is_sas_name(name) else None,
        "DataType": found.data_type,
        "Length": None if found.length is None else str(found.length),
        "SignificantDigits": None if found.decimals is None else str(found.decimals),
    }
    item = define.add(n.ITEM_DEF, attributes)
    replace_text(item, n.DESCRIPTION, found.label or None)
    is_required = member.core_of(name) == "Req" and member.claim.family != "ADaM"
    listing = {
        "ItemOID": identifier(item),
        "OrderNumber": _number_after(dataset, after),
        "Mandatory": "Yes" if is_required else "No",
    }
    place = after.ref if after else None
    if after is None and dataset.variables:
        place = dataset.variables[0].ref.getprevious()
    return edits.add(dataset.element, n.ITEM_REF, listing, after=place)


def _number_after(dataset: Dataset, after: Variable | None) -> str | None:
    if not all(variable.ref.get("OrderNumber", "").isdecimal() for variable in dataset.variables):
        return None
    return str(int(after.ref.get("OrderNumber", "")) + 1) if after else "1"


def _make_room(dataset: Dataset, ref: Element, new: NewVariable) -> Steps:
    if (number := ref.get("OrderNumber")) is None:
        return
    others = {int(v.ref.get("OrderNumber", "")): v for v in dataset.variables if v.ref is not ref}
    grounds = replace(because(new.row, f"{new.name} now comes before it."), row=None)
    taken, moving = int(number), []
    while taken in others:
        moving.append(Edit(others[taken], ORDER_NUMBER, str(taken + 1), grounds))
        taken += 1
    yield moving
