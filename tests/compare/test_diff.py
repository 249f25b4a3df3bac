import re

import pytest
from build_define import Var, codelist, dataset, define, edited, example, origin, text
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
                "result:AR.1",
                "purpose",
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


def test_the_order_of_variables_is_that_of_their_numbers(differences):
    age, sex = re.findall(r'<ItemRef ItemOID="IT.DM.(?:AGE|SEX)"[^>]*>', SDTM)
    moved = edited(SDTM, age, "@", sex, age, "@", sex)
    assert differences(SDTM, moved) == []
    unnumbered = (re.sub(r' OrderNumber="\d+"', "", xml) for xml in (SDTM, moved))
    assert [d[:2] for d in differences(*unnumbered)] == [("DM", "variable order")]


def test_the_order_of_terms_that_have_no_numbers_is_content(differences):
    old, new = (define(codelist("CL", *terms)) for terms in ("ABC", "CAB"))
    assert differences(old, new) == [("codelist:CL", "term order", "A, B, C", "C, A, B", "content")]


def test_a_where_clause_that_looks_at_a_namesake_in_another_dataset(differences):
    own = edited(SDTM, 'def:ItemOID="IT.VS.VSTESTCD"', 'def:ItemOID="IT.VS.DOMAIN"')
    other = edited(own, 'def:ItemOID="IT.VS.DOMAIN"', 'def:ItemOID="IT.AE.DOMAIN"')
    assert [d[1:4] for d in differences(own, other)] == [
        ("where", "DOMAIN=PULSE", "AE.DOMAIN=PULSE")
    ]


def test_an_analysis_variable_is_known_with_its_dataset(differences):
    old, new = (
        edited(ADAM, 'Variable ItemOID="IT.ADTTE.AVAL"', f'Variable ItemOID="IT.{name}.USUBJID"')
        for name in ("ADTTE", "ADSL")
    )
    assert [d[2:4] for d in differences(old, new)] == [("ADTTE.USUBJID", "ADSL.USUBJID")]


def test_one_check_value_is_not_two_and_their_order_is_nothing(differences):
    def testing(*values):
        written = "".join(f"<CheckValue>{value}</CheckValue>" for value in values)
        return edited(SDTM, '"EQ"', '"IN"', "<CheckValue>PULSE</CheckValue>", written)

    assert [d[2:4] for d in differences(testing("HR, PULSE"), testing("HR", "PULSE"))] == [
        ('VSTESTCD in ("HR, PULSE")', "VSTESTCD in (HR, PULSE)")
    ]
    assert differences(testing("PULSE", "HR"), testing("HR", "PULSE")) == []


def test_white_space_counts_in_program_code(differences):
    def with_code(code):
        expression = f'<FormalExpression Context="Python">{code}</FormalExpression></MethodDef>'
        return edited(SDTM, "</MethodDef>", expression)

    found = differences(with_code("if a:\n  b\n  c"), with_code("if a:\n  b\nc"))
    assert {d[1] for d in found} == {"method expression"}


@pytest.mark.parametrize(
    ("word", "source", "is_content"),
    [
        ("CRF", "Investigator", False),
        ("CRF", "Subject", False),
        ("CRF", "Vendor", True),
        ("eDT", "Vendor", False),
        ("eDT", "Investigator", True),
    ],
)
def test_only_the_standard_mapping_of_origins_is_version(differences, word, source, is_content):
    old = define(dataset("VS", Var("A", origin(word))), standard="SDTM-IG 3.3")
    new = define(dataset("VS", Var("A", origin("Collected", source))), version="2.1")
    assert bool(differences(old, new, content_only=True)) == is_content
    assert bool(differences(new, old, content_only=True)) == is_content


def test_a_new_guide_version_does_not_excuse_new_terminology(differences):
    new = edited(ADAM, 'Version="1.1"', 'Version="1.2"', "2020-12-18", "2021-03-26")
    content = {d[3] for d in differences(ADAM, new, content_only=True)}
    assert content == {"CDISC/NCI SDTM 2021-03-26"}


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
    assert new.split('"')[1] in {d[3] for d in found}
