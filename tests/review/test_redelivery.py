"""A saved row answers what it was saved for, and nothing that a later delivery brings."""

import re
from dataclasses import replace

import pytest
from build_define import (
    EXAMPLES,
    Migrated,
    Var,
    codelist,
    comment,
    dataset,
    define,
    edited,
    example,
    origin,
    text,
    uses,
)
from build_evidence import write_dataset
from redelivery import QUICK, answered, regenerated, signed_off

import migrate
from migrate import Decision
from migrate.decisions.files import as_csv, read_decision_file
from migrate.decisions.seen import SeenCell, digest, read_seen
from migrate.report.formats import decisions_bytes

METHOD = f'<MethodDef OID="MT.1" Name="Day" Type="Computation">{text("Old way")}</MethodDef>'
STUDY = define(
    dataset(
        "VS",
        Var("VSDY", text("Day") + origin("Derived"), ref='MethodOID="MT.1"'),
        Var("VSPOS", text("Position") + uses("CL.1") + origin("CRF"), 'def:CommentOID="COM.1"'),
        Var("VSLOC", text("Place") + uses("CL.2") + origin("CRF"), 'def:CommentOID="COM.2"'),
    ),
    codelist("CL.1", "SITTING", "SUPINE", name="Position"),
    codelist("CL.2", "ARM", "LEG", name="Place"),
    METHOD,
    comment("COM.1", "As measured."),
    comment("COM.2", "Left side."),
)
AGAIN = "Give a new answer, or remove the row to leave that as the source has it."


@pytest.fixture
def deliver(saved, tmp_path):
    """Migrate with rows that have been through a CSV file, as a user's have."""

    def run(xml, rows=(), **options):
        table = saved(as_csv(Decision(*r) if isinstance(r, tuple) else r for r in rows), "d.csv")
        result = migrate.convert(saved(xml), decisions=table, **QUICK, **options)
        assert result.unexplained == ()
        return Migrated(result)

    return run


def kept(migrated):
    return migrated.result.earlier_decisions


def statuses(migrated):
    return [receipt.status for receipt in migrated.result.receipts]


@pytest.mark.parametrize(
    ("row", "old", "new", "was", "now"),
    [
        (("VS.VSDY", "method", "Mine"), "Old way", "New way", "'Old way'", "'New way'"),
        (("method:MT.1", "text", "Mine"), "Old way", "New way", "'Old way'", "'New way'"),
        (("VS.VSDY", "label", "Mine"), ">Day<", ">Study Day<", "'Day'", "'Study Day'"),
        (("VS.VSDY", "present", "No"), "Old way", "New", "'Day; Old way'", "'Day; New'"),
        (("VS.VSPOS", "origin_source", "Subject"), "CRF", "eDT", "'CRF'", "'eDT'"),
        (
            ("VS.VSDY", "origin_type", "Predecessor"),
            '"Derived">',
            f'"Derived">{text("Now asked")}',
            "'Derived'",
            "'Derived: Now asked'",
        ),
        (("VS.VSPOS", "comment", "Mine"), "As measured", "As told", "'As measured.'", "'As told.'"),
        (
            ("VS.VSDY", "role", "Timing"),
            " MethodOID",
            ' Role="Topic" MethodOID',
            "nothing",
            "'Topic'",
        ),
        (("VS.VSDY", "origin_source", "Vendor"), "Derived", "Assigned", "'Derived'", "'Assigned'"),
        (("codelist:CL.2[ARM]", "decode", "Mine"), ">ARM<", ">Arm<", "'ARM'", "'Arm'"),
        (("study", "standard", "SDTMIG 3.3"), '"3.2"', '"3.4"', "'SDTM-IG 3.2'", "'SDTM-IG 3.4'"),
        (
            ("study", "created", "2026-01-01T00:00:00"),
            "2020-01-02",
            "2021-01-02",
            "'2020-01-02T03:04:05'",
            "'2021-01-02T03:04:05'",
        ),
    ],
)
def test_a_row_whose_subject_has_changed_is_asked_about(deliver, row, old, new, was, now):
    rows, changed = kept(deliver(STUDY, [row])), edited(STUDY, old, new)
    assert statuses(deliver(STUDY, rows)) == ["applied"]
    second = deliver(changed, rows)
    assert second.text == deliver(changed).text
    assert statuses(second) == ["out of date"]
    quoted = f"It said {was} when the row was saved, and now says {now}. {AGAIN}"
    assert second.messages("decisions").endswith(quoted)
    assert second.result.verdict.exit_status(strict=True) == 1


