"""Faults that are easily missed, and sound files that are easily blamed."""

import pytest
from build_define import (
    CRF,
    Var,
    dataset,
    define,
    edited,
    example,
    has_list,
    origin,
    text,
    value_list,
)
from build_evidence import write_dataset

import migrate


@pytest.fixture
def found(saved):
    def run(source, *rules):
        findings = migrate.validate(saved(source), validator="lxml").findings
        return [finding for finding in findings if finding.rule in rules]

    return run


def typed(name, kind, length="", inside=""):
    return Var(name, inside, f'DataType="{kind}"' + (length and f' Length="{length}"'))


@pytest.mark.parametrize(("version", "count"), [("2.0", 1), ("2.1", 0)])
def test_pages_on_an_assigned_item(found, version, count):
    source = define(
        dataset("DS", Var("DSCAT", origin("Assigned", pages="3"))), CRF, version=version
    )
    assert len(found(source, "DD0111")) == count


@pytest.mark.parametrize(("ref", "count"), [("", 1), ('def:HasNoData="Yes"', 0)])
def test_a_required_variable_that_is_empty_need_not_be_mandatory(found, ref, count):
    assert (
        len(found(define(dataset("CM", Var("CMTRT", ref=ref)), version="2.1"), "DM0015")) == count
    )


@pytest.mark.parametrize(
    ("label", "proper"),
    [("Laboratory Test Results", []), ("Laboratory", []), ("Labs", ["Laboratory Test Results"])],
)
def test_sends_labels_are_whole(found, label, proper):
    source = edited(define(dataset("LB", "A"), standard="SEND-IG 3.1"), "LB data", label)
    assert [finding.suggestion for finding in found(source, "DD0136")] == proper


@pytest.mark.parametrize(
    ("name", "flag", "count"),
    [
        ("XY", "", 1),
        ("XY", 'def:IsNonStandard="Yes"', 0),
        ("AE", "", 0),
        ("AE", 'def:IsNonStandard="Yes"', 1),
    ],
)
def test_a_flag_that_the_guide_contradicts(found, name, flag, count):
    assert len(found(define(dataset(name, "A", attributes=flag), version="2.1"), "DM0031")) == count


@pytest.mark.parametrize(
    ("name", "kind", "count"),
    [
        ("CMSTDTC", "integer", 1),
        ("CMSTDTC", "durationDatetime", 1),
        ("CMSTDTC", "text", 0),
        ("CMDUR", "date", 1),
        ("CMDUR", "durationDatetime", 0),
        ("CMSEQ", "text", 1),
        ("CMTRT", "float", 0),
    ],
)
def test_a_type_that_the_variable_cannot_have(found, name, kind, count):
    assert len(found(define(dataset("CM", typed(name, kind))), "DM0033")) == count


@pytest.mark.parametrize(
    ("kind", "value", "suggestions"),
    [
        ("date", "2020-01", []),
        ("date", "2020-01-03T10:00", ["datetime"]),
        ("datetime", "2020---03T-:15", []),
        ("datetime", "2020-01-03/2020-01-05", []),
        ("datetime", "P2D", [""]),
        ("datetime", "2020-02-30", [""]),
        ("datetime", "2020-13", [""]),
        ("datetime", "2020-02-29T25:00", [""]),
        ("datetime", "2020-02-29T23:59:59", []),
        ("text", "03JAN2020", [""]),
        ("text", "2020-01-03", []),
    ],
)
def test_the_form_of_a_date(found, tmp_path, kind, value, suggestions):
    write_dataset(tmp_path / "cm.xpt", CMSTDTC=[value])
    source = define(dataset("CM", typed("CMSTDTC", kind)))
    assert [finding.suggestion for finding in found(source, "DM0022")] == suggestions


@pytest.mark.parametrize(("value", "suggestions"), [(-12.3456, []), (123.4, ["4"])])
def test_a_number_with_too_many_digits(found, tmp_path, value, suggestions):
    write_dataset(tmp_path / "lb.xpt", LBSTRESN=[value])
    number = Var("LBSTRESN", attributes='DataType="float" Length="3" SignificantDigits="1"')
    findings = found(define(dataset("LB", number)), "DM0023")
    assert [finding.suggestion for finding in findings] == suggestions


