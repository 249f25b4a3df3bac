"""Every row ends with a receipt, and none is dropped or undone without a question."""

import json
from dataclasses import replace

import pytest
from build_define import (
    CRF,
    Var,
    codelist,
    comment,
    dataset,
    define,
    edited,
    example,
    has_list,
    origin,
    text,
    uses,
    value_list,
)

import migrate

SDTM, ADAM = example("sdtm-2.0"), example("adam-2.1")


def statuses(done):
    return [receipt.status for receipt in done.result.receipts]


def test_each_status_with_its_places_and_its_reason(convert):
    rows = """DM.AGE*,length,2
DM.SEX,length,1
D*.AGE*,length,4
ZZ,label,Z
DM.AGE,accept:origin,Ours.
DM.A*E,accept:origin,Theirs.
DM,accept:DD0137,Idle.
*.AGE*,length,2
DM.SEX,label,"""
    done = convert(SDTM, rows)
    assert [(r.decision.row, r.status, r.covers, r.reason[:31]) for r in done.result.receipts] == [
        (2, "applied", ("DM.AGE",), ""),
        (3, "already so", ("DM.SEX",), ""),
        (4, "overruled", ("DM.AGE",), "Row 2 of the decisions names it"),
        (5, "unmatched", (), "The define has nothing at that "),
        (6, "applied", ("DM.AGE",), ""),
        (7, "overruled", (), "Closer rows accept it all."),
        (8, "unmatched", (), "Nothing was open there."),
        (9, "already so", ("DM.AGE",), ""),
    ]
    assert done.asked("decisions") == ["ZZ"]
    assert done.result.notes[-1] == "Nothing was open to be accepted by DM,accept:DD0137."


def test_the_screen_and_the_reports_have_the_receipts(cli, saved, tmp_path):
    table = saved("location,field,value\nDM.AGE,length,2\n*.AGE,length,4", "d.csv")
    report = tmp_path / "r.json"
    done = cli(
        "upgrade", saved(SDTM), "--decisions", table, "--report", report, "--validator", "lxml"
    )
    assert "Decisions: 1 applied, 1 overruled\noverruled  *.AGE,length (row 3" in done.stdout
    assert json.loads(report.read_text())["receipts"][0] == {
        "is_as_offered": False,
        **{"row": 2, "sheet": None, "location": "DM.AGE", "field": "length", "value": "2"},
        **{"status": "applied", "reason": "", "covers": ["DM.AGE"]},
    }


