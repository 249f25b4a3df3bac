"""Workbooks as people keep them, and the cell that each fault is reported at."""

import json

import openpyxl
import pytest
from build_define import EXAMPLES
from build_spec import as_bytes, asked, column, with_parts

import migrate
from migrate.document.conditions import RangeCheck
from migrate.evidence import tables
from migrate.spec.where import is_known_form, read_where, where_text


@pytest.mark.parametrize(
    ("text", "values", "is_known"),
    [
        ("A EQ Signs and symptoms (other)", [("Signs and symptoms (other)",)], True),
        ("A IN (X, Y Z) and B GT 1", [("X", "Y Z"), ("1",)], True),
        ('A IN ("X, Y", Z)', [("X, Y", "Z")], False),
        ('A EQ "X and B EQ Y"', [("X and B EQ Y",)], False),
        ('A EQ ""', [("",)], False),
        ("A NOTIN (X)", [("X",)], False),
        ("DM.SEX EQ F", [("F",)], False),
        ("A EQ X or A EQ Y", [("X",), ("Y",)], False),
    ],
)
def test_a_where_clause_is_read_and_written_again(text, values, is_known):
    condition = read_where(text)
    assert [check.values for clause in condition for check in clause] == values
    assert (where_text(condition), is_known_form(condition)) == (text, is_known)


def test_a_condition_in_sas_is_read_and_an_id_is_not():
    assert read_where("A = 'X'") == ((RangeCheck("A", "EQ", ("X",)),),)
    assert read_where("WC.1") is None


def test_case_order_titles_fillers_and_own_columns_make_no_difference(book, saved):
    tidy = saved(as_bytes(book), "tidy.xlsx")
    sheet = book["Variables"]
    sheet.title = " VARIABLES"
    sheet.move_range("C1:C7", cols=20)
    sheet["C1"], sheet["C2"], sheet["E1"], sheet["F2"] = "Mine", "Note", "data_type", 8.0
    sheet["F2"].number_format = "0.00"
    sheet.insert_rows(3)
    sheet["A3"] = 99
    sheet.insert_rows(1, 2)
    sheet["A1"] = "The variables of TIDE"
    book.move_sheet(sheet, 5)
    assert migrate.diff(tidy, saved(as_bytes(book), "untidy.xlsx")).differences == ()


def test_variables_go_by_their_order_unless_it_repeats(book, saved):
    tidy = saved(as_bytes(book), "tidy.xlsx")
    book["Variables"]["A2"] = "3"
    assert migrate.diff(tidy, saved(as_bytes(book), "repeats.xlsx")).differences == ()
    book["Variables"]["A2"] = 10
    found = migrate.diff(tidy, saved(as_bytes(book), "moved.xlsx")).differences
    assert [d.new for d in found if d.field == "variable order"] == ["USUBJID, SEX, STUDYID"]


def test_a_version_is_read_as_it_is_shown(book, validated):
    book["Dictionaries"].append(["MEDDRA", "MedDRA", "text", "MedDRA", 23])
    assert "Dictionaries!E2" in {f.place for f in validated(book).findings if f.rule == "DD0025"}
    book["Dictionaries"]["E2"].number_format = "0.0"
    assert "DD0025" not in {finding.rule for finding in validated(book).findings}


@pytest.mark.parametrize(
    ("cell", "value", "rule"),
    [
        ("Study!B2", None, "DD0001"),
        ("Study!B6", "9.9", "DD0022"),
        ("Datasets!C3", "FINDING", "DD0055"),
        ("Datasets!F3", "USUBJID, NONE", "DM0037"),
        ("Variables!D4", None, "DD0058"),
        ("Variables!F4", "eight", "OD0013"),
        ("Variables!J4", "NONE", "OD0048"),
        ("Variables!K4", "Guessed", "DD0073"),
        ("Variables!L4", None, "DD0035"),
        ("Variables!M3", "NONE", "DD0016"),
        ("Variables!P4", "NONE", "DD0071"),
        ("Variables!B4", "XX", "DM0037"),
        ("Variables!C4", None, "DM0037"),
        ("Variables!O4", "#N/A", "DM0037"),
        ("Variables!O4", "=A1", "DM0037"),
        ("ValueLevel!C3", "VSNONE", "DM0037"),
        ("ValueLevel!D3", "WC9", "DM0037"),
        ("ValueLevel!D3", "WC1", "DM0037"),
        ("ValueLevel!D3", "NONE EQ 1", "OD0046"),
        ("Codelists!F3", "F", "DM0037"),
        ("Codelists!B3", "Gender", "DM0037"),
        ("Codelists!H3", None, "DD0006"),
        ("Methods!C2", "Magic", "DD0104"),
        ("Methods!G2", "NONE", "DD0015"),
        ("Comments!B2", None, "DD0057"),
    ],
)
def test_a_finding_has_the_cell_to_correct(book, validated, cell, value, rule):
    before = validated(book).findings
    title, at = cell.split("!")
    book[title][at] = value
    new = [finding for finding in validated(book).findings if finding not in before]
    assert (rule, cell, None) in [(finding.rule, finding.place, finding.line) for finding in new]


