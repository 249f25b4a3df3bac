"""A suggestion is offered only where it is safe, and with all that it needs."""

from dataclasses import replace

import pytest
from build_define import (
    Var,
    codelist,
    dataset,
    define,
    edited,
    errors_in,
    has_list,
    origin,
    text,
    uses,
    value_list,
    with_suggestions,
)
from build_evidence import release, write_dataset

import migrate


@pytest.fixture
def suggested(saved):
    """What one check suggests. Taking every suggestion must bring no error."""

    def run(rule, source, **options):
        options |= {"to": "2.0" if "def/v2.0" in source else "2.1", "validator": "lxml"}
        first = migrate.convert(saved(source), **options)
        second = migrate.convert(saved(source), decisions=with_suggestions(first), **options)
        assert (second.unexplained, errors_in(second) - errors_in(first)) == ((), {})
        own = (finding for finding in first.findings if finding.rule == rule)
        return [finding.suggestion or list(map(str, finding.offers)) or None for finding in own]

    return run


@pytest.mark.parametrize(
    ("name", "lender", "terms", "code", "expected"),
    [
        ("EXROUTE", "CMROUTE", ["ORAL"], "C66729", None),
        ("VSBLFL", "AESER", ["N", "Y"], "C66742", None),
        ("AESDTH", "AESER", ["N", "Y"], "C66742", "C"),
        ("AESDTH", "VSBLFL", ["Y"], "C66742", None),
        ("LBBLFL", "VSBLFL", ["Y"], "C66742", "C"),
    ],
)
def test_no_codelist_is_borrowed_from_another_variable(
    suggested, name, lender, terms, code, expected
):
    variables = {name[:2]: [Var(name)]}
    variables.setdefault(lender[:2], []).append(Var(lender, uses("C")))
    data = (dataset(domain, *own) for domain, own in variables.items())
    source = define(*data, codelist("C", *terms, code=code), version="2.1")
    assert suggested("DD0124", source) == [expected]


@pytest.mark.parametrize(
    ("name", "code", "value", "expected"),
    [
        ("SEX", "C66731", "Male", None),
        ("SEX", "C66731", "M", "Yes"),
        ("VSTESTCD", "C66741", "GRIP", "Yes"),
        ("VSTESTCD", "C66741", "Heart Beat", None),
        ("VSTESTCD", "C66741", "f", None),
    ],
)
def test_a_term_is_added_only_if_the_terminology_allows(
    suggested, tmp_path, name, code, value, expected
):
    domain = "DM" if name == "SEX" else "VS"
    write_dataset(tmp_path / f"{domain.lower()}.json", **{name: [value]})
    variable = Var(name, uses("C"), 'DataType="text" Length="20"')
    source = define(dataset(domain, variable), codelist("C", "F", code=code))
    assert suggested("SD0037", source, ct=release(tmp_path / "ct")) == [expected]


def test_a_closed_codelist_is_known_without_a_release(suggested, tmp_path):
    write_dataset(tmp_path / "dm.json", SEX=["Male"])
    source = define(dataset("DM", Var("SEX", uses("C"))), codelist("C", "F"))
    assert suggested("SD0037", source) == [None]


@pytest.mark.parametrize(
    ("guide", "expected"), [("1.0", "ADAM OTHER"), ("1.1", "OCCURRENCE DATA STRUCTURE")]
)
def test_a_class_passes_its_own_check(suggested, guide, expected):
    source = define(dataset("ADAE", "AETERM", klass="ADAE"), standard=f"ADaM-IG {guide}")
    assert suggested("DD0055", source) == [expected]


METHOD = f'<MethodDef OID="MT.DAY" Name="Day" Type="Computation">{text("Counted.")}</MethodDef>'


@pytest.mark.parametrize(("ref", "expected"), [("", None), ('MethodOID="MT.DAY"', "Derived")])
def test_derived_is_suggested_only_beside_a_method(suggested, ref, expected):
    source = define(dataset("EX", "USUBJID", Var("EXSTDY", origin("Assigned"), ref=ref)), METHOD)
    assert suggested("DD0105", source) == [expected]


@pytest.mark.parametrize(("oid", "expected"), [("DAY", "method:MT.DAY"), ("NIGHT", None)])
def test_a_reference_that_lacks_its_prefix(suggested, oid, expected):
    source = define(dataset("EX", Var("EXSTDY", ref=f'MethodOID="{oid}"')), METHOD)
    assert suggested("DD0016", source) == [expected]
    assert len(suggested("DD0080", source)) == (expected is None)


