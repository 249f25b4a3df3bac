import pytest
from build_define import (
    CRF,
    dataset,
    define,
    edited,
)

from migrate.rules.v10_to_v20.draft_arm_datasets import read_selection

ADAM = "CDISC ADaM 2.1"


def old(*parts, **options):
    return define(*parts, version="1.0", **options)


@pytest.mark.parametrize(
    ("criteria", "checks"),
    [
        ("[ A=\"Y\" and b ne 'x and y' ]", "A=Y|B!=x and y"),
        ('A in("X","Y") AND N>=2.5', "A in (X, Y)|N>=2.5"),
        ("A<=1 and B<2 and C gt 3", "A<=1|B<2|C>3"),
        ("A not in (1 2)", "A not in (1, 2)"),
        ('A="Y" or B="Y"', None),
        ('A="Y" and B contains "_"', None),
        ('A="Y" and', None),
        ("A=B", None),
    ],
)
def test_selection_criteria(criteria, checks):
    found = read_selection(criteria)
    assert (found and "|".join(map(str, found))) == checks


def draft(criteria):
    return f"""<r:AnalysisResultDisplays xmlns:r="http://www.cdisc.org/ns/ADaMRes/DRAFT">
<r:ResultDisplay OID="D" DisplayIdentifier="Table 1" DisplayLabel="Weight" leafID="LF.CRF">
<r:AnalysisResults OID="R" Reason="Secondary endpoint, in the SAP"><!-- A remark -->
<r:ParameterList><r:Parameter ParamCD="WT" Param="Weight (kg)"/></r:ParameterList>
<r:AnalysisVariable ItemOID="ADVS.AVAL"/>
<r:AnalysisDataset><ItemGroupRef ItemGroupOID="IG.ADVS" Mandatory="No"/>
<r:SelectionCriteria><def:ComputationMethod OID="S">{criteria}</def:ComputationMethod>
</r:SelectionCriteria></r:AnalysisDataset>
<r:Documentation leafID="LF.CRF"><TranslatedText>An ANCOVA</TranslatedText></r:Documentation>
<r:ProgrammingCode><def:ComputationMethod OID="P">proc glm;
  run;</def:ComputationMethod></r:ProgrammingCode>
</r:AnalysisResults></r:ResultDisplay></r:AnalysisResultDisplays>"""


def test_draft_arm(convert):
    data = dataset("ADVS", "PARAMCD AVAL SAFFL", klass="BDS")
    new = convert(old(data, CRF, draft('[ SAFFL="Y" ]'), standard=ADAM))
    assert dict(new["//AnalysisResult"][0].attrib) == {
        "OID": "R",
        "AnalysisReason": "SPECIFIED IN SAP",
        "AnalysisPurpose": "SECONDARY OUTCOME MEASURE",
        "ParameterOID": "ADVS.PARAMCD",
    }
    assert new.clause(new["//AnalysisDataset/WhereClauseRef"][0]) == [
        ("SAFFL", "EQ", "Y"),
        ("PARAMCD", "EQ", "WT"),
    ]
    assert new["//AnalysisVariable/@ItemOID | //Code/text()"] == ["ADVS.AVAL", "proc glm;\n  run;"]
    assert new["//ResultDisplay//TranslatedText/text()"] == ["Weight", "Weight", "An ANCOVA"]
    assert (new.asked("draft-arm"), "<!-- A remark -->" in new.text) == (["result:R"], True)
    unclear = convert(old(data, CRF, draft('SAFFL like "Y%"'), standard=ADAM))
    assert unclear["//WhereClauseRef"] == []
    assert (
        unclear.comment(unclear["//AnalysisDatasets"][0])
        == "Reason: Secondary endpoint, in the SAP\nSelection from ADVS: SAFFL like "
        '"Y%"\nParameters: WT (Weight (kg))'
    )


def test_what_a_generator_added_to_draft_arm_is_quoted(convert):
    more = edited(
        draft(""),
        'OID="R"',
        'OID="R" Owner="Stats"',
        "<r:ParameterList>",
        "<r:Aim>To compare</r:Aim><r:ParameterList>",
    )
    new = convert(old(dataset("ADVS", "PARAMCD AVAL", klass="BDS"), CRF, more, standard=ADAM))
    assert [c[2] for c in new.changes("draft-arm") if c[0] == "lost"] == [
        "Stats",
        "To compare",
    ]


def test_two_selections_from_one_dataset_are_both_kept(convert):
    first = draft("AVISITN=24")
    block = first[first.index("<r:AnalysisDataset>") : first.index("<r:Documentation")]
    both = edited(first, block, block + block.replace("AVISITN=24", 'SAFFL="Y"'))
    new = convert(old(dataset("ADVS", "AVAL SAFFL AVISITN", klass="BDS"), CRF, both, standard=ADAM))
    assert [new.clause(ref) for ref in new["//AnalysisDataset/WhereClauseRef"]] == [
        [("AVISITN", "EQ", "24")],
        [("SAFFL", "EQ", "Y")],
    ]
    assert "more than once" in new.messages("draft-arm")
