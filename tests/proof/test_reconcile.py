"""The proof, held against records that are written by hand and are not quite true."""

from pathlib import Path

import pytest
from build_define import Var, comment, dataset, define, edited, origin, text

from migrate.document import names as n
from migrate.proof.reconcile import reconcile
from migrate.record import Change, Entry, Record

SOURCE = define(
    dataset("VS", Var("A", text("Pulse rate") + origin("CRF") + origin("eDT")), "B"),
    comment("SPARE", "Unused"),
)
LONGER = edited(SOURCE, 'Length="8"', 'Length="9"')
UNLABELLED = edited(SOURCE, text("Pulse rate"), "")


def entry(old, new, places=("Length",), location="VS.A", kind="exact", field="length", **more):
    change = Change("rule", kind, location, field, "; ".join(old), "; ".join(new), "Why.")
    return Entry(change, places, tuple(old), tuple(new), **more)


def gaps(output, *entries, source=SOURCE, moves=None):
    record = Record(list(entries), moves or {})
    found = reconcile(source.encode(), output.encode(), record, Path("define.xml"))
    return [(gap.location, gap.field, gap.before, gap.after) for gap in found]


def test_a_true_record_leaves_nothing():
    assert gaps(SOURCE) == gaps(LONGER, entry(["8"], ["9"])) == []


@pytest.mark.parametrize(
    "untrue",
    [
        entry(["8"], ["10"]),
        entry(["7"], ["9"]),
        entry(["9"], ["8"]),
        entry(["8"], ["9"], location="VS.B"),
        entry(["8"], ["9"], places=("DataType",)),
    ],
)
def test_a_record_with_another_value_place_or_location_explains_nothing(untrue):
    assert "Length" in {field for _, field, _, _ in gaps(LONGER, untrue)}


def test_a_change_that_was_recorded_and_never_made_is_found():
    assert gaps(SOURCE, entry(["8"], ["9"])) == [("VS.A", "Length", "9", "8")]


def test_an_authors_words_may_go_only_as_lost_by_decision_or_by_moving():
    def removal(**more):
        return entry(["en", "Pulse rate"], [], (n.DESCRIPTION,), **more)

    assert gaps(UNLABELLED, removal()) == [("VS.A", "Description", "Pulse rate", None)]
    assert gaps(UNLABELLED, removal(kind="lost")) == []
    assert gaps(UNLABELLED, removal(overruled=("Pulse rate",))) == []
    assert gaps(UNLABELLED, removal(moved_to=("comment:SPARE",))) != []
    arrival = entry(["Unused"], ["Pulse rate"], None, "comment:SPARE", "lost")
    moved = edited(UNLABELLED, "Unused", "Pulse rate")
    assert gaps(moved, removal(moved_to=("comment:SPARE",)), arrival) == []


def test_the_pages_in_a_10_origin_must_survive():
    source = define(dataset("VS", Var("A", attributes='Origin="CRF Pages 6, 7"')), version="1.0")
    output = edited(source, "CRF Pages 6, 7", "CRF Page 6")
    record = entry(["CRF Pages 6, 7"], ["CRF Page 6"], ("Origin",))
    assert gaps(output, record, source=source) == [("VS.A", "Origin", "CRF Pages 6, 7", None)]


def test_new_values_must_stand_in_the_recorded_order():
    record = entry(["CRF", "eDT"], ["Derived", "Assigned"], (n.ORIGIN,), is_decided=True)
    assert gaps(edited(SOURCE, '"CRF"', '"Derived"', '"eDT"', '"Assigned"'), record) == []
    assert gaps(edited(SOURCE, '"CRF"', '"Assigned"', '"eDT"', '"Derived"'), record) != []


def test_a_renamed_thing_is_followed_only_if_the_record_says_so():
    new_oid = SOURCE.replace('"VS.A"', '"IT.A"')
    assert gaps(new_oid) == [("VS.A", "OID", "VS.A", "IT.A")]
    renaming = Entry(Change("rule", "exact", "VS.A", "OID", "VS.A", "IT.A", "Why."), (), (), ())
    assert gaps(new_oid, renaming) == []
    new_name, record = edited(SOURCE, 'Name="A"', 'Name="C"'), entry("A", "C", ("Name",), "VS.C")
    assert gaps(new_name, record, moves={"VS.A": "VS.C"}) == []
    assert gaps(new_name, record) != []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("<!-- Ours -->", ""),
        ("<!-- Ours -->", "<!-- Ours --><!-- More -->"),
        ('<v:x xmlns:v="urn:v">1</v:x>', ""),
        (
            '<v:x xmlns:v="urn:v">1</v:x>',
            '<v:x xmlns:v="urn:v">1</v:x><v:x xmlns:v="urn:v">2</v:x>',
        ),
        (' standalone="no"', ""),
    ],
)
def test_comments_extensions_and_the_declaration_count(old, new):
    extras = '<!-- Ours --><v:x xmlns:v="urn:v">1</v:x></ItemDef>'
    source = edited(SOURCE, "</ItemDef>", extras, "?>", ' standalone="no"?>')
    assert len(gaps(edited(source, old, new), source=source)) == 1


def test_sorting_is_excused_only_by_its_record_and_only_into_the_schemas_order():
    label = text("Pulse rate")
    late = edited(SOURCE, label, "", "</ItemDef>", f"{label}</ItemDef>")
    sorting = entry([], [], (), field="element order")
    assert gaps(SOURCE, sorting, source=late) == []
    assert gaps(SOURCE, source=late) == [
        ("VS.A", "order", "Origin, Description", "Description, Origin")
    ]
    assert gaps(late, sorting) != []
