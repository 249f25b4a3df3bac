"""Every published rule is checked, and the known faults are found."""

import csv
import re

import pytest
from build_define import SHARED, needs_shared
from check_cases import without_a_way_out
from corpus_files import case, ct, each, path_of

import migrate
from migrate.checks.table import cdisc_rules, checks, checks_of
from migrate.document import schema
from migrate.document.encoding import decode
from migrate.document.parser import parse
from migrate.standards.claims import Claim
from migrate.standards.labels import analysis_label, guide_label

pytestmark = needs_shared


def table(name):
    with (SHARED / "standards" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t" if name.endswith("tsv") else ","))


def findings(name, **options):
    path = SHARED / "cases" / "checks" / f"{name}.xml"
    return migrate.validate(path, **{"data": False, "validator": "lxml", **options}).findings


def test_every_rule_of_pmda_is_checked_with_its_severity_and_versions():
    rows = table("rules-pmda.tsv")
    assert len(rows) == 161
    for row in rows:
        if row["id"] == "DD0111":  # Its own text is for 2.0, and CDISC's 2.1 examples break it.
            row["versions"] = "2.0"
        versions = [version for version in ("2.0", "2.1") if row["id"] in checks_of(version)]
        assert (checks()[row["id"]].severity, ", ".join(versions)) == (
            row["severity"],
            row["versions"],
        )


def test_every_rule_of_cdisc_is_covered_by_a_check():
    assert list(cdisc_rules()) == [int(row["id"]) for row in table("rules-cdisc.tsv")]
    assert {name for names in cdisc_rules().values() for name in names} <= checks().keys()


def test_the_labels_are_the_guides_but_for_their_slips():
    differing = {
        row["label"]
        for row in table("labels.csv")
        if (
            ours := guide_label(
                Claim(row["standard"], row["version"]), row["dataset"], row["variable"]
            )
        )
        and ours != " ".join(row["label"].split()).removesuffix(".")
    }
    cell_problems = {
        "ECG",
        "Labs",
        "Incl/Excl Criterion Short Name e",
        "Focus of Study-SpecificInterest",
    }
    cell_problems |= {
        "Laboratory",
        "Cardiovascular Findings",
        "Respiratory",
        "Sequence Identifier \\n",
    }
    assert differing == cell_problems


def test_every_version_of_a_guide_has_its_labels():
    labelled = {}
    for row in table("labels.csv"):
        claim = Claim(row["standard"], row["version"])
        label = guide_label(claim, row["dataset"], row["variable"])
        labelled.setdefault(claim, []).append(label is not None)
    assert [claim for claim, found in labelled.items() if sum(found) < 0.95 * len(found)] == []


def test_the_analysis_labels_are_adamigs():
    def numbered(text, pattern):
        return re.sub(pattern, lambda found: "1" * len(found[0]), text)

    worded = (row for row in table("labels-adam.csv") if "*" not in row["variable"])
    differing = {
        row["label"]
        for row in worded
        if analysis_label(
            Claim("ADaMIG", row["version"]),
            (row["dataset"],),
            numbered(row["variable"], "xx|zz|y|w"),
        )
        != " ".join(numbered(row["label"], r"\b(xx|zz|y|w)\b").split())
    }
    assert differing == {"Period End Time Imput. Flag", "Percent Change to Baseline Category y (N)"}


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("adam-nonstd-class", "DM0011"),
        ("arm-foreign-variable", "DD0097"),
        ("arm-no-variable", "DD0096"),
        ("arm-parameter-not-paramcd", "DD0093"),
        ("clinicaldata", "DD0011"),
        ("external-blank", "DM0009"),
        ("join-no-comment", "DM0019"),
        ("mandatory-nodata", "DM0016"),
        ("no-source", "DM0004"),
        ("no-whereclause", "DM0017"),
        ("sasname", "DD0049"),
        ("supp-value-no-label", "DD0058"),
        ("transactional", "DD0019"),
    ],
)
def test_a_known_fault_is_found(name, rule):
    assert rule in {finding.rule for finding in findings(name)}
    assert rule not in {f.rule for base in ("base-sdtm", "base-adam") for f in findings(base)}


def test_the_exceptions_among_the_cases():
    assert {finding.rule for finding in findings("context-other")} <= {"DD0084", "DD0085"}
    assert "DD0070" not in {finding.rule for finding in findings("long-sas")}
    assert {f.severity for f in findings("no-source") if f.rule == "DM0004"} == {"Error"}
    with_data = {finding.rule for finding in findings("values-and-labels/define", data=True)}
    assert with_data >= {"DM0021", "DM0022", "DM0024"}
    race = case("standards/extended-race", ct=ct("SDTM 2020-12-18")).result
    assert "DD0132" in {finding.rule for finding in race.new_findings}


@each()
def test_each_schema_error_that_the_repairs_leave_has_a_way_out(name):
    result = migrate.convert(path_of(name), fix=True, data=False, validator="lxml")
    assert without_a_way_out(result.output.schema_errors, result.findings) == []


@each()
def test_the_quick_xmlschema_says_what_the_plain_one_does(name):
    path = path_of(name)
    text = decode(path.read_bytes(), path).text
    version, root = name[:3], parse(text, path)
    schema._set_extensions_aside(root)
    plain = schema._xmlschema_faults(root, schema._users_schema(schema.schema_path(version)))
    quick = {fault for _, fault in schema.find_faults(text, version, "xmlschema")}
    assert {fault for fault in quick if fault.kind.name != "NO_LEAF"} == {f for _, f in plain}
