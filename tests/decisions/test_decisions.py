import csv
import datetime
import io
import zipfile

import pytest
from build_define import Migrated, Var, comment, dataset, define, edited, example, origin
from openpyxl import Workbook, load_workbook

import migrate
from migrate.decisions.files import read_decision_file
from migrate.evidence import tables
from migrate.report.formats import decisions_bytes
from migrate.standards.dates import read_date

STUDY = example("sdtm-2.0")


def read_decisions(path):
    return read_decision_file(path).rows


def test_the_most_specific_row_wins_in_any_order(convert):
    rows = [
        "*,origin_source,Vendor",
        "ae.*,origin_source,Subject",
        "AE.AES*,origin_source,Investigator",
        "AE.AESER,origin_source,Vendor",
        "DM.AGE,origin_source,",
    ]
    for table in (rows, rows[::-1]):
        upgraded = convert(STUDY, "\n".join(table))
        sources = {
            at: upgraded.origins(at)[0][1]
            for at in ("DM.AGE", "AE.AETERM", "AE.AESEV", "AE.AESER", "AE.AESEQ", "AE.STUDYID")
        }
        assert list(sources.values()) == [
            "Vendor",
            "Subject",
            "Investigator",
            "Vendor",
            "Vendor",
            "Sponsor",
        ]
        assert upgraded.asked("decided-origin") == upgraded.asked("decisions") == []


def test_a_value_level_item_is_named_by_some_or_all_of_its_checks(convert):
    def sources(location):
        upgraded = convert(example("sdtm-1.0"), f"{location},origin_source,Subject")
        return upgraded["//ItemDef[Origin/@Source='Subject']/@OID"]

    assert sources("LB.LBORRES[LBCAT=CHEMISTRY and LBTESTCD=GLUC]") == ["LB.CHEMISTRY.GLUC"]
    assert sources("lb.lborres[lbtestcd = GLUC]") == ["LB.CHEMISTRY.GLUC", "LB.URINALYSIS.GLUC"]
    assert sources("LB.LBORRES[LBTESTCD=GLU]") == []


def test_a_decision_for_one_use_splits_a_shared_itemdef(convert):
    upgraded = convert(STUDY, "AE.USUBJID,origin_source,Vendor\nVS.STUDYID,comment,Only here.")
    assert [upgraded.origins(f"{d}.USUBJID")[0][1] for d in ("DM", "AE", "VS")] == [
        "Sponsor",
        "Vendor",
        "Sponsor",
    ]
    assert [upgraded.comment(upgraded.item(f"{d}.STUDYID")) for d in ("DM", "VS")] == [
        None,
        "Only here.",
    ]
    assert upgraded["//ItemDef[@Name='USUBJID']/@OID"] == ["IT.USUBJID", "IT.USUBJID.AE"]


def test_where_clauses_follow_a_split(convert):
    shared = edited(STUDY, 'ItemOID="IT.XS.XSTESTCD"', 'ItemOID="IT.VS.VSTESTCD"')
    upgraded = convert(shared, "VS.VSTESTCD,origin_source,Vendor")
    assert upgraded["//RangeCheck/@ItemOID"][:2] == [upgraded.ref("VS.VSTESTCD").get("ItemOID")] * 2


def test_every_field(convert):
    rows = """study,standard,ADaMIG 1.2
study,ct_version,SDTM=2021-03-26
study,context,other
ADAE,subclass,none
ADSL,non_standard,yes
ADSL,class,ADAM OTHER
ADTTE,has_no_data,Yes
ADTTE,comment,No subject had relief.
ADSL.AGE,origin_type,Derived
codelist:CL.SEX,ct_version,2019-06-28
codelist:CL.NY,non_standard,Yes"""
    new = convert(example("adam-2.1"), rows)
    assert (new.standards, new["@Context"]) == (
        ["ADaMIG 1.2", "SDTM 2021-03-26", "SDTM 2019-06-28"],
        ["Other"],
    )
    assert (new.classes("ADAE")[1:], new.classes("ADSL")) == ([], ["ADAM OTHER"])
    assert (new.flagged("IsNonStandard"), new.flagged("HasNoData")) == ({"ADSL"}, {"ADTTE"})
    assert (new.comment(new.dataset("ADTTE")), new.origins("ADSL.AGE")) == (
        "No subject had relief.",
        [("Derived", "Sponsor")],
    )
    assert [new.standard(c) for c in new["//CodeList"][:2]] == ["non-standard", "SDTM 2019-06-28"]
    assert {c.rule for c in new.result.changes if c.kind != "exact"} == {"creation-date"}


def test_the_command_line_beats_a_decision(convert):
    upgraded = convert(STUDY, "study,ct_version,2019-06-28", ct_version="2020-12-18")
    assert upgraded.standards[1:] == ["SDTM 2020-12-18"]
    assert [d.value for d in upgraded.result.decisions if d.field == "ct_version"] == ["2020-12-18"]


