"""For each check, an edit to a sound example that breaks it, and a near miss that does not."""

from build_define import text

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
    "DD0001": (V20, 'Comparator="EQ"', 'Comparator="IS"', 'Comparator="NE"'),
    "DD0002": (V20, "odm/v1.3", "odm/v1.2", 'odm/v1.3" xmlns:v="urn:v'),
    "DD0003": (V20, "One record per subject", " ", "?"),
    "DD0004": (V20, AGE, f'{AGE} Unit="y"', f'{AGE} xmlns:v="urn:v" v:Unit="y"'),
    "DD0006": (V20, ">Age<", "> <", ">-<"),
    "DD0008": (
        V20,
        "</ItemDef>",
        '<CodeListRef CodeListOID="CL.NY"/></ItemDef>',
        "<!-- Late --></ItemDef>",
    ),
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
    "DD0018": (V20, 'LocationID="LF.DM"', 'LocationID="LF.AE"', "LocationID='LF.DM'"),
    "DD0071": (V20, AGE, f'{AGE} def:CommentOID="MT.SEQ"', f'{AGE} def:CommentOID="COM.XS"'),
    "OD0046": (V20, 'ItemOID="IT.DM.AGE"', 'ItemOID="NONE"', 'ItemOID="IT.AE.AESEQ"'),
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
    "DD0148": (V21, ">DM.AGE<", ">A copy of DM.AGE<", ">DM.AGE where ARMCD is not blank<"),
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
    "DM0028": (V20, PAGE, 'PageRefs="1,2"', 'PageRefs="1 2"'),
    "DM0029": (V20, ">Age<", f">{'A' * 41}<", f">{'A' * 40}<"),
    "DM0032": (V21, 'Mandatory="Yes"', f'Mandatory="Yes" {FLAG}', 'Mandatory="No"'),
    "DM0035": (V21, 'Type="IG"', 'Type="IG" PublishingSet="ADaM"', "Type='IG'"),
    "DM0036": (
        V21,
        'def:ItemOID="IT.ADTTE.PARAMCD"',
        'def:ItemOID="IT.ADTTE.AVAL"',
        "def:ItemOID='IT.ADTTE.PARAMCD'",
    ),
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
    "DD0085": (V20, "<ODM", *(f'<?xml-stylesheet href="{f}"?><ODM' for f in ("x.xsl", "acrf.pdf"))),
    "DM0002": (V20, '"acrf.pdf"', '"Annotated CRF.pdf"', '"../annotated-crf.pdf#Page_1"'),
    "DM0003": (V20, 'Version="3.2"', 'Version="3.4"', 'Version="3.3"'),
}
CREATED = 'CreationDateTime="'
FIRST_REF = '<ItemRef ItemOID="IT.DM.AGE" OrderNumber="6" Mandatory="No"/>'
CLAUSE = '<def:WhereClauseRef WhereClauseOID="WC.PULSE"/>'
ARMS = '<CodeList OID="CL.ARMCD"'
NEW_LIST = '<CodeList OID="NEW" Name="New" DataType="{}"{}>{}</CodeList>' + ARMS
ONE, TWO = '<EnumeratedItem CodedValue="1"/>', '<EnumeratedItem CodedValue="2"/>'
DECODED = f'<CodeListItem CodedValue="3">{text("Three", "Decode")}</CodeListItem>'
RESULT_END, DISPLAYS_END = "</arm:AnalysisResult>", "</arm:AnalysisResultDisplays>"
ANALYSED = '<arm:AnalysisDataset ItemGroupOID="IG.ADSL"/>'
RESULT = (
    '<arm:AnalysisResult OID="{}" AnalysisReason="DATA DRIVEN" AnalysisPurpose="OTHER">'
    f"{text('R')}<arm:AnalysisDatasets>{ANALYSED}</arm:AnalysisDatasets>{RESULT_END}"
)
DISPLAY = (
    f'<arm:ResultDisplay OID="{{}}" Name="{{}}">{{}}{RESULT.format("AR.9")}</arm:ResultDisplay>'
)
VARIABLES = (
    '<arm:AnalysisVariable ItemOID="IT.ADTTE.AVAL"/>\n'
    '                <arm:AnalysisVariable ItemOID="IT.ADTTE.CNSR"/>'
)
ARM_IN_SDTM = '<AnalysisResultDisplays xmlns="{}"><ResultDisplay OID="D"/></AnalysisResultDisplays>'


def with_list(data_type, terms, attributes=""):
    return NEW_LIST.format(data_type, attributes, terms)


def with_display(oid, name, description=None):
    return (
        DISPLAY.format(oid, name, text("D") if description is None else description) + DISPLAYS_END
    )


def with_variable(name, kind):
    """A further variable in the last dataset, SUPPAE."""
    item = f'<ItemDef OID="NEW" Name="{name}" DataType="date"><def:Origin Type="{kind}"/></ItemDef>'
    return f'<ItemRef ItemOID="NEW" Mandatory="No"/></ItemGroupDef>{item}<ItemDef '


