"""What is the user's own survives, and moves with its cells."""

import datetime
import io

import pytest
from build_spec import as_bytes, asked, column, headings, opened, with_parts, worked_out
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.drawing.image import Image
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font, PatternFill
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table
from PIL import Image as Picture

from migrate.spec.editing.formulas import Formula, rewritten
from migrate.spec.editing.shifts import Axis, Shift

YELLOW = PatternFill("solid", fgColor="FFFF00")
# A column goes in front of C. A row goes in front of 5, and row 8 is removed.
SHIFT = Shift("My data", "Data", rows=Axis((5,), (8,)), columns=Axis((3,)))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("=B4+C5", "=B4+D6"),
        ("=SUM($B$4:$C$9)", "=SUM($B$4:$D$9)"),
        ("=SUM(C6:C8)&A9", "=SUM(D7:D8)&A9"),
        ("=COUNTA(C:C,5:6)", "=COUNTA(D:D,6:7)"),
        ("='my DATA'!C1&Other!C1", "='Data'!D1&Other!C1"),
        ('="C5"&LOG10(C5)&TAX', '="C5"&LOG10(D6)&TAX'),
        ("=[1]Sheet!C5+T[[#This Row],[C5]]", "=[1]Sheet!C5+T[[#This Row],[C5]]"),
        ("=C1:XFD1048576", "=D1:XFD1048576"),
        ("=A8", "=#REF!"),
        ('=HYPERLINK("#C5","C5")&INDIRECT("C5")', '=HYPERLINK("#D6","C5")&INDIRECT("D6")'),
        ("=SUM(A1:A4)", "=SUM(A1:A4)"),
    ],
)
def test_a_formula_follows_its_cells(before, after):
    assert rewritten(before, "My data", {"my data": SHIFT}) == after


@pytest.mark.parametrize(
    ("formula", "minds_columns", "minds_rows"),
    [
        ("=VLOOKUP(A1,A:D,4,0)", True, False),
        ("=VLOOKUP(A1,C:F,4,0)", False, False),
        ("=HLOOKUP(A1,A1:B6,6,0)", False, True),
        ("=INDEX(A1:D4,2,4)", True, False),
        ("=COUNTA(A1:D9)", False, False),
        ("=OFFSET(A1,1,1)", True, True),
        ("=ROW()-1", False, True),
        ('=INDIRECT("Other!A1")', False, False),
        ('=INDIRECT("Other!A"&B1)', True, True),
        ('=HYPERLINK("#Other!C"&B1)', True, True),
        ('=HYPERLINK("#"&B1&"!A1")', False, False),
        ("=SUM(First:Last!A1)", True, True),
        ("=SUM(A1:INDEX(A:A,3))", True, True),
        ("=A8", False, True),
    ],
)
def test_a_formula_that_counts_its_way_minds_a_shift(formula, minds_columns, minds_rows):
    read = Formula.read(formula, "My data")
    assert (read.minds_columns(SHIFT), read.minds_rows(SHIFT)) == (minds_columns, minds_rows)


def test_styles_notes_links_and_sizes_move_with_their_cells(book, migrated):
    sheet = book["Variables"]
    sheet["K1"].fill, sheet["K4"].fill, sheet["K4"].font = YELLOW, YELLOW, Font(italic=True)
    sheet["L4"].comment = Comment("Check the pages", "QC")
    sheet["L4"].hyperlink = "acrf.pdf"
    sheet["Q2"] = CellRichText("Only ", TextBlock(InlineFont(b=True), "this"))
    sheet["Q3"] = datetime.datetime(2020, 1, 2)
    sheet.merge_cells("R2:S3")
    sheet.column_dimensions.group("K", "L", hidden=True)
    sheet.column_dimensions["M"].width = 33
    sheet.freeze_panes, sheet.print_area = "L2", "A1:P7"
    out = migrated(book)[1]["Variables"]
    assert [out[at].fill == YELLOW for at in ("M1", "N1", "M4", "N4")] == [True, True, True, False]
    assert out["N4"].font.italic
    assert (out["O4"].comment.text, out["O4"].hyperlink.target) == ("Check the pages", "acrf.pdf")
    assert (out["V2"].value[1].font.b, out["V3"].value) == (True, datetime.datetime(2020, 1, 2))
    assert [out.column_dimensions[name].hidden for name in "MNO"] == [True, False, True]
    assert (str(out.merged_cells), out.column_dimensions["P"].width) == ("W2:X3", 33)
    assert (out.freeze_panes, out.print_area) == ("O2", "'Variables'!$A$1:$U$7")


