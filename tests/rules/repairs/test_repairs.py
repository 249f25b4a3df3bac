import pytest
from build_define import (
    Var,
    codelist,
    comment,
    dataset,
    define,
    edited,
    example,
    origin,
    text,
    uses,
)

import migrate


def meddra(version, name="MedDRA"):
    return (
        f'<CodeList OID="M" Name="M" DataType="text"><ExternalCodeList Dictionary="{name}" '
        f'Version="{version}"/></CodeList>'
    )


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("MedDRA", "19", "19.0"),
        ("MEDDRA", "v21.1", "21.1"),
        ("MedDRA", "24.5", "24.5"),
        ("WHODrug", "19", "19"),
    ],
)
def test_meddra_version(convert, name, before, after):
    source = define(dataset("VS", "A"), meddra(before, name))
    assert convert(source, to="2.0", fix=True)["//ExternalCodeList/@Version"] == [after]
    assert convert(source, to="2.0").text == source


def test_repairs_need_no_change_of_version(convert):
    variables = (
        Var("QSDTC", origin("DERIVED"), 'DataType="datetime" Length="19"', 'OrderNumber="1"'),
        Var(
            "QSCAT",
            origin("Assigned") + text("Late label"),
            'DataType="Char" Length="4"',
            'OrderNumber="1"',
        ),
        Var("QSSEQ", attributes='DataType="Num"'),
    )
    fixed = convert(
        define(
            dataset("QSAB", *variables, klass="Findings"),
            dataset("QS", "QSSEQ"),
            standard="SDTMIG 3.2",
        ),
        to="2.0",
        fix=True,
    )
    assert fixed["//@StandardName | //@Class | //Origin/@Type"] == [
        "SDTM-IG",
        "FINDINGS",
        "FINDINGS",
        "Derived",
        "Assigned",
    ]
    assert [(i.get("DataType"), i.get("Length")) for i in fixed["//ItemDef"][:3]] == [
        ("datetime", None),
        ("text", "4"),
        ("Num", None),
    ]
    assert (fixed["//@OrderNumber"], fixed["//@Domain | //Alias/@Name"]) == (
        ["1", "2"],
        ["QS", "QS data", "QS"],
    )
    assert [child.tag for child in fixed.item("QSAB.QSCAT")] == ["Description", "Origin"]
    assert fixed.asked("data-type") == ["QSAB.QSSEQ"]
    assert {f.rule for f in fixed.result.resolved_findings} >= {
        "DD0021",
        "DD0045",
        "DD0055",
        "DD0063",
        "DD0068",
    }


def test_a_misspelled_21_standard(convert):
    assert convert(
        define(dataset("VS", "A"), version="2.1", standard="SDTM-IG 3.3"), fix=True
    ).standards == ["SDTMIG 3.3"]


@pytest.mark.parametrize(("name", "to"), [("sdtm-2.0", "2.0"), ("adam-2.1", "2.1")])
def test_a_sound_file_needs_no_repair(convert, name, to):
    assert convert(example(name), to=to, fix=True).text == example(name)


def test_a_flag_gets_a_subset_of_a_shared_yes_no_list(convert):
    yes_no = codelist("NY", "N=C49487", "Y=C49488", code="C66742")
    source = define(dataset("LB", Var("LBBLFL", uses("NY")), Var("LBFAST", uses("NY"))), yes_no)
    fixed = convert(source, to="2.0", fix=True)
    assert fixed["//@CodeListOID"] == ["NY.Y", "NY"]
    assert [c.xpath(".//@CodedValue | Alias/@Name") for c in fixed["//CodeList"]] == [
        ["N", "Y", "C66742"],
        ["Y", "C66742"],
    ]
    assert fixed.kinds("flag-codelist")["LB.LBBLFL"] == "assumed"
    again = convert(edited(fixed.text, 'Name="LBFAST"', 'Name="LBPRESP"'), to="2.0", fix=True)
    assert (again["//@CodeListOID"], again["//CodeList/@OID"]) == (["NY.Y", "NY.Y"], ["NY", "NY.Y"])
    assert (
        convert(edited(source, 'Name="LBBLFL"', 'Name="LBUSCHFL"'), to="2.0", fix=True).changes(
            "flag-codelist"
        )
        == []
    )


def test_a_reject_in_the_output_is_a_blocking_question(saved):
    source = saved(edited(example("sdtm-2.0"), '"23.1"', '"23"'))
    result = migrate.convert(source, ct_version="2020-12-18", validator="lxml")
    assert [(q.rule, q.location, q.blocking) for q in result.questions] == [
        ("DD0025", "codelist:CL.MEDDRA", True)
    ]
    assert ([f.rule for f in result.findings], result.new_findings) == (["DD0025"], ())


def test_an_error_that_reordering_uncovers_is_still_inherited(convert):
    source = define(dataset("VS", Var("A", attributes='DataType="Num"')), codelist("CL", "X"))
    early = edited(source, "<ItemGroupDef", f"{comment('C', 'Early')}<ItemGroupDef")
    assert [e.inherited for e in convert(early, fix=True).result.output.schema_errors] == [True]
