"""The known faults of decisions in 0.2.0."""

import pytest
from build_define import SHARED, needs_shared
from corpus_files import case

import migrate

pytestmark = needs_shared


def decided(folder, table):
    return case(
        f"decisions/{folder}/define",
        data=False,
        decisions=SHARED / "cases/decisions" / folder / table,
    )


@pytest.mark.parametrize(
    ("folder", "table", "xpath", "expected", "asked"),
    [
        ("prefix", "d.csv", "//CodeList/@OID | //CommentDef/@OID", "CL.SEX C1", ""),
        ("star-in-term", "remove.csv", "//@CodedValue", "h*ng/mL h*ug/mL L/h", ""),
        ("star-in-term", "add.csv", "(//@CodedValue)[last()]", "day*ng/mL", ""),
        ("overlap", "narrow.csv", "//*[@Length=5]/@OID", "V.GLUCB", ""),
        ("overlap", "replace.csv", "//ValueListDef//@ItemOID", "V.GLUCB V.GLUCU", ""),
        ("overlap", "where-ne.csv", "//*[@Comparator='NE']/*/text()", "URINE", ""),
        ("overlap", "where-in.csv", "//*[@Comparator='IN']/*/text()", "K GLUC", ""),
        (
            "overlap",
            "where-paren.csv",
            "//WhereClauseDef[*/*='K']/*/*/text()",
            "K BLOOD K SERUM",
            "",
        ),
        ("plain", "comment-none.csv", "//@CommentOID", "", ""),
        ("plain", "capital-none.csv", "//*[text()='None']", "", "DM.A DM.A"),
        ("plain", "move-codelist.csv", "//*[CodeListRef]/@OID", "DM.B", ""),
        ("plain", "translated.csv", "//*[text()='Age']/@lang", "en", "DM.F DM.G"),
        ("plain", "keep-method.csv", "//MethodDef[*/*='new']/@OID", "M1", ""),
        ("plain", "remove-extension.csv", "//Note", "", ""),
        ("overridden", "date-length.csv", "//*[@Name='SUDTC']/@Length", "", "SU.SUDTC"),
        ("two-wildcards", "d.csv", "//@Length", "3 3", ""),
        ("stale-key", "d.csv", "//@KeySequence", "1 2", ""),
    ],
)
def test_a_case_gives_the_right_result(folder, table, xpath, expected, asked):
    done = decided(folder, table)
    assert (done[xpath], done.asked("decisions")) == (expected.split(), asked.split())


def test_a_date_cell_for_a_decode_is_refused():
    with pytest.raises(migrate.InputError, match=r"row 7: .* is a date"):
        decided("excel-cells", "d.xlsx")
