"""What the user is asked about a workbook: the cells and parts that could not be written."""

from collections.abc import Iterable, Iterator

from migrate.document.grammar import condition_in_words
from migrate.document.views import STUDY
from migrate.facts import Aside, Facts
from migrate.grouping import grouped
from migrate.matter import Matter, ask
from migrate.record import SPEC_FORMULA, SPEC_LOSS, SPEC_ROW, SPEC_WHERE
from migrate.spec.editing.orders import Edited
from migrate.spec.listings import Listing
from migrate.spec.remarks import is_read
from migrate.spec.source import SpecSource
from migrate.spec.tables import Place


class CellIsNotOverwritten(Facts):
    title = "A cell could not be changed"
    says = "For {thing}, {cells:whole}. But a formula or a merged cell is never overwritten."
    advice = "Make that change yourself in Excel."
    aspect = "held"
    cells: tuple[Facts, ...]


class FormulaMayGiveIt(CellIsNotOverwritten):
    title = "A formula stands in a cell that should change"
    advice = (
        "The formula reads a cell that has changed, so open the workbook in Excel and see what it "
        "gives."
    )


class ShouldHave(Facts):
    says = "{cell} should be {text:quoted}"
    cell: str
    text: str


class ShouldBeBlank(Facts):
    says = "{cell} should be blank"
    cell: str


class FormulaIsInTheWay(Facts):
    title = "A formula stood in the way of the new layout"
    says = (
        "The formula in {cells} finds its cells by counting or by name, and could have been led "
        "astray. So {outcome}."
    )
    advice = "Arrange that yourself in Excel, or accept it."
    aspect = "layout"
    cells: tuple[str, ...]
    outcome: Aside[str]


class FormulaIsStale(Facts):
    title = "A formula reads a cell that has changed"
    says = (
        "The formula in {cells} reads a cell that has changed. So Excel may give it another value "
        "than the one that was judged here."
    )
    advice = "Open the workbook in Excel, and check that value."
    aspect = "stale"
    cells: tuple[str, ...]


class CellsAreWrong(Facts):
    title = "Some cells of the workbook are wrong"
    says = "In the output, {problems:sentences}"
    advice = "Correct each cell that is named, in the output or in the source workbook."
    cells: tuple[str, ...]
    problems: Aside[tuple[str, ...]]


class WorkbookLosesParts(Facts):
    title = "Parts of the workbook could not be copied"
    says = (
        "The source workbook has what cannot be carried into a copy: {parts:whole}. The source "
        "itself is never changed."
    )
    advice = "Copy that over in Excel, or accept the loss."
    parts: tuple[str, ...]


class ClauseKeepsItsId(Facts):
    title = "A where clause is still given by its id"
    says = (
        "{cell} keeps the id of the where clause of {thing}, since no public workbook shows how "
        "Pinnacle 21's present layout takes such a condition. Once you confirm it, the cell "
        "becomes {condition}."
    )
    advice = "Confirm the condition, and then check it in the generated define."
    cell: Aside[str]
    condition: str


def questions_on_edits(edited: Edited, written: SpecSource) -> Iterator[Matter]:
    stale_places = set(edited.stale)
    for location, held in grouped(edited.held, lambda cell: cell.wanted.location).items():
        wanted = tuple(_should_be(cell.place, cell.wanted.text) for cell in held)
        are_stale = all(cell.place in stale_places for cell in held)
        kind = FormulaMayGiveIt if are_stale else CellIsNotOverwritten
        yield from ask(location, kind(wanted), rule=SPEC_FORMULA)
    for outcome, formulas in edited.obstacles:
        yield from ask(STUDY, FormulaIsInTheWay(_names(formulas), outcome), rule=SPEC_FORMULA)
    held_places = {cell.place for cell in edited.held}
    if stale := [at for at in edited.stale if is_read(written, at) and at not in held_places]:
        yield from ask(STUDY, FormulaIsStale(_names(stale)), rule=SPEC_FORMULA)


def _should_be(place: Place, text: str | None) -> Facts:
    return ShouldHave(str(place), text) if text else ShouldBeBlank(str(place))


def _names(places: Iterable[Place]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(str, places)))


def question_on_cell_problems(written: SpecSource) -> Iterator[Matter]:
    if cell_problems := written.contents.cell_problems:
        found = CellsAreWrong(
            _names(cell_problem.place for cell_problem in cell_problems),
            tuple(map(str, cell_problems)),
        )
        yield from ask(STUDY, found, rule=SPEC_ROW)


def question_on_losses(lost: list[str]) -> Iterator[Matter]:
    if lost:
        yield from ask(STUDY, WorkbookLosesParts(tuple(lost)), rule=SPEC_LOSS)


def question_on_clause(item: Listing, place: Place) -> list[Matter]:
    found = ClauseKeepsItsId(str(place), item.cells["Where Clause"])
    suggestion = condition_in_words(item.condition)
    return ask(item.location, found, answer=("where", ""), suggest=suggestion, rule=SPEC_WHERE)