@pytest.mark.parametrize(("days", "count"), [([-1, -2], 0), ([3, 3], 1), ([None, None], 1)])
def test_keys_that_repeat(found, tmp_path, days, count):
    write_dataset(tmp_path / "vs.xpt", VSTESTCD=["HR", "HR"], VSDY=days)
    keys = (Var(name, ref=f'KeySequence="{i}"') for i, name in enumerate(["VSTESTCD", "VSDY"], 1))
    assert len(found(define(dataset("VS", *keys)), "DM0034")) == count


@pytest.mark.parametrize(("name", "count"), [("ae.xpt", 1), ("ae.json", 0)])
def test_only_a_transport_file_is_held_to_200_bytes(found, name, count):
    source = define(dataset("AE", typed("AETERM", "text", "201"))).replace("ae.xpt", name)
    assert len(found(source, "DM0030")) == count


@pytest.mark.parametrize(
    ("name", "topic", "result", "count"),
    [("SUPPVS", "QNAM", "QVAL", 1), ("VS", "VSTESTCD", "VSORRES", 0)],
)
def test_only_supp_must_describe_every_value(found, tmp_path, name, topic, result, count):
    write_dataset(tmp_path / f"{name.lower()}.xpt", **{topic: ["A", "B"], result: ["1", "2"]})
    items = value_list("L", f"{name}.{topic}", A=Var("A"))
    assert (
        len(found(define(dataset(name, topic, Var(result, has_list("L"))), items), "DM0021"))
        == count
    )


def test_pinnacle_21s_id_depends_on_the_level(found, tmp_path, cli):
    write_dataset(tmp_path / "vs.json", VSTESTCD=["A"], VSORRES=["NOT MEASURED"])
    data = dataset("VS", "VSTESTCD", Var("VSORRES", has_list("L")))
    source = define(data, value_list("L", "VS.VSTESTCD", A=Var("A")))
    ids = {finding.location: finding.pinnacle21_rule for finding in found(source, "DM0023")}
    assert ids == {"VS.VSORRES": "", "VS.VSORRES[VSTESTCD=A]": "SD1231"}
    shown = cli("validate", tmp_path / "define.xml").output
    assert "Pinnacle 21's SD1231" in " ".join(shown.split())
    assert "DM0023" in cli("rules", "SD1231").output


def test_a_value_that_is_no_number_is_named(found, tmp_path):
    path = write_dataset(tmp_path / "tv.json", VISITDY=[1])
    path.write_text(edited(path.read_text(), "[[1]]", '[["NA"]]'))
    (finding,) = found(define(dataset("TV", typed("VISITDY", "integer"))), "DM0005")
    assert "VISITDY is float, and has the value 'NA'" in finding.cause


@pytest.mark.parametrize("validator", ["lxml", "xmlschema"])
def test_an_attribute_is_named_with_its_prefix(saved, validator):
    source = edited(example("sdtm-2.0"), " def:ItemOID=", " ItemOID=")
    errors = migrate.validate(saved(source), validator=validator).file.schema_errors
    assert sorted(error.message for error in errors) == [
        "RangeCheck has an attribute ItemOID, which does not belong there.",
        "RangeCheck lacks the required attribute def:ItemOID.",
    ]


def test_many_schema_errors_are_counted(saved, cli):
    variables = (Var(f"V{i}", origin(f"Type {i % 10}")) for i in range(100))
    path = saved(define(dataset("AE", *variables), version="2.1"))
    shown = " ".join(cli("upgrade", path, "--dry-run").output.split())
    assert "and 6 more" in shown
    assert "... and 20 more" in shown


def test_a_difference_of_language_is_in_words(saved):
    source = define(dataset("LB", "A"))
    (difference,) = migrate.diff(
        saved(source), saved(source.replace(' xml:lang="en"', ""), "b.xml")
    ).differences
    assert (difference.old, difference.new) == ("LB data (language: en)", "LB data")


@pytest.mark.parametrize("version", ["1.0", "1.1", "1.2", "1.3"])
def test_every_version_of_adamig_has_its_labels(saved, version):
    data = dataset("ADSL", Var("AGE", text("Years")), klass="SUBJECT LEVEL ANALYSIS DATASET")
    path = saved(define(data, version="2.1", standard=f"ADaMIG {version}"))
    found = migrate.validate(path, validator="lxml").findings
    assert [finding.suggestion for finding in found if finding.rule == "AD0018"] == ["Age"]
