"""Each check fires on one edit to a sound example, and not on a near miss."""

import pytest
from build_define import (
    EXAMPLES,
    Var,
    dataset,
    define,
    edited,
    example,
    has_list,
    origin,
    value_list,
)
from build_evidence import release, write_dataset
from check_cases import (
    DATA_CASES,
    FILE_CASES,
    OTHER_CASES,
    TERMINOLOGY_CASES,
    UPGRADED,
    V10,
    V20,
    V21,
    XS,
)

import migrate
from migrate.checks.table import checks


@pytest.fixture
def rules(saved, convert):
    saved("", "acrf.pdf")

    def broken_by(name, old, new, **options):
        source = (
            convert(example(V20), ct_version="2020-12-18").text
            if name == UPGRADED
            else example(name)
        )
        path = saved(edited(source, old, new))
        return {f.rule for f in migrate.validate(path, validator="lxml", **options).findings}

    return broken_by


def test_every_check_has_a_case():
    assert {*FILE_CASES, *TERMINOLOGY_CASES, *DATA_CASES, *OTHER_CASES} == set(checks())


def test_every_near_miss_is_an_edit():
    cases = FILE_CASES | TERMINOLOGY_CASES
    assert [rule for rule, (_, old, _, near_miss) in cases.items() if old == near_miss] == []


@pytest.mark.parametrize("name", [V10, V20, V21])
def test_the_examples_have_no_finding(name):
    crf = next((EXAMPLES / name).glob("acrf.pdf"), None)
    assert migrate.validate(EXAMPLES / name / "define.xml", acrf=crf).findings == ()


@pytest.mark.parametrize("rule", FILE_CASES)
def test_file_checks(rules, rule, saved):
    name, old, breach, near_miss = FILE_CASES[rule]
    for domain in ("ts", "dm", "ae", "vs", "xs", "suppae"):
        saved("", f"data/{domain}.xpt")
    assert rule in rules(name, old, breach, profile="pmda-2023", data=False)
    assert rule not in rules(name, old, near_miss, profile="pmda-2023", data=False)


@pytest.mark.parametrize("rule", TERMINOLOGY_CASES)
def test_terminology_checks(rules, rule, tmp_path):
    name, old, breach, near_miss = TERMINOLOGY_CASES[rule]
    assert rule in rules(name, old, breach, ct=release(tmp_path))
    assert rule not in rules(name, old, near_miss, ct=release(tmp_path))


@pytest.mark.parametrize("rule", DATA_CASES)
def test_data_checks(examples, rule):
    def found():
        findings = migrate.validate(
            examples / V20 / "define.xml", data=folder, validator="lxml"
        ).findings
        return {finding.rule for finding in findings} - {"DD0084", "DD0085"}

    folder, (name, content) = examples / V20 / "data", DATA_CASES[rule]
    write_dataset(folder / "xs.xpt", **XS)
    (folder / "report.json").write_text('{"format": 1}')
    assert found() == set()
    if isinstance(content, dict):
        write_dataset(folder / name, **content)
    elif content:
        (folder / name).write_bytes(content)
    else:
        (folder / name).unlink()
    assert rule in found()


def test_an_analysis_package_needs_adsl(rules, tmp_path):
    assert "AD0001" in rules(V21, "<ODM", "<ODM", data=tmp_path)
    write_dataset(tmp_path / "adsl.xpt", AGE=[1])
    assert "AD0001" not in rules(V21, "<ODM", "<ODM", data=tmp_path)


def test_the_class_after_a_bare_change_to_adamig_10(convert, saved):
    source = edited(
        convert(example(V21), to="2.0").text, 'StandardVersion="1.1"', 'StandardVersion="1.0"'
    )
    (finding,) = (f for f in migrate.validate(saved(source)).findings if f.rule == "DD0055")
    assert (finding.location, finding.severity, "it uses ADAM OTHER" in finding.message) == (
        "ADAE",
        "Error",
        True,
    )
    assert 'Name="ADAE"' in source.splitlines()[finding.line - 1]


def test_an_analysis_file_that_claims_sdtm_is_told_the_real_cause(convert, saved):
    source = edited(convert(example(V21), to="2.0").text, "ADaM-IG", "SDTM-IG")
    assert "the standard named in the file is wrong" in next(
        f.message
        for f in migrate.validate(saved(source), validator="lxml").findings
        if f.rule == "DD0045"
    )


def test_a_codelist_is_judged_by_the_release_that_it_cites(rules, tmp_path):
    releases = [
        release(tmp_path),
        release(tmp_path, "2021-06-25", C66731=("SEX", "No", ["FEMALE=C16576"])),
    ]
    assert "DD0028" not in rules(V21, "<ODM", "<ODM", ct=releases)
    assert "DD0028" in rules(V21, "<ODM", "<ODM", ct=releases, ct_version="2021-06-25")


@pytest.mark.parametrize(("on_parent", "count"), [('MethodOID="M"', 0), ("", 1)])
def test_a_derived_value_may_rely_on_its_variables_method(saved, on_parent, count):
    data = dataset("VS", "VSTESTCD", Var("VSORRES", has_list("L"), ref=on_parent))
    source = define(data, value_list("L", "VS.VSTESTCD", BMI=Var("BMI", origin("Derived"))))
    findings = migrate.validate(saved(source), validator="lxml").findings
    assert [finding.rule for finding in findings].count("DD0042") == count
