"""A define as reviewers know it, in tables whose cells carry their changes."""

import dataclasses
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from migrate.catalogue import properties as p
from migrate.catalogue.property import Property
from migrate.catalogue.reader import Reader
from migrate.decisions.fields import FIELDS
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import child, description
from migrate.document.locations import Kind, Location
from migrate.document.names import identifier
from migrate.document.views import STUDY, Codelist, Dataset, Subject
from migrate.grouping import grouped
from migrate.record import KINDS
from migrate.report.tables import dataset_of
from migrate.report.wording import spoken

_OTHER = "Other changes"
Columns = dict[str, tuple[Property, ...]]
"""Each heading, and the properties that its cells show."""

_DATASET: Columns = {
    "Class": (p.CLASS, p.SUBCLASS),
    "Structure": (p.STRUCTURE,),
    "Keys": (p.KEYS,),
    "Standard": (p.STANDARD,),
    "Comment": (p.COMMENT,),
}
_VARIABLE: Columns = {
    "Label": (p.LABEL,),
    "Type": (p.DATA_TYPE,),
    "Length": (p.LENGTH,),
    "Codelist": (p.CODELIST,),
    "Origin": (p.ORIGIN,),
    "Method and comment": (p.METHOD, p.COMMENT),
}
_CODELIST: Columns = {
    "Name": (p.NAME,),
    "Type": (p.DATA_TYPE,),
    "NCI code": (p.NCI_CODE,),
    "Standard": (p.STANDARD,),
    "Terms": (p.DICTIONARY,),
}
_RESULT: Columns = {
    "Description": (p.DESCRIPTION,),
    "Reason": (p.REASON,),
    "Purpose": (p.ANALYSIS_PURPOSE,),
    "Analysis": (p.ANALYSIS,),
}
_DOCUMENT: Columns = {
    "Title": (p.TITLE,),
    "File": (p.HREF,),
}


@dataclass(frozen=True)
class Mark:
    """A change or a difference."""

    location: str
    field: str
    before: str | None
    after: str | None
    kind: str
    reason: str = ""
    is_folded: bool = False


def netted(marks: list[Mark]) -> list[Mark]:
    """Changes of one value that follow on each other are shown as one, with all their reasons."""
    net: list[Mark] = []
    for mark in marks:
        last = net[-1] if net else None
        if last and {last.kind, mark.kind} <= set(KINDS) and _follows(mark, last):
            net[-1] = replace(
                last,
                after=mark.after,
                kind=max(last.kind, mark.kind, key=list[str](KINDS).index),
                reason=f"{last.reason} {mark.reason}",
                is_folded=last.is_folded and mark.is_folded,
            )
        else:
            net.append(mark)
    return net


def _follows(mark: Mark, last: Mark) -> bool:
    is_of_one_value = mark.field == last.field or _is_about(mark, p.ORIGIN)
    is_undone = mark.after == last.before != last.after
    return is_of_one_value and mark.before == last.after and not is_undone


@dataclass
class Cell:
    texts: list[str] = dataclasses.field(default_factory=list)
    """The values that no shown mark gives already."""
    marks: list[Mark] = dataclasses.field(default_factory=list)
    listing: list[str] = dataclasses.field(default_factory=list)
    field: str = ""
    """The decision field that is most likely wanted for it."""


@dataclass
class Row:
    name: str
    cells: dict[str, Cell]
    is_absent: bool = False
    """Whether the thing is no longer in the file under this name."""
    location: str = ""
    """Where a decision can correct it."""
    terms: list[str] = dataclasses.field(default_factory=list)

    @property
    def changes(self) -> int:
        return sum(not mark.is_folded for cell in self.cells.values() for mark in cell.marks)

    @property
    def has_folded(self) -> bool:
        return any(mark.is_folded for cell in self.cells.values() for mark in cell.marks)


@dataclass
class Table:
    noun: str
    rows: list[Row]

    @property
    def headings(self) -> list[str]:
        """A column in which nothing is said is left out."""
        used = {h for r in self.rows for h, c in r.cells.items() if c.texts or c.marks or c.listing}
        return [heading for heading in self.rows[0].cells if heading in used]


@dataclass
class Section:
    name: str
    label: str
    tables: list[Table]

    @property
    def changes(self) -> int:
        return sum(row.changes for table in self.tables for row in table.rows)


def _is_about(mark: Mark, entry: Property) -> bool:
    is_of_origin = entry is p.ORIGIN and mark.field in (p.PAGES.field, p.PREDECESSOR.field)
    return is_of_origin or f"{mark.field} ".startswith(f"{entry.field} ")


def kind_at(location: str) -> Kind:
    return Location.of(location).owner.kind


def _field_of(location: str, entry: Property) -> str:
    fields = FIELDS[kind_at(location)].values()
    return next((own.name for own in fields if own.property.places == entry.places), "")


