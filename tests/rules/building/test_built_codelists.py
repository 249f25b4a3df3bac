"""Codelists from the data, from the where clauses, and as subsets."""

import pytest
from build_define import (
    Var,
    codelist,
    dataset,
    define,
    errors_in,
    has_list,
    origin,
    terminology,
    uses,
    value_list,
)
from build_evidence import release, write_dataset

import migrate

AE = define(dataset("AE", "AESEV AEOWN", klass="EVENTS"))
VS = define(
    dataset("VS", "VSTESTCD VSTEST", Var("VSORRES", has_list("L"))),
    value_list("L", "VS.VSTESTCD", WEIGHT=Var("WEIGHT"), GRIP=Var("GRIP")),
)
TIMES = ("BEFORE=C25629", "DURING=C25490", "ONGOING=C53279")
CM = define(
    dataset("CM", Var("CMSTRTPT", uses("R")), Var("CMSTRF", uses("R")), klass="INTERVENTIONS"),
    codelist("R", *TIMES, code="C66728"),
)


def list_of(done, location):
    return done.by_oid["CodeList", done.item(location).find("CodeListRef").get("CodeListOID")]


def terms_of(done, location):
    return list_of(done, location).xpath("*/@CodedValue")


@pytest.mark.parametrize("name", ["ae.xpt", "ae.json"])
def test_the_terms_are_the_values_in_the_data(convert, tmp_path, name):
    write_dataset(tmp_path / name, AESEV=["SEVERE", "", "MILD", "MILD"], AEOWN=["a", "A", "", ""])
    done = convert(AE, "AE.AESEV,codelist,from data\nAE.AEOWN,codelist,From Data")
    assert (terms_of(done, "AE.AESEV"), terms_of(done, "AE.AEOWN")) == (
        ["MILD", "SEVERE"],
        ["A", "a"],
    )
    assert (done["//Alias"], done.standard(list_of(done, "AE.AEOWN"))) == ([], "non-standard")
    reasons = [change.reason for change in done.result.changes if change.rule == "added-codelists"]
    assert ["observed in the data, which may be fewer" in reason for reason in reasons] == [
        True
    ] * 2


def test_numbers_keep_their_type_and_their_order(convert, tmp_path):
    write_dataset(tmp_path / "ae.xpt", AEOWN=[10, 2, None])
    source = define(dataset("AE", Var("AEOWN", "", 'DataType="integer" Length="2"')))
    done = convert(source, "AE.AEOWN,codelist,from data")
    assert (terms_of(done, "AE.AEOWN"), done["//CodeList/@DataType"]) == (["2", "10"], ["integer"])


def test_terminology_gives_the_name_and_codes_and_marks_extensions(convert, tmp_path):
    write_dataset(
        tmp_path / "vs.xpt", VSTESTCD=["GRIP", "WEIGHT"], VSTEST=["Grip", "Mass"], VSORRES=["1"] * 2
    )
    done = convert(VS, "VS.VSTESTCD,codelist,from data", ct=release(tmp_path / "ct"))
    made = list_of(done, "VS.VSTESTCD")
    assert (made.get("Name"), done.standard(made)) == ("VSTESTCD", "SDTM 2020-12-18")
    assert made.xpath(".//Alias/@Name") == ["C25208", "C66741"]
    assert made.xpath("*[@ExtendedValue]/@CodedValue") == ["GRIP"]
    assert made.xpath(".//TranslatedText/text()") == ["Grip", "Mass"]


@pytest.mark.parametrize(("value", "is_asked"), [("AWFUL", True), ("SEVERE", False)])
def test_a_value_that_a_closed_codelist_lacks_is_a_question(convert, tmp_path, value, is_asked):
    write_dataset(tmp_path / "ae.xpt", AESEV=["MILD", value])
    done = convert(AE, "AE.AESEV,codelist,from data", ct=release(tmp_path / "ct"))
    assert (value in terms_of(done, "AE.AESEV"), done["//@ExtendedValue"]) == (True, [])
    assert (value in done.messages("codelist-codes")) == is_asked


def test_with_no_data_the_where_clauses_give_the_terms(convert):
    assert convert(VS).suggested("DD0124") == [("VS.VSTESTCD", "codelist", "from values")]
    done = convert(VS, "VS.VSTESTCD,codelist,from values\nVS.VSORRES[VSTESTCD=GRIP],present,No")
    assert terms_of(done, "VS.VSTESTCD") == ["WEIGHT"]


