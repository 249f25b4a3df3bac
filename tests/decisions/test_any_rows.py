"""Random tables on the examples, judged by a reader that shares no code with the product."""

from functools import cache
from typing import NamedTuple

import pytest
from build_define import EXAMPLES
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from plain_reader import Facts

import migrate

NONE = "none"
VALUES = {
    "label": ["A label", NONE],
    "structure": ["One record each"],
    "comment": ["A remark.", NONE],
    "length": ["1", "2"],
    "display_format": ["8.", NONE],
    "mandatory": ["Yes", "No"],
    "role": ["Topic", NONE],
    "method": ["Counted.", "Copied.", NONE],
    "codelist": ["CL.SEX", NONE],
    "origin_type": ["Assigned", "Protocol"],
    "name": ["Another name"],
    "extended": ["Yes", "No"],
    "nci_code": ["C1", NONE],
    "present": ["No"],
}


class Row(NamedTuple):
    location: str
    field: str
    value: str
    things: tuple
    """The things that it names, as the reader calls them."""
    rank: int = 3
    """How closely it names them."""
    expected: object = None


def migrated(name, rows):
    decisions = [migrate.Decision(*row[:3], row=number) for number, row in enumerate(rows, 2)]
    options = {"ct_version": "2020-12-18", "data": False, "validator": "lxml"}
    return migrate.convert(EXAMPLES / name / "define.xml", decisions=decisions, **options)


@cache
def untouched(name):
    return Facts(migrated(name, []).xml)


def spelled(location, facts):
    """A value-level item is named by its condition, in a form that the tool does not print."""
    checks = " & ".join(f"{name} eq '{value}'" for name, _, value in facts.get("where", ())[::-1])
    return f"{location.partition('[')[0].lower()}[{checks}]" if checks else location


@cache
def possible_rows(name):
    things = untouched(name).things
    variables = [at for at in things if "length" in things[at]]
    named, patterns = [], []
    for at, facts in things.items():
        for field in (field for field in VALUES if field in (*facts, "present")):
            named += (Row(spelled(at, facts), field, value, (at,)) for value in VALUES[field])
    for at in variables:
        dataset, _, variable = at.partition(".")
        inside = tuple(other for other in variables if other.startswith(f"{dataset}."))
        namesakes = tuple(other for other in variables if other.endswith(f".{variable}"))
        for field in ("label", "length", "mandatory", "method", "comment"):
            patterns += (Row(f"{dataset}.*", field, value, inside, 1) for value in VALUES[field])
            if "[" not in at:
                patterns += (Row(f"*.{variable}", field, v, namesakes, 2) for v in VALUES[field])
    items = [at for at in variables if things[at]["where"]]
    conditions = []
    for at, other in ((a, b) for a in items for b in items if a.split("[")[0] == b.split("[")[0]):
        checks = things[other]["where"]  # Its neighbour's, or one like its own.
        if at == other:
            checks = [*checks, ("USUBJID", "NOTIN", "A", "B")]
        text = " and ".join(
            f"{name} not in ({', '.join(values)})" if sign == "NOTIN" else f"{name}={values[0]}"
            for name, sign, *values in checks
        )
        conditions.append(Row(spelled(at, things[at]), "where", text, (at,), 3, checks))
    about_items = [row for row in named if row.things[0] in items]
    removals = [row for row in named if row.field == "present"]
    return [rows for rows in (named, patterns, conditions, about_items, removals) if rows]


def tables(name):
    rows = st.one_of(*map(st.sampled_from, possible_rows(name)))
    return st.lists(rows, min_size=1, max_size=6, unique_by=lambda row: row[:2])


def is_inside(location, other):
    return location == other or location.startswith((f"{other}.", f"{other}["))


def expected_facts(before, rows):
    things = {at: dict(facts) for at, facts in before.things.items()}
    for row in sorted(rows, key=lambda row: row.rank):
        for at in row.things:
            value = row.expected or (None if row.value == NONE else row.value)
            if row.field == "comment" and value and before.things[at]["comment"]:
                value = f"{before.things[at]['comment']}\n{value}"
            things[at][row.field] = value
    removed = [at for at in things if things[at].get("present")]
    kept = {at: facts for at, facts in things.items() if not any(is_inside(at, r) for r in removed)}
    codelists = {f"codelist:{f['codelist']}" for f in before.things.values() if f.get("codelist")}
    for codelist in codelists:
        oid = codelist.removeprefix("codelist:")
        users = [
            at
            for at in kept
            if oid in (kept[at].get("codelist"), before.things[at].get("codelist"))
        ]
        if not users:
            kept = {at: facts for at, facts in kept.items() if not is_inside(at, codelist)}
        elif codelist not in kept:
            for at in users:
                kept[at]["codelist"] = None if kept[at]["codelist"] == oid else kept[at]["codelist"]
    return kept


@pytest.mark.parametrize("name", ["sdtm-1.0", "sdtm-2.0", "adam-2.1"])
@settings(max_examples=settings.default.max_examples // 2)
@given(data=st.data())
def test_each_row_does_just_what_it_says_in_any_order(name, data):
    rows, before = data.draw(tables(name)), untouched(name)
    if "codelist:CL.SEX" not in before.things:
        rows = [row for row in rows if row.value != "CL.SEX"]
    shuffled = data.draw(st.permutations(rows))
    try:
        result = migrated(name, rows)
    except migrate.InputError as error:
        is_a_limit = any(words in str(error) for words in ("refers to", "no term left"))
        assert is_a_limit, error
        with pytest.raises(migrate.InputError):
            migrated(name, shuffled)
        assume(False)
    assert (result.unexplained, result.output.schema_errors) == ((), ())
    assert migrated(name, shuffled).xml == result.xml

    after = Facts(result.xml)
    assert (after.dangling(), after.unused() - before.unused()) == (set(), set())
    expected = expected_facts(before, rows)
    questions = [question for question in result.questions if question.rule == "decisions"]
    for at, facts in expected.items():
        for field in (field for field in facts if facts[field] != after.things[at][field]):
            # The one rule here that undoes a row takes Length off the dates of a 1.0 file.
            assert (name, field, at[-3:]) == ("sdtm-1.0", "length", "DTC")
            assert any(at in question.locations for question in questions)
    assert after.things.keys() == expected.keys()
    assert [receipt.decision.row for receipt in result.receipts] == list(range(2, len(rows) + 2))
    assert "unmatched" not in {receipt.status for receipt in result.receipts}
