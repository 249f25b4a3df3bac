"""Each check fires on one edit to a sound example, and not on a near miss."""

import pytest
from build_define import Var, dataset, define, edited, example, has_list, origin, text, value_list
from build_evidence import release, write_dataset

import migrate
from migrate.standards.mappings import load

V10, V20, V21 = "sdtm-1.0", "sdtm-2.0", "adam-2.1"
UPGRADED = "sdtm-2.1"
MDV, END = "<MetaDataVersion OID", "</MetaDataVersion>"
AGE = 'Name="AGE" SASFieldName="AGE" DataType="integer" Length="3"'
LEAF = '<def:leaf ID="{}" xlink:href="acrf.pdf"><def:title>T</def:title></def:leaf>' + END
METHOD = f'<MethodDef OID="{{}}" Name="M" Type="Computation">{text("M")}</MethodDef><MethodDef '
COMMENT = f'<def:CommentDef OID="{{}}">{text("C")}</def:CommentDef><def:CommentDef '
ITEM = '<ItemDef OID="{}" Name="X" DataType="date"/><ItemDef '
LIST = (
    '<CodeList OID="{}" Name="X" DataType="text"><EnumeratedItem '
    'CodedValue="X"/></CodeList><CodeList '
)
VALUES = (
    '<def:ValueListDef OID="{}"><ItemRef ItemOID="IT.DM.AGE" '
    'Mandatory="No"/></def:ValueListDef><def:ValueListDef '
)
STUDY = '</Study><Study OID="{}"/>'
GUIDE, CT, FLAG, EMPTY = (
    'def:StandardOID="STD.ADaMIG"',
    'def:StandardOID="STD.CT.SDTM"',
    'def:IsNonStandard="Yes"',
    'def:HasNoData="Yes"',
)
PAGE = 'PageRefs="1"'