def test_an_item_takes_the_values_of_its_own_records(convert, tmp_path):
    write_dataset(tmp_path / "vs.xpt", VSTESTCD=["GRIP", "WEIGHT"], VSORRES=["WEAK", "80"])
    done = convert(VS, "VS.VSORRES[VSTESTCD=GRIP],codelist,from data")
    assert (done["//@CodedValue"], done["//ItemDef[CodeListRef]/@Name"]) == (["WEAK"], ["GRIP"])


@pytest.mark.parametrize(
    ("columns", "value", "reason"),
    [
        (None, "from data", "The data of AE was not read"),
        ({"AESEV": ["", ""]}, "from data", "It has no values in ae.xpt"),
        ({"AEOWN": ["X"]}, "from data", "ae.xpt has no AESEV"),
        ({"AESEV": ["A\x01B"]}, "from data", "cannot be read as text"),
        ({"AESEV": ["MILD"]}, "from values", "No where clause of AE gives it a value"),
    ],
)
def test_without_evidence_nothing_is_built_and_the_row_is_asked_about(
    convert, tmp_path, columns, value, reason
):
    if columns:
        write_dataset(tmp_path / "ae.xpt", **columns)
    done = convert(AE, f"AE.AESEV,codelist,{value}")
    assert (done["//CodeList"], reason in done.messages("decisions")) == ([], True)


def test_a_pattern_builds_one_for_each_variable_that_has_values(convert, tmp_path):
    write_dataset(tmp_path / "ae.xpt", AESEV=["MILD"], AEOWN=[""])
    done = convert(AE, "AE.AE*,codelist,from data")
    assert (done["//CodeList/@OID"], done.asked("decisions")) == (["CL.AE.AESEV"], [])


def test_a_shared_variable_is_split_for_each_datasets_own_values(convert, tmp_path):
    epoch = Var("EPOCH", oid="EPOCH")
    write_dataset(tmp_path / "ae.xpt", EPOCH=["TREATMENT"])
    write_dataset(tmp_path / "ds.xpt", EPOCH=["SCREENING"])
    done = convert(define(dataset("AE", epoch), dataset("DS", epoch)), "*.EPOCH,codelist,from data")
    assert [terms_of(done, f"{name}.EPOCH") for name in ("AE", "DS")] == [
        ["TREATMENT"],
        ["SCREENING"],
    ]


def test_other_rows_can_name_what_is_built(convert, tmp_path):
    write_dataset(tmp_path / "ae.xpt", AESEV=["MILD"])
    rows = (
        "AE.AEOWN,codelist,CL.AE.AESEV\nAE.AESEV,codelist,from data\n"
        "codelist:CL.AE.AESEV[SEVERE],present,Yes\ncodelist:CL.AE.AESEV,name,Severity"
    )
    done = convert(AE, rows)
    assert (terms_of(done, "AE.AEOWN"), done["//CodeList/@Name"]) == (
        ["MILD", "SEVERE"],
        ["Severity"],
    )
    assert {receipt.status for receipt in done.result.receipts} == {"applied"}


def test_a_codelist_that_is_named_from_data_is_still_found(convert, tmp_path):
    write_dataset(tmp_path / "ae.xpt", AESEV=["MILD"])
    source = define(dataset("AE", "AESEV"), codelist("OWN", "X", name="from data"))
    assert terms_of(convert(source, "AE.AESEV,codelist,from data"), "AE.AESEV") == ["X"]


def test_it_is_the_suggestion_and_no_part_of_fix(convert, tmp_path):
    write_dataset(tmp_path / "ae.xpt", AESEV=["MILD"], AEOWN=["X"])
    fixed = convert(AE, fix=True)
    assert (fixed["//CodeList"], fixed.suggested("DD0124")) == (
        [],
        [("AE.AESEV", "codelist", "from data")],
    )


@pytest.mark.parametrize(
    ("results", "rows"), [(["5", "NEGATIVE"], ["present", "codelist"]), (["5", "<0.1"], [])]
)
def test_measurements_are_never_suggested_as_terms(convert, tmp_path, results, rows):
    write_dataset(tmp_path / "lb.xpt", LBTESTCD=["PH", "KET"], LBSTRESC=results)
    done = convert(define(dataset("LB", Var("LBTESTCD"), Var("LBSTRESC", origin("Assigned")))))
    own = [row[:2] for row in done.suggested("DD0124") if "LBSTRESC" in row[0]]
    assert own == [("LB.LBSTRESC[LBTESTCD=KET]", field) for field in rows]


