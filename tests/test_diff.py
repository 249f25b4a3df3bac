import re

import pytest
from build_define import edited, example, text
from lxml import etree

import migrate

SDTM, ADAM = example("sdtm-2.0"), example("adam-2.1")


@pytest.fixture
def differences(saved):
    def run(old, new, **options):
        found = migrate.diff(saved(old, "old.xml"), saved(new, "new.xml"), **options).differences
        return [(d.location, d.field, d.old, d.new, d.category) for d in found]

    return run


@pytest.mark.parametrize("name", ["sdtm-1.0", "sdtm-2.0", "adam-2.1"])
def test_oids_order_prefixes_and_formatting_are_no_difference(differences, name):
    root = etree.fromstring(example(name).encode())
    metadata = root[0][1]
    metadata[:] = metadata[:][::-1]
    xml = etree.tostring(root.getroottree(), encoding="unicode")
    xml = re.sub(r'\b((?!File)\w*O?ID)="([^"]+)"', lambda m: f'{m[1]}="x{m[2][::-1]}"', xml)
    xml = re.sub(r"\s+", " ", xml).replace("def:", "d:").replace("xmlns:def", "xmlns:d")
    assert differences(example(name), xml) == []


@pytest.mark.parametrize(
    ("source", "old", "new", "expected"),
    [
        (SDTM, ">Age<", ">Years<", ("DM.AGE", "label", "Age", "Years")),
        (
            SDTM,
            'PageRefs="2 3"',
            'PageRefs="2"',
            ("VS.VSORRES[VSTESTCD=WEIGHT]", "origin document pages", "2 3", "2"),
        ),
        (
            SDTM,
            ">PULSE<",
            ">HR<",
            ("VS.VSORRES[VSTESTCD=HR]", "where", "VSTESTCD=PULSE", "VSTESTCD=HR"),
        ),
        (
            SDTM,
            "the first dose",
            "consent",
            (
                "DM.RFSTDTC",
                "method description",
                "The date of the first dose.",
                "The date of consent.",
            ),
        ),
        (
            SDTM,
            'CodeListOID="CL.SEX"',
            'CodeListOID="CL.NY"',
            ("DM.SEX", "codelist", "CL.SEX", "CL.NY"),
        ),
        (SDTM, '"C41338"', '"C1"', ("codelist:CL.AESEV", "term MILD NCI code", "C41338", "C1")),
        (SDTM, 'Name="Sex"', 'Name="Gender"', ("codelist:CL.SEX", "name", "Sex", "Gender")),
        (
            SDTM,
            'Name="AGE"',
            'Name="AGE" xmlns:v="urn:v" v:by="me"',
            ("DM.AGE", "extension by", None, "me"),
        ),
        (
            SDTM,
            "</ItemGroupDef>",
            "<Alias Context='A' Name='B'/></ItemGroupDef>",
            ("TS", "alias A", None, "B"),
        ),
        (
            ADAM,
            "PRIMARY",
            "SECONDARY",
            (
                "display:RD.1",
                "result AnalysisPurpose",
                "PRIMARY OUTCOME MEASURE",
                "SECONDARY OUTCOME MEASURE",
            ),
        ),
        (
            ADAM,
            'Source="Sponsor"',
            'Source="Vendor"',
            ("ADSL.SAFFL", "origin source", "Sponsor", "Vendor"),
        ),
        (
            example("sdtm-1.0"),
            '"Chemistry"',
            '"Chem"',
            ("LB.LBCAT[CHEMISTRY]", "label", "Chemistry", "Chem"),
        ),
    ],
    ids=lambda value: value[1] if isinstance(value, tuple) else "",
)
def test_one_edit_is_one_difference_of_content(differences, source, old, new, expected):
    assert differences(source, edited(source, old, new)) == [(*expected, "content")]


def test_the_order_of_variables_is_content(differences):
    age, sex = re.findall(r'<ItemRef ItemOID="IT.DM.(?:AGE|SEX)"[^>]*>', SDTM)
    swapped = edited(SDTM, age, "@", sex, age, "@", sex)
    assert [d[:2] for d in differences(SDTM, swapped)] == [("DM", "variable order")]


def test_a_where_clause_that_looks_at_a_namesake_in_another_dataset(differences):
    own = edited(SDTM, 'def:ItemOID="IT.VS.VSTESTCD"', 'def:ItemOID="IT.VS.DOMAIN"')
    other = edited(own, 'def:ItemOID="IT.VS.DOMAIN"', 'def:ItemOID="IT.AE.DOMAIN"')
    assert [d[1:4] for d in differences(own, other)] == [("where looks at", None, "AE.DOMAIN")]


def test_a_variable_that_comes_or_goes(differences):
    without = re.sub(
        r'(?s)<ItemRef ItemOID="IT.DM.AGE"[^>]*>|<ItemDef OID="IT.DM.AGE".*?</ItemDef>', "", SDTM
    )
    assert differences(SDTM, without) == [("DM.AGE", "definition", "Age", None, "content")]
    assert differences(without, SDTM) == [("DM.AGE", "definition", None, "Age", "content")]


def test_an_unused_definition_still_counts(differences):
    spare = edited(
        SDTM,
        "<def:CommentDef ",
        f'<def:CommentDef OID="C">{text("Spare")}</def:CommentDef><def:CommentDef ',
    )
    assert differences(spare, edited(spare, "Spare", "Other")) == [
        ("comment:C", "description", "Spare", "Other", "content")
    ]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("sdtm-1.0", {}),
        ("sdtm-1.0", {"to": "2.0"}),
        ("sdtm-2.0", {"ct_version": "2020-12-18"}),
        ("sdtm-2.0", {"ig": "3.1.2"}),
        ("adam-2.1", {"profile": "pmda-2021"}),
        ("adam-2.1", {"ig": "1.0"}),
    ],
)
def test_a_migration_is_only_a_change_of_version(differences, convert, name, options):
    source = example(name).replace(' def:CommentOID="COM.CT"', "")
    found = differences(source, convert(source, **options).text)
    assert {category for *_, category in found} == {"version"}


@pytest.mark.parametrize(
    ("old", "new"), [('Name="EVENTS"', 'Name="FINDINGS"'), ('"Protocol"', '"Assigned"')]
)
def test_another_class_or_origin_is_content_across_versions(differences, convert, old, new):
    found = differences(SDTM, edited(convert(SDTM).text, old, new), content_only=True)
    assert {d[3] for d in found} == {new.split('"')[1]}