def test_the_findings_of_a_migration_are_at_the_cells_of_its_output(book, migrated):
    book["Variables"]["M3"] = "NONE"
    result, _ = migrated(book)
    assert [finding.place for finding in result.findings if finding.rule == "DD0016"] == [
        "Variables!P3"
    ]
    assert any("ids name nothing: Variables!P3 (NONE)." in note for note in result.notes)


def test_a_row_that_belongs_nowhere_is_left_and_asked_about(book, migrated):
    book["Variables"]["B4"] = "XX"
    result, out = migrated(book)
    assert column(out["Variables"], "Origin")[2] == "CRF"
    assert (
        "Variables!B4 names XX, which is not on the sheet Datasets" in asked(result, "spec-row")[0]
    )


@pytest.mark.parametrize(
    ("cell", "value", "message"),
    [
        ("Variables!C3", "STUDYID", r"Variables!C3: DM.STUDYID is in C2 too"),
        ("Datasets!A3", "DM", r"Datasets!A3: DM is in A2 too"),
        ("Study!A3", "Study Name", r"Study!A3: Study Name is in A2 too"),
        ("Variables!Q1", "LABEL", r"Variables!Q1: the heading Label is in D1 too"),
        (
            "Variables!C1",
            "Name",
            r"Variables!A1: the sheet has no header with Dataset and Variable",
        ),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_cell(book, validated, cell, value, message):
    title, at = cell.split("!")
    book[title][at] = value
    with pytest.raises(migrate.InputError, match=message):
        validated(book)


def test_an_own_column_named_source_is_not_read_and_stops_an_upgrade(book, migrated, validated):
    book["Variables"]["Q1"], book["Variables"]["Q2"] = "Source", "RAW.STUDY"
    assert validated(book).file.define_version == "2.0"
    with pytest.raises(migrate.InputError, match=r"Variables!Q1: .* Rename your column"):
        migrated(book)
    book["Variables"]["Q2"] = "Sponsor"
    assert migrated(book)[1]["Variables"].max_column == 21


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (
            as_bytes(openpyxl.Workbook()),
            "no Pinnacle 21 spec workbook, since it has no sheet Datasets",
        ),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "has a password"),
        (b"\xd0\xcf\x11\xe0 Workbook", "old .xls format"),
        (as_bytes(openpyxl.Workbook())[:900], "is damaged"),
        (
            with_parts(as_bytes(openpyxl.Workbook()), lambda parts: parts.pop("xl/workbook.xml")),
            "cannot be read",
        ),
    ],
    ids=["no spec", "password", "xls", "cut short", "another zip"],
)
def test_a_file_that_cannot_be_a_spec_gets_one_message(saved, data, message):
    with pytest.raises(migrate.InputError, match=message):
        migrate.convert(saved(data, "spec.xlsx"))


def test_the_size_limit_applies(book, validated, monkeypatch):
    monkeypatch.setattr(tables, "UNPACKED_LIMIT", 1000)
    with pytest.raises(migrate.InputError, match="unpacks to over"):
        validated(book)


def test_a_diff_shows_drift_and_leaves_out_what_no_cell_holds(saved):
    folder = EXAMPLES / "sdtm-2.0"
    define = (folder / "define.xml").read_text(encoding="utf-8")
    drifted = define.replace(">Age<", ">Age in years<").replace(
        'SASFieldName="AGE"', 'SASFieldName="A"'
    )
    found = migrate.diff(folder / "spec.xlsx", saved(drifted)).differences
    assert [(d.location, d.field, d.new) for d in found] == [("DM.AGE", "label", "Age in years")]


def test_the_commands_write_a_workbook_and_its_reports(cli, examples):
    folder = examples / "sdtm-2.0"
    reports = [word for end in ("json", "html", "xlsx") for word in ("--report", f"r.{end}")]
    before = set(folder.iterdir())
    done = cli("upgrade", folder / "spec.xlsx", "--validator", "lxml", "--verbose", *reports)
    assert set(folder.iterdir()) - before == {folder / "spec-2.1.xlsx"}
    assert "Variables!N2: - -> Sponsor" in done.output
    record = json.loads((examples.parent / "r.json").read_text(encoding="utf-8"))
    assert (record["output"]["is_workbook"], record["cells"][0]["sheet"]) == (True, "Define")
    assert "Cells of the workbook" in (examples.parent / "r.html").read_text(encoding="utf-8")
    assert {"Cells", "Without a cell"} <= set(openpyxl.load_workbook("r.xlsx").sheetnames)


def test_a_workbook_is_no_define_to_write_render_or_find_in_a_folder(cli, examples):
    spec = examples / "sdtm-2.0" / "spec.xlsx"
    assert "must end in .xlsx" in cli("upgrade", spec, "--validator", "lxml", "-o", "d.xml").output
    assert "this is a workbook" in cli("render", spec).output
    assert "spec" not in cli("validate", spec.parent, "--validator", "lxml").output
