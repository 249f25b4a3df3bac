"""Seeded properties over generated and mutated defines."""

import random
from dataclasses import replace
from pathlib import Path

import pytest
from build_define import (
    CRF,
    Var,
    Xml,
    codelist,
    comment,
    dataset,
    define,
    example,
    has_list,
    origin,
    terminology,
    text,
    uses,
    value_list,
)
from lxml import etree

import migrate
from migrate.document.reader import read_define
from migrate.document.schema_faults import FaultKind
from migrate.document.writer import write_define
from migrate.report import records
from migrate.report.page import html
from migrate.rules.ledger import Ledger
from migrate.rules.plan import run_rules
from migrate.rules.study import Study

EXAMPLES = ("sdtm-1.0", "sdtm-2.0", "adam-2.1")
GRAFTS = {FaultKind.MISPLACED, FaultKind.NOT_EMPTY, FaultKind.OTHER}
ROUTES = [("1.0", "2.0"), ("1.0", "2.1"), ("2.0", "2.1"), ("2.1", "2.0")]
ORIGINS = {
    "1.0": ["", "Derived", "CRF Page 3, Assigned", "eDT", "crf pages 4-6", "Protocol"],
    "2.0": ["", origin("Derived"), origin("CRF", pages="3"), origin("eDT"), origin("ASSIGNED")],
    "2.1": ["", origin("Derived", "Vendor") + origin("Collected", "Subject", "3"), origin("Other")],
}


def generated(seed, version):
    """A random define, and every sentence in it."""
    rng, sentences = random.Random(seed), []

    def sentence():
        sentences.append(
            f"Text {len(sentences)} {rng.choice(['a < b', 'R&D', '年齢', '[red]', 'µg'])}."
        )
        return sentences[-1].replace("&", "&amp;").replace("<", "&lt;")

    def variable(name, more="", oid=""):
        its_origin, coded = rng.choice(ORIGINS[version]), uses("CL") * rng.randint(0, 1)
        if version == "1.0":
            note = f'Comment="{sentence()}"' if rng.random() < 0.4 else ""
            return Var(
                name,
                coded + more,
                f'def:Label="{sentence()}" Origin="{its_origin}" {note}',
                oid=oid,
            )
        note = 'def:CommentOID="COM"' * rng.randint(0, 1)
        return Var(name, text(sentence()) + coded + its_origin + more, note, oid=oid)

    shared = variable("USUBJID", oid="USUBJID")
    parts = [CRF, codelist("CL", "A", "B", code="C66742" * rng.randint(0, version != "1.0"))]
    parts += [comment("COM", sentence())] if version != "1.0" else []
    for code in rng.sample(["VS", "LB", "QS", "XA", "NV", "EG"], rng.randint(1, 4)):
        link = has_list(f"VL.{code}")
        holders = (link, "") if version == "1.0" else ("", link)
        names = rng.sample(["SEQ", "CAT", "DTC", "LOBXFL", "OWN"], rng.randint(0, 5))
        variables = [variable(f"{code}TESTCD", holders[0]), variable(f"{code}ORRES", holders[1])]
        parts.append(dataset(code, shared, *variables, *(variable(code + name) for name in names)))
        items = {f"T{i}": variable(f"T{i}") for i in range(rng.randint(1, 3))}
        parts.append(
            value_list(f"VL.{code}", None if version == "1.0" else f"{code}.{code}TESTCD", **items)
        )
    return define(*parts, version=version, standards=terminology()), sentences


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(("version", "to"), ROUTES)
def test_generated_defines_migrate_validly_whole_and_once(convert, seed, version, to):
    source, sentences = generated(seed, version)
    first, before = convert(source, to=to, ct_version="2020-12-18"), Xml(source.encode())
    assert first.result.input.schema_errors == first.result.output.schema_errors == ()
    kept = "\n".join(first["//text()"])
    assert [sentence for sentence in sentences if sentence not in kept] == []
    for path in (
        "//ItemGroupDef/@Name",
        "//ItemGroupDef/ItemRef/@ItemOID",
        "//ItemDef/@Name",
        "//@CodedValue",
        "@CreationDateTime",
    ):
        assert first[path] == before[path]
    second = convert(first.text, to=to, ct_version="2020-12-18")
    assert (second.text, second.result.changes) == (first.text, ())


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("version", "to"), ROUTES)
def test_the_bytes_written_parse_to_the_edited_tree(seed, version, to):
    def nodes(root):
        return [
            (node.tag, dict(node.attrib), node.text or "", node.tail or "") for node in root.iter()
        ]

    edited_define = read_define(generated(seed, version)[0].encode(), Path("define.xml"))
    study = replace(Study.bare(edited_define, to), fix=True)
    run_rules(Ledger(edited_define), study)
    assert nodes(read_define(write_define(edited_define), Path("out.xml")).root) == nodes(
        edited_define.root
    )


def mutated(rng, xml):
    if rng.random() < 0.2:
        data = bytearray(xml.encode())
        data[(at := rng.randrange(len(data))) : at + rng.randint(0, 30)] = rng.randbytes(
            rng.randint(0, 3)
        )
        return bytes(data)
    root = etree.fromstring(xml.encode())
    values = ["", " ", "0", "-1", "²", "*", "NULL", "9" * 5000, "a/../b", *root.xpath("//@*")]
    for _ in range(rng.randint(1, 25)):
        element, other = (rng.choice(list(root.iter("{*}*"))[3:] or [root[0]]) for _ in range(2))
        move = rng.random()
        if move < 0.7 and element.attrib:
            name = rng.choice(element.keys())
            element.set(name, rng.choice(values)) if move < 0.5 else element.attrib.pop(name)
        elif "MetaData" in element.tag or element is root[0]:
            continue
        elif move < 0.8:
            element.getparent().remove(element)
        else:
            (other.append if move < 0.9 else element.addnext)(
                etree.fromstring(etree.tostring(element, with_tail=False))
            )
    return etree.tostring(root)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("name", EXAMPLES)
def test_mutated_input_gives_a_result_or_our_own_error(saved, name, seed):
    rng, clean, results = random.Random(seed), saved(example(name), "clean.xml"), 0
    for _ in range(12):
        path = saved(mutated(rng, example(name)))
        options = rng.choice(
            [{}, {"to": "2.0"}, {"fix": True}, {"profile": "pmda-2021"}, {"ig": "3.4"}]
        )
        try:
            migrate.validate(path, validator="lxml")
            migrate.diff(clean, path)
            result = migrate.convert(path, validator="lxml", **options)
        except migrate.MigrateError:
            continue
        assert etree.fromstring(result.xml).tag.endswith("ODM")
        # Where elements are grafted into the wrong parents, a rule may indeed miss something.
        faults = {error.fault.kind for error in result.input.schema_errors}
        assert result.unexplained == () or faults & GRAFTS
        assert records.as_json(result, {}) and html.as_html(result, {})
        results += 1
    assert results