def test_one_part_of_a_split_dataset_is_not_offered_the_tests_of_another(convert):
    parts = (
        dataset("LBCH", Var("LBTEST", uses("T")), attributes='Domain="LB"'),
        dataset("LBHE", "LBTEST", attributes='Domain="LB"'),
    )
    done = convert(define(*parts, codelist("T", "Albumin", code="C67154")))
    assert (errors_in(done.result)["DD0124"], done.suggested("DD0124")) == (1, [])


def test_a_subset_is_a_copy_with_only_those_terms(convert):
    done = convert(CM, "CM.CMSTRTPT,codelist,R.START\ncodelist:R.START,subset,DURING; BEFORE")
    assert list_of(done, "CM.CMSTRTPT").xpath(".//Alias/@Name") == ["C25629", "C25490", "C66728"]
    assert (len(terms_of(done, "CM.CMSTRF")), len(set(done["//CodeList/@Name"]))) == (3, 2)


def test_a_term_of_a_subset_may_have_a_semicolon(convert):
    source = define(dataset("AE", Var("AEOWN", uses("C"))), codelist("C", "A; B", "A", "B"))
    done = convert(source, "AE.AEOWN,codelist,D\ncodelist:D,subset,A; B")
    assert terms_of(done, "AE.AEOWN") == ["A; B"]


@pytest.mark.parametrize(
    ("rows", "problem"),
    [
        ("codelist:S,subset,BEFORE", "no row gives S to a variable"),
        ("CM.CMSTRF,codelist,S\ncodelist:S,subset,BEFORE; SOON", "has no 'SOON'"),
        ("CM.CMSTRF,codelist,IG.CM\ncodelist:IG.CM,subset,BEFORE", "something else has the OID"),
        ("CM.CMSTRF,codelist,R.Y", "the file has no codelist 'R.Y'"),
    ],
)
def test_a_subset_that_cannot_be_made_is_refused(convert, rows, problem):
    with pytest.raises(migrate.InputError, match=problem):
        convert(CM, rows)


@pytest.mark.parametrize(("value", "is_offered"), [("BEFORE", True), ("ONGOING", False)])
def test_a_subset_is_suggested_unless_the_data_needs_more(convert, tmp_path, value, is_offered):
    write_dataset(tmp_path / "cm.xpt", CMSTRTPT=[value], CMSTRF=["DURING"])
    ct = release(tmp_path / "ct", C66728=("STENRF", "No", TIMES))
    offered = convert(CM, ct=ct).suggested("DD0024")
    assert bool(offered) == is_offered
    done = convert(CM, "\n".join(map(",".join, offered)), ct=ct)
    assert ("DD0024" in {finding.rule for finding in done.result.findings}) != is_offered


@pytest.mark.parametrize("fix", [True, False])
def test_a_row_can_name_the_y_only_list_that_fix_makes(convert, fix):
    source = define(
        dataset("VS", Var("VSBLFL", uses("NY")), "VSDRVFL"),
        codelist("NY", "N", "Y", code="C66742", attributes='def:StandardOID="CT"'),
        version="2.1",
        standards=terminology(),
    )
    done = convert(source, "VS.VSDRVFL,codelist,NY.Y", fix=fix)
    assert (done["//CodeList/@Name"], terms_of(done, "VS.VSDRVFL")) == (
        ["NY", "NY (Y only)"],
        ["Y"],
    )


@pytest.mark.parametrize(
    ("name", "is_asked"), [("Waist", True), ("Weight", False), ("Mass", False)]
)
def test_a_code_that_the_data_uses_for_another_test_is_a_question(
    convert, tmp_path, name, is_asked
):
    write_dataset(tmp_path / "vs.xpt", VSTESTCD=["WEIGHT"], VSTEST=[name], VSORRES=["1"])
    ct = release(tmp_path / "ct", C67153=("VSTEST", "Yes", ["Weight=C25208=Mass"]))
    rows = "VS.VSTESTCD,codelist,from data"
    assert bool(convert(VS, rows, ct=ct).asked("added-codelists")) == is_asked
    confirmed = convert(VS, f"{rows}\ncodelist:CL.VS.VSTESTCD[WEIGHT],nci_code,C25208", ct=ct)
    assert confirmed.asked("added-codelists") == []


def test_a_small_number_has_no_exponent(convert, tmp_path):
    write_dataset(tmp_path / "ae.xpt", AEOWN=[0.00001, 1e16])
    number = Var("AEOWN", "", 'DataType="float" Length="22" SignificantDigits="5"')
    done = convert(define(dataset("AE", number)), "AE.AEOWN,codelist,from data")
    assert terms_of(done, "AE.AEOWN") == ["0.00001", "10000000000000000"]
    assert "SD0037" not in errors_in(done.result)


