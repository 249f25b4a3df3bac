"""Tie each cell that is to change to a recorded change, and find the changes that have no cell."""

from collections.abc import Iterator, Mapping, Sequence

from migrate.catalogue.index import DEFINITION
from migrate.grouping import grouped
from migrate.record import RENAMING, Change
from migrate.spec import layout as sheets
from migrate.spec.editing.orders import NewText
from migrate.spec.listings import Listing


class Causes:
    def __init__(self, changes: Sequence[Change], moves: Mapping[str, str]) -> None:
        """Changes are recorded where things end up, and `moves` leads there from the source."""
        self._moves = moves
        self._changes = grouped(changes, lambda change: (change.location, change.field))
        self.with_cells: set[Change] = set()
        """The changes that have been given as the cause of some cell."""

    def text(self, text: str, column: str, *listings: Listing) -> NewText:
        """`listings` are the row after and before. The rule is blank if no change explains it."""
        keys = (key for listing in listings for key in _keys(listing, column))
        found = [
            change
            for location, field in keys
            for at in dict.fromkeys((location, self._moves.get(location, location)))
            for change in self._changes.get((at, field), ())
        ]
        self.with_cells.update(found)
        if not found:
            return NewText(text, listings[0].location, "")
        return NewText(text, found[0].location, found[0].rule)


def _keys(listing: Listing, name: str) -> Iterator[tuple[str, str]]:
    """The location and the field of each change that could alter a cell, the nearest first."""
    layout, column = listing.layout, listing.layout.column(name)
    fields = [own.field for own in column.properties]
    if layout is sheets.CODELISTS:
        term = f"term {listing.cells['Term']}"
        of_the_term = [f"{term} {field}" for field in fields]
        fields = (
            [*of_the_term, term, *fields[1:]] if column in sheets.OF_A_TERM else [*fields, term]
        )
    cited_in = [own.field for own in layout.cited_in]
    if layout is sheets.STUDY_SHEET:
        attribute = listing.cells["Attribute"]
        cited_in = [attribute if attribute in sheets.STUDY_TEXTS else "standard"]
    for field in (*fields, *cited_in, DEFINITION.field, RENAMING):
        yield listing.location, field
    for location in listing.related:
        yield from ((location, field) for field in (*cited_in, DEFINITION.field))