# rule: (example, text to replace, what breaks the rule, what does not)
FILE_CASES = {
    "OD0001": (V20, "<?xml ", "\n<?xml ", "\ufeff<?xml "),
    "OD0010": (V20, '<?xml version="1.0" encoding="UTF-8"?>', "", "<?xml version='1.0'?>"),
    "OD0011": (V20, "UTF-8", "Windows-1252", "ISO-8859-1"),
    "OD0022": (V20, "</Study>", STUDY.format("TIDE-201"), STUDY.format("OTHER")),
    "OD0027": (V20, END, f'{END}{MDV}="MDV.TIDE-201"/>', f'{END}{MDV}="OTHER"/>'),
    "DD0001": (V20, 'Mandatory="Yes"', 'Mandatory="Y"', 'Mandatory="No"'),
    "DD0002": (V20, "odm/v1.3", "odm/v1.2", 'odm/v1.3" xmlns:v="urn:v'),
    "DD0003": (V20, "One record per subject", " ", "?"),
    "DD0004": (V20, AGE, f'{AGE} Unit="y"', f'{AGE} xmlns:v="urn:v" v:Unit="y"'),
    "DD0006": (V20, ">Age<", "> <", ">-<"),
    "DD0008": (V20, "</ItemDef>", f"{text('Late')}</ItemDef>", "<!-- Late --></ItemDef>"),
    "DD0020B": (V21, '"2.1.0"', '"2.1"', '"2.1.7"'),
    "DD0021": (V20, "SDTM-IG", "SDTMIG", "SEND-IG"),
    "DD0022": (V21, 'Version="1.1"', 'Version="2.1"', 'Version="1.3"'),
    "DD0150": (V21, 'PublishingSet="SDTM"', 'PublishingSet="SEND"', 'PublishingSet="ADaM"'),
    "DD0025": (
        V10,
        "<CodeList ",
        *(
            LIST.format("M").replace(
                'EnumeratedItem CodedValue="X"',
                f'ExternalCodeList Dictionary="MedDRA" Version="{v}"',
            )
            for v in ("24.5", "24.1")
        ),
    ),
    "DD0112": (V20, '"MedDRA"', '"Ours"', '"MEDDRA"'),
    "DD0113": (
        V20,
        'CodeListOID="CL.MEDDRA"',
        'CodeListOID="CL.NY"',
        'CodeListOID="CL.MEDDRA"/><def:ValueListRef ValueListOID="VL.VS.VSORRES"',
    ),
    "DD0012": (V20, END, LEAF.format("LF.ACRF"), LEAF.format("NEW")),
    "DD0013": (V20, "<MethodDef ", METHOD.format("MT.SEQ"), METHOD.format("NEW")),
    "DD0014": (V20, "<def:ValueListDef ", VALUES.format("VL.VS.VSORRES"), VALUES.format("NEW")),
    "DD0083": (V20, "<def:CommentDef ", COMMENT.format("COM.XS"), COMMENT.format("NEW")),
    "OD0030": (V20, '"IG.DM"', '"IG.AE"', '"IG.NEW"'),
    "OD0031": (V20, "<ItemDef ", ITEM.format("IT.DM.AGE"), ITEM.format("NEW")),
    "OD0032": (V20, "<CodeList ", LIST.format("CL.SEX"), LIST.format("NEW")),
    "DD0015": (V20, 'leafID="LF.ACRF"', 'leafID="NONE"', 'leafID="LF.DM"'),
    "DD0016": (
        V10,
        'ComputationMethodOID="AGE"',
        'ComputationMethodOID="SEX"',
        'DisplayFormat="SEX"',
    ),
    "DD0017": (
        V20,
        'ValueListOID="VL.VS.VSORRES"',
        'ValueListOID="NONE"',
        'ValueListOID="VL.SUPPAE.QVAL"',
    ),
    "DD0018": (V20, 'LocationID="LF.DM"', 'LocationID="NONE"', 'LocationID="LF.AE"'),
    "DD0071": (V20, AGE, f'{AGE} def:CommentOID="MT.SEQ"', f'{AGE} def:CommentOID="COM.XS"'),
    "OD0046": (
        V21,
        'Variable ItemOID="IT.ADTTE.AVAL"',
        'Variable ItemOID="NONE"',
        'Variable ItemOID="IT.ADTTE.PARAM"',
    ),
    "OD0048": (V20, 'CodeListOID="CL.SEX"', 'CodeListOID="SEX"', 'CodeListOID="CL.NY"'),
    "DM0001": (V20, 'ClauseOID="WC.PULSE"', 'ClauseOID="NONE"', 'ClauseOID="WC.WEIGHT"'),
    "DD0067": (V20, "<ItemDef ", ITEM.format("NEW"), ITEM.format("IT.DM.AGE")),
    "DD0078": (V20, END, LEAF.format("NEW"), LEAF.format("LF.ACRF")),
    "DD0079": (V20, "<def:CommentDef ", COMMENT.format("NEW"), COMMENT.format("COM.XS")),
    "DD0080": (V20, "<MethodDef ", METHOD.format("NEW"), METHOD.format("MT.SEQ")),
    "DD0081": (V20, "<def:ValueListDef ", VALUES.format("NEW"), VALUES.format("VL.VS.VSORRES")),
    "DD0082": (V20, "<CodeList ", LIST.format("NEW"), LIST.format("CL.SEX")),
    "DD0040": (V10, 'DomainKeys="STUDYID, USUBJID"', 'DomainKeys=" "', 'DomainKeys="USUBJID"'),
    "DD0041": (V20, 'KeySequence="3"', 'KeySequence="2"', 'KeySequence="7"'),
    "DD0045": (V20, 'Name="DM"\n                    Domain="DM"', 'Name="DM"', 'Name="RELREC"'),
    "DD0046": (V21, 'Name="ADSL"', 'Name="ADSL" Domain="ADSL"', 'Name="ADSL" Domain=""'),
    "DD0047": (V20, 'SASDatasetName="DM"', "", 'SASDatasetName="dm"'),
    "DD0053": (V21, '"Analysis"', '"Tabulation"', '"Analysis" Role="Tabulation"'),
    "DD0054": (V20, 'def:Class="EVENTS"', "", 'def:Class="Events"'),
    "DD0055": (V20, '"SPECIAL PURPOSE"', '"STUDY REFERENCE"', '"FINDINGS ABOUT"'),
    "DD0140": (V21, '"TIME-TO-EVENT"', '"ADVERSE EVENT"', '"NON-COMPARTMENTAL ANALYSIS"'),
    "DD0056": (V21, 'def:ArchiveLocationID="LF.ADAE"', "", EMPTY),
    "DD0057": (V10, '"Demographics"', '""', '"D"'),
    "DD0063": (V20, 'Name="VS"', 'Name="VSAB"', 'Name="vs"'),
    "DD0114": (V20, 'Name="TS"', 'Name="TSAB"', 'Name="ts"'),
    "DD0115": (
        V20,
        'Name="XS"\n                    Domain="XS"',
        'Name="VSXS" Domain="VS"',
        'Name="XSAB" Domain="XS"',
    ),
    "DD0093": (
        V21,
        '"BASIC DATA STRUCTURE"',
        '"ADAM OTHER"',
        '"MEDICAL DEVICE BASIC DATA STRUCTURE"',
    ),
    "DD0135": (
        V20,
        'Repeating="No" IsReferenceData="Yes"',
        'Repeating="Yes" IsReferenceData="Yes"',
        'Repeating="Yes" IsReferenceData="No"',
    ),
    "DD0038": (
        V20,
        '<def:ValueListRef ValueListOID="VL.SUPPAE.QVAL"/>',
        "",
        '<def:ValueListRef ValueListOID="VL.VS.VSORRES"/>',
    ),
    "DD0058": (V10, 'def:Label="Age"', "", 'def:Label="A"'),
    "DD0070": (V20, ' SASFieldName="AGE"', "", ' SASFieldName="age"'),
    "OD0075": (V10, '"date"', '"partialDate"', '"datetime"'),
    "OD0070": (V20, '"integer" Length="3"', '"integer"', '"time"'),
    "OD0071": (V20, ' SignificantDigits="1"', "", ' SignificantDigits="0"'),
    "DD0068": (
        V20,
        'DataType="date"',
        'DataType="date" Length="10"',
        'DataType="text" Length="10"',
    ),
    "DD0069": (V20, '"float"', '"integer"', '"Num"'),
    "DD0123": (V20, '"float" Length="4"', '"float" Length="5"', '"float" Length="3"'),
    "DD0076": (V20, 'CodedValue="N"', 'CodedValue="N" Rank="1"', 'CodedValue="N" OrderNumber="1"'),
    "DD0077": (V20, 'CodedValue="N"', 'CodedValue="N" OrderNumber="1"', 'CodedValue="N" Rank="1"'),
    "DD0072": (V20, '<def:Origin Type="eDT"/>', "", '<def:Origin Type="Assigned"/>'),
    "DD0073": (V21, '"Assigned"', '"Protocol"', '"Derived"'),
    "DD0074": (
        V20,
        '<def:ValueListRef ValueListOID="VL.SUPP',
        *(
            f'<def:Origin Type="{t}"/><def:ValueListRef ValueListOID="VL.SUPP'
            for t in ("Assigned", "Derived")
        ),
    ),
    "DM0004": (
        UPGRADED,
        '"Assigned" Source="Sponsor"',
        '"Assigned" Source="Subject"',
        '"Assigned" Source="Vendor"',
    ),
    "DD0042": (V20, ' MethodOID="MT.AETRTEM"', "", ' MethodOID="MT.SEQ"'),
    "DD0061": (V21, ">DM.AGE<", "><", ">DM.AGEU<"),
    "DD0148": (V21, ">DM.AGE<", ">AGE<", ">A copy of DM.AGE<"),
    "DD0104": (V20, '"Computation"', '"Other"', '"Imputation"'),
    "DD0035": (
        UPGRADED,
        '"Collected" Source="Vendor"',
        '"Collected" Source="Investigator"',
        '"Assigned" Source="Investigator"',
    ),
    "DD0037": (V20, PAGE, 'FirstPage="1"', 'FirstPage="1" LastPage="2"'),
    "DD0075": (
        V20,
        '<def:DocumentRef leafID="LF.ACRF">',
        '<def:DocumentRef leafID="LF.DM">',
        '<def:DocumentRef leafID="LF.DM"/><def:DocumentRef leafID="LF.ACRF">',
    ),
    "DD0103": (V20, '<def:DocumentRef leafID="LF.ACRF"/>', "", '<def:DocumentRef leafID="LF.DM"/>'),
    "DD0102": (V20, '"acrf.pdf"', '"blankcrf.pdf"', '"./acrf.pdf"'),
    "DD0111": (V20, 'Type="CRF"', 'Type="Assigned"', 'Type="Collected" Source="Subject"'),
    "DD0119": (V21, 'PublishingSet="SDTM"', "", 'PublishingSet="ADaM"'),
    "DD0120": (V21, GUIDE, f"{GUIDE} {FLAG}", FLAG),
    "DD0121": (V21, GUIDE, "", FLAG),
    "DD0122": (V21, GUIDE, CT, FLAG),
    "DD0125": (V21, CT, GUIDE, FLAG),
    "DD0126": (V21, CT, f"{CT} {FLAG}", FLAG),
    "DD0127": (V21, CT, FLAG, ""),
    "DD0128": (V21, CT, "", FLAG),
    "DD0129": (V21, FLAG, CT, ""),
    "DD0130": (V21, FLAG, FLAG.replace("Yes", "No"), ""),
    "DD0138": (V21, 'Version="2020-12-18"', 'Version="2020-12"', 'Version="2021-03-26"'),
    "DD0131": (V21, '"No Yes Response"', '"Sex"', '"Sex, reported"'),
    "DD0133": (V21, GUIDE, f"{GUIDE} {EMPTY}", f'{GUIDE} {EMPTY} def:CommentOID="COM.CT"'),
    "DD0134": (
        V21,
        'Mandatory="No"',
        f'Mandatory="No" {EMPTY}',
        'Mandatory="No" def:IsNonStandard="Yes"',
    ),
    "DD0139": (
        V21,
        "</def:Standards>",
        *(
            f'<def:Standard OID="X" Name="CDISC/NCI" Type="CT" PublishingSet="{s}" '
            'Version="2020-12-18" Status="Final"/></def:Standards>'
            for s in ("ADaM", "DEFINE-XML")
        ),
    ),
    "DD0141": (V21, '"Final"', '"Done"', '"FINAL"'),
    "DD0084": (V20, '"acrf.pdf"', '"gone.pdf"', '"acrf.pdf#page=2"'),
    "DD0085": (V20, "define2-0-0.xsl", "gone.xsl", "acrf.pdf"),
    "DM0002": (V20, '"acrf.pdf"', '"Annotated CRF.pdf"', '"../annotated-crf.pdf#Page_1"'),
    "DM0003": (V20, 'Version="3.2"', 'Version="3.4"', 'Version="3.3"'),
}
MILD = '<EnumeratedItem CodedValue="MILD">'
TERM = '<EnumeratedItem CodedValue="{}"{}/><EnumeratedItem CodedValue="PULSE">'
EXTENDED = ' def:ExtendedValue="Yes"'
TERMINOLOGY_CASES = {
    "DD0024": (V20, 'Name="AESER"', 'Name="AEPRESP"', 'Name="AESLIFE"'),
    "DD0028": (V20, '"C41338"', '"C41339"', '" C41338 "'),
    "DD0029": (
        V20,
        '<EnumeratedItem CodedValue="PULSE">',
        TERM.format("GRIP", ""),
        TERM.format("GRIP", EXTENDED),
    ),
    "DD0031": (V20, 'CodeListOID="CL.SEX"', 'CodeListOID="CL.ARMCD"', 'CodeListOID="CL.NY"'),
    "DD0032": (
        V20,
        '<Alias Context="nci:ExtCodeID" Name="C41338"/>',
        "",
        '<Alias Context="nci:ExtCodeID" Name="C1"/>',
    ),
    "DD0033": (V20, 'CodeListOID="CL.SEX"', 'CodeListOID="CL.NY"', 'CodeListOID="CL.ARMCD"'),
    "DD0034": (
        V20,
        '"MILD">\n          <Alias Context="nci:ExtCodeID" Name="C41338"',
        *(f'"BAD"><Alias Context="nci:ExtCodeID" Name="{c}"' for c in ("C1", "C41338")),
    ),
    "DD0132": (
        UPGRADED,
        MILD,
        f'<EnumeratedItem CodedValue="BAD"{EXTENDED}/>{MILD}',
        f'<EnumeratedItem CodedValue="BAD"/>{MILD}',
    ),
}
XS = {
    "STUDYID": ["TIDE-201"],
    "DOMAIN": ["XS"],
    "USUBJID": ["TIDE-201-001"],
    "XSSEQ": [1],
    "XSTESTCD": ["HOURS"],
    "XSORRES": ["6.5"],
    "XSDTC": ["2020"],
}
# rule: (file to replace, its columns or bytes, or None to delete it)
DATA_CASES = {
    "SD1063": ("zz.xpt", XS),
    "SD0061": ("xs.xpt", None),
    "SD0054": ("xs.xpt", {k: v for k, v in XS.items() if k != "XSDTC"}),
    "SD0060": ("xs.xpt", XS | {"XSDY": [1]}),
    "SD0059": ("xs.xpt", XS | {"XSSEQ": ["1"]}),
    "SD0001": ("xs.xpt", {name: [] for name in XS}),
    "SD0037": ("xs.xpt", XS | {"XSTESTCD": ["hours"]}),
    "SD1020": ("dm.xpt", None),
    "SD1115": ("ts.xpt", None),
    "DM0005": ("xs.xpt", b"HEADER"),
    "DM0006": ("xs.xpt", XS | {"XSORRES": ["6.50"]}),
    "DM0007": ("xs.xpt", dict(reversed(XS.items()))),
}


