"""No id, group, verdict or `seen` cell depends on a sentence, so any can be reworded."""

import json
import uuid
from dataclasses import replace

import pytest
from build_define import EXAMPLES, edited
from redelivery import regenerated

import migrate
from migrate import facts
from migrate.decisions.files import as_csv
from migrate.report.records import as_json
from migrate.review.groups import groups
from migrate.rules import grounds

OLD, SDTM = EXAMPLES / "sdtm-1.0", EXAMPLES / "sdtm-2.0"
CT = OLD / "terminology"
STRAY_ROWS = [migrate.Decision("ZZ", "label", "Z"), migrate.Decision("*.*DTC", "length", "10")]
RUNS = {
    "from 1.0": (OLD / "define.xml", {"ct": CT, "acrf": OLD / "acrf.pdf", "fix": True}),
    "a later delivery": (OLD / "define.xml", {"data": OLD / "second-delivery"}),
    "from 2.0": (SDTM / "define.xml", {"ct": CT, "ig": "3.4", "fix": True}),
    "to 2.0": (EXAMPLES / "adam-2.1" / "define.xml", {"profile": "pmda-2021"}),
    "a workbook": (SDTM / "spec.xlsx", {"data": SDTM / "data", "ig": "3.1.2"}),
}


def noise(*_):
    return f"{uuid.uuid4()}."


def scramble(monkeypatch):
    """Each sentence is now another at each use, and so is each reason and each name of a row."""
    monkeypatch.setattr(facts._Speaker, "format", noise)
    monkeypatch.setattr(grounds, "_reason", noise)
    monkeypatch.setattr(grounds.Grounds, "reason", property(noise, lambda own, value: None))
    monkeypatch.setattr(migrate.Decision, "__str__", lambda row: f"line {row.row}"[::-1])


def account(result):
    return {
        "groups": [[matter.id for matter in group] for group in groups(result.matters)],
        "verdict": (result.verdict.state, result.verdict.open),
        "rows": [(row.location, row.field, row.value, row.seen) for row in result.decisions],
        "receipts": [(receipt.status, receipt.covers) for receipt in result.receipts],
        "xml": result.xml,
    }


@pytest.mark.parametrize("name", RUNS)
def test_scrambled_sentences_change_nothing_else(name, saved, monkeypatch):
    source, options = RUNS[name]

    def run(decisions):
        return migrate.convert(source, decisions=decisions, validator="lxml", **options)

    first = run(STRAY_ROWS)
    every_other = list(first.forms.values())[::2]
    accepting = [row for form in every_other for row in form.accepted("Reviewed.")]
    table = saved(as_csv([*first.earlier_decisions, *accepting]), "table.csv")
    second = run(table)
    assert second.accepted and second.matters

    scramble(monkeypatch)
    scrambled = run(STRAY_ROWS)
    assert {question.message for question in scrambled.questions}.isdisjoint(
        question.message for question in first.questions
    )
    assert account(scrambled) == account(first)
    assert account(run(table)) == account(second)


@pytest.mark.parametrize("name", RUNS)
def test_each_matter_has_an_id_of_its_own_and_the_keys_of_the_contract(name):
    source, options = RUNS[name]
    result = migrate.convert(source, validator="lxml", **options)
    assert len({matter.id for matter in result.matters}) == len(result.matters)
    for matter, record in zip(
        result.matters, json.loads(as_json(result, {}))["matters"], strict=True
    ):
        suggested = [row._asdict() for row in matter.suggested]
        assert list(record) == [
            "id",
            "rule",
            "location",
            "need",
            "is_new",
            "title",
            "text",
            "facts",
            "suggested",
        ]
        assert record == {key: getattr(matter, key) for key in record} | {"suggested": suggested}
        assert matter.title and matter.text.endswith(".")


SPOILED = edited(
    (SDTM / "define.xml").read_text(encoding="utf-8"),
    *(">Age<", ">Years<", ' MethodOID="MT.AETRTEM"', "", 'CodedValue="MILD"', 'CodedValue="Mild"'),
)


def ids(matters):
    return {(matter.rule, matter.id) for matter in matters}


def test_a_finding_has_the_same_id_in_upgrade_and_in_validate(saved):
    options = {"ct": CT, "data": False, "validator": "lxml"}
    result = migrate.convert(saved(SPOILED), **options)
    checked = migrate.validate(saved(result.xml, "output.xml"), **options)
    of_the_file = [m for m in checked.matters if m.rule not in ("DD0084", "DD0085")]
    assert len(of_the_file) > 3 and ids(of_the_file) <= ids(result.matters)
    assert [matter.text for matter in checked.matters] == [f.message for f in checked.findings]


def test_an_id_has_no_oid_in_it(saved):
    first, second = (
        migrate.convert(saved(source), ct=CT, validator="lxml")
        for source in (SPOILED, regenerated(SPOILED))
    )
    assert {m.location for m in first.matters} != {m.location for m in second.matters}
    assert ids(first.matters) == ids(second.matters)


def test_a_tip_is_left_out_once_its_option_is_given(saved):
    (matter,) = (m for m in migrate.convert(saved(SPOILED)).matters if m.need == "blocking")
    assert "--ct-version" in matter.text
    assert "--ct-version" not in replace(matter, options=frozenset({"--ct-version"})).text
    given = migrate.convert(saved(SPOILED), ct_version="2020-12-18", fix=True, validator="lxml")
    assert given.matters[0].options == {"--ct-version", "--fix", "--validator"}
