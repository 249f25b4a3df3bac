"""Each field corrects its thing in 2.0 and 2.1, and leaves the proof whole."""

import pytest
from build_define import (
    CRF,
    Var,
    codelist,
    dataset,
    define,
    edited,
    example,
    has_list,
    origin,
    uses,
    value_list,
)

import migrate

SDTM, ADAM = example("sdtm-2.0"), example("adam-2.1")
DM, AGE = "//ItemGroupDef[@Name='DM']", "//ItemDef[@Name='AGE']"
PULSE = "VS.VSORRES[VSTESTCD=PULSE]"
BOTH = pytest.mark.parametrize("to", ["2.0", "2.1"])


@BOTH
@pytest.mark.parametrize(
    ("row", "xpath", "expected"),
    [
        ("study,name,Ebb", "//StudyName/text()", ["Ebb"]),
        ("study,description,Flow", "//StudyDescription/text()", ["Flow"]),
        ("study,annotated_crf,crf.pdf", "//leaf[@ID='LF.ACRF']/@href", ["crf.pdf"]),
        ("DM,label,People", f"{DM}/Description/*/text()", ["People"]),
        ("DM,structure,One each", f"{DM}/@Structure", ["One each"]),
        ('DM,keys,"sex; subjid"', f"{DM}/ItemRef/@KeySequence", ["2", "1"]),
        ("DM,domain,DN", f"{DM}/@Domain", ["DN"]),
        ("DM,domain_label,All", f"{DM}/Alias/@Name", ["All"]),
        ("DM,purpose,analysis", f"{DM}/@Purpose", ["Analysis"]),
        ("DM,repeating,y", f"{DM}/@Repeating", ["Yes"]),
        ("DM,reference_data,none", f"{DM}/@IsReferenceData", []),
        ("DM,sas_name,DEMOG", f"{DM}/@SASDatasetName", ["DEMOG"]),
        ("DM,file,demog.xpt", f"{DM}/leaf/@href", ["demog.xpt"]),
        ("DM,file,xpt/demog.xpt", f"{DM}/leaf/title/text()", ["demog.xpt"]),
        ("DM,file,none", f"{DM}/leaf | {DM}/@ArchiveLocationID", []),
        ("DM.AGE,label,'None'", f"{AGE}/Description/*/text()", ["None"]),
        ("DM.AGE,data_type,FLOAT", f"{AGE}/@DataType", ["float"]),
        ("DM.AGE,length,8.0", f"{AGE}/@Length", ["8"]),
        ("DM.AGE,significant_digits,0", f"{AGE}/@SignificantDigits", ["0"]),
        ("DM.AGE,display_format,3.", f"{AGE}/@DisplayFormat", ["3."]),
        ("DM.AGE,mandatory,Yes", f"{DM}/*[@ItemOID='IT.DM.AGE']/@Mandatory", ["Yes"]),
        ("DM.AGE,role,Topic", "//@Role", ["Topic"]),
        ("DM.AGE,sas_name,YEARS", f"{AGE}/@SASFieldName", ["YEARS"]),
        ("DM.AGE,codelist,Sex", f"{AGE}/CodeListRef/@CodeListOID", ["CL.SEX"]),
        ("DM.SEX,codelist,none", "//ItemDef[@Name='SEX']/CodeListRef", []),
        ('DM.AGE,pages,"9 - 12, 6"', f"{AGE}//PDFPageRef/@*[name()!='Type']", ["6", "9", "12"]),
        ("DM.AGE,pages,none", f"{AGE}//DocumentRef", []),
        ("DM.AGE,origin_type,none", f"{AGE}/Origin", []),
        (
            "DM.AGE,predecessor,SC.AGE\nDM.AGE,origin_type,Predecessor",
            f"{AGE}/Origin/*/*/text()",
            ["SC.AGE"],
        ),
        ("codelist:CL.SEX,name,Gender", "//*[@OID='CL.SEX']/@Name", ["Gender"]),
        ("codelist:CL.SEX,data_type,integer", "//*[@OID='CL.SEX']/@DataType", ["integer"]),
        ("codelist:CL.ARMCD,nci_code,c1", "//*[@OID='CL.ARMCD']/Alias/@Name", ["C1"]),
        (
            "codelist:CL.MEDDRA,dictionary,WHO\ncodelist:CL.MEDDRA,dictionary_version,2",
            "//ExternalCodeList/@*",
            ["WHO", "2"],
        ),
        ("codelist:CL.SEX[F],nci_code,none", "//*[@CodedValue='F']/Alias", []),
        ("codelist:CL.SEX[F],extended,Yes", "//*[@CodedValue='F']/@ExtendedValue", ["Yes"]),
        ("codelist:CL.AESEV[*],decode,Bad", "//*[@CodedValue='MILD']/Decode/*/text()", ["Bad"]),
        (
            "codelist:CL.AESEV[FATAL],present,Yes",
            "//*[@OID='CL.AESEV']/*[4]/@CodedValue",
            ["FATAL"],
        ),
        ("method:MT.SEQ,text,Counted.", "//*[@OID='MT.SEQ']/*/*/text()", ["Counted."]),
        ("comment:COM.XS,text,Ours.", "//*[@OID='COM.XS']/*/*/text()", ["Ours."]),
        ("document:LF.ACRF,href,a.pdf", "//leaf[@ID='LF.ACRF']/@href", ["a.pdf"]),
        ("document:LF.ACRF,title,CRF", "//leaf[@ID='LF.ACRF']/title/text()", ["CRF"]),
    ],
)
def test_a_field_sets_its_value(convert, row, xpath, expected, to):
    done = convert(SDTM, row, to=to)
    assert (done[xpath], done.asked("decisions")) == (expected, [])
    assert any(change.reason.startswith("By row") for change in done.result.changes)


