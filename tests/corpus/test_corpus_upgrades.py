import csv
from collections import Counter

import pytest
from build_define import SHARED, Migrated, Xml, edited, example, needs_shared
from corpus_files import DATE, SPEC_EXAMPLE, converted, ct, each, faults, names, path_of
from lxml import etree

import migrate
from migrate.document.reader import read_define
from migrate.document.schema import find_faults
from migrate.standards.claims import Claim
from migrate.standards.guides import guide

pytestmark = needs_shared


def test_the_corpus_is_all_there():
    assert Counter(name[:3] for name in names()) == {"1.0": 8, "2.0": 26, "2.1": 13}


@each("[12].0")
def test_upgrade_to_21_passes_the_audit_and_is_final(name, tmp_path):
    result = converted(name, ct_version=DATE).result
    assert faults(result, tmp_path) == []
    assert all(error.inherited for error in result.output.schema_errors)
    again = migrate.convert(tmp_path / "out.xml", ct_version=DATE, validator="lxml")
    assert (again.changes, again.xml) == ((), result.xml)


@pytest.mark.parametrize("to", ["2.0", "2.1"])
@each()
def test_the_proof_holds_with_repairs(name, to):
    assert converted(name, to=to, fix=True, ct_version=DATE).result.unexplained == ()


@each()
def test_repairs_pass_the_audit(name, tmp_path):
    """The audit accepts no changed link to a codelist, and flag-codelist changes one on purpose."""
    result = converted(name, fix=True, skip="flag-codelist", ct_version=DATE).result
    assert faults(result, tmp_path) == []


@each("1.0")
def test_upgrade_to_20_passes_the_audit(name, tmp_path):
    result = converted(name, to="2.0").result
    assert faults(result, tmp_path) == []
    assert result.output.schema_errors == ()


@each()
def test_the_validators_agree(name):
    define = read_define(path_of(name).read_bytes(), path_of(name))
    quick, thorough = (
        find_faults(define.source.text, define.version, v) for v in ("lxml", "xmlschema")
    )
    assert quick == thorough


@each()
def test_saved_decisions_give_the_same_xml_and_confirm_it(name):
    first = converted(name, ct_version=DATE).result
    second = converted(name, decisions=first.decisions).result
    assert second.xml == first.xml
    assert second.doubts == ()
    assert [
        q for q in second.questions if q.rule == "decisions" or (q.answer and q.answer[1])
    ] == []


def test_most_lines_survive():
    before = path_of(SPEC_EXAMPLE).read_bytes().splitlines()
    after = converted(SPEC_EXAMPLE, ct_version=DATE).result.xml.splitlines()
    assert (Counter(before) & Counter(after)).total() / len(before) >= 0.91


def test_standard_variables_are_those_of_the_guide_or_the_model(tmp_path):
    assert converted(SPEC_EXAMPLE).flagged("IsNonStandard") == set()
    pilot = converted("1.0/cdiscpilot01-sdtm")
    assert len(pilot.flagged("IsNonStandard")) == 21
    assert {"DM.RFXSTDTC", "AE.AELLT"} <= pilot.flagged("IsNonStandard")
    assert "came later, by version 3.1.3" in pilot.messages("variable-standard")
    name = "2.1/odmlib-t1dexi-docs"
    down = converted(name, to="2.0").result.write(tmp_path / "down.xml")
    judged = Migrated(migrate.convert(down, validator="lxml")).flagged("IsNonStandard")
    # Its author did not flag two misspellings: FALINKID for FALNKID, and VSENDTC in NV.
    misspelled = {"NV.VSENDTC", *(f"FAML_{part}.FALINKID" for part in ("daily", "item", "meal"))}
    assert judged == Xml(path_of(name).read_bytes()).flagged("IsNonStandard") | misspelled


def test_mappings_hold_every_guide_variable():
    with (SHARED / "standards" / "variables.csv").open(encoding="utf-8") as file:
        rows = [
            r for r in csv.DictReader(file) if r["standard"] != "ADAE" and r["core"] != "Not Used"
        ]
    assert len(rows) > 10_000
    cell_problems = {
        "SDTMIG 3.2": ("ISSEQ", "ISGRPID", "ECDOSTOT"),
        "SENDIG 3.0": ("LBORNRLO", "LBORNRHI"),
        "ADaMIG 1.0": ("TRxxPGyN", "TRxxAGyN"),
    }
    for row in rows:
        table = guide(Claim(row["standard"], row["version"])).tables[row["dataset"]]
        assert table.cores[row["variable"]] == (row["core"] or "Perm")
        is_a_slip = row["variable"] in cell_problems.get(f"{row['standard']} {row['version']}", ())
        assert (row["variable"] in table.numeric) == ((row["type"] == "Num") != is_a_slip)
        # Before SDTMIG 3.2, the source gives SCTESTCD the code of SCTEST's codelist.
        codes = (
            row["codelists"].replace("C103330", "C74559")
            if row["variable"] == "SCTESTCD"
            else row["codelists"]
        )
        assert table.codelists.get(row["variable"], ()) == tuple(codes.split())