def test_what_its_present_codelist_says_of_a_term_is_kept(convert, tmp_path):
    write_dataset(tmp_path / "cm.xpt", CMSTRF=["SOON", "DURING"])
    made = list_of(
        convert(CM.replace(">DURING<", ">While<"), "CM.CMSTRF,codelist,from data"), "CM.CMSTRF"
    )
    assert made.xpath("*/@CodedValue | .//TranslatedText/text() | .//Alias/@Name") == [
        *("DURING", "While", "C25490", "SOON", "SOON", "C66728")
    ]


def test_a_dictionary_is_not_replaced(convert, tmp_path):
    write_dataset(tmp_path / "ae.xpt", AEDECOD=["Rash"])
    meddra = (
        '<CodeList OID="M" Name="M" DataType="text"><ExternalCodeList Dictionary="M"/></CodeList>'
    )
    done = convert(
        define(dataset("AE", Var("AEDECOD", uses("M"))), meddra), "AE.AEDECOD,codelist,from data"
    )
    assert (done["//@CodeListOID"], "dictionary" in done.messages("decisions")) == (["M"], True)


@pytest.mark.parametrize("is_saved", [False, True])
def test_the_same_rows_leave_their_own_output_as_it_is(convert, saved, tmp_path, is_saved):
    write_dataset(tmp_path / "ae.xpt", AESEV=["MILD"])
    first = convert(AE, "AE.AESEV,codelist,from data\ncodelist:CL.AE.AESEV[SEVERE],present,Yes")
    rows = first.result.earlier_decisions if is_saved else tmp_path / "decisions.csv"
    again = migrate.convert(saved(first.text), decisions=rows, validator="lxml")
    assert (again.xml, {r.status for r in again.receipts}) == (first.result.xml, {"already so"})


def test_a_built_term_can_be_respelled(convert, tmp_path):
    write_dataset(tmp_path / "ae.xpt", AESEV=["Mild"])
    done = convert(AE, "AE.AESEV,codelist,from data\ncodelist:CL.AE.AESEV[Mild],value,MILD")
    assert (done["//@CodedValue"], {r.status for r in done.result.receipts}) == (
        ["MILD"],
        {"applied"},
    )


def test_each_kind_of_disposition_gets_only_a_codelist_that_has_its_terms(convert, tmp_path):
    write_dataset(tmp_path / "ds.xpt", DSCAT=["END", "OTHER"], DSDECOD=["COMPLETED", "MOVED"])
    ct = release(tmp_path / "ct", C66727=("NCOMPLT", "Yes", ["COMPLETED=C25250"]))
    source = define(dataset("DS", "DSCAT", Var("DSDECOD", origin("Assigned")), klass="EVENTS"))
    rows = [row for row in convert(source).suggested("DD0124") if "DSDECOD" in row[0]]
    done = convert(source, "\n".join(map(",".join, rows)), ct=ct)
    assert {c.get("OID"): c.xpath("Alias/@Name") for c in done["//CodeList"]} == {
        "CL.DS.DSDECOD.END": ["C66727"],
        "CL.DS.DSDECOD.OTHER": [],
    }


def test_records_are_not_selected_by_another_datasets_variable(convert, tmp_path):
    write_dataset(tmp_path / "vs.xpt", ARM=["A"], VSORRES=["X"])
    source = define(
        dataset("DM", "ARM"),
        dataset("VS", "ARM", Var("VSORRES", has_list("L"))),
        value_list("L", "DM.ARM", A=Var("A")),
    )
    done = convert(source, "VS.VSORRES[ARM=A],codelist,from data")
    assert (done["//CodeList"], "another dataset" in done.messages("decisions")) == ([], True)


def test_a_saved_row_for_the_y_only_list_follows_a_new_oid_of_the_whole(convert, saved):
    def source(oid):
        return define(
            dataset("VS", Var("VSBLFL", uses(oid)), "VSDRVFL"), codelist(oid, "N", "Y", name="NY")
        )

    rows = convert(source("OLD"), "VS.VSDRVFL,codelist,OLD.Y").result.earlier_decisions
    again = migrate.convert(saved(source("NEW")), decisions=rows, validator="lxml")
    assert (b'CodeListOID="NEW.Y"' in again.xml, again.receipts[0].status) == (True, "applied")
