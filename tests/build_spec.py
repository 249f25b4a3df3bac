"""Make spec workbooks for tests, and read them with no help from the product."""

# ruff: noqa: E501 - A header is one line.

import io
import re
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl

from migrate.document.reader import read_define
from migrate.spec.layout import SHEETS, WHERE_CLAUSES
from migrate.spec.listings import listings_of

_STORAGE = "Data Type|Length|Significant Digits|Format|Mandatory"
LAYOUT_A = {
    "Study": """Attribute|Value
        StudyName|TIDE
        StudyDescription|A study
        ProtocolName|TIDE-1
        StandardName|SDTM-IG
        StandardVersion|3.2
        Language|en""",
    "Datasets": """Dataset|Description|Class|Structure|Purpose|Key Variables|Repeating|Reference Data|Comment
        DM|Demographics|Special Purpose|One record per subject|Tabulation|STUDYID, USUBJID|No|No
        VS|Vital Signs|FINDINGS|One record per test|Tabulation|USUBJID,VSTESTCD|Yes|No""",
    "Variables": f"""Order|Dataset|Variable|Label|{_STORAGE}|Codelist|Origin|Pages|Method|Predecessor|Role|Comment
        1|DM|STUDYID|Study Identifier|text|8|||Yes||Protocol
        2|DM|USUBJID|Unique Subject Identifier|text|20|||Yes||Derived||ID
        3|DM|SEX|Sex|text|1|||Yes|SEX|CRF|3 4||||SEX
        1|VS|USUBJID|Unique Subject Identifier|text|20|||Yes||Derived||ID
        2|VS|VSTESTCD|Vital Signs Test Short Name|text|8|||Yes|TESTS|Assigned
        3|VS|VSORRES|Result or Finding in Original Units|text|8|||No""",
    "ValueLevel": f"""Order|Dataset|Variable|Where Clause|Description|{_STORAGE}|Codelist|Origin|Pages|Method|Predecessor|Value Level Comment|Join Comment
        11|VS|VSORRES|WC1|Height|integer|3|||No||CRF|5
        12|VS|VSORRES|WC2|Others|integer|3|||No||eDT""",
    "WhereClauses": """ID|Dataset|Variable|Comparator|Value
        WC1|VS|VSTESTCD|EQ|HEIGHT
        WC2|VS|VSTESTCD|IN|PULSE, TEMP""",
    "Codelists": """ID|Name|NCI Codelist Code|Data Type|Order|Term|NCI Term Code|Decoded Value
        SEX|Sex|C66731|text|1|F|C16576|Female
        SEX|Sex|C66731|text|2|M|C20197|Male
        TESTS|Tests|C66741|text|1|HEIGHT|C25347
        TESTS|Tests|C66741|text|2|PULSE|C49676
        TESTS|Tests|C66741|text|3|TEMP""",
    "Dictionaries": "ID|Name|Data Type|Dictionary|Version",
    "Methods": """ID|Name|Type|Description|Expression Context|Expression Code|Document|Pages
        ID|Subject id|Computation|Study and subject""",
    "Comments": """ID|Description|Document|Pages
        SEX|As reported""",
    "Documents": """ID|Title|Href
        blankcrf|Annotated CRF|acrf.pdf""",
}


def small_spec():
    """A workbook in layout A, as an openpyxl object for a test to alter."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in LAYOUT_A.items():
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append([cell or None for cell in line.strip().split("|")])
    return book


def spec_of(xml):
    """The workbook in layout C that says what a define says."""
    listings = listings_of(read_define(xml, Path("define.xml")))
    book = openpyxl.Workbook()
    book.remove(book.active)
    for layout in (layout for layout in SHEETS if layout is not WHERE_CLAUSES):
        sheet = book.create_sheet(layout.name)
        names = [column.name for column in layout.columns if not column.is_only_in_a]
        sheet.append(names)
        for listing in (listing for listing in listings if listing.layout is layout):
            sheet.append([listing.cells.get(name) or None for name in names])
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value):
            cell.data_type = "s"
    return book


def as_bytes(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def opened(data, **options):
    return openpyxl.load_workbook(io.BytesIO(data), **options)


def headings(sheet):
    return [cell.value for cell in sheet[1]]


def column(sheet, heading):
    at = headings(sheet).index(heading)
    return [row[at].value for row in sheet.iter_rows(min_row=2)]


def records(sheet):
    """Each row that has anything, by heading, without its blank cells."""
    rows = (zip(headings(sheet), row, strict=True) for row in sheet.iter_rows(2, values_only=True))
    found = ({name: value for name, value in row if value is not None} for row in rows)
    return [row for row in found if row]


def asked(result, rule):
    return [question.message for question in result.questions if question.rule == rule]


def with_parts(data, change):
    """A workbook whose parts, a dict of names and bytes, have been altered by a function."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    change(parts)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return stream.getvalue()


def worked_out(book, values):
    """A workbook as Excel would save it, with a text as the value of each of these formulas."""

    def fill_in(parts):
        for formula, value in values.items():
            old = re.compile(
                rf'<c r="(\w+)"([^>]*)><f>({re.escape(escape(formula[1:]))})</f><v ?/?>(</v>)?'
            )
            new = rf'<c r="\1"\2 t="str"><f>\3</f><v>{value}</v>'
            for name in (name for name in parts if "worksheets/sheet" in name):
                parts[name] = old.sub(new, parts[name].decode()).encode()

    return with_parts(as_bytes(book), fill_in)
