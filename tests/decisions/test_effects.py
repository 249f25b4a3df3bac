"""What a pattern passes over, and when a row counts as holding already."""

import pytest
from build_define import (
    Var,
    Xml,
    codelist,
    comment,
    dataset,
    define,
    edited,
    has_list,
    origin,
    terminology,
    value_list,
)

import migrate

CODED = codelist("SEX", "F=C16576", code="C66731", attributes='def:StandardOID="CT"')
IN_21 = define(
    dataset(
        "VS",
        Var("VSTESTCD"),
        Var("VSORRES", has_list("VL")),
        Var("A", origin("Collected", "Subject")),
        Var("B", origin("Collected", "Investigator") + origin("Derived", "Sponsor")),
    ),
    value_list("VL", "VS.VSTESTCD", HR=Var("HR", origin("Derived", "Sponsor"))),
    CODED,
    codelist("OWN", "X"),
    comment("C", "About the study."),
    version="2.1",
    standards=terminology(),
    metadata='def:CommentOID="C"',
)


def outcome(done):
    (receipt,) = done.result.receipts
    return receipt.status, *receipt.covers


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("study,comment,About the study.", ("already so", "study")),
        ("codelist:*,ct_version,2020-12-18", ("already so", "codelist:SEX")),
        ("codelist:*,ct_version,2021-03-26", ("applied", "codelist:SEX")),
        ("codelist:SEX,standard,none", ("applied", "codelist:SEX")),
        ("codelist:SEX,standard,CDISC/NCI SDTM 2020-12-18", ("already so", "codelist:SEX")),
        ("codelist:OWN,standard,CDISC/NCI SDTM 2020-12-18", ("applied", "codelist:OWN")),
        ("standard:IG,standard,SDTMIG 3.3", ("already so", "standard:IG")),
        ("VS.A,origin_type,eDT", ("applied", "VS.A")),
        ("VS.A,origin_type,Collected", ("already so", "VS.A")),
        ("VS.B,origin_source,Sponsor", ("already so", "VS.B")),
        ("VS.VS*,origin_type,Derived", ("applied", "VS.VSTESTCD")),
        ("VS.VSO*,origin_type,Assigned", ("applied", "VS.VSORRES[VSTESTCD=HR]")),
        ("VS.VSO*,non_standard,No", ("already so", "VS.VSORRES", "VS.VSORRES[VSTESTCD=HR]")),
        ("VS.VSO*,non_standard,Yes", ("applied", "VS.VSORRES")),
        ("VS.VSORRES[vstestcd=h*],length,3", ("applied", "VS.VSORRES[VSTESTCD=HR]")),
        ("codelist:O*[Y],present,Yes", ("unmatched",)),
        ("codelist:OWN[Y]#2,present,Yes", ("unmatched",)),
        ("codelist:MED,dictionary,MedDRA", ("applied", "codelist:MED")),
        ("codelist:MED*,dictionary,MedDRA", ("unmatched",)),
        ("codelist:MED,dictionary,None", ("unmatched",)),
    ],
)
def test_what_becomes_of_a_row(convert, row, expected):
    assert outcome(convert(IN_21, row)) == expected


def test_a_pattern_gives_a_subclass_only_to_the_datasets_of_its_class(convert):
    basic, other = "BASIC DATA STRUCTURE", "ADAM OTHER"
    adam = define(
        dataset("ADTTE", "A", klass=basic),
        dataset("ADXX", "A", klass=other),
        version="2.1",
        standard="ADaMIG 1.1",
    )
    done = convert(adam, "AD*,subclass,TIME-TO-EVENT")
    assert (done.classes("ADTTE"), done.classes("ADXX")) == ([basic, "TIME-TO-EVENT"], [other])


def test_a_pattern_gives_only_a_source_that_the_family_allows(convert):
    adam = define(dataset("ADSL", Var("A", origin("Derived"))), standard="ADaM-IG 1.1")
    assert outcome(convert(adam, "*,origin_source,Vendor")) == ("unmatched",)


def test_a_pattern_moves_only_a_list_whose_dataset_has_the_variable(convert):
    legacy = define(
        dataset("LB", Var("LBTESTCD", has_list("L")), "LBORRES LBSTRESC"),
        dataset("VS", Var("VSTESTCD", has_list("V")), "VSORRES"),
        value_list("L", K=Var("K")),
        value_list("V", HR=Var("HR")),
        version="1.0",
    )
    done = convert(legacy, "*,value_list_variable,LBSTRESC")
    assert outcome(done) == ("applied", "LB.LBTESTCD")
    assert (list(done.conditions("LB.LBSTRESC")), list(done.conditions("VS.VSORRES"))) == (
        ["L.K"],
        ["V.HR"],
    )


def test_an_item_is_known_by_its_new_condition_without_the_dataset(convert):
    rows = "VS.VSORRES[VSTESTCD=HR],where,VS.VSTESTCD=PULSE\nVS.VSORRES[VSTESTCD=PULSE],length,3"
    assert convert(IN_21, rows)["//ItemDef[@Length=3]/@Name"] == ["HR"]


def test_an_item_that_has_lost_its_condition_is_known_by_its_name(convert):
    rows = "VS.VSORRES[VSTESTCD=HR],where,none\nVS.VSORRES[HR],length,3"
    assert convert(IN_21, rows)["//ItemDef[@Length=3]/@Name"] == ["HR"]


def test_a_value_of_the_file_needs_no_quotation_marks_in_a_where_row(convert):
    source = edited(IN_21, 'CodedValue="X"', 'CodedValue="HR and BP"')
    done = convert(source, "VS.VSORRES[*],where,VSTESTCD=HR and BP")
    assert done["//CheckValue/text()"] == ["HR and BP"]


def test_a_pattern_in_a_condition_ignores_the_letter_case_of_the_file(convert):
    done = convert(edited(IN_21, ">HR<", ">hr<"), "VS.VSORRES[VSTESTCD=H*],length,3")
    assert outcome(done) == ("applied", "VS.VSORRES[VSTESTCD=hr]")


def test_a_pattern_changes_the_origin_of_a_variable_that_has_one_beside_its_items(convert):
    source = edited(IN_21, has_list("VL"), origin("Derived", "Sponsor") + has_list("VL"))
    assert "VS.VSORRES" in outcome(convert(source, "VS.VSO*,origin_type,Assigned"))


def test_standards_come_back_in_their_order_whatever_that_of_the_rows(convert, saved):
    standards = terminology(oid="Z") + terminology("ADaM", oid="A")
    down = convert(define(dataset("VS", "A"), version="2.1", standards=standards), to="2.0")
    rows = down.result.decisions[::-1]
    for _ in range(2):
        back = migrate.convert(saved(down.text), decisions=rows, validator="lxml")
        assert Xml(back.xml)["//Standard/@OID"] == ["IG", "Z", "A"]
        rows = back.decisions
