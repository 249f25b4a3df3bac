"""The tables for the reviewer's guide, and those of the sheet to sign."""

import io

import openpyxl
import pytest
from build_define import EXAMPLES, Var, codelist, dataset, define, example, text, uses
from lxml import html

from migrate.report.formats import report_bytes
from migrate.report.sheets import build_report
from migrate.report.sign_off import sign_off_tables


def guide(migrated):
    return {table.name: table.rows for table in build_report(migrated.result, {}).guide}


def sheet(migrated):
    return {table.name: table.rows for table in sign_off_tables(migrated.result)}


@pytest.mark.parametrize("to", ["2.0", "2.1"])
def test_standards_dictionaries_and_qualifiers(convert, to):
    tables = guide(convert(example("sdtm-2.0"), to=to, ct_version="2020-12-18"))
    (guide_name, version), *others = tables["Standards and dictionaries"]
    assert (guide_name.replace("-", ""), version) == ("SDTMIG", "3.2")
    assert others[:2] == [("SDTM Controlled Terminology", "2020-12-18"), ("Define-XML", to)]
    assert [name.upper() for name, _ in others[2:]] == ["MEDDRA"]
    assert [row[:2] for row in tables["Supplemental qualifiers"]] == [("SUPPAE", "AETRTEM")]
    assert tables.keys() == {"Standards and dictionaries", "Supplemental qualifiers"}


def test_accepted_findings_are_counted_by_dataset_and_explanation(convert):
    wrong = [Var(name, text("Wrong")) for name in ("AGE", "SEX", "RACE")]
    rows = "*,accept:DD0137,Locked.\nDM.RACE,accept:DD0137,Asked for.\n*,accept:context,Fine."
    issues = guide(convert(define(dataset("DM", *wrong)), rows))["Issues summary"]
    assert [(row[0], row[1][:7], *row[2:]) for row in issues] == [
        ("DM", "DD0137:", "Error", "2", "Locked."),
        ("DM", "DD0137:", "Error", "1", "Asked for."),
    ]


@pytest.mark.parametrize("to", ["2.0", "2.1"])
def test_empty_and_removed_datasets(convert, to):
    empty = dataset("NV", "A", attributes='def:HasNoData="Yes"')
    source = define(dataset("AE", "A B"), empty, dataset("OE", "A"), version="2.1")
    rows = "NV,comment,No visit took place.\nOE,present,No\nAE.B,present,No"
    assert guide(convert(source, rows, to=to))["Datasets not submitted"] == [
        ("NV", "It has no records", "No visit took place."),
        ("OE", "Removed from the define", "By row 3 of the decisions."),
    ]


def test_a_downgrade_lists_what_it_could_not_hold_and_an_upgrade_does_not(convert):
    down = convert(example("adam-2.1"), to="2.0")
    rows = guide(down)["Not held after the downgrade"]
    assert sum(int(row[2]) for row in rows) == down.result.verdict.open["loss"] == 12
    assert any(row[0].startswith("Terminology: CDISC/NCI") for row in rows)
    up = convert(example("sdtm-1.0"))
    assert sheet(up)["Losses"] and "Not held after the downgrade" not in guide(up)


def test_a_loss_names_only_the_part_that_went(convert):
    keyed = (
        dataset(name, "A B", attributes='def:DomainKeys="A, POOLID, B"') for name in ("EX", "LB")
    )
    assert sheet(convert(define(*keyed, version="1.0")))["Losses"] == [
        (
            "Keys: POOLID",
            "EX and LB",
            "2",
            "It had POOLID among its keys, but has no such variable.",
            "Not yet accepted",
        )
    ]


def test_the_page_and_the_workbook_have_the_same_tables(convert):
    result = convert(example("sdtm-2.0")).result
    page = html.fromstring(report_bytes(EXAMPLES / "r.html", result, {}))
    headings = [table.xpath(".//th/text()") for table in page.xpath("//*[@class='guide']/table")]
    assert headings == [["Standard or Dictionary", "Versions Used"], ["QNAM", "Description"]]
    book = openpyxl.load_workbook(io.BytesIO(report_bytes(EXAMPLES / "r.xlsx", result, {})))
    _, (_, *qualifier) = book["Supplemental qualifiers"].values
    assert page.xpath("(//*[@class='guide'])[2]//td/text()") == qualifier


def test_the_sheet_names_every_row_and_marks_those_that_were_not_applied(convert):
    source = define(dataset("DM", Var("A", uses("CL")), "B"), codelist("CL", "X"))
    rows = (
        "codelist:CL[Y],present,Yes\ncodelist:CL[Z],present,Yes\ncodelist:CL,present,Yes\n"
        "DM.*,length,9\nDM.NONE,length,9\nstudy,accept:context,Fine.\nDM,accept:origin,Idle."
    )
    tables = sheet(convert(source, rows))
    assert tables["Decisions"] == [
        ("present", "Yes", "typed", "codelist:CL, codelist:CL[Y; Z]"),
        ("length", "9", "typed", "DM.* (2 places)"),
        ("length", "9", "typed", "NOT APPLIED (unmatched): DM.NONE"),
    ]
    assert tables["Acceptances"] == [("context", "Fine.", "study")]
