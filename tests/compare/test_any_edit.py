"""No edit to a define escapes the diff."""

import random

import pytest
from build_define import (
    example,
)
from lxml import etree
from sabotage import swapped_references

import migrate

EXAMPLES = ("sdtm-1.0", "sdtm-2.0", "adam-2.1")


def single_edit(rng, root):
    """Change, remove or add one thing that the define says."""
    while True:
        element = rng.choice(list(root.iter("{*}*"))[1:])
        names = [name for name in element.attrib if name not in ("OID", "ID")]
        move = rng.choice(
            ["attribute", "attribute", "no attribute", "text", "no element", "new attribute"]
        )
        if move == "attribute" and names:
            element.set(name := rng.choice(names), element.get(name) + "9")
        elif move == "no attribute" and names:
            del element.attrib[rng.choice(names)]
        elif move == "text" and (element.text or "").strip():
            element.text += " more"
        elif (
            move == "no element"
            and element.getparent() is not root
            and "MetaData" not in element.tag
        ):
            element.getparent().remove(element)
        elif move == "new attribute":
            element.set("Extra", "1")
        else:
            continue
        return move, element.tag, dict(element.attrib)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("name", EXAMPLES)
def test_any_single_edit_shows_in_the_diff(saved, name, seed):
    rng, old = random.Random(seed), saved(example(name), "old.xml")
    for _ in range(25):
        tree = etree.parse(old)
        edit = single_edit(rng, tree.getroot())
        assert migrate.diff(old, saved(etree.tostring(tree))).differences, edit


@pytest.mark.parametrize("name", EXAMPLES)
def test_any_reference_that_is_swapped_for_another_shows_in_the_diff(saved, name):
    old = saved(example(name), "old.xml")
    missed = []
    for edit in swapped_references(etree.parse(old).getroot()):
        tree = etree.parse(old)
        edit.make(tree.getroot())
        if not migrate.diff(old, saved(etree.tostring(tree))).differences:
            missed.append(edit.name)
    assert missed == []
