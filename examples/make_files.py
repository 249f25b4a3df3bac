"""Write the examples' datasets, annotated CRFs, terminology and workbook. It needs pandas.

The labels and lengths come from each define, so run it again after changing one.
"""

from pathlib import Path

import pandas
import pyreadstat
import xlsxwriter
from pypdf import PdfWriter
from pypdf.annotations import FreeText

from migrate.document.reader import read_define
from migrate.spec.layout import SHEETS, VARIABLES, WHERE_CLAUSES
from migrate.spec.listings import listings_of

HERE = Path(__file__).parent

# The records of each dataset, with | between the values, in the order of the define's variables.
RECORDS = {
    "sdtm-1.0": {
        "DM": [
            "TIDE-101|DM|TIDE-101-001|001|1980-03-02|32|F|",
            "TIDE-101|DM|TIDE-101-002|002|1975|36|M|",
        ],
        "LB": [
            "TIDE-101|LB|TIDE-101-001|GLUC|CHEMISTRY|91.5|5.08|1",
            "TIDE-101|LB|TIDE-101-001|ALB|CHEMISTRY|42|42|1",
            "TIDE-101|LB|TIDE-101-002|GLUC|URINALYSIS|NEGATIVE|NEGATIVE|1",
        ],
        "SUPPDM": ["TIDE-101|DM|TIDE-101-001|SMOKER|N"],
        "TS": ["TIDE-101|TS|1|TITLE|Single doses of tidemolol in healthy volunteers"],
    },
    "adam-2.1": {
        "ADSL": ["TIDE-201|TIDE-201-001|001|01|44|YEARS|F|ASIAN|Placebo|Placebo|Y|COMPLETED"],
        "ADAE": ["TIDE-201|TIDE-201-001|1|HEAD PAIN|Headache|Y"],
        "ADTTE": ["TIDE-201|TIDE-201-001|Placebo|Time to relief (days)|TTRELIEF|12|0"],
    },
}
# For the end of the tutorial: the investigator is now known, and one more test was done.
SECOND_DELIVERY = RECORDS["sdtm-1.0"] | {
    "DM": [f"{record}Site 01" for record in RECORDS["sdtm-1.0"]["DM"]],
    "LB": [*RECORDS["sdtm-1.0"]["LB"], "TIDE-101|LB|TIDE-101-002|K|CHEMISTRY|4.1|4.1|1"],
}
URINE_GLUCOSE = ["LBORRES when LBTESTCD = GLUC"]
# The annotations on each page.
ANNOTATIONS = {
    "sdtm-1.0": [
        ["DM = Demographics", "SUBJID", "BRTHDTC", "SEX"],
        ["DM = Demographics", "SEX", "SMOKER in SUPPDM"],
        ["DM = Demographics", "INVNAM"],
        ["NOT SUBMITTED"],
        *[["LB = Laboratory Test Results", *URINE_GLUCOSE]] * 3,
    ],
    "sdtm-2.0": [
        ["DM = Demographics", "SUBJID", "AGE", "SEX"],
        ["VS = Vital Signs", "VSORRES when VSTESTCD = WEIGHT"],
        ["VS = Vital Signs", "VSORRES when VSTESTCD = WEIGHT"],
        ["AE = Adverse Events", "AETERM", "AESEV", "AESER", "AESDTH", "AESTDTC"],
        ["NOT SUBMITTED"],
        ["XS = Sleep Diary", "XSORRES", "XSDTC"],
    ],
}
# Just the terms that the tutorial needs, in the layout of NCI's text files.
TERMINOLOGY = """\
Code|Codelist Code|Codelist Extensible (Yes/No)|Codelist Name|CDISC Submission Value
C66731||No|Sex|SEX
C16576|C66731||Sex|F
C20197|C66731||Sex|M
C65047||Yes|Laboratory Test Code|LBTESTCD
C64431|C65047||Laboratory Test Code|ALB
C105585|C65047||Laboratory Test Code|GLUC
C66738||Yes|Trial Summary Parameter Test Code|TSPARMCD
C49802|C66738||Trial Summary Parameter Test Code|TITLE
"""


def write_datasets(path: Path, records: dict[str, list[str]], folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for dataset in read_define(path.read_bytes(), path).datasets:
        columns = zip(*(record.split("|") for record in records[dataset.name]), strict=True)
        frame = pandas.DataFrame()
        for variable, values in zip(dataset.variables, columns, strict=True):
            if variable.data_type in ("integer", "float"):
                frame[variable.name] = [float(value) for value in values]
            else:  # pyreadstat takes a column's length from its longest value.
                frame[variable.name] = [value.ljust(variable.length or 0) for value in values]
        pyreadstat.write_xport(
            frame,
            str(folder / f"{dataset.name.lower()}.xpt"),
            file_label=dataset.label,
            column_labels=[variable.label for variable in dataset.variables],
            table_name=dataset.name,
            file_format_version=5,
        )


def write_crf(path: Path, pages: list[list[str]]) -> None:
    writer = PdfWriter()
    for number, texts in enumerate(pages):
        writer.add_blank_page(595, 842)
        for line, text in enumerate(texts):
            top = 780 - 40 * line
            writer.add_annotation(number, FreeText(text=text, rect=(60, top - 24, 400, top)))
    writer.write(path)


def write_spec(define: Path, path: Path) -> None:
    """The workbook for a 2.0 define, with a column, a colour and a formula of its author's own."""
    listings = listings_of(read_define(define.read_bytes(), define))
    with xlsxwriter.Workbook(path) as workbook:
        heading = workbook.add_format({"bold": True, "bg_color": "#DDE5F0", "bottom": 1})
        marked = workbook.add_format({"bg_color": "#FFF2CC"})
        for layout in (layout for layout in SHEETS if layout is not WHERE_CLAUSES):
            sheet = workbook.add_worksheet(layout.name)
            names = [c.name for c in layout.columns if not (c.is_of_21 or c.is_only_in_a)]
            rows = [listing.cells for listing in listings if listing.layout is layout]
            if layout is VARIABLES:
                names.append("Programmer")
                rows = [{**row, "Programmer": "To do" * (row["Dataset"] == "XS")} for row in rows]
                undone = sum(bool(row["Programmer"]) for row in rows)
            sheet.write_row(0, 0, names, heading)
            for number, row in enumerate(rows, 1):
                for column, text in enumerate(row.get(name) for name in names):
                    if text:
                        sheet.write_string(
                            number, column, text, marked if text == "To do" else None
                        )
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, len(rows), len(names) - 1)
            sheet.autofit(300)
        progress = workbook.add_worksheet("Progress")
        progress.write_string("A1", "Still to do")
        progress.write_formula("B1", '=COUNTIF(Variables!T:T,"To do")', value=undone)
        progress.autofit()


if __name__ == "__main__":
    write_spec(HERE / "sdtm-2.0" / "define.xml", HERE / "sdtm-2.0" / "spec.xlsx")
    for name, its_records in RECORDS.items():
        write_datasets(HERE / name / "define.xml", its_records, HERE / name)
    legacy = HERE / "sdtm-1.0"
    write_datasets(legacy / "define.xml", SECOND_DELIVERY, legacy / "second-delivery")
    for name, its_pages in ANNOTATIONS.items():
        write_crf(HERE / name / "acrf.pdf", its_pages)
    release = HERE / "sdtm-1.0" / "terminology" / "SDTM Terminology 2020-12-18.txt"
    release.parent.mkdir(exist_ok=True)
    release.write_text(TERMINOLOGY.replace("|", "\t"), encoding="utf-8")
