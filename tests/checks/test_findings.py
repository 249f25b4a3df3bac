"""The checks that need more than one edit, and what every finding must be."""

import re

import pytest
from build_define import (
    CRF,
    EXAMPLES,
    Var,
    codelist,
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
from build_evidence import release, write_crf, write_dataset
from check_cases import FILE_CASES, V20, V21

import migrate
from migrate.checks.check import Check
from migrate.checks.table import MODULES, checks
from migrate.decisions.fields import VALUES
from migrate.document.schema import schema_path

LINKS = ("DD0084", "DD0085")


@pytest.fixture
def found(saved):
    def run(xml, **options):
        findings = migrate.validate(saved(xml), **{"validator": "lxml", **options}).findings
        return [finding for finding in findings if finding.rule not in LINKS]

    return run


def places(findings, rule):
    return [finding.location for finding in findings if finding.rule == rule]


def test_every_answer_is_a_field():
    assert {check.field for check in checks().values()} - {""} <= VALUES.keys()


@pytest.mark.parametrize("version", ["1.0", "2.0", "2.1"])
def test_the_schemas_that_are_built_unchecked_are_sound(version):
    import xmlschema

    assert xmlschema.XMLSchema(str(schema_path(version)), allow="local").all_errors == []


ONE_FAULT = (
    "DD0007 DD0009 DD0019 DD0030 DD0044 DD0048 DD0062 DD0090 DD0117 DD0130 DD0140 DD0141 OD0013 "
    "OD0017 OD0021 OD0042 OD0072 OD0073 OD0074"
)


@pytest.mark.parametrize("validator", ["lxml", "xmlschema"])
@pytest.mark.parametrize("rule", ONE_FAULT.split())
def test_a_schema_fault_is_one_finding_under_its_own_id(found, rule, validator):
    name, old, breach, near_miss = FILE_CASES[rule]
    sound, broken = (
        [f.rule for f in found(edited(example(name), old, new), validator=validator)]
        for new in (near_miss, breach)
    )
    assert [other for other in broken if other not in sound] == [rule]


@pytest.mark.parametrize(
    ("name", "old", "new", "rule", "numbers"),
    [
        (V20, 'OrderNumber="6"', 'OrderNumber="x"', "OD0013", (66,)),
        (V20, ' FileOID="', ' Originator="', "DD0003", (9,)),
        (V20, ':ItemOID="IT.VS.VSTESTCD"', ':ItemOID="NONE"', "OD0046", (91,)),
        (V21, "<ProtocolName>", "<ProtocolName>A</ProtocolName><ProtocolName>", "DD0009", (23,)),
    ],
)
def test_a_finding_cites_cdiscs_number(found, name, old, new, rule, numbers):
    findings = found(edited(example(name), old, new))
    assert [(finding.rule, finding.cdisc_rules) for finding in findings] == [(rule, numbers)]


@pytest.mark.parametrize(
    ("name", "words"),
    [("OD0042", "Warning"), ("67", "DM0015"), ("DD0136", "Use the guide's label")],
)
def test_either_id_is_explained(cli, name, words):
    assert words in " ".join(cli("rules", name).stdout.split())


def test_no_id_stands_for_two_checks():
    constants = (value for module in MODULES for value in vars(module).values())
    assert {value for value in constants if isinstance(value, Check)} == set(checks().values())


def test_advice_leaves_the_options_to_its_tips():
    kinds = (kind for check in checks().values() for kind in check.kinds)
    assert [kind for kind in kinds if re.search(r"--[a-z]", kind.advice)] == []


def test_a_term_is_judged_once_whoever_uses_its_codelist(found, tmp_path):
    data = dataset("DM", Var("SEX", uses("CL")), Var("OWN", uses("CL")))
    source = define(data, codelist("CL", "F", "X", code="C66731"))
    (finding,) = (f for f in found(source, ct=release(tmp_path / "ct")) if f.rule == "DD0024")
    assert (finding.covers, "DM.SEX and DM.OWN" in finding.cause) == (("codelist:CL[X]",), True)


@pytest.mark.parametrize("content", [None, "<Study/>"])
def test_dd0101_and_od0012_are_refusals(cli, saved, tmp_path, content):
    path = saved(content) if content else tmp_path / "define.xml"
    assert cli("validate", path).exit_code == 2


def test_a_blank_origin_is_one_finding(found):
    data = dataset("OM", "OMTESTCD", Var("OMORRES", origin("") + has_list("L")))
    findings = found(define(data, value_list("L", "OM.OMTESTCD", W=Var("W", origin("Derived")))))
    assert (places(findings, "DD0003"), places(findings, "DD0074")) == (["OM.OMORRES"], [])


@pytest.mark.parametrize(("context", "is_demanded"), [("Submission", True), ("Other", False)])
def test_what_only_a_submission_needs(found, context, is_demanded):
    custom = dataset("XA", "A", attributes='def:IsNonStandard="Yes"')
    bare = edited(define(custom, version="2.1"), "Submission", context)
    rules = {finding.rule for finding in found(bare)}
    assert rules >= {"DD0150", "DD0040", "DD0070", "DD0072"} if is_demanded else rules == {"DD0053"}
    assert (
        bool(places(found(edited(define(version="2.1"), "Submission", context)), "DM0010"))
        == is_demanded
    )


@pytest.mark.parametrize(("kind", "odd"), [("Assigned", ["LB.USUBJID"]), ("Derived", [])])
def test_one_origin_for_usubjid(found, kind, odd):
    kinds = {"DM": "Derived", "VS": "Derived", "LB": kind}
    data = (dataset(name, Var("USUBJID", origin(its))) for name, its in kinds.items())
    assert places(found(define(*data)), "DD0109") == odd


@pytest.mark.parametrize(("decode", "count"), [("Grade", 1), ("Severity/Intensity", 0)])
def test_a_test_code_that_names_a_variable(found, decode, count):
    terms = edited(codelist("CL", "SEV"), ">SEV<", f">{decode}<")
    assert (
        len(places(found(define(dataset("FA", Var("FATESTCD", uses("CL"))), terms)), "DD0116"))
        == count
    )


@pytest.mark.parametrize(
    ("kind", "columns", "rule"),
    [
        ("integer", {"VSTESTCD": ["HR"], "VSORRES": ["<6"]}, "DM0022"),
        ("text", {"VSTESTCD": ["HR"], "VSORRES": ["600"]}, "DM0023"),
        ("text", {"VSTESTCD": ["HR"], "VSORRES": [""]}, "DM0025"),
    ],
)
def test_values_against_the_data(found, tmp_path, kind, columns, rule):
    item = Var("HR", attributes=f'DataType="{kind}" Length="2"')
    data = dataset("VS", "VSTESTCD", Var("VSORRES", has_list("L")))
    source = define(data, value_list("L", "VS.VSTESTCD", HR=item), version="2.1")
    write_dataset(tmp_path / "vs.xpt", **columns)
    assert places(found(source), rule)
    write_dataset(tmp_path / "vs.xpt", VSTESTCD=["HR"], VSORRES=["60"])
    assert places(found(source), rule) == []


def test_a_label_against_the_data(found):
    renamed = edited(example(V21), ">Age<", ">Years<")
    assert places(found(renamed, data=EXAMPLES / V21), "DM0024") == ["ADSL.AGE"]


@pytest.mark.parametrize(("page", "rules"), [("1", []), ("2", ["DM0027"]), ("3", ["DM0026"])])
def test_pages_against_the_annotated_crf(found, tmp_path, page, rules):
    crf = write_crf(tmp_path / "acrf.pdf", ["VSPOS"], ["AETERM"])
    source = define(dataset("VS", Var("VSPOS", origin("CRF", pages=page))), CRF)
    findings = [f for f in found(source, acrf=crf) if f.rule in ("DM0026", "DM0027")]
    assert [(f.rule, f.suggestion) for f in findings] == [(rule, "1") for rule in rules]


def test_a_migration_checks_with_its_terminology(convert, tmp_path):
    source = define(dataset("DM", Var("SEX", uses("CL"))), codelist("CL", "F", "X", code="C66731"))
    source = edited(source, 'CodedValue="X"', 'CodedValue="X" def:ExtendedValue="Yes"')
    assert convert(source, ct=release(tmp_path / "ct")).asked("DD0132") == ["codelist:CL"]


def test_what_a_10_source_lacked_is_told_from_what_the_move_brought(convert):
    code = Var("VSTESTCD", has_list("L"), 'DataType="text" Length="20"')
    items = value_list("L", HR=Var("HR", attributes='DataType="text" Length="12"'))
    result = convert(define(dataset("VS", code, "VSORRES"), items, version="1.0")).result
    assert places(result.new_findings, "DD0123") == ["VS.VSORRES[VSTESTCD=HR]"]
    assert (places(result.new_findings, "DD0072"), places(result.resolved_findings, "DD0058")) == (
        [],
        [],
    )
    assert "VS.VSTESTCD" in places(result.already_lacking, "DD0072")


def test_a_finding_on_a_definition_that_is_split_stays_inherited(convert):
    shared = Var("EPOCH", text("Epoch") + origin("Assigned"), 'DataType="text"', oid="EPOCH")
    source = define(dataset("VS", shared), dataset("LB", shared))
    result = convert(source, "LB.EPOCH,origin_source,Vendor").result
    assert places(result.findings, "OD0070") == ["VS.EPOCH", "LB.EPOCH"]
    assert places((*result.new_findings, *result.resolved_findings), "OD0070") == []


def test_a_new_guide_lists_its_labels_and_leaves_them(convert):
    data = dataset("DA", Var("DAORRES", text("Assessment Result in Original Units")))
    moved = convert(define(data), ig="3.4")
    assert "gives it 'Result or Finding in Original Units'" in moved.messages("guide-impact")
    assert moved.item("DA.DAORRES").findtext("*/*") == "Assessment Result in Original Units"
