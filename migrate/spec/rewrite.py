"""Write a migration back to its workbook, and give the account of that."""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass

from migrate.document.define import Define
from migrate.document.locations import Location
from migrate.document.views import STUDY
from migrate.matter import Matter
from migrate.proof.reconcile import Unexplained
from migrate.record import RENAMING, CellChange, Change, WithoutCell
from migrate.spec import layout as sheets
from migrate.spec import proof, questions, remarks
from migrate.spec.book import open_book
from migrate.spec.builder import Handle
from migrate.spec.causes import Causes
from migrate.spec.editing.editor import edit_book
from migrate.spec.editing.losses import would_be_lost
from migrate.spec.editing.orders import LAYOUT_RULE, Edited
from migrate.spec.listings import Listing, listings_of
from migrate.spec.places import Places
from migrate.spec.plan import Planner
from migrate.spec.reader import read_spec
from migrate.spec.rehoming import rehomed
from migrate.spec.source import SpecSource
from migrate.spec.tables import SheetRow
from migrate.spec.without_cells import sort_changes

_FORMS = {
    "Where Clause": "Pinnacle 21's present layout has the condition in the cell itself.",
    **{
        column.name: "The row that said this of the whole codelist has gone."
        for column in sheets.OF_A_CODELIST
    },
    "Order": "The rows keep their order, now that one of them has gone.",
}
"""Why a cell is written anew though it means the same."""


@dataclass(frozen=True)
class Rewrite:
    data: bytes
    changes: list[Change]
    """Those of the migration that the workbook has, and those to its layout."""
    cells: list[CellChange]
    without_cell: list[WithoutCell]
    questions: list[Matter]
    notes: list[str]
    unexplained: list[Unexplained]
    rehomed: set[str]
    """The items whose clauses name a variable in the workbook, though not in the define."""
    in_source: Places
    in_output: Places


def rewrite(
    source: SpecSource,
    migrated: Define,
    changes: Sequence[Change],
    moves: Mapping[str, str],
    former: Mapping[str, str],
    confirmed: Container[str],
) -> Rewrite:
    """`moves` has the new locations of the source's things, and `former` the old ones of terms.

    `confirmed` are the locations of the items whose condition a decision has given.
    """
    path = source.spec.path
    before, after = listings_of(source.define()), listings_of(migrated)
    after, assumed = rehomed(after, source, migrated) if migrated.version == "2.1" else (after, [])
    changes = [*changes, *assumed]
    causes = Causes(changes, moves)
    by_handle = dict(_as_in_the_source(after, changes, former))
    plan = Planner(source, before, causes).plan(by_handle, migrated.version, confirmed)
    edited = edit_book(source.book, source.spec, plan.orders)

    book = open_book(edited.data, path)
    written = SpecSource.of(
        book, proof.as_answered(read_spec(book, path), edited), migrated.version
    )
    numbers = proof.row_numbers(source.spec, plan, edited)
    items = written.spec.table(sheets.VALUE_LEVEL)
    clause_cells = {i: items.place(SheetRow(numbers[i], {}), "Where Clause") for i in plan.kept_ids}

    kept, missing = sort_changes(changes, causes.with_cells, migrated)
    is_copied = edited.data is not source.book.data
    return Rewrite(
        data=edited.data,
        changes=[*_of_the_layout(edited), *kept],
        cells=[*edited.cells, *edited.formulas],
        without_cell=missing,
        questions=[
            *questions.question_on_losses(would_be_lost(source.book.data) if is_copied else []),
            *questions.question_on_cell_problems(written),
            *questions.questions_on_edits(edited, written),
            *(m for pair in clause_cells.items() for m in questions.question_on_clause(*pair)),
        ],
        notes=[
            *remarks.notes_on_missing(missing),
            *remarks.notes_on(written),
            *remarks.note_on_ids(written),
            *remarks.notes_on_edits(edited, written),
        ],
        unexplained=[
            *proof.misstatements(written, numbers, plan),
            *proof.unrecorded(source.book.data, edited, path),
        ],
        rehomed={change.location for change in assumed},
        in_source=Places.of(source, before),
        in_output=Places(written.spec, numbers),
    )


def _as_in_the_source(
    listings: list[Listing], changes: Sequence[Change], former: Mapping[str, str]
) -> Iterator[tuple[Handle, Listing]]:
    """A respelled term or document keeps its row, and with it the user's own cells."""
    old_oids = {change.after: change.before for change in changes if change.field == RENAMING}
    given_up = set(former.values()) - former.keys()
    for listing in listings:
        layout, oid, part = listing.handle
        term = f"{listing.location}[{part}]"
        if layout is sheets.DOCUMENTS:
            oid = old_oids.get(oid) or oid
        elif layout is sheets.CODELISTS and term in former:
            part = Location.of(former[term]).member or ""
        elif layout is sheets.CODELISTS and term in given_up:
            oid = term  # It is new, though it has the value that another term had.
        yield (layout, oid, part), listing


def _of_the_layout(edited: Edited) -> Iterator[Change]:
    for shift in edited.shifts.values():
        if shift.title != shift.new_title:
            reason = "Pinnacle 21's present layout has no sheet of the old name."
            yield Change(LAYOUT_RULE, "exact", STUDY, "sheet", shift.title, shift.new_title, reason)
    for cell in (cell for cell in edited.cells if cell.rule == LAYOUT_RULE):
        field, reason = f"{cell.sheet} column", "Pinnacle 21's present layout has this column."
        if cell.location != STUDY:
            field, reason = f"{cell.column} cell", _FORMS[cell.column]
        yield Change(LAYOUT_RULE, "exact", cell.location, field, cell.before, cell.after, reason)