def variable_cases(name, wrong, right):
    return (
        V20,
        "</ItemGroupDef>\n      <ItemDef ",
        with_variable(name, wrong),
        with_variable(name, right),
    )


def after_the_datasets(element):
    return V21, RESULT_END, *(xml + RESULT_END for xml in element)


FILE_CASES |= {
    "DD0007": (V20, "</ItemDef>", "<Unit/></ItemDef>", '<v:Unit xmlns:v="urn:v"/></ItemDef>'),
    "DD0009": (V20, "</ItemDef>", f"{text('Again')}</ItemDef>", "<!-- Again --></ItemDef>"),
    "DD0010": (V20, AGE, f'{AGE} SDSVarName="AGE"', f'{AGE} def:DisplayFormat="3."'),
    "DD0011": (V20, "</Study>", "</Study><AdminData/>", "</Study><!-- AdminData -->"),
    "DD0019": (V20, '"Snapshot"', '"Transactional"', "'Snapshot'"),
    "DM0008": (V20, 'ODMVersion="1.3.2"', "", "ODMVersion='1.3.2'"),
    "DM0009": (V20, 'Comparator="EQ"', "", 'Comparator="IN"'),
    "DD0030": (V20, 'Value="N"', *(f'Value="N" def:ExtendedValue="{v}"' for v in ("No", "Yes"))),
    "DD0044": (V20, '"Soft"', '"Firm"', '"Hard"'),
    "DD0048": (V20, 'SASDatasetName="DM"', 'SASDatasetName="D M"', 'SASDatasetName="dm"'),
    "DD0062": (
        V20,
        ">Age<",
        *(f'>Age</TranslatedText><TranslatedText xml:lang="{x}">A<' for x in ("en", "ja")),
    ),
    "DD0064": (
        V20,
        '"nci:ExtCodeID"',
        '"NCI"',
        '"Sponsor" Name="S"/><Alias Context="nci:ExtCodeID"',
    ),
    "OD0013": (V20, 'OrderNumber="6"', 'OrderNumber="six"', 'OrderNumber="60"'),
    "OD0017": (V20, CREATED, f"{CREATED}On ", f'AsOfDateTime="2020-01-01T00:00:00" {CREATED}'),
    "OD0019": (V20, ARMS, f'{ARMS} SASFormatName="$TOO LONG"', f'{ARMS} SASFormatName="$ARM"'),
    "OD0021": (V20, 'lang="en"', 'lang="in English"', 'lang="en-GB"'),
    "OD0041": (V20, 'ItemOID="IT.DM.AGE"', 'ItemOID="IT.DM.SEX"', 'ItemOID="IT.AE.AESEV"'),
    "OD0042": (V20, 'OrderNumber="6"', 'OrderNumber="5"', 'OrderNumber="60"'),
    "OD0072": (V20, 'Repeating="No"', 'Repeating="N"', 'Repeating="Yes"'),
    "OD0073": (V20, 'Data="Yes"', 'Data="Y"', 'Data="No"'),
    "OD0074": (V20, 'Mandatory="Yes"', 'Mandatory="Y"', 'Mandatory="No"'),
    "DD0049": (V20, 'Domain="DM"', 'Domain="DN"', 'Domain="dm"'),
    "DD0050": (V20, 'Name="VS"', 'Name="ABVS"', 'Name="vs"'),
    "DD0051": (V20, 'SASDatasetName="DM"', 'SASDatasetName="AE"', 'SASDatasetName="AX"'),
    "DD0052": (V20, "data/dm.xpt", "data/demog.xpt", "DM.XPT"),
    "DM0011": (V21, GUIDE, FLAG, ""),
    "DD0136": (V20, ">Demographics<", ">Subjects<", ">DEMOGRAPHICS.<"),
    "DM0012": (UPGRADED, '"DomainDescription"', '"SAS"', '"domaindescription"'),
    "DM0013": (UPGRADED, 'IsReferenceData="Yes"', "", "IsReferenceData='Yes'"),
    "DM0014": (V20, ' OrderNumber="6"', "", ' OrderNumber="60"'),
    "DD0137": (UPGRADED, ">Age<", ">Years<", ">age<"),
    "DM0015": (UPGRADED, '"4" Mandatory="Yes"', '"4" Mandatory="No"', "'4' Mandatory='Yes'"),
    "DM0016": (V21, 'Mandatory="Yes"', f'Mandatory="Yes" {EMPTY}', f'Mandatory="No" {EMPTY}'),
    "DM0017": (V20, CLAUSE, "", CLAUSE.replace("PULSE", "WEIGHT")),
    "DM0018": (
        V20,
        FIRST_REF,
        f"{FIRST_REF[:-2]}>{CLAUSE}</ItemRef>",
        f"{FIRST_REF[:-2]}></ItemRef>",
    ),
    "DM0019": (V20, ':ItemOID="IT.VS.VSTESTCD"', ':ItemOID="IT.DM.SEX"', ':ItemOID="IT.VS.VSSEQ"'),
    "DD0105": variable_cases("AEDY", "Assigned", "Derived"),
    "DD0106": variable_cases("DOMAIN", "Derived", "Assigned"),
    "DD0107": (
        V20,
        'Name="RDOMAIN"',
        'Name="RDOMAIN" DataType="text"><def:Origin Type="Derived"/></ItemDef><ItemDef OID="X"',
        'Name="rdomain"',
    ),
    "DD0108": (V20, '"Protocol"', '"Assigned"', '"PROTOCOL"'),
    "DD0110": variable_cases("VISITNUM", "Protocol", "Assigned"),
    "DM0020": (V20, 'Value="N"', 'Value="N" Rank="1.5"', 'Value="N" Rank="1"'),
    "OD0076": (V20, ARMS, with_list("string", ONE), with_list("float", ONE)),
    "OD0077": (V20, ARMS, with_list("integer", ONE.replace("1", "1.5")), with_list("integer", ONE)),
    "OD0078": (
        V20,
        ARMS,
        *(with_list(kind, ONE, ' SASFormatName="N"') for kind in ("text", "float")),
    ),
    "OD0079": (V20, ARMS, with_list("text", ONE + ONE), with_list("text", ONE + TWO)),
    "OD0080": (V20, '"SEX" DataType="text"', '"SEX" DataType="integer"', '"SEX" DataType="date"'),
    "OD0081": (V20, ARMS, with_list("text", ""), with_list("text", ONE)),
    "OD0082": (V20, ARMS, with_list("text", ONE + DECODED), with_list("text", DECODED)),
    "DD0118": (V20, 'CodeListOID="CL.SEX"', 'CodeListOID="CL.NY"', 'CodeListOID="CL.ARMCD"'),
    "DD0124": (
        UPGRADED,
        '<CodeListRef CodeListOID="CL.SEX"/>',
        "",
        '<CodeListRef CodeListOID="CL.NY"/>',
    ),
    "DD0087": (
        V20,
        END,
        *(ARM_IN_SDTM.format(u) + END for u in ("http://www.cdisc.org/ns/arm/v1.0", "urn:v")),
    ),
    "DD0088": (V21, DISPLAYS_END, with_display("RD.1", "Table 2"), with_display("RD.2", "Table 2")),
    "DD0089": (
        V21,
        DISPLAYS_END,
        with_display("RD.2", "Figure 1"),
        with_display("RD.2", "Table 2"),
    ),
    "DD0090": (V21, DISPLAYS_END, with_display("RD.2", "T", ""), with_display("RD.2", "T")),
    "DD0091": (V21, RESULT_END, *(RESULT_END + RESULT.format(oid) for oid in ("AR.1", "AR.2"))),
    "DD0092": (V21, ' ParameterOID="IT.ADTTE.PARAMCD"', "", ' ParameterOID="IT.ADTTE.PARAM"'),
    "DD0094": (
        V21,
        "<arm:AnalysisDatasets>",
        *(f"<arm:AnalysisDatasets{c}>{ANALYSED}" for c in ("", ' def:CommentOID="COM.CT"')),
    ),
    "DD0095": (V21, 'GroupOID="IG.ADTTE"', 'GroupOID="NONE"', 'GroupOID="IG.ADSL"'),
    "DD0096": (V21, VARIABLES, "", VARIABLES.partition("\n")[0]),
    "DD0097": (
        V21,
        VARIABLES,
        *(VARIABLES.replace("ADTTE.AVAL", v) for v in ("ADSL.AGE", "ADTTE.PARAM")),
    ),
    "DD0098": after_the_datasets(f"<arm:ProgrammingCode{c}/>" for c in ("", ' Context="SAS 9.4"')),
    "DD0099": (V21, "SPECIFIED IN SAP", "Planned", "DATA DRIVEN"),
    "DD0100": (V21, "PRIMARY OUTCOME MEASURE", "Main", "SECONDARY OUTCOME MEASURE"),
    "DD0117": after_the_datasets(
        f"<arm:Documentation>{d}</arm:Documentation>" for d in ("", text("D"))
    ),
}
# Each of these has a test of its own.
OTHER_CASES = {
    *("AD0001", "DD0101", "OD0012", "DD0109", "DD0116", "DM0010"),
    *("DM0021", "DM0022", "DM0023", "DM0024", "DM0025", "DM0026", "DM0027"),
    *("AD0018", "DM0030", "DM0031", "DM0033", "DM0034", "DM0037"),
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
    "DD0033": (V20, '"C66731"', '"C1"', '"C66742"'),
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


def without_a_way_out(errors, findings):
    """The schema errors at whose place no finding has a field or a repair, or names the source."""
    helpful = (f for f in findings if f.answer or "source define" in f.remedy)
    places = {place for finding in helpful for place in (finding.location, *finding.covers)}
    return [error for error in errors if error.location not in places]