def test_a_dataset_that_has_gained_a_variable_is_not_removed_unasked(deliver):
    def study(variables):
        return define(dataset("DM", "A"), dataset("XS", variables))

    rows = kept(deliver(study("A"), [("XS", "present", "No")]))
    assert deliver(study("A"), rows).dataset("XS") is None
    assert statuses(deliver(study("A B"), rows)) == ["out of date"]


def test_an_acceptance_is_for_the_values_that_its_message_leaves_out_too(deliver, tmp_path):
    def with_last_value(value, rows):
        write_dataset(tmp_path / "vs.xpt", VSLOC=[*"ABCDEFGHIJ", value])
        return deliver(STUDY, rows)

    rows = kept(with_last_value("KIDNEY", [("VS.VSLOC", "accept:SD0037", "Known.")]))
    assert statuses(with_last_value("KIDNEY", rows)) == ["applied"]
    misspelt = with_last_value("KIDNY", rows)
    assert re.search("KIDNEY.* are now.*KIDNY", misspelt.messages("decisions"))


def test_an_oid_that_is_also_a_plain_word_reopens_nothing(deliver):
    def study(oid):
        derived = Var("LBDY", attributes='Origin="Derived" Comment="From LBDTC"')
        return define(dataset("LB", Var("LBDTC", oid=oid), derived), version="1.0")

    rows = kept(deliver(study("LBDTC"), [("*", "accept:derivations", "Fine.")]))
    assert statuses(deliver(study("IT.1").replace("LB.LBDY", "LBDTC"), rows)) == ["applied"]


def test_a_change_to_something_else_reopens_nothing(deliver):
    rows = kept(deliver(STUDY, [("VS.VSDY", "method", "Mine")]))
    assert statuses(deliver(edited(STUDY, ">Day<", ">Study Day<"), rows)) == ["applied"]


def test_a_source_that_now_says_what_the_row_does_reopens_nothing(deliver):
    rows = kept(deliver(STUDY, [("VS.VSDY", "method", "Mine")]))
    assert statuses(deliver(edited(STUDY, "Old way", "Mine"), rows)) == ["already so"]


@pytest.fixture
def stale(deliver):
    """The second delivery, and its saved table: an out-of-date row and a blank one beside it."""
    changed = edited(STUDY, "Old way", "New way")
    saved_again = deliver(changed, kept(deliver(STUDY, [("VS.VSDY", "method", "Mine")])))
    old, blank = (row for row in saved_again.result.decisions if row.field == "method")
    assert (old.value, blank.value) == ("Mine", "")
    return changed, old, blank


def test_saving_again_does_not_close_the_question(deliver, stale):
    changed, old, blank = stale
    third = deliver(changed, kept(deliver(changed, [old, blank])))
    assert "It said 'Old way' when the row was saved" in third.messages("decisions")