@pytest.mark.parametrize(
    ("source", "row", "options", "words"),
    [
        (SDTM, "DM.RFSTDTC,length,10", {"fix": True}, "A date or time has no length."),
        (SDTM, "DM.SEX,significant_digits,2", {"fix": True}, "Only a float"),
        (SDTM, "DM.SEX,sas_name,none", {"fix": True}, "A submission requires it"),
        (SDTM, "codelist:CL.MEDDRA,dictionary_version,26", {"fix": True}, "MedDRA versions end"),
        (ADAM, "ADSL,domain,AD", {"fix": True}, "has no Domain"),
        (SDTM, "DM.AGE,label,Years", {"skip": "decided-content"}, "could not be applied"),
        (SDTM, "DM.AGE,origin_source,Subject", {"to": "2.0"}, "in Define-XML 2.0"),
        (SDTM, "study,context,Other", {"to": "2.0"}, "in Define-XML 2.0"),
        (SDTM, "study,comment,Ours.", {"to": "2.0"}, "in Define-XML 2.0"),
        (SDTM, "codelist:CL.SEX,comment,Ours.", {"to": "2.0"}, "in Define-XML 2.0"),
        (SDTM, "standard:X,standard,SDTMIG-MD 1.1", {"to": "2.0"}, "not in the output"),
        (SDTM, "DM.AGE,origin_source,Subject; Vendor", {}, "could not be applied"),
        (SDTM, "DM.AGE,value_list_variable,SEX", {}, "could not be applied"),
        (SDTM, "codelist:CL.ARMCD,ct_version,2019-06-28", {}, "could not be applied"),
        (SDTM, "DM.AGE,origin_type,eDT\nDM.*,origin_source,Investigator", {}, "could not"),
        (SDTM, "comment:COM.XS,present,Yes\nXS,present,No", {}, "not in the output"),
        (SDTM, "XS.XSSEQ,present,Yes\nXS,present,No", {}, "not in the output"),
        (SDTM, "codelist:CL.NY[U],present,Yes\ncodelist:CL.NY,present,No", {}, "not in the output"),
        (SDTM, "study,annotated_crf,crf.pdf\ndocument:LF.ACRF,href,acrf.pdf", {}, "could not"),
        (ADAM, "ADSL.AGE,has_no_data,Yes", {"to": "2.0"}, "has no place for it"),
        (ADAM, "ADSL,class,DEVICE LEVEL ANALYSIS DATASET", {"to": "2.0"}, "has no DEVICE LEVEL"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 99 else "",
)
def test_a_row_that_does_not_hold_is_named_in_a_question(convert, source, row, options, words):
    done = convert(source, row, **options)
    (question,) = (q for q in done.result.questions if q.rule == "decisions")
    assert question.message.startswith("Row 2 of the decisions (")
    assert (words in question.message, question.blocking, statuses(done)[0]) == (
        True,
        False,
        "overruled",
    )
    accepted = convert(source, f"{row}\n{question.location},accept:decisions,Known.", **options)
    assert accepted.asked("decisions") == []


def test_a_pattern_is_asked_about_only_where_it_was_undone(convert):
    done = convert(SDTM, "*.*T*,length,10", fix=True)
    (question,) = (q for q in done.result.questions if q.rule == "decisions")
    dates = ("DM.RFSTDTC", "AE.AESTDTC", "XS.XSDTC")
    assert (question.location, question.covers, done.result.receipts[0].covers) == (
        "*.*T*",
        dates,
        dates,
    )


@pytest.mark.parametrize(
    ("source", "rows", "options", "status"),
    [
        (SDTM, "XS.XSSEQ,length,3\nXS,present,No", {}, "overruled"),
        (SDTM, "DM.AGE,origin_source,Vendor\nDM.AGE,origin_type,none", {}, "overruled"),
        (SDTM, "DM.AGE,pages,3\nDM.AGE,origin_type,none", {}, "overruled"),
        (SDTM, "XS,present,Yes", {}, "already so"),
        (SDTM, "XS,present,No", {}, "applied"),
        (SDTM, "DM.AGE,origin_type,eDT", {}, "applied"),
        (SDTM, "DM.AGE,origin_type,CRF", {"to": "2.0"}, "already so"),
        (SDTM, "study,annotated_crf,ACRF.pdf", {}, "applied"),
        (SDTM, "study,standard,SDTMIG 3.2", {}, "already so"),
        (SDTM, "study,ct_version,2020-12-18", {"ct_version": "2020-12-18"}, "applied"),
        (SDTM, "comment:COM.XS,text,New.\nXS,comment,More.", {}, "applied"),
        (SDTM, "VS.VSORRES[VSTESTCD=PULSE],where,VS.VSTESTCD eq 'PULSE'", {}, "already so"),
        (example("sdtm-1.0"), "LB.*,value_list_variable,LBSTRESC", {}, "applied"),
        (ADAM, "study,ct_version,SDTM=2020-12-18", {}, "already so"),
        (ADAM, "study,ct_version,ADaM=2020-12-18", {}, "applied"),
        (ADAM, "ADAE,subclass,ADVERSE EVENT", {"to": "2.0"}, "already so"),
        (ADAM, "ADSL,standard,ADaMIG 1.1 Draft", {}, "already so"),
        (ADAM, "standard:STD.ADaMIG,standard,ADaMIG 1.1 Draft", {}, "applied"),
        (ADAM, "ADSL,standard,none", {}, "applied"),
        (ADAM, "study,comment,Ours.", {"to": "2.0"}, "applied"),
        (ADAM, "codelist:CL.SEX,comment,Ours.", {"to": "2.0"}, "applied"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 99 else "",
)
def test_a_row_that_holds_or_gave_way_to_another_is_no_question(
    convert, source, rows, options, status
):
    done = convert(source, rows, **options)
    assert (statuses(done)[0], done.asked("decisions")) == (status, [])
    assert [note for note in done.result.notes if "overruled" in note] == []


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        ("study,ct_version,2019-06-28", {"ct_version": "2020-12-18"}, "decisions for study."),
        ("ADSL,standard,ADaMIG 1.1", {"ig": "1.0"}, "decisions for ADSL."),
        (
            "standard:STD.CT.SDTM,standard,CDISC/NCI SDTM 2020-12-18",
            {"ct_version": "2021-06-25"},
            "for standard:STD.CT.SDTM.",
        ),
        (
            "ADAE,class,OCCURRENCE DATA STRUCTURE\nstudy,standard,ADaMIG 1.1",
            {"ig": "1.0"},
            "saved for ADaMIG 1.1, so ADaMIG 1.0 overruled them for ADAE and study.",
        ),
    ],
)
def test_the_command_line_overrules_with_a_note(convert, rows, options, words):
    done = convert(ADAM, rows, **options)
    assert (statuses(done)[0], done.asked("decisions")) == ("overruled", [])
    assert words in " ".join(done.result.notes)


def test_a_row_that_the_command_line_overruled_confirms_nothing(convert):
    source = define(dataset("DI", "SPDEVID", klass="STUDY REFERENCE"), version="2.1")
    done = convert(source, "study,standard,SDTMIG 3.3\nDI,class,STUDY REFERENCE", ig="3.2")
    assert (done.classes("DI"), done.kinds("guide-class")) == (
        ["SPECIAL PURPOSE"],
        {"DI": "assumed"},
    )


def test_a_decision_confirms_only_the_assumption_at_its_own_location(convert):
    done = convert(SDTM, "DM.AGE,origin_source,Investigator\nDM.SEX,length,1")
    assert [done.kinds("origin")[at] for at in ("DM.AGE", "DM.SEX")] == ["exact", "assumed"]
    (change,) = (c for c in done.result.changes if c.location == "DM.AGE")
    assert (change.reason, change.answer) == ("Confirmed by row 2 of the decisions.", None)


def test_a_location_that_is_no_condition_is_asked_about_with_the_place(convert):
    asked = convert(SDTM, "VS.VSORRES[VSTESTCD like P],length,1").messages("decisions")
    assert "has nothing at that location" in asked and "character 10, 'like P'" in asked
    assert "character" not in convert(SDTM, "VS.VSORRES[PULSE],length,1").messages("decisions")


@pytest.mark.parametrize("field", ["label", "method", "comment", "role", "codelist"])
@pytest.mark.parametrize("word", ["None", "NONE"])
def test_none_with_a_capital_is_asked_about_and_not_applied(convert, field, word):
    done = convert(SDTM, f"DM.SEX,{field},{word}")
    (question,) = (q for q in done.result.questions if q.rule == "decisions")
    assert (done.text, statuses(done)) == (convert(SDTM).text, ["unmatched"])
    assert (question.location, question.answer) == ("DM.SEX", (field, ""))
    assert question.message.startswith(f"Row 2 of the decisions (DM.SEX, {field}, {word}) was not")


def test_none_is_the_word_as_a_decode_as_a_reason_and_in_quotation_marks(convert):
    rows = "codelist:CL.SEX[*],decode,None\nDM.SEX,label,“none”\nDM.AGE,accept:origin,None"
    done = convert(SDTM, f"{rows}\nDM.AGE,length,None\nXS,comment,none")
    assert done["//*[@CodedValue='F']/Decode/*/text()"] == ["None"]
    assert (done.item("DM.SEX").findtext("*/*"), done.item("DM.AGE").get("Length")) == (
        "none",
        None,
    )
    assert (done["//*[@OID='COM.XS'] | //*[@Name='XS']/@CommentOID"], done.asked("decisions")) == (
        [],
        [],
    )
    assert done.result.accepted == (migrate.Accepted("origin", "DM.AGE", "None"),)


def in_languages(**texts):
    inside = (
        f'<TranslatedText xml:lang="{lang}">{t}</TranslatedText>' for lang, t in texts.items()
    )
    return f"<Description>{''.join(inside)}</Description>"


@pytest.mark.parametrize(
    ("before", "value", "after", "stale"),
    [
        ({"ja": "年齢"}, "Age", {"ja": "年齢", "en": "Age"}, "text in 'ja' (年齢)"),
        ({"ja": "年齢", "en": "Old"}, "Age", {"ja": "年齢", "en": "Age"}, "text in 'ja' (年齢)"),
        ({"en": "Age", "zh": "岁"}, "年龄", {"en": "Age", "zh": "年龄"}, "text in 'en' (Age)"),
        ({"zh": "岁", "ja": "歳"}, "とし", {"zh": "岁", "ja": "とし"}, "text in 'zh' (岁)"),
        ({"ja": "年齢"}, "USUBJIDの年齢", {"ja": "USUBJIDの年齢"}, ""),
        ({"en": "Age"}, "とし", {"en": "Age", "ja": "とし"}, "text in 'en' (Age)"),
        ({"zh": "岁"}, "とし", {"zh": "岁", "ja": "とし"}, "text in 'zh' (岁)"),
        ({"en": "歳"}, "とし", {"en": "とし"}, ""),
        ({"en": "Old"}, "年齢", {"en": "年齢"}, ""),
        ({"en-GB": "Old"}, "Age in \u03bcs", {"en-GB": "Age in \u03bcs"}, ""),
        ({"ja": "年齢", "en": "Age"}, "Age", {"ja": "年齢", "en": "Age"}, ""),
        ({"ja": "", "en": "Old"}, "Age", {"ja": None, "en": "Age"}, ""),
    ],
)
def test_text_goes_to_its_own_language_and_the_others_are_asked_about(
    convert, before, value, after, stale
):
    done = convert(define(dataset("DM", Var("A", in_languages(**before)))), f"DM.A,label,{value}")
    assert {t.get("lang"): t.text for t in done["//ItemDef//TranslatedText"]} == after
    assert (stale in done.messages("decisions"), done.asked("decisions")) == (
        True,
        ["DM.A"] if stale else [],
    )


def test_a_new_method_keeps_the_code_and_translation_of_its_own_old_one(convert):
    start = '<MethodDef OID="{}" Name="m" Type="Computation">'.format
    code = '<FormalExpression Context="SAS">a=b;</FormalExpression>'
    methods = f"{start('A')}{text('Old')}{code}</MethodDef>"
    methods += f"{start('B')}{in_languages(ja='旧', en='Old')}</MethodDef>"
    users = [Var(name, ref=f'MethodOID="{name}"') for name in "AB"]
    done = convert(define(dataset("DM", *users, "C"), methods), "DM.*,method,New")
    found = [
        done.by_oid["MethodDef", oid].xpath(".//text()[normalize-space()]")
        for oid in done["//@MethodOID"]
    ]
    assert found == [["New", "a=b;"], ["旧", "New"], ["New"]]
    assert done.asked("decisions") == ["DM.A", "DM.B"]
    assert "which still has its code (a=b;)" in done.messages("decisions")


def test_a_comment_in_another_language_joins_that_language(convert):
    both = edited(comment("C", "X"), text("X"), in_languages(en="Old.", ja="旧。"))
    source = define(dataset("DM", Var("A", attributes='def:CommentOID="C"'), "B"), both)
    done = convert(source, "DM.*,comment,あたらしい。")
    found = [(t.get("lang"), t.text) for t in done["//CommentDef//TranslatedText"]]
    assert found == [("en", "Old."), ("ja", "旧。\nあたらしい。"), ("ja", "あたらしい。")]


@pytest.mark.parametrize(
    ("keys", "numbers"),
    [("SITEID USUBJID", ["2", "1"]), ("QNAM.COHORT USUBJID", ["1", "2"]), ("none", [])],
)
def test_keys_gives_all_of_them(convert, keys, numbers):
    items = value_list("L", "SUPPDM.QNAM", COHORT=Var("COHORT", ref='KeySequence="2"'))
    supplement = dataset("SUPPDM", "QNAM", Var("QVAL", has_list("L")))
    source = define(
        dataset("DM", Var("USUBJID", ref='KeySequence="1"'), "SITEID"), supplement, items
    )
    done = convert(source, f"DM,keys,{keys}")
    assert (done["//@KeySequence"], statuses(done)) == (numbers, ["applied"])
    assert convert(source, "SUPPDM,keys,QNAM")["//@KeySequence"] == ["2", "1", "1"]


@pytest.mark.parametrize(("value", "pages"), [("4", ["9", "4"]), ("none", ["9"])])
def test_pages_leave_a_link_to_another_document(convert, value, pages):
    other = edited(origin("CRF", pages="9"), "LF.CRF", "LF.DM")
    link = other[other.index("<def:DocumentRef") : other.index("</def:Origin>")]
    source = define(dataset("DM", Var("A", origin("CRF", pages="3", inside=link))), CRF)
    done = convert(source, f"DM.A,pages,{value}")
    assert (done["//@PageRefs"], statuses(done)) == (pages, ["applied"])
    assert convert(define(dataset("DM", Var("A", other)), CRF), "DM.A,pages,4")["//@PageRefs"] == [
        "9",
        "4",
    ]


def test_extended_no_takes_the_mark_off(convert):
    marked = edited(codelist("CL", "A", "B"), '"A"', '"A" def:ExtendedValue="Yes"')
    done = convert(
        define(dataset("DM", Var("A", uses("CL"))), marked), "codelist:CL[*],extended,No"
    )
    assert (done["//@ExtendedValue"], done.result.receipts[0].covers) == ([], ("codelist:CL[A]",))


@pytest.mark.parametrize(
    ("row", "xpath"),
    [
        ("codelist:SEX,nci_code,none", "//*[@OID='SEX']//Alias"),
        ("codelist:SEX[F],nci_code,none", "//*[@CodedValue='F']/Alias"),
        ("codelist:SEX[F],extended,Yes", "//*[@CodedValue='F']/Alias"),
    ],
)
def test_a_decision_beats_the_terminology(convert, examples, row, xpath):
    source, ct = example("sdtm-1.0"), examples / "sdtm-1.0" / "terminology"
    done = convert(source, row, ct=ct)
    assert (bool(convert(source, ct=ct)[xpath]), done[xpath], done.asked("decisions")) == (
        True,
        [],
        [],
    )


def test_a_decided_codelist_is_not_cut_down_by_fix(convert):
    source = define(dataset("DM", "DTHFL", klass="SPECIAL PURPOSE"), codelist("NY", "N", "Y"))
    assert convert(source, "DM.DTHFL,codelist,NY", fix=True)["//@CodeListOID"] == ["NY"]


def test_an_xml_comment_in_a_removed_extension_stays(convert):
    note = '<v:Note xmlns:v="urn:v"><v:In><!-- Remark --></v:In>Words</v:Note>'
    done = convert(define(dataset("DM", "A", Var("B", note))), "DM.B,present,No")
    assert (done["//Note | //In"], "<!-- Remark -->" in done.text) == ([], True)


def test_what_a_downgrade_saves_is_not_asked_about_when_it_is_fed_back(convert):
    source = define(
        dataset("DM", Var("A", uses("SEX")), "B"),
        codelist("SEX", "F=C16576", code="C66731"),
        version="2.1",
    )
    options = {"to": "2.0", "ct_version": "2020-12-18"}
    first = convert(source, "DM.*,origin_type,Assigned", **options).result
    assert "origin_source" in {row.field for row in first.decisions}
    for rows in (first.decisions, [replace(row, seen="") for row in first.decisions]):
        again = migrate.convert(first.input.path, decisions=rows, validator="lxml", **options)
        assert (again.xml, [q for q in again.questions if q.rule == "decisions"]) == (first.xml, [])


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("DM.AGEE,length,3", "The define has nothing at that location."),
        ("DM,length,3", "The define has that location, but the field length does not apply there."),
    ],
)
def test_a_row_that_names_nothing_is_told_which_of_its_cells_is_wrong(convert, row, reason):
    assert [receipt.reason for receipt in convert(SDTM, row).result.receipts] == [reason]


@pytest.mark.parametrize("oid", ["IT.DM.AGE", "MT.IT.DM.AGE"])
def test_a_row_finds_a_method_by_its_oid_before_or_after_a_repair(convert, oid):
    colliding = SDTM.replace('"MT.AETRTEM"', '"IT.DM.AGE"')
    done = convert(colliding, f"method:{oid},type,Imputation", fix=True)
    assert statuses(done) == ["applied"]
    assert done["//MethodDef[@Type='Imputation']/@OID"] == ["MT.IT.DM.AGE"]


def test_pages_without_an_acrf_raise_one_question_which_is_for_the_acrf(convert):
    source = define(dataset("DM", Var("AGE", origin("CRF"))))
    (lacking,) = (m for m in convert(source).result.matters if m.rule == "DD0035")
    assert "annotated_crf" in lacking.remedy
    waiting = convert(source, "DM.AGE,pages,3")
    assert (statuses(waiting), waiting.asked("decisions")) == (["overruled"], [])
    assert "annotated_crf" in {matter.field for matter in waiting.result.matters}
    named = convert(source, "DM.AGE,pages,3\nstudy,annotated_crf,acrf.pdf")
    assert statuses(named) == ["applied", "applied"]