def test_a_method_named_by_its_oid_keeps_its_code(convert):
    coded = edited(
        METHOD, "</MethodDef>", '<FormalExpression Context="SAS">x</FormalExpression></MethodDef>'
    )
    done = convert(define(dataset("EX", "EXSTDY"), coded), "EX.EXSTDY,method,method:MT.DAY")
    assert (done["//@MethodOID"], done["//MethodDef/@OID"]) == (["MT.DAY"], ["MT.DAY"])


ITEM = "VS.VSORRES[VSTESTCD=HR]"


def with_item(attributes):
    data = dataset("VS", "VSTESTCD", Var("VSORRES", has_list("L"), 'DataType="text" Length="4"'))
    return define(data, value_list("L", "VS.VSTESTCD", HR=Var("HR", attributes=attributes)))


def test_an_item_grows_with_its_variable(suggested, convert, tmp_path):
    write_dataset(tmp_path / "vs.xpt", VSTESTCD=["HR"], VSORRES=["NOT DONE"])
    source = with_item('DataType="text" Length="2"')
    assert ["VS.VSORRES,length,8", f"{ITEM},length,8"] in suggested("DM0023", source)
    table = convert(source).result.decisions
    rows = [replace(row, value=row.suggestion) for row in table if row.field == "length"]
    assert sorted((row.location, row.value) for row in rows) == [("VS.VSORRES", "8"), (ITEM, "8")]


def test_a_type_comes_with_its_length_and_digits(suggested, tmp_path):
    write_dataset(tmp_path / "vs.xpt", VSTESTCD=["HR"], VSORRES=["HIGH"])
    rows = [f"{ITEM},data_type,text", f"{ITEM},significant_digits,none", f"{ITEM},length,4"]
    assert suggested("DM0022", with_item('DataType="float" Length="3" SignificantDigits="1"')) == [
        rows
    ]


def test_reference_data_stops_repeating(suggested):
    source = define(dataset("TS", "TSVAL", klass="TRIAL DESIGN"), version="2.1")
    assert suggested("DM0013", source) == [["TS,reference_data,Yes", "TS,repeating,No"]]


@pytest.mark.parametrize(
    ("terms", "at"), [(["X"], "codelist:C"), (["X", "F=C16576"], "codelist:C[X]")]
)
def test_the_table_never_offers_to_remove_a_last_term(convert, tmp_path, terms, at):
    terms = edited(codelist("C", *terms, code="C66731"), '"X"', '"X" def:ExtendedValue="Yes"')
    done = convert(define(dataset("DM", Var("SEX", uses("C"))), terms), ct=release(tmp_path))
    assert [f.answer_at for f in done.result.findings if f.rule == "DD0132"] == [(at,)]


def test_an_empty_dataset_that_another_needs_is_not_offered_for_removal(convert):
    empty = (dataset(name, "A", attributes='def:HasNoData="Yes"') for name in ("XA", "XB"))
    user = dataset("VS", Var("VSORRES", has_list("L")))
    done = convert(
        define(*empty, user, value_list("L", "XA.A", X=Var("X")), version="2.1"), to="2.0"
    )
    asked = (q for q in done.result.questions if q.rule == "remove-flags")
    assert {question.location: question.suggestion for question in asked} == {"XA": "", "XB": "No"}


@pytest.mark.parametrize(("terms", "code"), [(["MILD", "BAD"], "C66769"), (["MILD", "1", "2"], "")])
def test_a_code_is_suggested_only_for_a_codelist_that_has_cdiscs_terms(
    saved, tmp_path, terms, code
):
    source = define(dataset("AE", Var("AESEV", uses("S"))), codelist("S", *terms))
    found = migrate.validate(saved(source), ct=release(tmp_path), validator="lxml").findings
    assert [finding.suggestion for finding in found if finding.rule == "DD0031"] == [code]


@pytest.mark.parametrize(("inside", "is_suggested"), [("", True), (uses("C"), False)])
def test_text_is_not_suggested_against_a_numeric_codelist(saved, tmp_path, inside, is_suggested):
    write_dataset(tmp_path / "ae.xpt", AEOWN=["MILD"])
    numbers = codelist("C", "1").replace('"text"', '"integer"')
    source = define(dataset("AE", Var("AEOWN", inside, 'DataType="integer" Length="4"')), numbers)
    found = migrate.validate(saved(source), validator="lxml").findings
    (finding,) = [finding for finding in found if finding.answer == "data_type"]
    assert bool(finding.suggestion or finding.offers) == is_suggested
