"""What the rows add to a define. It is planned as they are bound, so that others can name it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from migrate.decisions.row import Row
from migrate.decisions.things import DefinePart
from migrate.document.conditions import Condition, in_words, unqualified
from migrate.document.definitions import readable_oid
from migrate.document.locations import ANY, Kind, Location


class NewDataset(NamedTuple):
    name: str
    row: Row


class NewVariable(NamedTuple):
    dataset: str
    name: str
    row: Row

    @property
    def location(self) -> str:
        return f"{self.dataset}.{self.name}"


class NewItem(NamedTuple):
    variable: str
    """The location of its variable."""
    condition: Condition
    row: Row

    @property
    def location(self) -> str:
        return f"{self.variable}[{in_words(unqualified(self.condition))}]"

    @property
    def is_from_data(self) -> bool:
        return self.row.field == "values"


class NewCodelist(NamedTuple):
    oid: str
    values: tuple[str, ...]
    row: Row
    user: str
    """The location of the variable or item that it is made for."""
    copy_of: str = ""
    """The OID of the codelist that its user had, from which it takes the terms that both have."""


class NewDocument(NamedTuple):
    oid: str
    row: Row


@dataclass(frozen=True)
class Additions:
    datasets: tuple[NewDataset, ...] = ()
    variables: tuple[NewVariable, ...] = ()
    items: tuple[NewItem, ...] = ()
    codelists: tuple[NewCodelist, ...] = ()
    documents: tuple[NewDocument, ...] = ()

    def __add__(self, more: "Additions") -> "Additions":
        return Additions(
            self.datasets + more.datasets,
            self.variables + more.variables,
            self.items + more.items,
            self.codelists + more.codelists,
            self.documents + more.documents,
        )

    def things(self) -> Iterator[DefinePart]:
        yield from (DefinePart.named(dataset.name) for dataset in self.datasets)
        yield from (DefinePart.named(variable.location) for variable in self.variables)
        yield from (DefinePart.meeting(item.location, item.condition) for item in self.items)
        yield from (DefinePart.named(f"document:{document.oid}") for document in self.documents)
        for codelist in self.codelists:
            yield DefinePart.named(f"codelist:{codelist.oid}")
            yield from (DefinePart.named(f"codelist:{codelist.oid}[{v}]") for v in codelist.values)


def built_oid(location: Location) -> str:
    """The OID of the codelist that is built for a variable or an item, unless that is taken."""
    checks = (check for clause in location.condition for check in clause)
    words = ["CL", location.name, location.variable or ""]
    for check in checks:
        words += [] if check.is_positive else [check.comparator]
        words.append(check.values[0] if check.values and check.values[0] else "BLANK")
    return readable_oid(".".join(words))


def says_present(row: Row, kind: Kind) -> bool:
    """Whether a row says of one thing of this kind that it is present."""
    is_so = (row.target.kind, row.field, row.value) == (kind, "present", "Yes")
    return is_so and names_one(row.target)


def adds_term(row: Row) -> bool:
    """In a row that adds a term, a * is part of the term."""
    return says_present(row, Kind.TERM) and row.target.member not in ("", ANY)


def makes_codelist(row: Row) -> bool:
    names_dictionary = row.target.kind == Kind.CODELIST and row.field == "dictionary"
    return adds_term(row) or (names_dictionary and names_one(row.target) and not row.is_unclear)


def names_one(location: Location) -> bool:
    return bool(location.name) and ANY not in str(location.owner) and not location.repeat
