"""What an annotation annotates, and under which condition."""

import pytest

from migrate.document.conditions import in_words
from migrate.evidence.annotation_text import read_annotations


def read(text, known=()):
    found = read_annotations(1, text, known)
    return [(" ".join(sorted(a.variables)), in_words(a.condition)) for a in found]


@pytest.mark.parametrize(
    ("text", "variables", "condition"),
    [
        ("VSORRES / VSORRESU when VSTESTCD = HR", "VSORRES VSORRESU", "VSTESTCD=HR"),
        ("VSORRESwhen VSTESTCD =HR", "VSORRES", "VSTESTCD=HR"),
        ("VSORRES WHERE VSTESTCD IN ('HR', 'BP')", "VSORRES", "VSTESTCD in (HR, BP)"),
        ("VSORRES when VSTESTCD = HR, BP", "VSORRES", "VSTESTCD in (HR, BP)"),
        ("VSORRES when VSTESTCD = HR or BP", "VSORRES", "VSTESTCD in (HR, BP)"),
        ("VSORRES when VSTESTCD = HR/BP", "VSORRES", "VSTESTCD in (HR, BP)"),
        ("QSORRES when QSTESTCD = Q08-Q10", "QSORRES", "QSTESTCD in (Q08, Q09, Q10)"),
        ("VSORRES when VSTESTCD = HR (bpm)", "VSORRES", "VSTESTCD=HR"),
        ("VSORRES when VSTESTCD = HR, VSPOS = SITTING", "VSORRES", "VSTESTCD=HR and VSPOS=SITTING"),
        ("VSORRES when VSPOS ≠ SUPINE", "VSORRES", "VSPOS!=SUPINE"),
        ("VSORRES when VSPOS is not SUPINE", "VSORRES", "VSPOS!=SUPINE"),
        ("VSORRES (VSTESTCD=HR)", "VSORRES", "VSTESTCD=HR"),
        ("If VSTESTCD = HR then VSORRES", "VSORRES", "VSTESTCD=HR"),
        ("When VSTESTCD = HR, VSORRES", "VSORRES", "VSTESTCD=HR"),
        ("VSORRES\rwhen VSTESTCD=HR and\rwhen VSPOS=X", "VSORRES", "VSTESTCD=HR and VSPOS=X"),
        ("当VSTESTCD=HR且VSPOS=坐位时,VSORRES", "VSORRES", "VSTESTCD=HR and VSPOS=坐位"),
        ("VSTESTCD=HRの場合VSORRES", "VSORRES", "VSTESTCD=HR"),
        ("采集时间VSDTC", "VSDTC", ""),
        ("DSTERM / DSDECOD = DEATH", "DSDECOD DSTERM", "DSDECOD=DEATH"),
        ("DSCAT = OTHER EVENT for each visit", "DSCAT", "DSCAT=OTHER EVENT"),
        ("RACEOTH in SUPPDM", "QNAM QVAL", "QNAM in (RACEOTH)"),
        ("SUPPDM.RACEOTH = Y", "QNAM QVAL", "QNAM in (RACEOTH)"),
        ("SUPPDM.QVAL when QNAM = SEX", "QNAM QVAL", "QNAM=SEX"),
        ("--DTC [AEDTC, CMDTC]", "AEDTC CMDTC", ""),
        ("Start date: AESTDTC", "AESTDTC", ""),
        ("AESPID must match MHSPID", "AESPID", ""),
        ("CMENRF = AFTER if ticked, otherwise NOT SUBMITTED", "CMENRF", "CMENRF=AFTER"),
        ("VSORRES except when VSTESTCD = HR", "VSORRES", "VSTESTCD!=HR"),
        ("VSORRES unless VSPOS=X and VSLOC=Y", "VSORRES", "VSPOS!=X or VSLOC!=Y"),
        ("VSTESTCD=HR以外の場合、VSORRES", "VSORRES", "VSTESTCD!=HR"),
        ("VSORRES when VSTESTCD=HR VSPOS=X", "VSORRES", "VSTESTCD=HR and VSPOS=X"),
        ('VSORRES when VSTESTCD="HR" (VSPOS = "X")', "VSORRES", "VSTESTCD=HR and VSPOS=X"),
        ("VSORRES when VSTESTCD = HR & BP", "VSORRES", "VSTESTCD in (HR, BP)"),
        ("VSTESTCD=HR: VSORRES", "VSORRES", "VSTESTCD=HR"),
        ("VSORRES when VSTESTCD: HR", "VSORRES", "VSTESTCD=HR"),
        ("REL1-REL3 in SUPPAE", "QNAM QVAL", "QNAM in (REL1, REL2, REL3)"),
        ("If Yes then AESER = Y, if No then NOT SUBMITTED", "AESER", "AESER=Y"),
        ("AESER=Y / AEYN [NOT SUBMITTED]", "AESER", "AESER=Y"),
        ("Note: see AESTDTC", "", ""),
        ("Linked via RELREC by AESPID", "", ""),
    ],
)
def test_one_statement(text, variables, condition):
    assert read(text) == [(variables, condition)]


def test_each_line_is_a_statement():
    assert read("VSORRES when VSTESTCD = HR\nVSPOS") == [("VSORRES", "VSTESTCD=HR"), ("VSPOS", "")]


@pytest.mark.parametrize(
    "text", ["AEYN [NOT SUBMITTED]", "AEYN\nNot Submitted", "AEYN 不提交", "AEYN [NOT\nSUBMITTED]"]
)
def test_what_is_not_submitted_says_nothing(text):
    assert read(f"AETERM\n{text}") == [("AETERM", "")]


def test_two_statements_may_share_a_line():
    assert read("AA when XCAT = A, BB when XCAT = B") == [("AA", "XCAT=A"), ("BB", "XCAT=B")]


def test_a_value_of_the_define_may_be_wrapped():
    text = "FAORRES when FAOBJ = PAIN\nAT REST"
    assert read(text, ["PAIN", "PAIN AT REST"]) == [("FAORRES", "FAOBJ=PAIN AT REST")]
    assert read(text, ["PAIN"])[0] == ("FAORRES", "FAOBJ=PAIN")


def test_a_value_of_the_define_needs_no_quotation_marks():
    text = "QSORRES when QSCAT = WORRY AND MOOD"
    assert read(text, ["WORRY AND MOOD"]) == [("QSORRES", "QSCAT=WORRY AND MOOD")]