def test_validations_formats_and_filters_stay_on_their_columns(book, migrated):
    sheet = book["Variables"]
    sheet.add_data_validation(DataValidation("list", '"CRF,Derived"', sqref="K2:K7"))
    sheet.conditional_formatting.add("L2:L7", FormulaRule(['$M2=""'], fill=YELLOW))
    sheet.auto_filter.ref = "A1:P7"
    sheet.auto_filter.add_filter_column(11, ["3 4"])
    result, written = migrated(book, "VS.VSDTC,present,Yes")
    out = written["Variables"]
    assert str(out.data_validations.dataValidation[0].sqref) == "M2:M8"
    assert [(str(own.sqref), own.rules[0].formula) for own in out.conditional_formatting] == [
        ("O2:O8", ['$P2=""'])
    ]
    assert (out.auto_filter.ref, out.auto_filter.filterColumn[0].colId) == ("A1:U8", 14)
    assert "The drop-down lists of these cells lack their new values: Variables!M4." in result.notes


def test_a_list_from_another_sheet_survives(book, migrated):
    extension = (
        '<extLst><ext uri="{CCE6A557-97BC-4b89-ADB6-D9C93CAAB3DF}" xmlns:x14="http://schemas.'
        'microsoft.com/office/spreadsheetml/2009/9/main" xmlns:xm="urn:xm"><x14:dataValidations>'
        '<x14:dataValidation type="list" allowBlank="1"><x14:formula1><xm:f>Codelists!$F$2:$F$6'
        "</xm:f></x14:formula1><xm:sqref>K2:K7</xm:sqref></x14:dataValidation>"
        "</x14:dataValidations></ext></extLst></worksheet>"
    )

    def extend(parts):
        name = "xl/worksheets/sheet3.xml"
        parts[name] = parts[name].replace(b"</worksheet>", extension.encode())

    (kept,) = migrated(with_parts(as_bytes(book), extend))[1][
        "Variables"
    ].data_validations.dataValidation
    assert (str(kept.sqref), kept.formula1, kept.allow_blank) == (
        "M2:M7",
        "Codelists!$H$2:$H$6",
        True,
    )


def test_a_table_gains_the_new_columns_and_its_formulas_the_new_names(book, migrated):
    book["Datasets"].add_table(Table(displayName="Sets", ref="A1:I3"))
    book.create_sheet("Mine")["A1"] = "=COUNTA(Sets[Description])"
    _, out = migrated(book)
    table = out["Datasets"].tables["Sets"]
    assert (table.ref, table.column_names) == ("A1:M3", headings(out["Datasets"]))
    assert out["Mine"]["A1"].value == "=COUNTA(Sets[Label])"


def test_formulas_and_names_follow_and_keep_their_values(book, migrated):
    mine = book.create_sheet("Mine")
    mine["A1"], mine["A2"] = "=Study!B2&Variables!M3", "=Method"
    mine["A3"] = ArrayFormula("A3", "=SUM(LEN(Variables!M2:M7))")
    book.defined_names["Method"] = DefinedName("Method", attr_text="Variables!$M$3")
    result, out = migrated(worked_out(book, {"=Study!B2&Variables!M3": "TIDEID"}))
    assert out["Mine"]["A1"].value == "='Define'!B2&Variables!P3"
    assert out["Mine"]["A3"].value.text == "=SUM(LEN(Variables!P2:P7))"
    assert out.defined_names["Method"].attr_text == "Variables!$P$3"
    assert opened(result.workbook, data_only=True)["Mine"]["A1"].value == "TIDEID"
    assert [cell.cell for cell in result.cells if cell.sheet == "Mine"] == ["A1", "A3"]
    assert asked(result, "spec-formula") == []


def test_a_formula_is_never_overwritten(book, migrated):
    book["Variables"]["K4"] = '="CRF"'
    source = worked_out(book, {'="CRF"': "CRF"})
    result, out = migrated(source)
    assert (out["Variables"]["M4"].value, out["Variables"]["N4"].value) == (
        '="CRF"',
        "Investigator",
    )
    (message,) = asked(result, "spec-formula")
    assert message.startswith("For variable DM.SEX, Variables!M4 should be 'Collected'")
    accepting, _ = migrated(source, "DM.SEX,accept:spec-formula,I will")
    assert asked(accepting, "spec-formula") == []


def test_a_row_with_a_formula_is_not_half_removed(book, migrated):
    book["Variables"]["B4"] = "=B3"
    result, out = migrated(worked_out(book, {"=B3": "DM"}), "DM.SEX,present,No")
    assert column(out["Variables"], "Variable")[2] == "SEX"
    assert "Variables!C4 should be blank" in asked(result, "spec-formula")[0]


def test_a_row_that_a_formula_names_is_emptied_and_not_deleted(book, migrated):
    book.create_sheet("Mine")["A1"] = "=Variables!C4"
    result, out = migrated(book, "DM.SEX,present,No")
    assert (column(out["Variables"], "Variable")[2], out["Mine"]["A1"].value) == (
        None,
        "=Variables!C4",
    )
    assert (
        "These formulas of yours read cells that have changed. Check them: Mine!A1." in result.notes
    )


