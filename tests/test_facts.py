"""Every kind of matter has sentences that can be said, and that stand by themselves."""

import importlib
import pickle
import pkgutil
import re
from string import Formatter

import pytest

import migrate
from migrate.facts import (
    Aside,
    Facts,
    Private,
    Shared,
    Which,
    as_json,
    compared,
    group_key,
    say,
    telling,
)

PLACE = {"thing", "Thing", "location"}


def kinds(base=Facts):
    for kind in base.__subclasses__():
        if kind.__module__.startswith("migrate."):
            yield kind
            yield from kinds(kind)


for module in pkgutil.walk_packages(migrate.__path__, "migrate."):
    if not module.name.endswith("__main__"):
        importlib.import_module(module.name)
KINDS = list(dict.fromkeys(kinds()))


def named_in(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}


def properties(kind):
    return {name for name in dir(kind) if isinstance(getattr(kind, name), property)}


def test_the_kinds_are_found():
    assert len(KINDS) > 300


def test_a_sentence_names_only_the_facts_of_its_kind():
    wrong = [k for k in KINDS if not named_in(k.says) <= {*k.roles, *properties(k), *PLACE}]
    assert wrong == []


def test_a_title_and_its_advice_hold_for_the_whole_group():
    def is_common(kind):
        shared = {name for name, roles in kind.roles.items() if "shared" in roles}
        common = " ".join([kind.title, kind.advice, *kind.tips.values()])
        return named_in(common) <= shared | properties(kind)

    assert [kind for kind in KINDS if not is_common(kind)] == []


def test_only_a_tip_recommends_an_option():
    assert [kind for kind in KINDS if re.search(r"(?<!\w)--[a-z]", kind.advice)] == []
    assert [k for k in KINDS for option, tip in k.tips.items() if option not in tip] == []


def test_what_is_asked_is_said_in_whole_sentences_under_a_short_title():
    asked = [kind for kind in KINDS if kind.advice and kind.says]
    assert [k for k in asked if not re.match(r"[A-Z{].*[.}]$", k.advice)] == []
    assert [k for k in KINDS if len(k.title) > 80 or k.title.endswith(".")] == []


class Hint(Facts):
    says = "See {thing}."


class Sample(Facts):
    aspect = "sample"
    term: Which[str]
    guide: Shared[str]
    values: tuple[object, ...] = ()
    file: Aside[str] = "dm.xpt"


@pytest.mark.parametrize(
    ("template", "values", "sentence"),
    [
        ("{Thing} has {term:quoted} in {file}.", (), "Variable DM.SEX has 'F' in dm.xpt."),
        ("{values:quoted or}", ("A", "B", "C"), "'A', 'B' or 'C'"),
        ("{values}", tuple("ABCDEFGHIJ"), "A, B, C, D, E, F, G, H and 2 more"),
        ("{values:whole}", tuple("ABCDEFGHIJ"), "A, B, C, D, E, F, G, H, I and J"),
        ("{values:counted record}", (1, 2), "1 record and 2 records"),
        ("Yes. {values:sentences}", (Hint(),), "Yes. See variable DM.SEX."),
        ("Yes. {values:sentences}", (), "Yes."),
        ("{values}", ("{term}",), "{term}"),
        ("{values}", (Private("x", 3),), "the value in record 3 (withheld for privacy)"),
        (
            "{values:quoted}",
            (Private("x", 10), "A", Private("y", 9)),
            "'A' as well as the values in records 9 and 10 (withheld for privacy)",
        ),
    ],
)
def test_a_sentence_is_filled_in(template, values, sentence):
    assert say(template, Sample("F", "SDTMIG", values), "variable DM.SEX") == sentence


def test_each_role_counts_for_its_own_purpose():
    sample = Sample("F", "SDTMIG", ("A",))
    assert telling(sample) == ["sample", "F"]
    assert compared(sample) == {"term": "F", "guide": "SDTMIG", "values": ("A",)}
    assert group_key(sample) == group_key(Sample("M", "SDTMIG")) != group_key(Sample("F", "ADaMIG"))
    assert as_json(sample) == {"term": "F", "guide": "SDTMIG", "values": ["A"], "file": "dm.xpt"}


def test_facts_are_values():
    sample = Sample("F", guide="SDTMIG")
    assert {pickle.loads(pickle.dumps(sample))} == {sample} != {Sample("M", "SDTMIG")}
    with pytest.raises(AttributeError):
        sample.term = "M"


@pytest.mark.parametrize(
    ("in_order", "by_name"),
    [("ABCDE", {}), ("AB", {"term": "C"}), ("AB", {"colour": "red"}), ("A", {})],
)
def test_a_kind_takes_just_its_own_facts(in_order, by_name):
    with pytest.raises(TypeError, match="takes term, guide, values and file"):
        Sample(*in_order, **by_name)
