"""Every matter has a way out, and what needs judgement comes first."""

import json

import pytest
from build_define import (
    Var,
    comment,
    dataset,
    define,
    edited,
    example,
    has_list,
    origin,
    value_list,
)
from build_evidence import write_dataset

import migrate

DATE = {"ct_version": "2020-12-18"}
RENAMED = edited(example("sdtm-2.0"), ">Age<", ">Years<")


def rows(done):
    return {(row.location, row.field): row for row in done.result.decisions}


def test_a_new_error_is_a_question_with_a_blank_row_and_a_suggestion(convert):
    done = convert(RENAMED, **DATE)
    (question,) = done.result.questions
    assert (question.rule, question.location, question.answer) == (
        "DD0137",
        "DM.AGE",
        ("label", ""),
    )
    assert (rows(done)["DM.AGE", "label"].value, rows(done)["DM.AGE", "label"].suggestion) == (
        "",
        "Age",
    )
    assert convert(RENAMED, "DM.AGE,label,Age", **DATE).result.findings == ()


def test_an_inherited_error_has_a_row_and_is_no_question(convert):
    done = convert(edited(example("sdtm-2.0"), ' MethodOID="MT.AETRTEM"', ""), **DATE)
    assert done.result.questions == ()
    assert ("SUPPAE.QVAL[QNAM=AETRTEM]", "method") in rows(done)


def test_acceptance_closes_a_matter_and_stays_out_of_the_define(convert):
    plain = convert(RENAMED, **DATE)
    done = convert(RENAMED, "DM.*,Accept: dd0137,Locked.\n*,accept:origin,Checked.", **DATE)
    assert (done.text, done.result.questions, done.result.findings) == (plain.text, (), ())
    assert migrate.Accepted("DD0137", "DM.AGE", "Locked.") in done.result.accepted
    assert (set(done.kinds("origin").values()), done.result.doubts) == ({"exact"}, ())
    assert convert(RENAMED, "DM.SEX,accept:DD0137,Elsewhere.", **DATE).asked("DD0137") == ["DM.AGE"]


def test_a_rules_question_and_its_finding_are_accepted_once(convert):
    source = edited(example("sdtm-2.0"), '"No Yes Response"', '"Sex"')
    assert [q.rule for q in convert(source, **DATE).result.questions] == ["codelist-names"]
    for rule in ("codelist-names", "DD0131"):
        assert convert(source, f"*,accept:{rule},Ours.", **DATE).result.questions == ()


def test_a_guide_question_can_be_closed(convert):
    source = define(dataset("NV", "NVSEQ"), standard="SDTM-IG 3.3")
    assert convert(source, ig="3.2").asked("guide-impact") == ["NV"]
    assert (
        convert(source, "NV,accept:guide-impact,See the guide.", ig="3.2").asked("guide-impact")
        == []
    )


def test_a_core_that_only_relaxes_is_not_asked_about(convert):
    data = dataset("DM", "ARMCD")
    assert "ARMCD (" not in convert(define(data), ig="3.3").messages("guide-impact")
    lowered = convert(define(data, standard="SDTM-IG 3.3"), ig="3.2")
    assert "ARMCD (Exp to Req)" in lowered.messages("guide-impact")


def test_an_empty_variable_that_has_a_comment_is_not_asked_about(convert, tmp_path):
    write_dataset(tmp_path / "vs.xpt", VSSEQ=[1], VSPOS=[""])
    data = dataset("VS", "VSSEQ", Var("VSPOS", attributes='def:CommentOID="C"'))
    done = convert(define(data, comment("C", "Not collected.")))
    assert (done.flagged("HasNoData"), done.asked("has-no-data")) == ({"VS.VSPOS"}, [])


def test_validate_leaves_out_what_was_accepted(cli, saved):
    path = saved(edited(example("sdtm-2.0"), ">Demographics<", ">People<"))
    table = saved("location,field,value\n*,accept:DD0084,Later.\nDM,accept:DD0136,Ours.", "d.csv")
    done = cli("validate", path, "--decisions", table, "--format", "json", "--validator", "lxml")
    (file,) = json.loads(done.stdout)["files"]
    assert (done.exit_code, file["findings"]) == (0, [])
    assert {"rule": "DD0136", "location": "DM", "reason": "Ours."} in file["accepted"]


@pytest.mark.parametrize(
    ("name", "variable", "kind", "is_doubted"),
    [
        ("QS", "QSORRES", "CRF", True),
        ("QS", "QSDTC", "CRF", False),
        ("VS", "VSORRES", "CRF", False),
        ("LB", "LBSTRESN", "Derived", True),
        ("LB", "LBDY", "Derived", False),
        ("EX", "EXDOSE", "eDT", True),
        ("LB", "LBORRES", "eDT", False),
    ],
)
def test_a_doubt_has_a_reason_in_the_file(convert, name, variable, kind, is_doubted):
    doubts = convert(define(dataset(name, Var(variable, origin(kind))))).result.doubts
    assert [doubt.location for doubt in doubts] == [f"{name}.{variable}"] * is_doubted


def test_one_row_settles_the_doubts_of_a_value_list(convert):
    items = {
        name: Var(name, origin(kind))
        for name, kind in (("A", "CRF"), ("B", "CRF"), ("C", "Derived"))
    }
    data = dataset("QS", "QSTESTCD", Var("QSORRES", has_list("L")))
    source = define(data, value_list("L", "QS.QSTESTCD", **items))
    assert rows(convert(source))["QS.QSORRES[*]", "origin_source"].value == "Investigator"
    done = convert(source, "QS.QSORRES[*],origin_source,Subject")
    assert (done["//@Source"], done.result.doubts) == (["Subject", "Subject", "Sponsor"], ())


def test_a_pmda_package_has_its_stylesheet_and_offers_to_drop_what_is_empty(convert, tmp_path):
    empty = dataset("NV", "NVSEQ", attributes='def:HasNoData="Yes"')
    done = convert(define(dataset("VS", "VSSEQ"), empty, version="2.1"), profile="pmda")
    assert rows(done)["NV", "present"].suggestion == "No"
    assert "may no longer be needed" in " ".join(done.result.notes)
    stylesheet = done.result.write().with_name("define2-0-0.xsl").read_text(encoding="utf-8")
    assert ("ns/def/v2.0" in stylesheet, "ns/def/v2.1" in stylesheet) == (True, False)
    assert "MIT" in stylesheet


def test_the_newest_profile_lowers_nothing_and_says_that_it_is_inferred(convert):
    done = convert(example("adam-2.1"), profile="pmda-2025")
    assert (done.result.changes, "inferred" in " ".join(done.result.notes)) == ((), True)
