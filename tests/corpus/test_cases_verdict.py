"""The files over which 0.2.0 said Ready, or called itself faulty."""

import pytest
from build_define import SHARED, needs_shared
from corpus_files import case, faults
from redelivery import QUICK, answered

import migrate

pytestmark = needs_shared


def of_case(name, **options):
    return case(f"verdict/{name}/define", **options)


def test_the_reason_for_an_empty_variable_lapses_when_it_is_filled():
    folder = SHARED / "cases/verdict/now-filled"
    rows = answered(of_case("now-filled", data=folder / "empty").result, comment="Not collected.")
    assert "Not collected." in of_case("now-filled", data=folder / "empty", decisions=rows).text
    filled = of_case("now-filled", data=folder / "filled", decisions=rows)
    assert ("Not collected." in filled.text, filled.asked("decisions")) == (False, ["ADSL.HAND"])


def test_the_sources_derivation_is_the_before_of_the_row_that_replaces_it(tmp_path):
    done = of_case("legacy", decisions=SHARED / "cases/verdict/legacy/old-method.csv")
    ((_, _, before, after),) = done.changes("decided-content")
    assert (before, after) == ("NEW TEXT FROM THE SOURCE", "Old text from delivery 1")
    assert faults(done.result, tmp_path) == []


def test_a_saved_group_row_closes_no_question():
    first = of_case("group-row", ct_version="2013-12-20").result
    rows = [row for row in answered(first) if row.location == "*"]
    second = of_case("group-row", ct_version="2013-12-20", decisions=rows).result
    assert second.accepted and second.questions == first.questions


def test_an_accepted_schema_error_is_not_ready():
    folder = SHARED / "cases/verdict/accepted-error"
    result = migrate.convert(folder / "define.xml", decisions=folder / "d.csv", **QUICK)
    assert (result.verdict.state, result.verdict.exit_status(strict=False)) == ("invalid", 1)


@pytest.mark.parametrize(
    ("name", "options", "kept"),
    [
        ("two-descriptions", {"to": "2.0"}, "FIRST TEXT\nSECOND TEXT"),
        ("unused-list", {}, 'OID="VL.OLD"'),
        ("extension-in-standard", {"to": "2.0"}, ">w</v:Note>"),
        ("skip", {"to": "2.0", "skip": ["remove-flags"]}, "StandardOID"),
    ],
)
def test_nothing_is_unexplained(name, options, kept):
    assert kept in of_case(name, **options).text
