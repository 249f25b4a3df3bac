"""Every error that a define could settle has a field, and its suggestion settles it."""

import pytest
from build_define import (
    Var,
    codelist,
    dataset,
    define,
    edited,
    errors_in,
    example,
    text,
    uses,
    with_suggestions,
)
from build_evidence import write_dataset
from check_cases import FILE_CASES, UPGRADED, V20, V21

import migrate
from migrate.checks.table import checks

# A second study, and an alias of an unknown kind: only their author knows what is meant.
FOR_THE_SOURCE = {"OD0022", "DD0064"}
NOT_MIGRATED = {"OD0027"}
ERRORS = [rule for rule in FILE_CASES if checks()[rule].severity != "Warning"]


@pytest.fixture
def run(saved):
    def migrated(name, old, new, decisions=()):
        options = {"validator": "lxml", "data": False, "ct_version": "2020-12-18"}
        source = example(V20 if name == UPGRADED else name)
        if name == UPGRADED:
            source = migrate.convert(saved(source), **options).xml.decode()
        path, to = saved(edited(source, old, new)), "2.0" if name == V20 else "2.1"
        return migrate.convert(path, to=to, decisions=decisions, **options)

    return migrated


def repair(rule):
    return [migrate.Decision("study", "repair", rule)]


@pytest.mark.parametrize("rule", sorted(set(ERRORS) - FOR_THE_SOURCE - NOT_MIGRATED))
def test_an_error_has_a_field_and_its_suggestion_settles_it(run, rule):
    case = FILE_CASES[rule][:3]
    first = run(*case)
    assert [f.cause for f in first.findings if f.rule == rule and not f.answer] == []
    if rows := [
        row for m in first.matters if m.rule == rule for row in first.forms[m.id].suggested()
    ]:
        second = run(*case, rows)
        assert (second.unexplained, errors_in(second) - errors_in(first)) == ((), {})
        assert rule not in errors_in(second)


@pytest.mark.parametrize(
    ("rule", "case"),
    [
        ("DD0009", (V21, "</EnumeratedItem>", f"{text('One')}{text('Two')}</EnumeratedItem>")),
        ("DD0062", FILE_CASES["DD0062"][:3]),
    ],
)
def test_a_second_copy_goes_only_when_asked_for_and_is_recorded_as_lost(run, rule, case):
    (finding,) = [f for f in run(*case).findings if f.rule == rule]
    assert (finding.answer, finding.suggestion) == ("repair", "")
    done = run(*case, repair("second-copies"))
    assert (done.unexplained, rule in errors_in(done)) == ((), False)
    assert [c.kind for c in done.changes if c.rule == "second-copies"] == ["lost"]


def test_a_repair_runs_just_its_rule(run):
    faults = '"Snapshot"', '"Transactional"'
    other, own = (run(V20, *faults, repair(rule)) for rule in ("blank-alias", "file-header"))
    assert [(r.receipts[0].status, "DD0019" in errors_in(r)) for r in (other, own)] == [
        ("already so", True),
        ("applied", False),
    ]


def test_a_rule_that_is_no_repair_is_refused(run):
    with pytest.raises(migrate.InputError, match="'origin' is no repair"):
        run(V20, "<ODM", "<ODM", repair("origin"))


def test_a_different_definition_under_one_oid_is_kept_and_asked_about(run):
    twin = (
        f'<ItemDef OID="IT.DM.AGE" Name="AGE" DataType="date">{text("Other")}</ItemDef><CodeList '
    )
    done = run(V20, "<CodeList ", twin, repair("repeated-definitions"))
    assert (b">Other<" in done.xml, "OD0031" in errors_in(done), done.unexplained) == (
        True,
        False,
        (),
    )
    assert [q.location for q in done.questions if q.rule == "repeated-definitions"] == ["DM.AGE"]


def test_the_file_of_a_dataset_gives_its_leaf_an_id(run):
    case = V20, '<def:leaf ID="LF.DM"', "<def:leaf"
    assert {f.answer for f in run(*case).findings if f.rule == "DD0003"} == {"file"}
    done = run(*case, [migrate.Decision("DM", "file", "data/dm.xpt")])
    assert (done.unexplained, errors_in(done)) == ((), {})


def test_a_saved_row_for_a_repeated_codelist_reaches_the_one_in_use(saved, tmp_path):
    write_dataset(tmp_path / "ae.xpt", AEOWN=["A", "NEW"])
    lists = codelist("C", "A"), codelist("C", "OTHER", name="Second")
    path = saved(define(dataset("AE", Var("AEOWN", uses("C"))), *lists))
    first = migrate.convert(path, validator="lxml")
    done = migrate.convert(path, decisions=with_suggestions(first), validator="lxml")
    assert [{"SD0037", "OD0032"} & errors_in(r).keys() for r in (first, done)] == [
        {"SD0037", "OD0032"},
        set(),
    ]
