"""Value-level items, for each QNAM of the data or for one condition."""

import pytest
from build_define import (
    CRF,
    Var,
    codelist,
    dataset,
    define,
    errors_in,
    has_list,
    origin,
    text,
    uses,
    value_list,
)
from build_evidence import write_crf, write_dataset

import migrate

FROM_DATA = "SUPPDM.QVAL,values,from data"
DS = define(
    dataset(
        "DS",
        "DSCAT",
        Var("DSSEQ", "", 'DataType="integer" Length="2"'),
        Var("DSDECOD", text("Term") + uses("C") + origin("Assigned")),
        klass="EVENTS",
    ),
    codelist("C", "COMPLETED", "RANDOMIZED"),
)


def supplement(*parts, qval="", qnam=""):
    data = dataset("SUPPDM", Var("QNAM", qnam), Var("QVAL", qval), klass="RELATIONSHIP")
    return define(CRF, data, *parts)


def write_qualifiers(folder, *records):
    columns = zip(("QNAM", "QLABEL", "QORIG", "QVAL"), zip(*records, strict=True), strict=True)
    write_dataset(folder / "suppdm.xpt", **{name: list(values) for name, values in columns})


def described(done, name):
    (item,) = done[f"//ItemDef[@Name='{name}']"]
    return item.findtext("Description/TranslatedText"), item.get("Length"), *item.xpath("*/@Type")


@pytest.mark.parametrize(("to", "collected"), [("2.1", "Collected"), ("2.0", "CRF")])
def test_each_qnam_has_its_label_origin_and_longest_value(convert, tmp_path, to, collected):
    write_qualifiers(
        tmp_path,
        ("RACEOTH", "Other Race", "CRF", "MAORI"),
        ("RACEOTH", "Other Race", "CRF", "SAMI"),
        ("ITT", "Intent to Treat", "ASSIGNED", "Y"),
    )
    assert convert(supplement(), to=to).suggested("DD0038") == [tuple(FROM_DATA.split(","))]
    done = convert(supplement(), FROM_DATA, to=to)
    assert list(done.conditions("SUPPDM.QVAL").values()) == [
        [("QNAM", "EQ", "ITT")],
        [("QNAM", "EQ", "RACEOTH")],
    ]
    assert described(done, "RACEOTH") == ("Other Race", "5", collected)
    assert described(done, "ITT") == ("Intent to Treat", "1", "Assigned")
    assert "DD0038" not in errors_in(done.result)


def test_what_the_records_do_not_agree_on_is_asked(convert, tmp_path):
    write_qualifiers(tmp_path, ("ITT", "One", "CRF", "Y"), ("ITT", "Two", "Derived", "N"))
    done = convert(supplement(), FROM_DATA)
    assert (described(done, "ITT"), done.asked("added-items")) == (
        (None, "1"),
        ["SUPPDM.QVAL[QNAM=ITT]"],
    )
    fields = {m.field for m in done.result.matters if m.location == "SUPPDM.QVAL[QNAM=ITT]"}
    assert {"label", "origin_type"} <= fields


def test_a_qnam_that_has_an_item_gets_no_other(convert, tmp_path):
    write_qualifiers(tmp_path, ("ITT", "New", "CRF", "Y"), ("PP", "Per Protocol", "CRF", "Y"))
    own = value_list("L", "SUPPDM.QNAM", ITT=Var("ITT", text("Mine")))
    source = supplement(own, qval=has_list("L"))
    assert convert(source).suggested("DM0021") == [tuple(FROM_DATA.split(","))]
    done = convert(source, FROM_DATA)
    assert (len(done.conditions("SUPPDM.QVAL")), described(done, "ITT")) == (2, ("Mine", "8"))


def test_nothing_is_suggested_where_an_item_may_only_be_misnamed(convert, tmp_path):
    write_qualifiers(tmp_path, ("ITTFL", "Intent to Treat", "CRF", "Y"))
    done = convert(supplement(value_list("L", "SUPPDM.QNAM", ITT=Var("ITT")), qval=has_list("L")))
    assert (errors_in(done.result)["DM0021"], done.suggested("DM0021")) == (1, [])


def test_other_rows_and_the_crf_complete_a_new_item(convert, tmp_path):
    write_qualifiers(tmp_path, ("RACEOTH", "Other Race", "CRF", "SAMI"))
    rows = f"{FROM_DATA}\nSUPPDM.QVAL[QNAM=RACEOTH],codelist,from data\nSUPPDM.QVAL[*],label,Race"
    done = convert(
        supplement(), rows, acrf=write_crf(tmp_path / "acrf.pdf", [], ["RACEOTH in SUPPDM"])
    )
    assert (described(done, "RACEOTH")[0], done["//@CodedValue"]) == ("Race", ["SAMI"])
    assert done["//ItemDef[@Name='RACEOTH']//@PageRefs"] == ["2"]
    assert {receipt.status for receipt in done.result.receipts} == {"applied"}


