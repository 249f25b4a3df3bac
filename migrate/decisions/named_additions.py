"""Plan the things that a row names and the define lacks: datasets, variables, items, documents."""

from collections.abc import Iterator

from migrate.decisions.additions import (
    Additions,
    NewDataset,
    NewDocument,
    NewItem,
    NewVariable,
    names_one,
    says_present,
)
from migrate.decisions.row import Row
from migrate.decisions.things import DefinePart, DefineParts
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.locations import ANY, Kind, Location
from migrate.document.views import Dataset
from migrate.evidence.data_folder import DataFolder
from migrate.standards.claims import Claim
from migrate.standards.membership import memberships


def plan_named(
    define: Define, rows: list[Row], things: DefineParts, claim: Claim, data: DataFolder | None
) -> Additions:
    """Nothing is added that neither the data nor the guide knows of."""
    in_order = sorted(rows, key=lambda row: row.location)
    adding = (row for row in in_order if row.field in ("present", "href"))
    wanted = [row for row in adding if not things.find(row.target)]
    datasets = tuple(_datasets(wanted, data))
    variables = (*_columns(datasets, data), *_variables(define, wanted, things, claim, data))
    variables = tuple({variable.location: variable for variable in variables}.values())
    documents = tuple({new.oid: new for new in _documents(define, wanted)}.values())
    return Additions(datasets=datasets, variables=variables, documents=documents)


def plan_items(rows: list[Row], things: DefineParts) -> Additions:
    """Call this when the things know their new conditions, by which a row may mean them."""
    planned: list[NewItem] = []
    for row in rows:
        target = row.target
        is_one_item = says_present(row, Kind.VALUE_LEVEL_ITEM) and _is_definite(target)
        if is_one_item and not things.find(target):
            so_far = DefineParts(
                DefinePart.meeting(item.location, item.condition) for item in planned
            )
            if not any(specificity.is_exact for _, specificity in so_far.find(target)):
                owners = things.find(target.owner)
                planned += (NewItem(owner.name, target.condition, row) for owner, _ in owners)
    return Additions(items=tuple(planned))


def _is_definite(location: Location) -> bool:
    return bool(location.condition) and ANY not in (location.member or "")


def _datasets(rows: list[Row], data: DataFolder | None) -> Iterator[NewDataset]:
    named = {row.target.name: row for row in rows if says_present(row, Kind.DATASET)}
    return (NewDataset(name, row) for name, row in named.items() if data and data.open_named(name))


def _columns(datasets: tuple[NewDataset, ...], data: DataFolder | None) -> Iterator[NewVariable]:
    for dataset in datasets:
        if data and (file := data.open_named(dataset.name)):
            yield from (NewVariable(dataset.name, name, dataset.row) for name in file.columns)


def _variables(
    define: Define, rows: list[Row], things: DefineParts, claim: Claim, data: DataFolder | None
) -> Iterator[NewVariable]:
    adding = [row for row in rows if says_present(row, Kind.VARIABLE)]
    members = memberships(define, claim) if adding else {}
    for row in adding:
        name = row.target.variable or ""
        for thing, _ in things.find(Location("", row.target.name)):
            if isinstance(dataset := thing.subject, Dataset):
                file = data.open(dataset) if data else None
                if (file and name in file.columns) or members[dataset].defines(name):
                    yield NewVariable(dataset.location, name, row)


def _documents(define: Define, rows: list[Row]) -> Iterator[NewDocument]:
    """For a document that the file cites and lacks, its href is enough."""
    linked = {row.target: row for row in rows if row.field == "href" and names_one(row.target)}
    for row in (row for row in rows if row.target.kind == Kind.DOCUMENT):
        oid = row.target.name
        is_cited = bool(define.users_of(n.LEAF, oid))
        if says_present(row, Kind.DOCUMENT) and row.target not in linked:
            raise row.refusal(
                f"a new document needs its file. Add the row document:{oid},href,FILE"
            )
        if says_present(row, Kind.DOCUMENT) or (is_cited and row is linked.get(row.target)):
            yield NewDocument(oid, row)
