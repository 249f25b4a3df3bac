"""What is open, what closes it, and the rows that answer it."""

import pytest
from build_define import (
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
from build_evidence import write_dataset

import migrate
from migrate import Decision
from migrate.review.answers import with_answers
from migrate.review.groups import groups

SDTM = example("sdtm-2.0")
BLANK_DECODES = edited(
    define(dataset("DM", Var("SEX", uses("CL"))), codelist("CL", "F", "f")),
    *(text("F", "Decode"), text("", "Decode"), text("f", "Decode"), text("", "Decode")),
)
TWO_SETS = define(
    dataset("ADSL", Var("SEX", uses("S")), Var("DTYPE", uses("D")), klass="ADSL"),
    codelist("S", "F=C16576", code="C66731"),
    codelist("D", "LOCF=C81198", code="C81224"),
    standard="ADaM-IG 1.1",
)
DIARY = define(
    dataset("QS", "QSTESTCD", Var("QSORRES", has_list("L"))),
    value_list(
        "L",
        "QS.QSTESTCD",
        A=Var("A", origin("CRF")),
        B=Var("B", origin("CRF")),
        C=Var("C", origin("Derived")),
    ),
)
A, B, C = (f"QS.QSORRES[QSTESTCD={code}]" for code in "ABC")


def matters(done, **wanted):
    found = done.result.matters
    return [m for m in found if all(getattr(m, name) == value for name, value in wanted.items())]


def test_groups_come_in_the_order_of_their_need(convert):
    source = edited(SDTM, ">Age<", ">Years<", ">Sex<", ">Gender<", ' MethodOID="MT.AETRTEM"', "")
    found = groups(convert(source).result.matters)
    assert [(group[0].need, group[0].rule, len(group)) for group in found] == [
        ("blocking", "DD0150", 1),
        ("doubt", "origin", 1),
        ("question", "DD0137", 2),
        ("error", "DD0042", 1),
        ("warning", "DD0080", 1),
        ("routine", "context", 1),
        *(("routine", "origin", count) for count in (16, 11, 10, 1)),
        ("routine", "creation-date", 1),
    ]
    age = found[2][0]
    assert (age.location, age.suggested) == ("DM.AGE", (("DM.AGE", "label", "Age"),))
    assert [group[0].title for group in found[6:9]] == [
        "The source of Assigned values is taken to be Sponsor",
        "The source of Derived values is taken to be Sponsor",
        "The source of Collected values is taken to be Investigator",
    ]


def test_a_finding_about_a_term_is_answered_and_accepted_at_that_term(convert):
    first = convert(BLANK_DECODES)
    upper, lower = matters(first, field="decode")
    form = first.result.forms[upper.id]
    assert (upper.name, lower.name) == ("codelist:CL[F]", "codelist:CL[f]")
    assert form.answered("Female", "Why") == [Decision("codelist:CL[F]", "decode", "Female", "Why")]
    assert form.accepted("Ours.") == [Decision("codelist:CL[F]", "accept:DD0006", "Ours.")]
    for row in ("decode,Female", "accept:DD0006,Ours."):
        done = convert(BLANK_DECODES, f"codelist:CL[F],{row}")
        assert matters(done, field="decode") == [lower]
        assert lower.location in [d.location for d in done.result.decisions]
    assert matters(convert(BLANK_DECODES, "codelist:CL,accept:DD0006,Ours."), field="decode") == []


def test_a_fault_in_a_shared_definition_is_not_closed_by_one_of_its_later_uses(convert):
    shared = Var("X", attributes='DataType="date" Length="8"', oid="X")
    source = define(*(dataset(name, shared) for name in ("AE", "CM", "DM")))
    assert len(matters(convert(source, "CM.X,accept:DD0068,Ours."), rule="DD0068")) == 1
    assert matters(convert(source, "AE.X,accept:DD0068,Ours."), rule="DD0068") == []


def test_accepting_one_item_leaves_the_rest_of_its_group_open(convert, tmp_path):
    write_dataset(tmp_path / "vs.xpt", VSSEQ=[1], A=[""], B=[""], C=[""])
    source = define(dataset("VS", "VSSEQ A B C"))
    done = convert(source, "VS.A,accept:has-no-data,Later.\nVS.B,comment,Not done.")
    assert [q.covers for q in done.result.questions if q.rule == "has-no-data"] == [("VS.C",)]
    assert convert(source, "VS.*,accept:has-no-data,Later.").asked("has-no-data") == []
    assert convert(source, "study,accept:has-no-data,Later.").asked("has-no-data") == []


def test_accepting_makes_an_assumption_exact_and_leaves_a_loss_lost(convert):
    rows = "*,accept:remove-flags,Known.\n*,accept:single-origin,Known."
    down = convert(example("adam-2.1"), rows, to="2.0")
    assert set(down.kinds("remove-flags").values()) == {"lost"}
    assert {accepted.rule for accepted in down.result.accepted} == {"remove-flags"}
    assert matters(down, rule="remove-flags") == []
    (change,) = (
        c
        for c in convert(SDTM, "study,accept:context,For FDA.").result.changes
        if c.rule == "context"
    )
    assert (change.kind, change.answer) == ("exact", None)
    assert change.reason.endswith("regulator. Row 2 of the decisions accepts that: For FDA.")


def test_a_doubt_is_answered_at_its_own_items_alone(convert):
    done = convert(DIARY)
    (doubt,) = matters(done, need="doubt")
    assert (doubt.location, doubt.covers, doubt.assumed) == (
        "QS.QSORRES[*]",
        (A, B),
        "Investigator",
    )
    form = done.result.forms[doubt.id]
    assert [row.location for row in form.answered("Vendor")] == [A, B]
    accepted = migrate.convert(done.result.input.path, decisions=form.accepted("So."))
    assert [entry.location for entry in accepted.accepted] == [A, B]
    assert [
        matter.location for matter in matters(convert(DIARY), need="routine", rule="origin")
    ] == [C]
    assert [d.covers for d in convert(DIARY, f"{A},accept:origin,So.").result.doubts] == [(B,)]


def test_the_items_of_a_doubt_have_their_own_rows_if_a_pattern_would_reach_others(convert):
    source = edited(DIARY, origin("Derived"), origin("eDT"))
    assert [doubt.location for doubt in convert(source).result.doubts] == [A, B]


def test_each_set_of_terminology_is_a_matter_of_its_own(convert):
    done = convert(TWO_SETS)
    sdtm, adam = matters(done, field="ct_version")
    assert (sdtm.name, adam.name) == ("SDTM terminology", "ADaM terminology")
    assert [done.result.forms[adam.id].answered(v)[0].value for v in ("2020-11-06", "SDTM=1")] == [
        "ADaM=2020-11-06",
        "SDTM=1",
    ]
    half = convert(TWO_SETS, "study,ct_version,SDTM=2020-12-18")
    assert [matter.name for matter in matters(half, field="ct_version")] == ["ADaM terminology"]
    assert [d.value for d in half.result.decisions if d.field == "ct_version"] == [
        "SDTM=2020-12-18",
        "",
    ]


def test_two_dates_for_one_set_are_refused_however_they_are_grouped(convert):
    rows = "study,ct_version,SDTM=2020-12-18; ADaM=2020-11-06\nstudy,ct_version,SDTM={}"
    assert convert(TWO_SETS, rows.format("2020-12-18")).standards[1:] == [
        "SDTM 2020-12-18",
        "ADaM 2020-11-06",
    ]
    with pytest.raises(
        migrate.InputError, match="rows 2 and 3: they give study different values of ct_"
    ):
        convert(TWO_SETS, rows.format("2021-06-25"))


def test_an_answer_replaces_only_the_earlier_row_for_the_same_thing(convert):
    rows = "qs.qsorres[qstestcd eq 'A'],label,Old\nQS.Q*S[*=B],label,Old\n"
    rows += "study,ct_version,SDTM=2020-12-18"
    done = convert(DIARY, f"{rows}\n{A},length,1").result
    answers = [Decision(at, "label", "New") for at in (A, B)]
    answers.append(Decision("study", "ct_version", "ADaM=2020-11-06"))
    earlier = list(done.earlier_decisions)
    assert with_answers(earlier, done.receipts, answers) == [*earlier[1:], *answers]


def test_a_row_that_did_not_settle_its_finding_leaves_a_row_to_accept_it(convert):
    done = convert(SDTM, "dm.age,label,Years", ct_version="2020-12-18")
    rows = [
        (d.location, d.field, d.value) for d in done.result.decisions if "age" in d.location.lower()
    ]
    assert rows == [("dm.age", "label", "Years"), ("DM.AGE", "accept:DD0137", "")]


def test_answers_are_saved_as_they_were_given(convert):
    given = [Decision(at, "origin_source", "Investigator") for at in (A, B)]
    source = convert(DIARY).result.input.path
    assert (
        list(migrate.convert(source, decisions=given, validator="lxml").earlier_decisions) == given
    )
