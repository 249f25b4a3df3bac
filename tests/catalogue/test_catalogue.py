from itertools import combinations
from pathlib import Path

import pytest
from build_define import CRF, Var, codelist, comment, dataset, define, edited, origin, text

from migrate.catalogue import properties
from migrate.catalogue.index import read_whole, sightings
from migrate.catalogue.reader import Reader
from migrate.catalogue.values import Remark, in_words, texts_in
from migrate.decisions.fields import VALUES
from migrate.document import names as n
from migrate.document.reader import read_define


def read(*parts, **options):
    return read_define(define(*parts, **options).encode(), Path("define.xml"))


def words(found, subject, entry):
    return entry.words(entry.value_of(Reader(found), subject))


def test_two_properties_have_the_same_places_or_none_in_common():
    for one, other in combinations(properties.ALL, 2):
        if set(one.owners) & set(other.owners) and one.places != other.places:
            assert set(one.places).isdisjoint(other.places), (one.field, other.field)


def test_a_label_and_a_class_read_the_same_in_every_version():
    for version in ("1.0", "2.0", "2.1"):
        found = read(dataset("VS", "A"), version=version)
        assert words(found, found.datasets[0], properties.LABEL) == "VS data"
        assert words(found, found.datasets[0], properties.CLASS) == "FINDINGS"


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        (origin("Derived", "Vendor"), "Derived (Vendor)"),
        (origin("CRF", pages="6 7") + origin("eDT"), "CRF, pages 6, 7; eDT"),
        (origin("Predecessor", inside=text("DM.AGE")), "Predecessor: DM.AGE"),
        (
            edited(origin("CRF", pages="AE"), "PhysicalRef", "NamedDestination"),
            "CRF, page AE (type: NamedDestination)",
        ),
    ],
)
def test_origins_in_words(written, expected):
    found = read(dataset("VS", Var("A", written)), CRF)
    assert words(found, found.items[0], properties.ORIGIN) == expected


def test_a_description_leaves_nothing_out_and_follows_references():
    variable = Var("A", '<v:x xmlns:v="urn:v"/>', 'def:CommentOID="C" Odd="1"', 'Role="Topic"')
    found = read(dataset("VS", variable), comment("C", "Why."))
    assert in_words(read_whole(Reader(found), found.items[0])) == (
        "name: A; type: text; length: 8; comment: Why.; Odd: 1; extension x: (empty); "
        "Mandatory: No; role: Topic"
    )


def test_a_codelist_is_described_with_its_terms():
    found = read(codelist("CL", "F=C16576", code="C66731"))
    described = read_whole(Reader(found), found.codelists[0])
    assert (described["NCI code"], described["term F"]["NCI code"]) == ("C66731", "C16576")


def test_a_remark_is_no_text_of_the_file():
    assert list(texts_in({"a": ["1", {"b": "2"}], "c": Remark("in order")})) == ["1", "2"]


def test_a_shared_comment_is_seen_at_each_use_and_an_unused_one_by_itself():
    users = (Var(name, attributes='def:CommentOID="C"') for name in "AB")
    found = read(dataset("VS", *users), comment("C", "Used."), comment("D", "Spare."))
    seen = [
        [(found.location(subject), entry.field) for subject, entry in sightings(found, element[0])]
        for element in found.all(n.COMMENT_DEF)
    ]
    assert seen == [[("VS.A", "comment"), ("VS.B", "comment")], [("comment:D", "definition")]]


@pytest.mark.parametrize(
    ("field", "given", "proper"),
    [
        ("has_no_data", " y ", "Yes"),
        ("origin_source", "vendor;NONE", "Vendor; none"),
        ("class", "bds", "BASIC DATA STRUCTURE"),
        ("standard", "sdtm-ig v3.3 Draft", "SDTMIG 3.3 Draft"),
        ("standard", "cdisc/nci sdtm 20201218", "CDISC/NCI SDTM 2020-12-18"),
        ("comment", "a; b\r\nc", "a; b\nc"),
    ],
)
def test_a_field_spells_its_values(field, given, proper):
    assert VALUES[field].read(field, given) == proper
