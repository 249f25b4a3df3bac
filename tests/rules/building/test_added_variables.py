"""Variables, datasets and documents that decisions add."""

import pytest
from build_define import Var, dataset, define, errors_in
from build_evidence import write_dataset

import migrate


def numbered(*names):
    variables = (Var(name, ref=f'OrderNumber="{n}"') for n, name in enumerate(names, 1))
    return define(dataset("AE", *variables, klass="EVENTS"))


def in_order(done, name="AE"):
    refs = done.dataset(name).iter("ItemRef")
    return [
        (r.get("OrderNumber"), done.by_oid["ItemDef", r.get("ItemOID")].get("Name")) for r in refs
    ]


def fields_asked(done, location):
    return {matter.field for matter in done.result.matters if matter.location == location}


@pytest.mark.parametrize(
    ("columns", "order"),
    [("AETERM AEOWN AESEV", "AETERM AEOWN AESEV"), ("AEOWN AETERM AESEV", "AEOWN AETERM AESEV")],
)
def test_a_variable_of_the_data_takes_its_place_there(convert, tmp_path, columns, order):
    write_dataset(tmp_path / "ae.xpt", **{name: ["ABC"] for name in columns.split()})
    done = convert(numbered("AETERM", "AESEV"), "AE.AEOWN,present,Yes")
    assert in_order(done) == list(zip("123", order.split(), strict=True))
    assert (done.origins("AE.AEOWN"), "SD0060" in errors_in(done.result)) == ([], False)
    assert {"origin_type", "label"} <= fields_asked(done, "AE.AEOWN")


@pytest.mark.parametrize(
    ("name", "values", "attributes"),
    [
        ("AEOWN", ["ABC", "A"], ("text", "3", None)),
        ("AEOWN", [12, None], ("integer", "2", None)),
        ("AEOWN", [12.25, 1], ("float", "4", "2")),
        ("AESTDTC", ["2020-01-02", "2020-01-02T10:00"], ("datetime", None, None)),
        ("AESTDTC", ["2020-01-02", "soon"], ("text", "10", None)),
    ],
)
def test_its_type_and_length_are_those_of_its_values(convert, tmp_path, name, values, attributes):
    write_dataset(tmp_path / "ae.xpt", AETERM=["A", "B"], **{name: values})
    item = convert(numbered("AETERM"), f"AE.{name},present,Yes").item(f"AE.{name}")
    assert tuple(map(item.get, ("DataType", "Length", "SignificantDigits"))) == attributes


def test_a_variable_of_the_guide_has_its_label_and_no_invented_length(convert):
    done = convert(numbered("AETERM"), "AE.AESDTH,present,Yes")
    item = done.item("AE.AESDTH")
    assert (item.findtext("*/TranslatedText"), item.get("Length")) == ("Results in Death", None)
    assert {"length", "origin_type"} <= fields_asked(done, "AE.AESDTH")


def test_other_rows_complete_it(convert):
    rows = "AE.AESDTH,present,Yes\nAE.AESDTH,length,1\nAE.AESDTH,origin_type,Assigned"
    done = convert(numbered("AETERM"), rows)
    assert (done.item("AE.AESDTH").get("Length"), done.origins("AE.AESDTH")) == (
        "1",
        [("Assigned", "Sponsor")],
    )
    assert done.asked("added-variables") == []


@pytest.mark.parametrize("location", ["AE.AETYPO", "XX"])
def test_what_neither_knows_is_not_added(convert, location):
    done = convert(numbered("AETERM"), f"{location},present,Yes")
    assert (len(done["//ItemDef"]), [r.status for r in done.result.receipts]) == (1, ["unmatched"])


def test_a_dataset_of_the_data_is_added_and_its_structure_is_asked(convert, tmp_path):
    write_dataset(tmp_path / "ae.xpt", AETERM=["A"])
    write_dataset(tmp_path / "cm.xpt", USUBJID=["1", "1"], CMTRT=["A", "B"])
    done = convert(numbered("AETERM"), "CM,present,Yes", data=tmp_path)
    assert (in_order(done, "CM"), done.dataset("CM").get("Repeating")) == (
        [("1", "USUBJID"), ("2", "CMTRT")],
        "Yes",
    )
    assert ("structure" in fields_asked(done, "CM"), "SD1063" in errors_in(done.result)) == (
        True,
        False,
    )


def test_a_new_document_is_declared_as_supplemental(convert):
    rows = "document:LF.RG,present,Yes\ndocument:LF.RG,href,csdrg.pdf\ndocument:LF.RG,title,Guide"
    done = convert(numbered("AETERM"), rows)
    assert done["//leaf[@ID='LF.RG']/@href | //leaf[@ID='LF.RG']/title/text()"] == [
        "csdrg.pdf",
        "Guide",
    ]
    assert done["//SupplementalDoc/*/@leafID"] == ["LF.RG"]


def test_a_document_that_is_cited_needs_only_its_file(convert):
    cited = '<def:SupplementalDoc><def:DocumentRef leafID="LF.SAP"/></def:SupplementalDoc>'
    source = define(cited, dataset("AE", "AETERM"))
    result = convert(source).result
    (matter,) = [m for m in result.matters if m.rule == "DD0015"]
    rows = result.forms[matter.id].answered("plan.pdf")
    assert [(row.location, row.field) for row in rows] == [("document:LF.SAP", "href")]
    done = convert(source, "document:LF.SAP,href,plan.pdf")
    assert ("DD0015" in errors_in(done.result), done["//@leafID"]) == (False, ["LF.SAP"])
    assert ("assumed", "document:LF.SAP", "(empty)", "plan.pdf") in done.changes("added-documents")


@pytest.mark.parametrize(
    ("rows", "problem"),
    [
        ("document:LF.RG,present,Yes", "needs its file"),
        ("document:1 A,present,Yes\ndocument:1 A,href,a.pdf", "is no ID"),
        ("document:IG.AE,present,Yes\ndocument:IG.AE,href,a.pdf", "something else has the ID"),
    ],
)
def test_a_document_that_cannot_be_declared_is_refused(convert, rows, problem):
    with pytest.raises(migrate.InputError, match=problem):
        convert(numbered("AETERM"), rows)


def test_a_file_for_a_document_that_nothing_cites_adds_nothing(convert):
    done = convert(numbered("AETERM"), "document:LF.RG,href,csdrg.pdf")
    assert [receipt.status for receipt in done.result.receipts] == ["unmatched"]
