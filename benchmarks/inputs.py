"""Make the large inputs that the benchmarks measure with."""

import re
from pathlib import Path

from lxml import etree

import migrate
from migrate.decisions.files import as_csv
from migrate.document.names import REFERENCES, local
from migrate.document.reader import read_define

EXAMPLE = Path(__file__).resolve().parent.parent / "examples" / "sdtm-2.0"


def enlarge(source: Path, times: int, path: Path) -> None:
    """A define with each definition repeated under new OIDs, and each dataset under a new name."""
    tree = etree.parse(source)
    metadata = next(tree.iter("{*}MetaDataVersion"))
    renamed = {"OID", "ID", *map(local, REFERENCES)}
    for original in [child for child in metadata if child.get("OID") or child.get("ID")]:
        for number in range(times - 1, 0, -1):
            copy = etree.fromstring(etree.tostring(original, with_tail=False))
            for element in copy.iter("{*}*"):
                for name, value in element.items():
                    is_name = name == "Name" and element is copy and "ItemDef" not in str(copy.tag)
                    if (local(name) in renamed or is_name) and "crf" not in value:
                        element.set(name, f"{value}{number}")
            if "crf" not in copy.get("ID", ""):
                copy.tail = original.tail
                original.addnext(copy)
    tree.write(path, encoding="UTF-8", xml_declaration=True)


def write_decisions(define: Path, path: Path) -> None:
    """A saved table, with its `seen` cells, that has a row for each variable and item."""
    items = read_define(define.read_bytes(), define).items
    rows = [migrate.Decision(item.location, "label", "Another label") for item in items]
    result = migrate.convert(define, decisions=rows, validator="lxml")
    path.write_bytes(as_csv(result.earlier_decisions))


def write_workbook(define: Path, path: Path) -> None:
    """The spec, in layout B, that says what a 2.0 define says."""
    import xlsxwriter

    from migrate.spec.layout import SHEETS, WHERE_CLAUSES
    from migrate.spec.listings import listings_of

    listings = listings_of(read_define(define.read_bytes(), define))
    with xlsxwriter.Workbook(path, {"strings_to_formulas": False}) as workbook:
        for layout in (layout for layout in SHEETS if layout is not WHERE_CLAUSES):
            sheet = workbook.add_worksheet(layout.name)
            names = [c.name for c in layout.columns if not (c.is_of_21 or c.is_only_in_a)]
            sheet.write_row(0, 0, names)
            for number, own in enumerate((x for x in listings if x.layout is layout), 1):
                sheet.write_row(number, 0, [own.cells.get(name) for name in names])


def write_crf(source: Path, pages: int, path: Path) -> None:
    """An annotated CRF that repeats the annotations of another."""
    from pypdf import PdfWriter
    from pypdf.annotations import FreeText

    from migrate.evidence.annotations import read_annotated_crf

    forms, writer = read_annotated_crf(source).pages, PdfWriter()
    for number in range(pages):
        writer.add_blank_page(595, 842)
        for text in forms[number % len(forms)]:
            writer.add_annotation(number, FreeText(text=text, rect=(0, 0, 9, 9)))
    writer.write(path)


def without_pages(define: Path, path: Path) -> None:
    text = define.read_text(encoding="utf-8")
    path.write_text(re.sub(r"<def:PDFPageRef[^>]*/>", "", text), encoding="utf-8")


def write_large_dataset(path: Path) -> None:
    """A transport file of 1 GB in which one variable is empty to the end, the worst case."""
    import pyreadstat

    frame, _ = pyreadstat.read_xport(str(EXAMPLE / "data" / "ae.xpt"))
    frame = frame.loc[[0] * 80].assign(AETERM="x" * 150)
    pyreadstat.write_xport(frame, str(path), file_format_version=5)
    content = path.read_bytes()
    records = content[content.index(b"HEADER RECORD*******OBS") + 80 :]
    with path.open("ab") as file:
        for _ in range(10**9 // len(records)):
            file.write(records)