@BOTH
def test_the_fields_of_a_result(convert, to):
    rows = ("reason,data driven", "purpose,secondary outcome measure", "comment,By USUBJID.")
    done = convert(ADAM, "\n".join(f"result:AR.1,{row}" for row in rows), to=to)
    assert done["//@AnalysisReason | //@AnalysisPurpose"] == [
        "DATA DRIVEN",
        "SECONDARY OUTCOME MEASURE",
    ]
    assert done.comment(done["//AnalysisDatasets"][0]) == "By USUBJID."


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("DM.AGE,length,0", "whole number"),
        ("DM.AGE,sas_name,TOO_LONG_A_NAME", "SAS name"),
        ("DM.AGE,pages,9-2", "ends before it starts"),
        ("DM.AGE,codelist,CL.NONE", "no codelist"),
        ("DM.AGE,where,SEX=F", "whole variable"),
        ("DM.AGE,predecessor,SC.AGE", "not Predecessor"),
        (f"{PULSE},where,PULSE", "not a condition"),
        (f"{PULSE},where,SEX=F", "VS has no variable SEX"),
        ("DM,keys,NAME", "no variable NAME"),
        ("DM,structure,none", "cannot be none"),
        ("DM,purpose,PRIMARY OUTCOME MEASURE", "Use Tabulation, Analysis"),
        ("codelist:CL.SEX,data_type,date", "Use text, integer, float"),
        ("codelist:CL.SEX,dictionary,ISO", "lists its terms"),
        ("codelist:CL.AESEV[MILD],decode,Mild", "every term"),
        ("codelist:CL.MEDDRA[X],present,Yes", "is a dictionary"),
        ("VS.VSTESTCD,present,No", "refers to VS.VSTESTCD"),
        ("codelist:CL.XSTESTCD[HOURS],present,No", "no term left"),
        ("DM,accept:no-such-rule,Why not", "no rule or check"),
    ],
)
def test_an_illegal_value_is_refused_with_its_row(convert, row, words):
    with pytest.raises(migrate.InputError, match=f"row 3: .*{words}"):
        convert(SDTM, f"DM,label,People\n{row}")


def test_what_is_shared_is_split(convert):
    shared = Var("EPOCH", oid="EPOCH")
    done = convert(define(dataset("VS", shared), dataset("LB", shared)), "LB.EPOCH,length,3")
    assert [done.item(at).get("Length") for at in ("VS.EPOCH", "LB.EPOCH")] == ["8", "3"]


