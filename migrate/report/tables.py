"""A table of text, which the web page and the workbook both lay out."""

from dataclasses import dataclass

from migrate.document.locations import Location

Row = tuple[str, ...]


@dataclass(frozen=True)
class Sheet:
    name: str
    columns: dict[str, int]
    """Each heading, and its width in characters."""
    rows: list[Row]


def dataset_of(location: str) -> str:
    """The heading under which a location is listed: LB, study or codelists."""
    return Location.of(location).heading