@pytest.mark.parametrize("how", ["blank row", "same value", "edited", "typed", "seen emptied"])
def test_a_new_answer_closes_the_question(deliver, stale, how):
    changed, old, blank = stale
    rows = {
        "blank row": [old, replace(blank, value="Newer")],
        "same value": [old, replace(blank, value="Mine")],
        "edited": [replace(old, value="Newer"), blank],
        "typed": [old, Decision("VS.VSDY", "method", "Newer")],
        "seen emptied": [replace(old, seen="")],
    }[how]
    value = "Mine" if how in ("same value", "seen emptied") else "Newer"
    second = deliver(changed, rows)
    assert second.asked("decisions") == []
    assert second.changes("decided-content") == [("exact", "VS.VSDY", "New way", value)]
    assert [row.value for row in kept(second)] == [value]
    third = deliver(edited(STUDY, "Old way", "Third way"), kept(second))
    assert "'New way' when the row was saved, and now says 'Third way'" in third.messages(
        "decisions"
    )


def test_a_row_that_is_copied_to_another_thing_counts_as_typed(deliver):
    (row,) = kept(deliver(STUDY, [("VS.VSDY", "label", "Mine")]))
    assert statuses(deliver(STUDY, [replace(row, location="VS.VSPOS")])) == ["applied"]


@pytest.mark.parametrize(
    "row", [("comment", "Not done."), ("has_no_data", "Yes"), ("present", "No")]
)
@pytest.mark.parametrize("to", ["2.0", "2.1"])
def test_an_answer_for_an_empty_variable_lapses_when_it_is_filled(deliver, tmp_path, row, to):
    write_dataset(tmp_path / "vs.xpt", VSDY=[""], VSPOS=["SITTING"], VSLOC=["ARM"])
    rows = kept(deliver(STUDY, [("VS.VSDY", *row)], to=to))
    assert "out of date" not in statuses(deliver(STUDY, rows, to=to))
    write_dataset(tmp_path / "vs.xpt", VSDY=["1"], VSPOS=["SITTING"], VSLOC=["ARM"])
    second = deliver(STUDY, rows, to=to)
    assert "It had no data when the row was saved, and now it has." in second.messages("decisions")
    assert second.text == deliver(STUDY, to=to).text


def test_a_blank_row_remembers_the_emptiness_that_it_asked_about(deliver, tmp_path):
    write_dataset(tmp_path / "vs.xpt", VSDY=[""], VSPOS=["SITTING"], VSLOC=["ARM"])
    rows = [r for r in answered(deliver(STUDY).result, comment="Not done.") if r.field == "comment"]
    assert "Not done." in deliver(STUDY, rows).text
    write_dataset(tmp_path / "vs.xpt", VSDY=["1"], VSPOS=["SITTING"], VSLOC=["ARM"])
    assert "Not done." not in deliver(STUDY, rows).text


def test_a_pattern_does_not_answer_for_a_new_thing(deliver):
    rows = kept(deliver(STUDY, [("VS.*", "origin_source", "Subject")]))
    new = '<ItemRef ItemOID="N" Mandatory="No"/>', Var("VSNEW", origin("CRF")).item("N")
    larger = edited(STUDY, "<def:leaf", new[0] + "<def:leaf", "<ItemDef", new[1] + "<ItemDef")
    second = deliver(larger, rows)
    assert second.origins("VS.VSPOS") == [("Collected", "Subject")]
    assert second.origins("VS.VSNEW") == [("Collected", "Investigator")]
    assert second.asked("decisions") == ["VS.VSNEW"]
    assert "It was not there when the row was saved." in second.messages("decisions")
    settled = deliver(larger, [*kept(second), ("VS.VSNEW", "origin_source", "Vendor")])
    assert settled.asked("decisions") == []


def test_a_group_acceptance_closes_only_what_was_shown(deliver):
    rows = [row for row in answered(deliver(STUDY).result) if "origin" in row.field]
    assert set(deliver(STUDY, rows).kinds("origin").values()) == {"exact"}
    second = deliver(edited(STUDY, 'Type="CRF"', 'Type="eDT"'), rows)
    assert second.kinds("origin") == {
        "VS.VSDY": "exact",
        "VS.VSPOS": "assumed",
        "VS.VSLOC": "exact",
    }
    assert second.asked("decisions") == []


