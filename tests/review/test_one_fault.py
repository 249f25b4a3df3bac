"""A fault that a rule asks about and a check finds is one matter."""

import pytest
from build_define import Var, codelist, dataset, define, edited, text, uses, with_suggestions
from build_evidence import release, write_dataset

import migrate

FLAG = Var("ANL01FL", text("Analysis Flag 01"))
ADAM = define(
    dataset("ADLB", FLAG, klass="BASIC DATA STRUCTURE"),
    dataset("ADVS", FLAG, klass="BASIC DATA STRUCTURE"),
    standard="ADaM-IG 1.1",
)


def about_labels(result):
    return [m for m in result.matters if m.field == "label" and m.at.variable == "ANL01FL"]


def test_a_label_is_asked_about_once_and_cites_both_rules(convert):
    done = convert(ADAM, ig="1.0")
    first, second = about_labels(done.result)
    assert (first.location, second.location) == ("ADLB.ANL01FL", "ADVS.ANL01FL")
    assert (first.rule, first.need) == ("AD0018", "question")
    assert first.facts["other_rules"] == ["guide-impact"]
    assert first.suggested == (("ADLB.ANL01FL", "label", "Analysis Record Flag 01"),)
    assert done.asked("AD0018") == []
    assert [f.location for f in done.result.findings if f.rule == "AD0018"] == [
        first.location,
        second.location,
    ]


@pytest.mark.parametrize(
    "row",
    ["ADLB.ANL01FL,accept:AD0018", "ADLB.ANL01FL,accept:guide-impact", "ADLB,accept:guide-impact"],
)
def test_a_row_for_either_rule_closes_it_here_and_in_validate(convert, saved, row):
    result = convert(ADAM, f"{row},Locked.", ig="1.0").result
    assert [matter.location for matter in about_labels(result)] == ["ADVS.ANL01FL"]
    assert [(f.location, why) for f, why in result.accepted_findings] == [
        ("ADLB.ANL01FL", "Locked.")
    ]
    taken = migrate.convert(result.input.path, ig="1.0", decisions=with_suggestions(result))
    assert b">Analysis Flag 01<" in taken.xml
    checked = migrate.validate(saved(result.xml, "out.xml"), decisions=result.earlier_decisions)
    assert [matter.location for matter in about_labels(checked)] == ["ADVS.ANL01FL"]


def test_another_fault_in_the_same_field_stays_a_matter_of_its_own(convert):
    long_label = Var("ANL01FL", text("A label that no transport file could ever hold"))
    source = define(
        dataset("ADLB", long_label, klass="BASIC DATA STRUCTURE"), standard="ADaM-IG 1.1"
    )
    assert [m.rule for m in about_labels(convert(source, ig="1.0").result)] == ["AD0018", "DM0029"]
    accepted = convert(source, "*,accept:DM0029,Known.", ig="1.0")
    assert [matter.rule for matter in about_labels(accepted.result)] == ["AD0018"]


def test_a_shared_definition_is_one_matter_that_is_answered_at_each_use(convert):
    shared = Var("X", attributes='DataType="Num" Length="8"', oid="X")
    result = convert(define(dataset("DM", shared), dataset("AE", shared)), fix=True).result
    (matter,) = (matter for matter in result.matters if matter.field == "data_type")
    assert (matter.rule, matter.answer_at) == ("OD0075", ("DM.X", "AE.X"))


def test_a_retired_term_is_one_matter_though_several_checks_find_it(convert, tmp_path):
    source = define(
        dataset("VS", Var("VSTESTCD", uses("T"))), codelist("T", "GRIP=C2", code="C66741")
    )
    result = convert(source, ct=release(tmp_path)).result
    (matter,) = (m for m in result.matters if m.location == "codelist:T[GRIP]")
    assert (matter.rule, matter.facts["other_rules"]) == (
        "DD0034",
        ["terminology-changes", "DD0029"],
    )


def test_each_absent_variable_is_a_matter_that_is_accepted_by_itself(convert, tmp_path):
    write_dataset(tmp_path / "vs.xpt", A=["x"])
    done = convert(define(dataset("VS", "A B C")), "VS.B,accept:SD0054,It comes later.")
    assert [m.location for m in done.result.matters if m.rule == "SD0054"] == ["VS.C"]
    assert [q.covers for q in done.result.questions if q.rule == "has-no-data"] == [("VS.C",)]


def test_a_file_that_is_neither_read_nor_linked_is_one_matter(saved, tmp_path):
    write_dataset(tmp_path / "dm.xpt", A=["x"])
    source = saved(define(dataset("DM", "A"), dataset("AE", "A")))
    checked = migrate.validate(source)
    (matter,) = (m for m in checked.matters if {"SD0061", "DD0084"} & set(m.rules))
    assert matter.rules == ["SD0061", "DD0084"]
    assert set(matter.rules) <= {finding.rule for finding in checked.findings}
    accepted = migrate.validate(
        source, decisions=[migrate.Decision("AE", "accept:SD0061", "Later.")]
    )
    assert {finding.rule for finding in accepted.findings}.isdisjoint(matter.rules)


@pytest.mark.parametrize("rule", ["DD0132", "DD0024"])
def test_a_term_that_extends_a_closed_codelist_is_one_matter(convert, saved, tmp_path, rule):
    sexes = edited(
        codelist("S", "F=C16576", "X", code="C66731"),
        'CodedValue="X"',
        'CodedValue="X" def:ExtendedValue="Yes"',
    )
    source, ct = define(dataset("DM", Var("SEX", uses("S"))), sexes), release(tmp_path)

    def about_the_term(result):
        return [m.rules for m in result.matters if m.location == "codelist:S[X]"]

    result = convert(source, ct=ct).result
    checked = migrate.validate(saved(result.xml, "out.xml"), ct=ct)
    assert about_the_term(result) == about_the_term(checked) == [["DD0132", "DD0024"]]
    assert about_the_term(convert(source, f"codelist:S,accept:{rule},Ours.", ct=ct).result) == []
