"""A loss is a matter. It can be accepted, and it is the same with a table as without one."""

import pytest
from build_define import edited, example

import migrate
from migrate.report.sign_off import sign_off_tables

ADAM = example("adam-2.1")


def losses(result):
    return {
        (matter.location, matter.facts["field"])
        for matter in result.matters
        if matter.need == "loss"
    }


def sheet(result):
    return {table.name: table.rows for table in sign_off_tables(result)}


def test_a_loss_of_notation_is_no_matter(convert):
    result = convert(ADAM, to="2.0").result
    assert any(change.is_restorable for change in result.changes)
    assert losses(result) == {
        (change.location, change.field)
        for change in result.changes
        if change.kind == "lost" and not change.is_restorable
    }


def test_an_open_loss_is_counted_and_leaves_the_verdict_ready(convert):
    verdict = convert(ADAM, "study,created,2026-01-05T09:00:00", to="2.0").result.verdict
    assert (verdict.state, verdict.open["loss"]) == ("ready", 12)


def test_an_accepted_loss_stays_lost_and_has_its_reason_on_the_sheet(convert):
    done = convert(ADAM, "ADAE,accept:class-attribute,It is in the ADRG.", to="2.0")
    assert ("lost", "ADAE", "ADVERSE EVENT", None) in done.changes("class-attribute")
    assert ("ADAE", "subclass") not in losses(done.result)
    reasons = {row[0]: row[-1] for row in sheet(done.result)["Losses"]}
    assert reasons["Subclass: ADVERSE EVENT"] == "It is in the ADRG."
    assert reasons["Subclass: TIME-TO-EVENT"] == "Not yet accepted"
    assert sheet(done.result)["Acceptances"] == []


def test_another_value_is_another_loss(convert, saved):
    rows = convert(ADAM, "*,accept:single-standard,Known.", to="2.0").result.earlier_decisions
    accepting = [row for row in rows if row.is_acceptance]
    later = saved(edited(ADAM, 'Version="2020-12-18"', 'Version="2021-06-25"'))
    assert ("study", "terminology") in losses(migrate.convert(later, to="2.0", decisions=accepting))


@pytest.mark.parametrize("options", [{"to": "2.0"}, {"profile": "pmda-2021"}, {"ig": "1.0"}])
def test_a_saved_table_hides_no_loss_and_puts_no_row_on_the_sheet(convert, options):
    first = convert(ADAM, **options).result
    second = migrate.convert(first.input.path, decisions=first.decisions, **options)
    assert (second.xml, losses(second)) == (first.xml, losses(first))
    assert sheet(second)["Decisions"] == []


def test_on_the_way_back_too_the_sheet_has_only_what_a_person_decided(convert, saved):
    down = convert(ADAM, to="2.0").result
    rows = [*down.decisions, migrate.Decision("ADSL.AGE", "label", "Years")]
    for _ in range(2):
        up = migrate.convert(saved(down.xml, "down.xml"), decisions=rows)
        assert sheet(up)["Decisions"] == [("label", "Years", "typed", "ADSL.AGE")]
        rows = up.earlier_decisions