def test_a_method_is_used_again_and_mends_a_reference(convert):
    data = dataset("VS", Var("VSDY", ref='MethodOID="GONE"'), "VSENDY VSSEQ")
    done = convert(define(data), "VS.*DY,method,Days.\nVS.VSSEQ,method,Counted.")
    assert done["//MethodDef/*/*/text()"] == ["Days.", "Counted."]
    assert done.ref("VS.VSDY").get("MethodOID") == done.ref("VS.VSENDY").get("MethodOID") != "GONE"


@pytest.mark.parametrize("value", ["Given by the site.", "none"])
def test_a_method_that_was_a_10_comment_can_be_replaced(convert, value):
    done = convert(example("sdtm-1.0"), f"*.USUBJID,method,{value}")
    assert "hyphen" not in done.text


@BOTH
def test_a_new_condition_is_known_by_either_name(convert, to):
    new = 'VSTESTCD in (HR, "A, B") and DM.SEX is blank or VSTESTCD=RATE'
    rows = f'{PULSE},where,"{new.replace(chr(34), chr(34) * 2)}"\n{PULSE},length,2'
    done = convert(SDTM, rows, to=to)
    assert next(iter(done.conditions("VS.VSORRES").values())) == [
        ("VSTESTCD", "IN", "HR", "A, B"),
        ("SEX", "EQ", ""),
        ("VSTESTCD", "EQ", "RATE"),
    ]
    assert (done["//*[@OID='WC.PULSE']"], done.asked("decisions")) == ([], [])
    renamed = convert(SDTM, f"{PULSE},where,VSTESTCD=HR\nVS.VSORRES[VSTESTCD=HR],length,2", to=to)
    assert renamed.asked("decisions") == []


def test_a_codelist_is_made_from_its_rows(convert):
    rows = "AE.AEDECOD,codelist,MED\ncodelist:MED,dictionary,MedDRA\n"
    rows += "codelist:MED,dictionary_version,26.0"
    done = convert(define(dataset("AE", "AEDECOD")), rows)
    assert done["//CodeList[@OID='MED']/ExternalCodeList/@*"] == ["MedDRA", "26.0"]
    assert "DD0112" not in {finding.rule for finding in done.result.findings}


def test_pages_need_an_annotated_crf_and_do_not_confirm_the_source(convert):
    data = dataset("VS", Var("VSPOS", origin("CRF")))
    assert convert(define(data), "VS.VSPOS,pages,4").asked("decided-reference") == ["study"]
    done = convert(define(data), "VS.VSPOS,pages,4\nstudy,annotated_crf,acrf.pdf")
    assert done["//Origin/*/@leafID"] == done["//AnnotatedCRF/*/@leafID"] == ["LF.acrf"]
    assert convert(define(data, CRF), "VS.VSPOS,pages,4").kinds("origin") == {"VS.VSPOS": "assumed"}


def test_an_origin_taken_off_a_variable_stays_with_the_items_that_had_it(convert):
    listed = '<def:ValueListRef ValueListOID="VL.VS'
    source = edited(SDTM, '<def:Origin Type="eDT"/>', "", listed, origin("Assigned") + listed)
    done = convert(source, "VS.VSORRES,origin_type,none")
    assert (done.origins("VS.VSORRES"), done["//ItemDef[@Name='PULSE']/Origin/@Type"]) == (
        [],
        ["Assigned"],
    )


