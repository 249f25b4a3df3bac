"""The cell at which a finding is to be corrected."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from migrate.checks.file import DM0037, CellNotUsable
from migrate.checks.finding import NEEDS
from migrate.document.locations import THE_STUDY, Kind, Location
from migrate.document.views import STUDY
from migrate.matter import Breach, Matter
from migrate.spec import layout as sheets
from migrate.spec.layout import SheetLayout
from migrate.spec.listings import Listing, listings_of
from migrate.spec.source import SpecSource
from migrate.spec.tables import CellProblem, Place, SheetRow, Spec

_BY_RULE = {
    **dict.fromkeys(("OD0042", "DD0077", "DM0014"), "Order"),
    **dict.fromkeys(("OD0046", "DM0019"), "Where Clause"),
    **dict.fromkeys(("DD0024", "SD0037"), "Codelist"),
    "DD0015": "Document",
    "OD0082": "Decoded Value",
}
"""The column, for the checks whose decision field does not show it."""
_BY_XML_NAME = {
    "OrderNumber": "Order",
    "CodedValue": "Term",
    "Comparator": "Where Clause",
    "Context": "Expression Context",
    "Decode": "Decoded Value",
    "HasNoData": "Has No Data",
    "Source": "Source",
    "Type": "Type",
    "Description": "Description",
}
"""The same for a fault in the XML, by the attribute or the element that its facts name."""
_OF_THE_STUDY = {
    "name": "StudyName",
    "description": "StudyDescription",
    "protocol": "ProtocolName",
    "standard": "StandardName",
}
_CITING = ((sheets.DATASETS, "Standard"), (sheets.CODELISTS, "Terminology"))


class Places:
    def __init__(self, spec: Spec, numbers: Mapping[Listing, int]) -> None:
        """`numbers` has the row of each listing."""
        self._spec = spec
        self._rows: dict[str, tuple[SheetLayout, SheetRow]] = {}
        self._standards: dict[str, Place] = {}
        for listing, number in numbers.items():
            row = SheetRow(number, listing.cells)
            for location in _locations(listing):
                self._rows.setdefault(location, (listing.layout, row))
            for layout, column in _CITING:
                if listing.layout is layout and row[column]:
                    location = f"standard:{sheets.oid_for('Standard', row[column])}"
                    self._standards.setdefault(location, self._at(layout, row, column))

    @classmethod
    def of(cls, source: SpecSource, listings: Iterable[Listing] | None = None) -> "Places":
        found = listings_of(source.define()) if listings is None else listings
        rows = source.rows
        return cls(source.spec, {x: rows[x.handle].number for x in found if x.handle in rows})

    def located(self, finding: Matter) -> Matter:
        place = self._of(finding)
        assert finding.breach is not None
        breach = finding.breach._replace(line=None, sheet=place.sheet, cell=place.cell)
        return replace(finding, breach=breach)

    def _of(self, finding: Matter) -> Place:
        for location in (*finding.covers[:1], finding.reported_at, *finding.answer_at[:1]):
            if location in self._standards:
                return self._standards[location]
            if location in self._rows:
                layout, row = self._rows[location]
                return self._at(layout, row, _column(layout, finding))
        return self._for_the_study(finding)

    def _at(self, layout: SheetLayout, row: SheetRow | None, column: str = "") -> Place:
        return self._spec.table(layout).place(row, column)

    def _for_the_study(self, finding: Matter) -> Place:
        """What has no row of its own is put at the heading under which it is missing."""
        attribute = _OF_THE_STUDY.get(finding.field)
        if finding.rule == "DD0022":
            attribute = "StandardVersion"
        if f"{STUDY} {attribute}" in self._rows:
            return self._at(*self._rows[f"{STUDY} {attribute}"], "Value")
        if finding.field == "ct_version":
            return self._at(sheets.CODELISTS, None, "Terminology")
        if finding.field == "annotated_crf":
            return self._at(sheets.DOCUMENTS, None)
        if finding.reported_at == STUDY and finding.field != "present":
            return self._at(sheets.STUDY_SHEET, None)
        is_about_datasets = finding.at.kind in (Kind.STUDY, Kind.DATASET)
        return self._at(sheets.DATASETS if is_about_datasets else sheets.VARIABLES, None)


def _locations(listing: Listing) -> Iterator[str]:
    if listing.layout is sheets.STUDY_SHEET:
        yield f"{STUDY} {listing.cells['Attribute']}"
        return
    yield listing.location
    if listing.layout is sheets.CODELISTS:
        yield f"{listing.location}[{listing.cells['Term']}]"


def _column(layout: SheetLayout, finding: Matter) -> str:
    """A blank stands for the row's key."""
    names = [column.name for column in layout.columns]
    by_answer = [column.name for column in layout.columns if finding.field in column.answers]
    if any(Location.of(at).member is not None for at in finding.answer_at):
        by_answer.reverse()  # A term's own code, and not that of its codelist.
    in_xml = (getattr(finding.found, fact, "") for fact in ("attribute", "element", "parent"))
    fitting = (_BY_RULE.get(finding.rule), *by_answer, *map(_BY_XML_NAME.get, in_xml))
    is_whole_codelist = layout is sheets.CODELISTS and finding.at.kind is Kind.CODELIST
    otherwise = "ID" if is_whole_codelist else ""
    return next((name for name in fitting if name and name in names), otherwise)


def finding_for(cell_problem: CellProblem) -> Matter:
    sheet, cell = cell_problem.place.sheet, cell_problem.place.cell
    return Matter(
        rule=DM0037.id,
        at=THE_STUDY,
        found=CellNotUsable(sheet, cell, cell_problem.problem, cell_problem.values),
        need=NEEDS[DM0037.severity],
        covers=(STUDY,),
        breach=Breach(DM0037.severity, DM0037.title, sheet=sheet, cell=cell),
    )