@pytest.fixture
def rules(saved, convert):
    saved("", "acrf.pdf")

    def broken_by(name, old, new, **options):
        source = (
            convert(example(V20), ct_version="2020-12-18").text
            if name == UPGRADED
            else example(name)
        )
        path = saved(edited(source, old, new))
        return {f.rule for f in migrate.validate(path, validator="lxml", **options).findings}

    return broken_by


def test_every_check_has_a_case():
    assert {*FILE_CASES, *TERMINOLOGY_CASES, *DATA_CASES, "AD0001"} == set(load("checks")["checks"])


def test_every_near_miss_is_an_edit():
    cases = FILE_CASES | TERMINOLOGY_CASES
    assert [rule for rule, (_, old, _, near_miss) in cases.items() if old == near_miss] == []


@pytest.mark.parametrize("name", [V10, V20, V21, UPGRADED])
def test_the_examples_lack_only_their_linked_files(rules, name, tmp_path):
    assert rules(name, "<ODM", "<ODM", ct=release(tmp_path)) == {"DD0084", "DD0085"}


@pytest.mark.parametrize("rule", FILE_CASES)
def test_file_checks(rules, rule, saved):
    name, old, breach, near_miss = FILE_CASES[rule]
    for domain in ("ts", "dm", "ae", "vs", "xs", "suppae"):
        saved("", f"{domain}.xpt")
    assert rule in rules(name, old, breach, profile="pmda-2023", data=False)
    assert rule not in rules(name, old, near_miss, profile="pmda-2023", data=False)