class DefineView:
    def __init__(self, define: Define, marks: Iterable[Mark]) -> None:
        self._define, self._reader = define, Reader(define)
        self._unplaced = grouped(marks, lambda mark: mark.location)

    def sections(self) -> list[Section]:
        """Every mark is shown once. One whose thing has gone gets a row of its own."""
        found = {"study": self._study()}
        found |= {dataset.location: self._dataset(dataset) for dataset in self._define.datasets}
        found |= dict(self._definitions())
        for home, locations in grouped(list(self._unplaced), dataset_of).items():
            rows = [self._absent(location) for location in locations]
            found.setdefault(home, Section(home, "", [])).tables.append(Table("Item", rows))
        for section in found.values():
            section.tables = [table for table in section.tables if table.rows]
        return [section for section in found.values() if section.tables]

    def _study(self) -> Section:
        name = self._define.study_text("StudyName")
        marks = self._unplaced.pop(STUDY, [])
        by_field = grouped(marks, lambda mark: mark.field)
        rows = [Row(name, {"Change": Cell(marks=same)}) for name, same in by_field.items()]
        holders = self._define.standards() or [self._define.metadata]
        standards = [words for holder in holders for words in self._words(p.GUIDE, holder)]
        head = Row(name, {"Standards": Cell(standards, field="standard")}, location=STUDY)
        return Section("Study", name, [Table("Study", [head]), Table("Property", rows)])

    def _dataset(self, dataset: Dataset) -> Section:
        head = self._row(dataset, dataset.location, _DATASET)
        variables = [self._row(v, v.name, _VARIABLE) for v in dataset.in_order]
        values = [
            self._row(item, spoken(Location.of(item.location).in_its_dataset), _VARIABLE)
            for item in dataset.items
            if item.parent
        ]
        tables = [
            Table("Dataset", [head]),
            Table("Variable", variables),
            Table("Value-level item", values),
        ]
        return Section(dataset.location, dataset.label, tables)

    def _definitions(self) -> Iterator[tuple[str, Section]]:
        define = self._define
        codelists = list(map(self._codelist, define.codelists))
        yield "codelists", Section("Codelists", "", [Table("Codelist", codelists)])
        methods = list(map(self._method, define.metadata.iterchildren(n.METHOD_DEF)))
        yield "methods", Section("Methods", "", [Table("Method", methods)])
        results = [self._row(r, identifier(r), _RESULT) for r in define.all(n.ANALYSIS_RESULT)]
        yield "results", Section("Analysis results", "", [Table("Result", results)])
        leaves = define.metadata.iterchildren(n.LEAF)
        documents = [self._row(leaf, identifier(leaf), _DOCUMENT) for leaf in leaves]
        yield "documents", Section("Documents", "", [Table("Document", documents)])

    def _codelist(self, codelist: Codelist) -> Row:
        row = self._row(codelist, codelist.oid, _CODELIST)
        row.terms = codelist.values
        for term in codelist.terms:
            decode = child(term, n.DECODE)
            meaning = "" if decode is None else " ".join("".join(decode.itertext()).split())
            row.cells["Terms"].listing.append(
                f"{term.get('CodedValue', '')} = {meaning}".strip(" =")
            )
        return row

    def _method(self, method: n.Element) -> Row:
        """A method that is in use has its changes at each of its users."""
        users = (at for user in self._define.users(method) for at in self._define.locations(user))
        cells = {
            "Text": Cell([description(method)], field="text"),
            "Used by": Cell(listing=list(map(spoken, users))),
            _OTHER: Cell(marks=self._unplaced.pop(f"method:{identifier(method)}", [])),
        }
        return Row(identifier(method), cells, location=self._define.location(method))

    def _row(self, subject: Subject, name: str, columns: Columns) -> Row:
        location = self._define.location(subject)
        marks = self._unplaced.pop(location, [])
        cells = {}
        for heading, entries in columns.items():
            cells[heading] = cell = Cell(field=_field_of(location, entries[0]))
            for entry in entries:
                own = [m for m in marks if _is_about(m, entry)]
                marks = [mark for mark in marks if mark not in own]
                cell.marks += netted(own)
                if all(mark.is_folded or mark.field != entry.field for mark in own):
                    cell.texts += self._words(entry, subject)
        return Row(name, cells | {_OTHER: Cell(marks=marks)}, location=location)

    def _absent(self, location: str) -> Row:
        is_definition = Location.of(location).prefix not in ("", STUDY)
        cells = {"Change": Cell(marks=self._unplaced.pop(location))}
        return Row(spoken(location), cells, is_absent=not is_definition)

    def _words(self, entry: Property, subject: Subject) -> list[str]:
        value = entry.value_of(self._reader, subject)
        return [] if value is None else [entry.words(value)]
