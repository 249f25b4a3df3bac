"""The rows of a workbook that can be part of a define, and what is wrong with the others."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, field

from migrate.document.conditions import Condition, RangeCheck
from migrate.errors import InputError
from migrate.grouping import grouped
from migrate.spec import layout as sheets
from migrate.spec.layout import SheetLayout
from migrate.spec.tables import CellProblem, SheetRow, Spec, SpecTable
from migrate.spec.where import read_values, read_where
from migrate.standards.mappings import letters

_LEFT = "so its row is left as it is"
_ATTRIBUTES = {letters(name): name for name in (*sheets.STUDY_TEXTS, *sheets.GUIDE_ATTRIBUTES)}


@dataclass
class Contents:
    rows: dict[SheetLayout, list[SheetRow]] = field(default_factory=dict)
    attributes: dict[str, SheetRow] = field(default_factory=dict)
    """The rows about the study, such as StudyName."""
    conditions: dict[SheetRow, Condition] = field(default_factory=dict)
    """That of each value-level row, if it can be read."""
    by_id: set[SheetRow] = field(default_factory=set)
    """The value-level rows that give the id of their where clause, as in layout A."""
    cell_problems: list[CellProblem] = field(default_factory=list)

    def of(self, layout: SheetLayout) -> list[SheetRow]:
        return self.rows.get(layout, [])

    def attribute(self, name: str) -> str:
        return self.attributes[name]["Value"] if name in self.attributes else ""

    @property
    def version(self) -> str:
        """No cell gives the version of Define-XML, so it is 2.1 if any has what only that holds."""
        has_21 = any(
            row[column.name].lower() not in ("", "no")
            and (column.name != "Source" or row["Origin"])
            for layout, rows in self.rows.items()
            for column in layout.columns
            if column.is_of_21
            for row in rows
        )
        return "2.1" if has_21 else "2.0"


def key_names(dataset: SheetRow) -> list[str]:
    return dataset["Key Variables"].replace(",", " ").split()


def contents_of(spec: Spec) -> Contents:
    return _Sorter(spec).sort()


class _Sorter:
    def __init__(self, spec: Spec) -> None:
        self._spec = spec
        self._found = Contents(cell_problems=list(spec.cell_problems))

    def sort(self) -> Contents:
        found, spec = self._found, self._spec
        self._take_attributes(spec.table(sheets.STUDY_SHEET))
        datasets = self._take(sheets.DATASETS)
        variables = self._take(sheets.VARIABLES, sheets.DATASETS, datasets)
        self._take(sheets.VALUE_LEVEL, sheets.VARIABLES, variables)
        for layout in (sheets.CODELISTS, sheets.DICTIONARIES):
            self._take(layout)
        for layout in (sheets.METHODS, sheets.COMMENTS, sheets.DOCUMENTS):
            self._take(layout)
        self._read_conditions(spec.table(sheets.VALUE_LEVEL), spec.table(sheets.WHERE_CLAUSES))
        found.cell_problems += self._unknown_keys(spec.table(sheets.DATASETS), variables)
        found.cell_problems += self._disagreements(spec.table(sheets.CODELISTS))
        return found

    def _take_attributes(self, table: SpecTable) -> None:
        for row in table.rows:
            name = _ATTRIBUTES.get(letters(row["Attribute"]))
            if name and (first := self._found.attributes.setdefault(name, row)) is not row:
                raise self._repeated(table, row, first)

    def _take(
        self,
        layout: SheetLayout,
        owner: SheetLayout | None = None,
        owners: Container[tuple[str, ...]] = (),
    ) -> Container[tuple[str, ...]]:
        """Returns the keys of the rows that were taken. Each belongs to a row of `owner`."""
        table = self._spec.table(layout)
        taken: dict[tuple[str, ...], SheetRow] = {}
        rows = self._found.rows[layout] = []
        # A codelist may lack its terms, and an item its condition. The checks report those.
        required = [name for name in layout.key if name not in ("Term", "Where Clause")]
        for row in table.rows:
            key = tuple(row[name] for name in layout.key)
            if blank := [name for name in required if not row[name]]:
                self._slip(table, row, blank[0], f"gives no {blank[0]}, {_LEFT}", blank[0])
            elif owner and key[:-1] not in owners:
                name = ".".join(key[:-1])
                problem = f"names {name}, which is not on the sheet {owner.name}"
                self._slip(table, row, owner.key[-1], f"{problem}, {_LEFT}", name)
            elif key not in taken:
                taken[key] = row
                rows.append(row)
            elif layout in (sheets.DATASETS, sheets.VARIABLES):
                raise self._repeated(table, row, taken[key])
            elif layout is sheets.VALUE_LEVEL:  # A define can hold both, since neither has an id.
                rows.append(row)
                first = table.place(taken[key]).cell
                self._slip(table, row, "", f"repeats {first}", first)
            else:
                first = table.place(taken[key]).cell
                self._slip(table, row, "", f"repeats {first}, {_LEFT}", first)
        return taken

    def _slip(
        self, table: SpecTable, row: SheetRow, column: str, problem: str, *values: str
    ) -> None:
        self._found.cell_problems.append(CellProblem(table.place(row, column), problem, values))

    def _repeated(self, table: SpecTable, row: SheetRow, first: SheetRow) -> InputError:
        name = ".".join(row[column] for column in table.layout.key)
        return InputError(
            f"{self._spec.path}, {table.place(row)}: {name} is in {table.place(first).cell} too, "
            "and only you know which row is right. Remove the other."
        )

    def _read_conditions(self, items: SpecTable, clauses: SpecTable) -> None:
        checks = grouped(clauses.rows, lambda row: row["ID"])
        for row in self._found.of(sheets.VALUE_LEVEL):
            text = row["Where Clause"]
            if text and text in checks:
                clause = tuple(_check_in(check, row["Dataset"]) for check in checks[text])
                self._found.conditions[row] = (clause,)
                self._found.by_id.add(row)
            elif condition := read_where(text):
                self._found.conditions[row] = condition
            elif text and clauses.columns:
                problem = f"names {text}, which is not on the sheet {clauses.title}"
                self._slip(items, row, "Where Clause", problem, text)
            elif text:
                self._slip(items, row, "Where Clause", "is not a condition such as PARAMCD EQ ALT")

    def _unknown_keys(
        self, table: SpecTable, variables: Container[tuple[str, ...]]
    ) -> Iterator[CellProblem]:
        for row in self._found.of(sheets.DATASETS):
            for name in key_names(row):
                if (row["Dataset"], name) not in variables:
                    problem = f"names {name}, which is no variable of {row['Dataset']}"
                    yield CellProblem(
                        table.place(row, "Key Variables"), problem, (name, row["Dataset"])
                    )

    def _disagreements(self, table: SpecTable) -> Iterator[CellProblem]:
        """The rows of a codelist each repeat what is said of all of it."""
        for rows in grouped(self._found.of(sheets.CODELISTS), lambda row: row["ID"]).values():
            for name in (column.name for column in sheets.OF_A_CODELIST):
                filled = [row for row in rows if row[name]]
                if other := next((row for row in filled if row[name] != filled[0][name]), None):
                    first = table.place(filled[0], name).cell
                    problem = f"has '{other[name]}', but '{filled[0][name]}' in {first} is read"
                    yield CellProblem(
                        table.place(other, name), problem, (other[name], filled[0][name])
                    )


def _check_in(row: SheetRow, home: str) -> RangeCheck:
    """A row of the sheet WhereClauses, as seen from an item of the dataset `home`."""
    is_own = row["Dataset"] in ("", home)
    variable = row["Variable"] if is_own else f"{row['Dataset']}.{row['Variable']}"
    comparator = row["Comparator"]
    return RangeCheck(variable, comparator, read_values(comparator, row["Value"]))
