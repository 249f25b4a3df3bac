"""The known faults in reading datasets and tables."""

import shutil

import pytest
from build_define import SHARED, needs_shared
from corpus_files import case, ct, path_of

import migrate

pytestmark = needs_shared


def findings(name):
    path = SHARED / "cases" / "data" / name / "define.xml"
    return {f.rule: f.message for f in migrate.validate(path, validator="lxml").findings}


def with_table(name):
    folder = SHARED / "cases" / "tables"
    return case("tables/define", data=folder / "data", decisions=folder / name, ct_version=())


@pytest.mark.parametrize(
    "name", ["other-qnam", "euc-jp", "json-date", "special-missing", "thousands", "dsjc"]
)
def test_a_populated_item_is_never_flagged(name):
    upgraded = case(f"data/{name}/define")
    assert upgraded["//ValueListDef/ItemRef/@HasNoData | //ItemGroupDef/@HasNoData"] == []
    assert "cannot be read" not in upgraded.messages("has-no-data")


@pytest.mark.parametrize(
    ("name", "words"),
    [("other-qnam", "QNAM=AETRTEM"), ("metadata-only", "metadata only"), ("cport", "PROC CPORT")],
)
def test_the_cause_of_a_doubt_is_named(name, words):
    assert words in case(f"data/{name}/define").messages("has-no-data")


def test_only_the_datasets_own_member_is_read():
    assert case("data/two-members/flagged-2.1").flagged("HasNoData") == {"AE.AESDTH"}


def test_values_are_compared_as_sas_shows_them():
    assert "SD0037" not in findings("sjis-term")
    data = SHARED / "data" / "tdf-sdtm32"
    found = migrate.validate(path_of("2.0/tdf-sdtm32"), data=data, validator="lxml").findings
    assert [f for f in found if f.rule == "SD0037" and f.location == "SV.VISITNUM"] == []


def test_tables_are_read_whole():
    japanese = with_table("shift-jis.csv")
    assert japanese.comment(japanese.item("AE.AESDTH")) == "未使用"
    assert with_table("two-sheets.xlsx").origins("XS.XSORRES") == [("Collected", "Subject")]
    assert with_table("hidden-first.xlsx").standards[1:] == ["SDTM 2020-12-18"]


def test_a_users_sheets_are_not_dropped(cli, tmp_path):
    folder = shutil.copytree(SHARED / "cases" / "tables", tmp_path / "tables")
    table = folder / "refresh.xlsx"
    table.chmod(0o644)
    before = table.read_bytes()
    options = ["--decisions", table, "--save-decisions", table, "-o", tmp_path / "out.xml"]
    run = cli("upgrade", folder / "define.xml", *options)
    assert (run.exit_code, table.read_bytes()) == (2, before)


def test_a_list_of_changes_is_passed_over(tmp_path):
    for path in (ct("SDTM 2015-09-25"), *(SHARED / "cases" / "tables").glob("*Changes*")):
        (tmp_path / path.name).write_bytes(path.read_bytes())
    assert case("tables/define", ct=tmp_path, ct_version=()).standards[1:] == ["SDTM 2015-09-25"]