def test_a_decided_comment_adds_to_one_that_is_there_and_to_no_other(convert):
    variables = (Var(name, attributes='def:CommentOID="C"') for name in "AB")
    upgraded = convert(define(dataset("VS", *variables), comment("C", "Old.")), "VS.A,comment,New.")
    assert [upgraded.comment(item) for item in upgraded["//ItemDef"]] == ["Old.\nNew.", "Old."]
    assert convert(upgraded.text, "VS.A,comment,New.").text == upgraded.text


def test_an_odd_pair_is_applied_with_a_question(convert):
    upgraded = convert(
        define(dataset("VS", Var("A", origin("Derived")))), "VS.A,origin_source,Subject"
    )
    assert (upgraded.origins("VS.A"), upgraded.asked("decided-origin")) == (
        [("Derived", "Subject")],
        ["VS.A"],
    )


def test_a_row_that_matches_nothing_is_reported_by_name(convert):
    assert "Row 2 of the decisions (ZZ.*, origin_source, Vendor)" in convert(
        STUDY, "ZZ.*,origin_source,Vendor"
    ).messages("decisions")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("DM,colour,red", r"row 2: 'colour' is not a field.*origin_source"),
        ("DM.AGE,lenght,3", r"'lenght' is not a field\. You may mean length\.$"),
        ("DM,accept,Fine.", "'accept' is not a field. Name the rule"),
        ("\nDM.AGE,origin_source,Nurse", r"row 3: 'Nurse'.*Investigator, Sponsor, Subject, Vendor"),
        ("study,standard,SDTMIG", r"row 2.*SDTMIG 3\.4"),
        (",context,Other", "row 2: the location is blank"),
        ("DM,class,Events\ndm,class,Findings", "rows 2 and 3.*'EVENTS' and 'FINDINGS'"),
        (
            "DM.A*,origin_source,Vendor\nDM.*E,origin_source,Subject",
            "rows 2 and 3: they give DM.AGE",
        ),
        ("study,ct_version,03/04/2021", "row 2: the date '03/04/2021' is ambiguous"),
        ("study,ct_version,2021-02-30", "not a release date"),
    ],
)
def test_a_bad_table_is_refused(convert, rows, words):
    with pytest.raises(migrate.InputError, match=words):
        convert(STUDY, rows)


@pytest.mark.parametrize(
    "text",
    [
        "2021-12-17",
        "2021/12/17",
        "20211217",
        "17DEC2021",
        "17-Dec-21",
        "December 17, 2021",
        "12/17/2021",
        "17.12.2021",
        "2021-12-17 00:00:00",
    ],
)
def test_dates(text):
    assert read_date(text) == "2021-12-17"


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("utf-8-sig", "Größe; 身長"),
        ("utf-16", "Größe, 身長"),
        ("cp1252", "Größe \u2013 µg"),
        ("cp932", "身長は測定せず"),
        ("gbk", "未测量身高"),
    ],
)
@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_tables_as_excel_saves_them(saved, encoding, words, delimiter):
    rows = [
        ["Decisions for TIDE-201"],
        [],
        ["Note", " VALUE", "Field", "Location ", "Checked by"],
        ["", "", ""],
        ["why", words, "Comment", " dm.age"],
    ]
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(rows)
    upgraded = Migrated(
        migrate.convert(
            saved(STUDY),
            decisions=saved(text.getvalue().encode(encoding), "d.csv"),
            validator="lxml",
        )
    )
    assert upgraded.comment(upgraded.item("DM.AGE")) == words


def test_a_workbook_with_a_cover_sheet_and_a_date_cell(saved, tmp_path):
    book = Workbook()
    sheet = book.create_sheet("Ours")
    for row in (
        ["Title"],
        [],
        [None, "Location", "Field", "Value"],
        [None, "Study", "CT version", datetime.datetime(2020, 12, 18)],
    ):
        sheet.append(row)
    book.save(path := tmp_path / "d.xlsx")
    assert read_decisions(path) == [migrate.Decision("Study", "CT version", "2020-12-18", "", 4)]
    assert (
        Migrated(migrate.convert(saved(STUDY), decisions=path, validator="lxml")).standards[1]
        == "SDTM 2020-12-18"
    )


def test_a_workbook_that_would_exhaust_the_memory_is_refused(tmp_path, monkeypatch):
    book = Workbook()
    book.active["XFD1048576"] = "stray"
    book.save(path := tmp_path / "d.xlsx")
    with pytest.raises(migrate.InputError, match="far outside"):
        read_decisions(path)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", bytes(3 * 1024 * 1024))
    monkeypatch.setattr(tables, "UNPACKED_LIMIT", 2 * 1024 * 1024)
    with pytest.raises(migrate.InputError, match="unpacks to over 2 MB"):
        read_decisions(path)