def test_datasets_that_share_qval_get_their_own_items(convert, tmp_path):
    write_qualifiers(tmp_path, ("ITT", "Intent to Treat", "Assigned", "Y"))
    shared = Var("QNAM", oid="QNAM"), Var("QVAL", oid="QVAL")
    done = convert(define(dataset("SUPPAE", *shared), dataset("SUPPDM", *shared)), FROM_DATA)
    assert [len(done.conditions(f"{name}.QVAL")) for name in ("SUPPAE", "SUPPDM")] == [0, 1]


def test_with_no_data_the_codelist_of_qnam_gives_the_suggestion(convert):
    source = supplement(codelist("Q", "ITT"), qval=origin("Assigned"), qnam=uses("Q"))
    assert convert(source).suggested("DD0038") == [
        ("SUPPDM.QVAL[QNAM=ITT]", "present", "Yes"),
        ("SUPPDM.QVAL[QNAM=ITT]", "label", "ITT"),
    ]


@pytest.mark.parametrize(
    ("location", "reason"), [("SUPPDM.QVAL", "was not read"), ("SUPPDM.QNAM", "Only QVAL")]
)
def test_items_that_cannot_be_built_are_asked_about(convert, location, reason):
    done = convert(supplement(), f"{location},values,from data")
    assert (done["//ValueListDef"], reason in done.messages("decisions")) == ([], True)


def test_one_item_starts_as_a_copy_of_its_variable(convert):
    done = convert(DS, "DS.DSDECOD[DSCAT=OTHER EVENT],present,Yes")
    ((oid, condition),) = done.conditions("DS.DSDECOD").items()
    copy = done.by_oid["ItemDef", oid]
    assert condition == [("DSCAT", "EQ", "OTHER EVENT")]
    assert copy.xpath("*/@CodeListOID | */@Type | .//TranslatedText/text()") == [
        "Term",
        "C",
        "Assigned",
    ]


def test_a_variable_gets_its_several_codelists(convert, tmp_path):
    write_dataset(tmp_path / "ds.xpt", DSCAT=["A", "B"], DSDECOD=["COMPLETED", "RANDOMIZED"])
    rows = convert(DS, ig="3.3").suggested("guide-advice")
    done = convert(DS, "\n".join(map(",".join, rows)), ig="3.3")
    assert done["//CodeList[@OID!='C']/*/@CodedValue"] == ["COMPLETED", "RANDOMIZED"]
    assert (len(done["//CodeList"]), done.asked("guide-advice")) == (3, [])


def test_saved_rows_for_an_item_hold_in_their_own_output(convert, saved, tmp_path):
    write_dataset(tmp_path / "ds.xpt", DSCAT=["OTHER EVENT"], DSDECOD=["MOVED"])
    at = "DS.DSDECOD[DSCAT=OTHER EVENT]"
    first = convert(DS, f"{at},present,Yes\n{at},codelist,from data").result
    again = migrate.convert(saved(first.xml), decisions=first.earlier_decisions, validator="lxml")
    assert (again.xml, {r.status for r in again.receipts}) == (first.xml, {"already so"})


def test_a_test_gets_its_two_origins(convert):
    source = define(
        CRF,
        dataset("LB", "LBTESTCD LBNAM", Var("LBORRES", has_list("L"))),
        value_list("L", "LB.LBTESTCD", GLUC=Var("GLUC", origin("eDT"))),
    )
    local = "LB.LBORRES[LBTESTCD=GLUC and LBNAM=LOCAL]"
    rows = (
        "LB.LBORRES[LBTESTCD=GLUC],where,LBTESTCD=GLUC and LBNAM=CENTRAL\n"
        f"{local},present,Yes\n{local},origin_type,Collected\n{local},origin_source,Investigator"
    )
    done = convert(source, rows)
    sources = {
        checks[1][2]: done.by_oid["ItemDef", oid].xpath("Origin/@Source")
        for oid, checks in done.conditions("LB.LBORRES").items()
    }
    assert sources == {"CENTRAL": ["Vendor"], "LOCAL": ["Investigator"]}


def test_an_item_is_added_once_however_it_is_spelled(convert, saved):
    spellings = "DSCAT=A and DSSEQ=1", "DSSEQ EQ 1 and DSCAT=A"
    rows = "\n".join(f"DS.DSDECOD[{condition}],present,Yes" for condition in spellings)
    first = convert(DS, rows)
    again = convert(first.text, rows)
    assert (len(first.conditions("DS.DSDECOD")), again.content()) == (1, first.content())


@pytest.mark.parametrize(
    ("condition", "problem"), [("DSKIND=A", "DSKIND"), ("DSSEQ=first", "is no number")]
)
def test_a_condition_that_cannot_be_meant_is_refused(convert, condition, problem):
    with pytest.raises(migrate.InputError, match=problem):
        convert(DS, f"DS.DSDECOD[{condition}],present,Yes")


def test_a_pattern_adds_no_item(convert):
    done = convert(DS, "DS.DSDECOD[DSCAT=*],present,Yes")
    assert (done["//ValueListDef"], [r.status for r in done.result.receipts]) == ([], ["unmatched"])
