"""A rule that edits in silence is always caught, whether it runs before the others or after."""

import json
from pathlib import Path

import pytest
from build_define import example
from lxml import etree
from sabotage import every_sabotage, neighbour

from migrate.document import names as n
from migrate.document.reader import read_define
from migrate.document.writer import write_define
from migrate.proof.reconcile import reconcile, unexplained
from migrate.rules import plan
from migrate.rules.base import Rule
from migrate.rules.ledger import Ledger
from migrate.run.options import Options
from migrate.run.request import plan_study

PATH = Path("define.xml")
ROUTES = [("sdtm-1.0", "2.1"), ("sdtm-2.0", "2.1"), ("adam-2.1", "2.0")]
SHARES = 2


def saboteur(edit):
    def apply(define, study):
        edit(define.root)
        define.reindex()
        yield from ()

    return Rule("saboteur", apply)


def migrated(source, to, edit=lambda root: None):
    define = read_define(source, PATH)
    study = plan_study(Options(to=to, ct_version="2020-12-18", data=False), PATH, define)
    ledger = Ledger(define)
    ledger.run([saboteur(edit)], study)
    plan.run_rules(ledger, study)
    return write_define(define), ledger.record()


def edited_afterwards(output, edit):
    root = etree.fromstring(output)
    edit(root)
    return etree.tostring(root.getroottree())


def says_nothing(sabotage, root, source):
    """The OID of a standard that the tool adds means nothing, and nor does its place among others.

    That goes for the place of any definition that it adds, and of a numbered item in a flat list.
    """
    element = list(root.iter("{*}*"))[sabotage.position]
    if "/Standard/@OID" in sabotage.name:
        return is_new(element, source)
    other = neighbour(element)
    if not sabotage.name.startswith("reorder") or other.tag != element.tag:
        return False
    is_flattened = b"odm/v1.2" in source and element.find("{*}WhereClauseRef") is not None
    return is_new(element, source) or is_new(other, source) or is_flattened


def is_new(element, source):
    return "OID" in element.attrib and f'OID="{element.get("OID")}"'.encode() not in source


@pytest.mark.parametrize("share", range(SHARES))
@pytest.mark.parametrize("when", ["first", "last"])
@pytest.mark.parametrize(("name", "to"), ROUTES)
def test_every_silent_edit_is_caught(name, to, when, share):
    source = example(name).encode()
    honest, record = migrated(source, to)
    assert reconcile(source, honest, record, PATH) == []
    victim = read_define(source, PATH).root if when == "first" else etree.fromstring(honest)
    sabotages = [s for s in every_sabotage(victim) if not says_nothing(s, victim, source)]
    sabotages = sabotages[share::SHARES]
    old, missed = read_define(source, PATH, with_layout=False), []
    if when == "last":
        honest = edited_afterwards(honest, lambda root: None)
        assert reconcile(source, honest, record, PATH) == []
    for sabotage in sabotages:
        if when == "first":
            output, record = migrated(source, to, sabotage.make)
        else:
            output = edited_afterwards(honest, sabotage.make)
        found = unexplained(old, read_define(output, PATH, with_layout=False), record)
        if output.split() != honest.split() and next(found, None) is None:
            missed.append(sabotage.name)
    assert len(sabotages) > 50
    assert missed == []


def test_a_run_says_that_it_is_our_bug_and_exits_1(cli, saved, tmp_path, monkeypatch):
    def shorten(root):
        root.find(f".//{n.ITEM_DEF}[@Name='AGE']").set("Length", "2")

    arguments = "upgrade", saved(example("sdtm-2.0")), "--dry-run", "--validator", "lxml"
    honest = cli(*arguments)
    assert (honest.exit_code, "Every difference" in honest.stdout) == (0, True)
    monkeypatch.setattr(plan, "CONTENT", (*plan.CONTENT, (saboteur(shorten), plan.ALWAYS)))
    caught = cli(*arguments, "--report", report := tmp_path / "r.json")
    assert (caught.exit_code, "a bug in" in " ".join(caught.stdout.split())) == (1, True)
    assert json.loads(report.read_text())["unexplained"] == [
        {"location": "DM.AGE", "field": "Length", "before": "3", "after": "2"}
    ]