@pytest.mark.parametrize("rule", TERMINOLOGY_CASES)
def test_terminology_checks(rules, rule, tmp_path):
    name, old, breach, near_miss = TERMINOLOGY_CASES[rule]
    assert rule in rules(name, old, breach, ct=release(tmp_path))
    assert rule not in rules(name, old, near_miss, ct=release(tmp_path))


@pytest.mark.parametrize("rule", DATA_CASES)
def test_data_checks(examples, rule):
    def found():
        findings = migrate.validate(
            examples / V20 / "define.xml", data=folder, validator="lxml"
        ).findings
        return {finding.rule for finding in findings} - {"DD0084", "DD0085"}

    folder, (name, content) = examples / V20 / "data", DATA_CASES[rule]
    write_dataset(folder / "xs.xpt", **XS)
    (folder / "report.json").write_text('{"format": 1}')
    assert found() == set()
    if isinstance(content, dict):
        write_dataset(folder / name, **content)
    elif content:
        (folder / name).write_bytes(content)
    else:
        (folder / name).unlink()
    assert rule in found()


def test_an_analysis_package_needs_adsl(rules, tmp_path):
    assert "AD0001" in rules(V21, "<ODM", "<ODM", data=tmp_path)
    write_dataset(tmp_path / "adsl.xpt", AGE=[1])
    assert "AD0001" not in rules(V21, "<ODM", "<ODM", data=tmp_path)