@pytest.mark.parametrize("name", ["d.csv", "d.xlsx"])
def test_saved_rows_are_compact_and_confirm_what_was_assumed(convert, saved, tmp_path, name):
    first = convert(STUDY, ct_version="2020-12-18").result
    assert [(d.location, d.field, d.value) for d in first.decisions] == [
        ("study", "ct_version", "2020-12-18"),
        ("XS.XSORRES", "origin_source", "Investigator"),
        ("study", "context", "Submission"),
        *[("*", "accept:origin", "")] * 3,
        ("VS.VSORRES[VSTESTCD=PULSE]", "origin_source", "Vendor"),
        ("study", "created", ""),
        ("study", "accept:creation-date", ""),
    ]
    assert all(decision.note for decision in first.decisions)
    second = migrate.convert(
        first.input.path,
        decisions=saved(decisions_bytes(tmp_path / name, first.decisions), name),
        validator="lxml",
    )
    assert (second.xml, second.doubts, second.questions) == (first.xml, (), ())
    assumed = {change.rule for change in second.changes if change.kind == "assumed"}
    assert assumed == {"origin", "creation-date"}
    assert set(second.decisions) == set(first.decisions)


@pytest.mark.parametrize("name", ["d.csv", "d.xlsx"])
def test_saved_text_stays_text(saved, tmp_path, name):
    rows = [
        migrate.Decision("DM", "comment", value, "", row)
        for row, value in enumerate(["=1+1", "'-x", "007", "<r>a</r>", "a\nb"], 2)
    ]
    data = decisions_bytes(tmp_path / name, rows)
    assert read_decisions(saved(data, name)) == rows
    assert b",=1+1" not in data


def test_the_workbook_is_ready_to_edit(convert, tmp_path):
    book = load_workbook(
        io.BytesIO(decisions_bytes(tmp_path / "d.xlsx", convert(STUDY).result.decisions))
    )
    sheet = book.active
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", f"A1:F{sheet.max_row}")
    assert {cell.number_format for cell in sheet["C"][1:] if cell.value} == {"@"}
    cell = next(row[2] for row in sheet.iter_rows() if row[1].value == "origin_source")
    (rule,) = (r for r in sheet.data_validations.dataValidation if cell.coordinate in r.sqref)
    choices = [row[0].value for row in book["Lists"][rule.formula1.partition("!")[2]]]
    assert choices == ["Investigator", "Sponsor", "Subject", "Vendor", "none"]


DEVICES = dataset("DI", "SPDEVID", klass="SPECIAL PURPOSE"), dataset("APMH", "APID", klass="EVENTS")


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"ig": "3.4"},
        {"ig": "3.2", "to": "2.1"},
        {"profile": "pmda-2021"},
        {"to": "2.0", "ig": "3.1.3"},
    ],
)
@pytest.mark.parametrize("version", ["2.0", "2.1"])
def test_saved_rows_replay_with_companion_guides_and_any_target(convert, options, version):
    source = define(
        dataset("NV", Var("NVSEQ", origin("Derived"))), *DEVICES, standard="SDTM-IG 3.3"
    )
    source = convert(source, ct_version="2020-12-18").text if version == "2.1" else source
    first = convert(source, ct_version="2020-12-18", **options)
    second = Migrated(
        migrate.convert(
            first.result.input.path, decisions=first.result.decisions, validator="lxml", **options
        )
    )
    assert (second.text, second.result.output.path) == (first.text, first.result.output.path)
    assert second.messages("guide-impact") == first.messages("guide-impact")
    assert second.asked("decisions") == []


def test_a_table_saved_from_a_faulty_file_opens_again(convert):
    first = convert(define(dataset("VS", "A"), standard="SDTM-IG three")).result
    assert (
        migrate.convert(first.input.path, decisions=first.decisions, validator="lxml").xml
        == first.xml
    )


def test_analysis_results_follow_a_split(convert):
    shared = edited(example("adam-2.1"), 'ItemOID="IT.ADSL.SITEID"', 'ItemOID="IT.ADTTE.PARAMCD"')
    new = convert(shared, "ADTTE.PARAMCD,comment,Only here.")
    assert new["//@ParameterOID | //RangeCheck/@ItemOID"] == ["IT.ADTTE.PARAMCD.ADTTE"] * 2


def test_a_decided_type_takes_its_usual_source_or_its_word_in_20(convert):
    rows = "DM.AGE,origin_type,Derived\nDM.SEX,origin_type,eDT"
    upgraded = convert(STUDY, rows)
    assert upgraded.origins("DM.AGE") + upgraded.origins("DM.SEX") == [
        ("Derived", "Sponsor"),
        ("Collected", "Vendor"),
    ]
    assert upgraded.kinds("decided-origin") == {"DM.AGE": "assumed", "DM.SEX": "exact"}
    assert convert(STUDY, rows, to="2.0").origins("DM.SEX") == [("eDT", None)]


def test_a_comment_is_applied_though_an_old_one_has_its_words(convert):
    data = dataset("VS", Var("A", attributes='def:CommentOID="C"'))
    new = convert(define(data, comment("C", "Not measured")), "VS.A,comment,measured")
    assert new.comment(new.item("VS.A")) == "Not measured\nmeasured"


@pytest.mark.parametrize("location", ["standard:IG", "study"])
def test_a_new_status_is_recorded(convert, location):
    new = convert(
        define(dataset("VS", "A"), version="2.1"), f"{location},standard,SDTMIG 3.3 Draft"
    )
    assert new.changes("decided-standard") == [("exact", "study", "Final", "Draft")]