def test_a_typed_acceptance_closes_all_until_it_is_saved(deliver):
    typed, changed = [("*", "accept:origin", "Fine.")], edited(STUDY, 'Type="CRF"', 'Type="eDT"')
    assert deliver(changed, typed).kinds("origin")["VS.VSPOS"] == "exact"
    assert deliver(changed, kept(deliver(STUDY, typed))).kinds("origin")["VS.VSPOS"] == "assumed"


def test_an_acceptance_of_one_matter_is_asked_about_when_that_changes(deliver):
    rows = kept(deliver(STUDY, [("VS.VSPOS", "accept:origin", "Fine.")]))
    changed = edited(STUDY, 'Type="CRF"', 'Type="eDT"')
    second = deliver(changed, rows)
    assert statuses(second) == ["out of date"]
    was, now = (
        "before = CRF; after = Collected (Investigator)",
        "field = origin; before = eDT; after = Collected (Vendor)",
    )
    assert f"{was}. The values are now: {now}." in second.messages("decisions")
    anew = next(m for m in second.result.matters if (m.rule, m.location) == ("origin", "VS.VSPOS"))
    assert (
        deliver(changed, [*kept(second), *second.result.forms[anew.id].accepted("Fine.")]).asked(
            "decisions"
        )
        == []
    )


def test_a_group_row_leaves_the_questions_of_its_rule_open(deliver):
    adam = define(
        dataset("ADSL", Var("A", origin("CRF")), Var("B", origin("CRF")), Var("C", origin("eDT"))),
        standard="ADaM-IG 1.1",
    )
    first = deliver(adam).result
    of_one = next(m for m in first.matters if (m.raised_by, m.location) == ("origin", "ADSL.A"))
    assert deliver(adam, first.forms[of_one.id].accepted("Fine.")).asked("origin") == [
        "ADSL.B",
        "ADSL.C",
    ]


def test_rows_follow_definitions_that_have_swapped_their_oids(deliver):
    rows = [
        ("codelist:CL.1", "nci_code", "C71148"),
        ("codelist:CL.1[PRONE]", "present", "Yes"),
        ("codelist:CL.2[LEG]", "present", "No"),
        ("comment:COM.1", "text", "Mine."),
        ("VS.VSDY", "codelist", "CL.2"),
    ]
    second = deliver(regenerated(STUDY), kept(deliver(STUDY, rows)))
    for _ in range(2):
        assert set(statuses(second)) == {"applied"}
        assert second["//CodeList[Alias]/@Name"] == ["Position"]
        assert second["//CodeList[@Name='Position']/*/@CodedValue"] == [
            "SITTING",
            "SUPINE",
            "PRONE",
        ]
        assert second["//CodeList[@Name='Place']/*/@CodedValue"] == ["ARM"]
        assert second.comment(second.item("VS.VSPOS")) == "Mine."
        assert second.item("VS.VSDY").xpath("*/@CodeListOID") == second["//*[@Name='Place']/@OID"]
        second = deliver(regenerated(STUDY), kept(second))


def test_a_codelist_with_a_new_name_is_known_by_its_terms(deliver):
    rows = kept(deliver(STUDY, [("codelist:CL.1", "nci_code", "C71148")]))
    second = deliver(regenerated(edited(STUDY, 'Name="Position"', 'Name="Pose"')), rows)
    assert second["//CodeList[Alias]/@Name"] == ["Pose"]


@pytest.mark.parametrize(
    "row",
    [
        ("codelist:CL.1", "nci_code", "C71148"),
        ("codelist:CL.1[PRONE]", "present", "Yes"),
        ("VS.VSDY", "codelist", "CL.1"),
    ],
)
def test_a_row_is_not_applied_to_another_codelist_with_the_same_oid(deliver, row):
    other = edited(
        STUDY, codelist("CL.1", "SITTING", "SUPINE", name="Position"), codelist("CL.1", "Y")
    )
    second = deliver(other, kept(deliver(STUDY, [row])))
    assert (statuses(second), second.text) == (["out of date"], deliver(other).text)