@BOTH
@pytest.mark.parametrize(
    ("source", "location", "gone", "kept"),
    [
        (SDTM, "VS", "IG.VS IT.VS.VSORRES VL.VS.VSORRES WC.PULSE CL.VSTESTCD", "MT.SEQ LF.ACRF"),
        (SDTM, "XS", "COM.XS CL.XSTESTCD", "IG.VS"),
        (SDTM, "DM.SEX", "IT.DM.SEX CL.SEX", "IT.DM.AGE"),
        (SDTM, "AE.USUBJID", "", "IG.AE"),
        (SDTM, PULSE, "WC.PULSE", "WC.WEIGHT VL.VS.VSORRES"),
        (SDTM, "SUPPAE.QVAL[*]", "VL.SUPPAE.QVAL MT.AETRTEM", "IT.SUPPAE.QVAL"),
        (SDTM, "codelist:CL.NY", "CL.NY", "IT.AE.AESER"),
        (SDTM, "codelist:CL.SEX[F]", "C16576", "C20197"),
        (SDTM, "method:MT.SEQ", "MT.SEQ", "MT.AETRTEM"),
        (SDTM, "comment:COM.XS", "COM.XS", "IG.XS"),
        (SDTM, "document:LF.ACRF", "LF.ACRF", "IT.DM.AGE"),
        (ADAM, "result:AR.1", "AR.1 RD.1 WC.TTRELIEF", "IT.ADTTE.AVAL"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_a_thing_goes_with_what_only_it_used(convert, source, location, gone, kept, to):
    done = convert(source, f"{location},present,No", to=to)
    names = set(done["//@*"])
    assert (names & set(gone.split()), set(kept.split()) - names) == (set(), set())
    assert done.changes("decided-removal")
    assert [f.rule for f in done.result.findings if "refers to" in f.cause] == []


def test_a_removal_quotes_it_all_and_settles_all_else_about_it(convert):
    done = convert(SDTM, "XS,present,No\nXS.XSORRES,length,3\nXS,label,Diary")
    quoted = " ".join(before or "" for _, _, before, _ in done.changes("decided-removal"))
    assert all(words in quoted for words in ("HOURS", "xs.xpt", "XSORRES"))
    assert (done.asked("decisions"), done.result.doubts) == ([], ())


def test_a_variable_whose_own_clauses_test_it_goes_with_them(convert):
    items = value_list("L", "VS.VSTESTCD", HR=Var("HR"))
    source = define(dataset("VS", "VSSEQ", Var("VSTESTCD", has_list("L"))), items)
    done = convert(source, "VS.VSTESTCD,present,No")
    assert done["//ItemDef/@OID | //ValueListDef | //WhereClauseDef"] == ["VS.VSSEQ"]


def test_a_vendors_element_goes_with_its_variable_and_is_quoted(convert):
    done = convert(
        define(dataset("VS", "A", Var("B", '<v:Unit xmlns:v="urn:v">kg</v:Unit>'))),
        "VS.B,present,No",
    )
    assert (done["//Unit"], "kg" in done.changes("decided-removal")[0][2]) == ([], True)


def test_an_item_of_a_shared_list_goes_from_one_dataset_only(convert):
    shared = Var("QSTESTCD", oid="CODE"), Var("QSORRES", has_list("L"), oid="RESULT")
    items = value_list("L", "CODE", A=Var("A"), B=Var("B"))
    source = define(dataset("QSA", *shared), dataset("QSB", *shared), items)
    done = convert(source, "QSA.QSORRES[QSTESTCD=B],present,No")
    assert [len(done.conditions(at)) for at in ("QSA.QSORRES", "QSB.QSORRES")] == [1, 2]


def test_a_definition_may_be_removed_beside_its_only_user(convert):
    done = convert(
        SDTM, "XS,present,No\ncomment:COM.XS,present,No\ncodelist:CL.XSTESTCD,present,No"
    )
    assert done["//*[@OID='COM.XS' or @OID='CL.XSTESTCD']"] == []


def test_what_nothing_used_before_is_the_authors_and_stays(convert):
    source = define(
        dataset("VS", "A", Var("B", uses("OWN"))), codelist("OWN", "X"), codelist("SPARE", "X")
    )
    assert convert(source, "VS.B,present,No")["//CodeList/@OID"] == ["SPARE"]


def test_the_creation_date_stays_as_an_assumption_until_it_is_given(convert):
    source, kept = define(dataset("DM", "A")), "2020-01-02T03:04:05"
    assert convert(source).changes("creation-date") == [("assumed", "study", kept, kept)]
    assert convert(source, to="2.0").changes("creation-date") == []
    given = convert(source, "study,created,2026-03-31 14:30")
    assert (given["@CreationDateTime"], given.kinds("creation-date")) == (
        ["2026-03-31T14:30:00"],
        {},
    )


@pytest.mark.parametrize(
    "value", ["2026-03-31", "2026-02-30T10:00", "2026-03-31T10:00+19:00", "none"]
)
def test_a_creation_date_needs_a_real_day_and_time(convert, value):
    with pytest.raises(migrate.InputError, match="is not a date and a time"):
        convert(define(dataset("DM", "A")), f"study,created,{value}")