def test_the_class_after_a_bare_change_to_adamig_10(convert, saved):
    source = edited(
        convert(example(V21), to="2.0").text, 'StandardVersion="1.1"', 'StandardVersion="1.0"'
    )
    (finding,) = (f for f in migrate.validate(saved(source)).findings if f.rule == "DD0055")
    assert (finding.location, finding.severity, "it uses ADAM OTHER" in finding.message) == (
        "ADAE",
        "Error",
        True,
    )
    assert 'Name="ADAE"' in source.splitlines()[finding.line - 1]


def test_an_analysis_file_that_claims_sdtm_is_told_the_real_cause(convert, saved):
    source = edited(convert(example(V21), to="2.0").text, "ADaM-IG", "SDTM-IG")
    assert "the standard named in the file is wrong" in next(
        f.message
        for f in migrate.validate(saved(source), validator="lxml").findings
        if f.rule == "DD0045"
    )


def test_a_codelist_is_judged_by_the_release_that_it_cites(rules, tmp_path):
    releases = [
        release(tmp_path),
        release(tmp_path, "2021-06-25", C66731=("SEX", "No", ["FEMALE=C16576"])),
    ]
    assert "DD0028" not in rules(V21, "<ODM", "<ODM", ct=releases)
    assert "DD0028" in rules(V21, "<ODM", "<ODM", ct=releases, ct_version="2021-06-25")


@pytest.mark.parametrize(("on_parent", "count"), [('MethodOID="M"', 0), ("", 1)])
def test_a_derived_value_may_rely_on_its_variables_method(saved, on_parent, count):
    data = dataset("VS", "VSTESTCD", Var("VSORRES", has_list("L"), ref=on_parent))
    source = define(data, value_list("L", "VS.VSTESTCD", BMI=Var("BMI", origin("Derived"))))
    findings = migrate.validate(saved(source), validator="lxml").findings
    assert [finding.rule for finding in findings].count("DD0042") == count