@pytest.mark.parametrize(
    ("name", "to"), [("sdtm-1.0", "2.1"), ("sdtm-2.0", "2.1"), ("adam-2.1", "2.0")]
)
def test_a_regenerated_example_reopens_nothing(examples, name, to):
    source, table = examples / name / "define.xml", examples / "signed.csv"
    options = {"to": to, "ct_version": "2020-12-18"}
    signed_off(source, table, **options)
    source.write_text(regenerated(example(name)), encoding="utf-8")
    assert migrate.convert(source, decisions=table, **QUICK, **options).matters == ()


def test_what_a_downgrade_remembers_still_serves_the_way_back(deliver):
    newer = (EXAMPLES / "adam-2.1" / "define.xml").read_text(encoding="utf-8")
    down = deliver(newer, to="2.0")
    assert all(row.seen for row in down.result.decisions)
    replayed = deliver(newer, down.result.decisions, to="2.0")
    assert "out of date" not in statuses(replayed) + statuses(deliver(down.text, kept(replayed)))


def test_validate_honours_a_saved_acceptance_for_its_own_findings_only(deliver, saved):
    rows = kept(deliver(STUDY, [("*", "accept:DD0124", "Fine.")]))
    output = deliver(STUDY, rows)

    def found(xml):
        checked = migrate.validate(saved(xml, "out.xml"), decisions=rows, **QUICK)
        return [finding.location for finding in checked.findings if finding.rule == "DD0124"]

    assert found(output.text) == []
    assert found(edited(output.text, uses("CL.1"), "")) == ["VS.VSPOS"]


def test_the_text_that_a_decision_replaces_is_its_before(deliver):
    derived = Var("LBDY", attributes='Origin="Derived" Comment="From the source"')
    upgraded = deliver(
        define(dataset("LB", derived), version="1.0"), [("LB.LBDY", "method", "Mine")]
    )
    assert upgraded.changes("decided-content") == [("exact", "LB.LBDY", "From the source", "Mine")]


@pytest.mark.parametrize("name", ["d.csv", "d.xlsx"])
def test_the_cell_survives_both_formats(deliver, saved, tmp_path, name):
    rows = kept(
        deliver(edited(STUDY, "Old way", '=年齢, "a"; b &amp; c'), [("VS.VSDY", "method", "Mine")])
    )
    (read,) = read_decision_file(saved(decisions_bytes(tmp_path / name, rows), name)).rows
    assert read.seen.isascii() and not set(read.seen) & set(",;\"' \t")
    assert "It said '=年齢, \"a\"; b & c' when" in deliver(STUDY, [read]).messages("decisions")


def test_a_column_of_the_users_own_that_is_called_seen_decides_nothing(saved):
    table = saved("location,field,value,seen\nVS.VSDY,label,Mine,by QC\n", "own.csv")
    assert migrate.convert(saved(STUDY), decisions=table, **QUICK).receipts[0].status == "applied"
    assert read_decision_file(table).extras == ["columns or a title of your own"]


def test_more_than_a_cell_can_hold_is_shared_among_copies_of_the_row():
    marks = frozenset((digest(str(number)), digest("")) for number in range(5000))
    cells = list(SeenCell(marks, empty=frozenset(dict(marks))).cells("*", "comment"))
    parts = [read_seen(cell, "*", "comment") for cell in cells]
    assert len(cells) > 1 and max(map(len, cells)) < 32767
    assert frozenset().union(*(part.marks for part in parts)) == marks
    assert all(part.empty == set(part.states) for part in parts)


def test_a_receipt_tells_a_confirmed_value_from_a_typed_one(deliver):
    (row,) = (row for row in deliver(STUDY).result.decisions if row.field == "context")
    for value, is_as_offered in (("submission", True), ("Other", False)):
        again = deliver(STUDY, kept(deliver(STUDY, [replace(row, value=value)])))
        assert again.result.receipts[0].is_as_offered is is_as_offered