@pytest.mark.parametrize("area", ["Variables!C:M", "Lookup"])
def test_new_columns_go_to_the_right_of_a_lookup(book, migrated, area):
    book.defined_names["Lookup"] = DefinedName("Lookup", attr_text="Variables!$C:$M")
    formula = book.create_sheet("Mine")["A1"] = f'=VLOOKUP("SEX",{area},10,0)'
    result, out = migrated(book)
    assert (out["Mine"]["A1"].value, headings(out["Variables"])[11]) == (formula, "Pages")
    assert headings(out["Variables"])[16:19] == ["Assigned Value", "Common", "Source"]
    assert headings(out["Datasets"])[3] == "SubClass"
    assert "the new columns of Variables are at its right" in asked(result, "spec-formula")[0]


def test_no_sheet_is_renamed_under_an_indirect_reference(book, migrated):
    book.create_sheet("Mine")["A1"] = '=INDIRECT("Study!B"&2)'
    result, out = migrated(book)
    assert out.sheetnames[0] == "Study"
    assert any("Study was not renamed Define" in text for text in asked(result, "spec-formula"))


def test_a_heading_that_a_formula_looks_for_is_kept(book, migrated):
    book.create_sheet("Mine")["A1"] = '=MATCH("description",Datasets!1:1,0)'
    result, out = migrated(book)
    assert (out["Datasets"]["B1"].value, out["ValueLevel"]["E1"].value) == ("Description", "Label")
    assert "Description on Datasets was not changed to Label" in asked(result, "spec-formula")[0]


def test_a_new_row_stays_beside_its_kind_unless_a_formula_counts_rows(book, migrated):
    mine, rows = book.create_sheet("Mine"), "DM.SEX,present,No\nDM.AGE,present,Yes"
    mine["A1"] = "=Variables!C4"
    assert column(migrated(book, rows)[1]["Variables"], "Variable")[2:4] == ["AGE", None]
    mine["A1"] = "=INDEX(Variables!C2:C7,5)"
    result, out = migrated(book, rows)
    assert column(out["Variables"], "Variable")[-1] == "AGE"
    assert any(note.endswith("at its end: Variables!A8.") for note in result.notes)


def test_a_list_on_another_sheet_grows_and_one_that_lacks_a_value_is_noted(book, migrated):
    book["Methods"].append(["OTHER", "Other", "Computation", "Unused"])
    book["Variables"].add_data_validation(
        DataValidation("list", "Methods!$A$2:$A$3", sqref="M2:M7")
    )
    book["ValueLevel"].add_data_validation(DataValidation("list", "WhereClauses!A2:A3", sqref="D2"))
    result, out = migrated(book, "DM.SEX,method,Asked.")
    assert out["Variables"].data_validations.dataValidation[0].formula1 == "Methods!$A$2:$A$4"
    assert (
        "The drop-down lists of these cells lack their new values: ValueLevel!D2." in result.notes
    )


def test_a_spec_formula_that_reads_a_changed_cell_is_asked_about(book, migrated):
    sheet = book["Variables"]
    sheet["L4"], sheet["Q4"] = '=IF(Q4="Y","3","")', '=IF(K4="CRF","Y","")'
    result, _ = migrated(worked_out(book, {sheet["L4"].value: "3", sheet["Q4"].value: "Y"}))
    (message,) = asked(result, "spec-formula")
    assert message.startswith("The formula in Variables!O4 reads a cell that has changed")


def test_a_picture_survives_and_a_chart_follows_its_data(book, migrated):
    logo = io.BytesIO()
    Picture.new("RGB", (4, 4)).save(logo, "png")
    book["Variables"].add_image(Image(logo), "R2")
    chart = BarChart()
    chart.add_data(Reference(book["Variables"], 12, 2, 12, 7))
    book.create_sheet("Mine").add_chart(chart)
    result, out = migrated(book)
    assert out["Variables"]._images[0].anchor._from.col == 22
    assert out["Mine"]._charts[0].series[0].val.numRef.f == "'Variables'!$O$2:$O$7"
    assert "formatting of charts" in asked(result, "spec-loss")[0]


def test_what_would_be_dropped_is_asked_about_only_if_there_is_a_copy(book, migrated):
    def with_macros(data):
        return with_parts(data, lambda parts: parts.update({"xl/vbaProject.bin": b"code"}))

    plain, _ = migrated(book)
    assert asked(plain, "spec-loss") == []
    assert "macros" in asked(migrated(with_macros(as_bytes(book)))[0], "spec-loss")[0]
    assert asked(migrated(with_macros(plain.workbook))[0], "spec-loss") == []


def test_the_workbook_keeps_its_own_dates(book, migrated):
    source = as_bytes(book)
    dated = with_parts(
        source,
        lambda parts: parts.update(
            {"docProps/core.xml": parts["docProps/core.xml"].replace(b">20", b">19")}
        ),
    )
    assert migrated(dated)[1].properties.modified.year < 2000