def test_pilot_value_lists():
    pilot = converted("1.0/cdiscpilot01-sdtm")
    source = Xml(path_of("1.0/cdiscpilot01-sdtm").read_bytes())
    tested = {"TS.TSVAL": "TSPARMCD"} | {
        f"{d}.{d}ORRES": f"{d}TESTCD" for d in ("LB", "QS", "SC", "VS")
    }
    tested |= {f"SUPP{domain}.QVAL": "QNAM" for domain in ("AE", "DM", "DS", "LB")}
    count = 0
    for location, variable in tested.items():
        for oid, checks in pilot.conditions(location).items():
            expected = [(variable, "EQ", source.by_oid["ItemDef", oid].get("Name"))]
            if location == "LB.LBORRES":
                expected.insert(0, ("LBCAT", "EQ", oid.split(".")[2].replace("NULL", "")))
            assert checks == expected
            count += 1
    assert count == len(pilot["//ValueListDef/ItemRef"]) == 221


def test_lists_nested_four_deep_and_shared_with_ti():
    msg = converted("1.0/cdisc01-msg1-sdtm-import")
    lab = [
        [(name, value) for name, _, value in checks]
        for checks in msg.conditions("LB.LBORRES").values()
    ]
    urine = [("LBCAT", "Urinalysis"), ("LBSPEC", "URINE")]
    assert [*urine, ("LBMETHOD", "DIPSTICK"), ("LBTESTCD", "GLUC")] in lab
    assert [*urine, ("LBMETHOD", ""), ("LBTESTCD", "PH")] in lab
    assert [("LBCAT", "Chemistry"), ("LBSPEC", "SERUM"), ("LBTESTCD", "VITB12")] in lab
    assert len(msg.conditions("IE.IEORRES")) == len(msg.conditions("TI.IETEST")) == 6
    assert msg.asked("value-lists") == ["TI.IECAT", "TS.TSVAL", "SUPPAE.QVAL", "SUPPCM.QVAL"]
    ffu = converted("1.0/ffu-send30")
    assert list(ffu.conditions("MI.MIRESCAT").values()) == [
        [("MIRESCAT", "EQ", "")],
        [("MIRESCAT", "EQ", "NON-NEOPLASTIC")],
    ]


def test_pilot_analysis():
    pilot = converted("1.0/cdiscpilot01-adam-draft-arm")
    counts = [
        len(pilot[f"//{tag}"])
        for tag in ("ResultDisplay", "AnalysisResult", "AnalysisVariable", "Code")
    ]
    assert counts == [14, 18, 40, 13]
    assert len(pilot["//Origin[@Type='Predecessor']"]) == 401
    assert pilot.clause(pilot["//AnalysisResult[@OID='Table_14-3.02.R.1']//WhereClauseRef"][0]) == [
        ("EFFFL", "EQ", "Y"),
        ("ANL01FL", "EQ", "Y"),
        ("AVISIT", "EQ", "Week 24"),
        ("PARAMCD", "EQ", "CIBICVAL"),
    ]
    assert 'PARAMCD not contains "_"' in pilot.text
    assert pilot.changes("encoding") == [
        ("exact", "study", "Windows-1252 (declared as ISO-8859-1)", "UTF-8")
    ]
    assert not any("\x80" <= character <= "\x9f" for character in pilot.text)


def test_pilot_codelists_link_with_a_release():
    pilot = converted("1.0/cdiscpilot01-sdtm", ct=ct("SDTM 2011-12-09"))
    followed = {
        oid: pilot.standard(pilot.by_oid["CodeList", oid])
        for oid in ("SEX", "RACE", "YN", "Y_BLANK", "ARMCD")
    }
    assert followed == dict.fromkeys(followed, "SDTM 2011-12-09") | {"ARMCD": "non-standard"}
    source = Xml(path_of("1.0/cdiscpilot01-sdtm").read_bytes())
    assert pilot["//@CodedValue"] == source["//@CodedValue"]


def test_several_releases_are_ranked_and_not_picked():
    upgraded = converted(SPEC_EXAMPLE, ct=SHARED / "ct")
    assert upgraded.standards == ["SDTMIG 3.1.2"]
    assert "match each, are 2011-12-09 (2)," in upgraded.messages("codelist-standard")


