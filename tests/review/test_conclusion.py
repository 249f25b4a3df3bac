"""Each open thing is one matter, with all that is needed to settle it."""

from build_define import Var, dataset, define, edited, has_list, origin, text, value_list
from build_evidence import write_dataset

import migrate
from migrate.review.groups import groups


def matters(done, rule):
    return [matter for matter in done.result.matters if matter.rule == rule]


def test_a_schema_error_is_a_blocking_question_that_comes_first(saved):
    source = edited(define(dataset("DM", Var("AGE", text("Wrong")))), '"Yes"', '"Often"')
    result = migrate.convert(saved(source), validator="lxml")
    first = result.questions[0]
    assert (first.rule, first.location, first.blocking) == ("DD0001", "study", True)
    assert first.message.startswith("The output has 1 schema error, in DM.")
    blocking = [question.blocking for question in result.questions]
    assert blocking == sorted(blocking, reverse=True) and not all(blocking)


def test_a_new_error_is_a_question_with_all_that_its_finding_has(convert):
    done = convert(define(dataset("DM", Var("AGE", text("Wrong")))))
    (finding,) = (f for f in done.result.findings if f.rule == "DD0137")
    assert (
        migrate.Question(
            "DD0137", "DM.AGE", finding.message, False, ("label", ""), (), "Age", finding.cause
        )
        in done.result.questions
    )
    (matter,) = matters(done, "DD0137")
    assert (matter.need, matter.title, matter.text) == ("question", finding.title, finding.message)


def test_a_question_keeps_its_assumed_value_and_stands_for_its_assumption(convert):
    vague = Var("A", attributes='Origin="From the site"')
    source = define(dataset("DM", vague), version="1.0")
    done = convert(source, to="2.0")
    (matter,) = matters(done, "origin-text")
    assert (matter.need, matter.location, matter.assumed) == ("question", "DM.A", "Other")
    assert "'From the site'" in matter.text
    assert matters(convert(source, "DM.A,origin_type,Assigned", to="2.0"), "origin-text") == []


def test_a_row_that_agrees_with_an_assumption_confirms_it(convert):
    done = convert(
        define(dataset("DM", Var("A", origin("CRF")))), "DM.A,origin_source,Investigator"
    )
    (change,) = (change for change in done.result.changes if change.field == "origin")
    assert (change.kind, change.reason) == ("exact", "Confirmed by row 2 of the decisions.")


def test_a_question_about_several_things_is_accepted_at_each(convert, tmp_path):
    write_dataset(tmp_path / "vs.xpt", A=[""], B=[""], C=["x"])
    done = convert(define(dataset("VS", "A B C")), "VS.A,accept:has-no-data,Known.")
    assert [matter.location for matter in matters(done, "has-no-data")] == ["VS.B"]
    assert done.result.accepted == (migrate.Accepted("has-no-data", "VS.A", "Known."),)
    assert not any("Nothing was open" in note for note in done.result.notes)


def test_doubts_are_grouped_by_dataset_and_are_not_routine_too(convert):
    source = define(
        dataset("LB", Var("LBSTRESC", origin("Derived")), Var("LBSTRESN", origin("Derived"))),
        dataset("MB", Var("MBSTRESC", origin("Derived")), Var("MBDY", origin("Derived"))),
        dataset("EX", Var("EXDOSE", origin("eDT")), Var("EXTRT", origin("CRF"))),
    )
    found = groups(matters(convert(source), "origin"))
    assert [(group[0].need, *(matter.location for matter in group)) for group in found] == [
        ("doubt", "LB.LBSTRESC", "LB.LBSTRESN"),
        ("doubt", "MB.MBSTRESC"),
        ("doubt", "EX.EXDOSE"),
        ("routine", "MB.MBDY"),
        ("routine", "EX.EXTRT"),
    ]
    assert (found[0][0].field, found[0][0].assumed) == ("origin_source", "Sponsor")
    assert "laboratory" in found[0][0].text and "dosing" in found[2][0].text


def test_a_doubt_keeps_the_items_that_are_not_yet_confirmed(convert):
    items = {name: Var(name, origin("CRF")) for name in ("Q1", "Q2")}
    data = dataset("QS", "QSTESTCD", Var("QSORRES", has_list("VL")))
    source = define(data, value_list("VL", "QS.QSTESTCD", **items))
    (doubt,) = convert(source, "QS.QSORRES[QSTESTCD=Q1],accept:origin,Fine.").result.doubts
    assert (doubt.location, doubt.covers) == ("QS.QSORRES[*]", ("QS.QSORRES[QSTESTCD=Q2]",))
    assert "questionnaire" in doubt.reason
