from pathlib import Path

import pytest
from build_define import Var, dataset, define

from migrate import Decision
from migrate.catalogue.properties import CLASS, LENGTH
from migrate.decisions.table import parse_table
from migrate.document.reader import read_define
from migrate.facts import Facts
from migrate.matter import ask
from migrate.rules.base import Edit, Rule
from migrate.rules.grounds import assumed, decided, exact, lost
from migrate.rules.ledger import Ledger
from migrate.rules.study import Study
from migrate.rules.watch import Moved, Removed, Watch

SHARED = Var("A", oid="A")
SOURCE = define(dataset("VS", SHARED), dataset("LB", SHARED)).encode()
(ROW,) = parse_table(
    [Decision("VS.A", "comment", "Fine.", row=7)], read_define(SOURCE, Path())
).rows


class Because(Facts):
    says = "{words}"
    words: str


def ledger_after(*makers):
    """Each maker is a rule: it is given the define, and returns one step."""
    read = read_define(SOURCE, Path("d.xml"))
    rules = (Rule(f"r{i}", lambda d, _, m=make: iter([m(d)])) for i, make in enumerate(makers))
    ledger = Ledger(read)
    ledger.run(rules, Study.bare(read, "2.1"))
    return ledger


def changes(*makers):
    return [entry.change for entry in ledger_after(*makers).record().entries]


def length(value, grounds):
    return lambda define: Edit(define.items[0].item, LENGTH, value, grounds)


def test_the_ledger_reads_the_values_itself_and_records_each_use():
    found = changes(length("9", exact("Why.")))
    assert [(c.rule, c.location, c.field, c.before, c.after, c.reason) for c in found] == [
        ("r0", location, "length", "8", "9", "Why.") for location in ("VS.A", "LB.A")
    ]


def test_an_edit_that_changes_nothing_or_is_undone_is_no_change():
    assert changes(length("8", exact("Same."))) == []
    assert changes(length("9", exact("There.")), length("8", exact("Back."))) == []


def test_a_new_notation_is_a_change_with_the_same_value():
    (change,) = changes(lambda d: Edit(d.datasets[0], CLASS, "FINDINGS", exact("An element.")))
    assert (change.before, change.after, change.is_notation) == ("FINDINGS", "FINDINGS", True)


@pytest.mark.parametrize(
    ("first", "second", "kind", "rule"),
    [
        (exact, assumed, "assumed", "r0"),
        (assumed, exact, "assumed", "r0"),
        (assumed, lost, "lost", "r1"),
        (lost, assumed, "lost", "r0"),
        (lost, lost, "lost", "r0"),
    ],
)
def test_steps_are_netted_and_the_gravest_kind_stands(first, second, kind, rule):
    def grounds(make, words):
        return make(words if make is exact else Because(words))

    change, _ = changes(length("9", grounds(first, "One.")), length("10", grounds(second, "Two.")))
    gravest = [
        words for make, words in ((first, "One."), (second, "Two.")) if make.__name__ == kind
    ]
    assert change.why == tuple(map(Because, gravest))
    assert (change.before, change.after, change.reason) == ("8", "10", "One. Two.")
    assert (change.kind, change.rule) == (kind, rule)


@pytest.mark.parametrize("steps", [(0, 1), (1, 0)])
def test_the_decision_that_would_confirm_an_assumption_survives_netting(steps):
    both = assumed(Because("One."), ("length", "9")), exact("Two.")
    change, _ = changes(length("9", both[steps[0]]), length("10", both[steps[1]]))
    assert change.answer == ("length", "9")


def test_a_decision_settles_what_came_before_it():
    change, _ = changes(
        length("9", assumed(Because("Guess."), ("comment", ""))), length("10", decided(ROW))
    )
    assert (change.kind, change.before, change.answer) == ("exact", "8", None)
    assert change.reason == "By row 7 of the decisions."


def test_a_value_that_is_removed_and_later_given_is_two_changes():
    found = changes(length(None, lost(Because("Gone."))), length("9", exact("New.")))
    assert [(c.before, c.after) for c in found if c.location == "VS.A"] == [
        ("8", None),
        (None, "9"),
    ]


def test_a_removal_settles_only_the_assumption_and_question_at_its_own_location():
    first, second = ask(["VS.A", "LB.A"], Because("Well?"), within="study")
    steps = (
        length("9", assumed(Because("Guess."))),
        lambda _: first,
        lambda _: second,
        lambda _: Removed({"VS.A"}),
    )
    assert [change.kind for change in changes(*steps)] == ["exact", "assumed"]
    assert [matter.covers for matter in ledger_after(*steps).matters] == [("LB.A",)]
    assert not ledger_after(*steps, lambda _: Removed({"LB.A"})).matters


def test_an_edit_to_one_use_is_split_off_and_the_split_is_recorded():
    found = changes(lambda define: Edit(define.items[1], LENGTH, "9", exact("Why.")))
    assert [(c.location, c.field, c.before, c.after) for c in found] == [
        ("LB.A", "OID", "A", "A.LB"),
        ("LB.A", "length", "8", "9"),
    ]


@pytest.mark.parametrize(("values", "splits"), [(("9", "9"), 0), (("9", "10"), 1), (("8", "8"), 0)])
def test_uses_that_want_the_same_go_on_sharing(values, splits):
    def edit(define):
        return [
            Edit(v, LENGTH, n, exact("Why.")) for v, n in zip(define.items, values, strict=True)
        ]

    assert [change.field for change in changes(edit)].count("OID") == splits


def test_a_watch_records_what_a_rule_did_to_the_tree_itself():
    def restructure(define):
        watch = Watch(define, define.items[0], LENGTH)
        define.items[0].item.set("Length", "5")
        return watch.done(exact("Why."))

    assert [(c.location, c.before, c.after) for c in changes(restructure)] == [("VS.A", "8", "5")]


def test_changes_and_questions_follow_a_thing_that_moves_twice():
    ledger = ledger_after(
        length("9", exact("Why.")),
        lambda _: ask("VS.A", Because("Well?"))[0],
        lambda _: Moved({"VS.A": "VS.B"}),
        lambda _: Moved({"VS.B": "VS.C"}),
    )
    record = ledger.record()
    assert [entry.change.location for entry in record.entries] == ["VS.C", "LB.A"]
    assert (record.moves, [q.location for q in ledger.matters]) == ({"VS.A": "VS.C"}, ["VS.C"])