@pytest.mark.parametrize(
    ("name", "folder", "count", "release"),
    [
        ("1.0/ffu-send30", "ffu-send30", 18, "SEND 2014-12-19"),
        ("2.0/cjug-send31-rat-resp", "cjug-send31-rat-resp", 5, "SEND 2017-12-22"),
        ("2.0/vde-send31-cber1", "vde-send31-cber1/xpt", 6, "SEND 2019-06-28"),
        ("2.0/vde-send31-cber1", "vde-send31-cber1/json", 6, "SEND 2019-06-28"),
        ("2.0/vde-send31-cber1", "vde-send31-cber1/ndjson", 6, "SEND 2019-06-28"),
        ("2.1/msg2-sdtm33", "msg2-sdtm33", 23, "SDTM 2020-12-18"),
    ],
)
def test_empty_variables(name, folder, count, release, tmp_path):
    upgraded = converted(name, data=SHARED / "data" / folder)
    assert sum("." in location for location in upgraded.flagged("HasNoData")) == count
    assert release in upgraded.standards
    assert faults(upgraded.result, tmp_path) == []


def official_verdict(data):
    schema = etree.XMLSchema(file=str(SHARED / "schemas/1.0/cdisc-crtdds-1.0.0/define1-0-0.xsd"))
    return schema.validate(etree.fromstring(data))


@each("1.0")
def test_our_10_schema_agrees_on_the_corpus(name):
    root = etree.parse(path_of(name)).getroot()
    etree.strip_elements(root, "{http://www.cdisc.org/ns/ADaMRes/DRAFT}*")
    text = etree.tostring(root, encoding="unicode")
    assert (not find_faults(text, "1.0", "lxml")) == official_verdict(text)


REMOVED = [
    ' FileType="Snapshot"', ' FileOID="DEF.TIDE-101"', ' OID="TIDE-101"',
    ' def:DefineVersion="1.0.0"',
    ' def:StandardName="CDISC SDTM"', ' def:StandardVersion="3.1.2"', ' Repeating="No"',
    ' def:Label="Demographics"', ' def:ArchiveLocationID="LF.DM"', ' def:Class="Findings"',
    ' def:Structure="One record per subject"', ' Mandatory="No"', ' DataType="text"', ' Length="8"',
    ' xlink:href="acrf.pdf"', "<def:title>dm.xpt</def:title>", "<StudyName>TIDE-101</StudyName>",
    ' CodedValue="F"', ' Name="Sex"', ' OID="AGE"', ' ODMVersion="1.2"', ' ItemOID="DM.SEX"',
]  # fmt: skip
REPLACED = [
    ('"Snapshot"', '"Photo"'), ("T09:30:00", ""), ("T09:30:00", "T09:30:00Z"),
    ("T09:30:00", "T09:30:00.5+09:00"), ('Repeating="No"', 'Repeating="N"'), ('"integer"', '"Num"'),
    ('"date"', '"partialDate"'), ('"text"', '"string"'), ('Length="8"', 'Length="8.5"'),
    ('Length="8"', 'Length="0"'), ('Length="8"', 'Length="+8"'), ('Name="AGE"', 'Name=""'),
    ('Name="AGE"', 'Name="AGE" SASFieldName="TOOLONGNAME"'), ('Name="AGE"', 'Name="AGE" Size="1"'),
    ('Name="AGE"', 'Name="AGE" SASFieldName="1A"'), ('def:Rank="1"', 'def:Rank="first"'),
    ('def:Rank="1"', 'def:Rank="1.5"'), ('def:Rank="1"', 'OrderNumber="1"'),
    ('Role="Topic"', 'Role="Topic, Timing"'), ('OrderNumber="2"', 'OrderNumber="1"'),
    ('OID="DM.SEX" Name', 'OID="DM.AGE" Name'), ('ID="LF.LB" x', 'ID="LF.DM" x'),
    ('CodedValue="M"', 'CodedValue="F"'),
    ('xml:lang="en"', 'xml:lang="not a language"'),
    ("<CodeListRef ", "<Description/><CodeListRef "),
    ("</CodeList>", "<ExternalCodeList/></CodeList>"),
    ("</ItemGroupDef>", '<ItemRef ItemOID="X" Mandatory="No"/></ItemGroupDef>'),
    ("</MetaDataVersion>", '<def:ComputationMethod OID="X"/></MetaDataVersion>'),
    ("</def:title>", "</def:title><def:title>Again</def:title>"), ("</Decode>", "text</Decode>"),
]  # fmt: skip


@pytest.mark.parametrize("fault", [(old, "") for old in REMOVED] + REPLACED)
def test_our_10_schema_agrees_on_planted_faults(fault):
    text = edited(example("sdtm-1.0"), *fault)
    verdicts = {not find_faults(text, "1.0", validator) for validator in ("lxml", "xmlschema")}
    assert verdicts == {official_verdict(text.encode())}
