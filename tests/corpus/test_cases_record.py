"""The known faults of the record and of diff."""

import pytest
from build_define import SHARED, needs_shared
from corpus_files import case

import migrate

pytestmark = needs_shared


def test_each_analysis_filters_on_its_own_dataset():
    new = case("record/shared-clause", to="2.0")
    for name in ("ADSL", "ADAE"):
        (oid,) = new[f"//AnalysisDataset[@ItemGroupOID='IG.{name}']//@WhereClauseOID"]
        tested = new.by_oid["WhereClauseDef", oid].xpath("*/@ItemOID")
        assert tested == [new.ref(f"{name}.SAFFL").get("ItemOID")]


def test_nothing_vanishes():
    assert "\nNORMAL: As judged" in case("record/term-descriptions", to="2.0").text
    assert "screening\ncollected at screening" in case("record/comment").text
    assert 'standalone="yes"' in case("record/standalone").text
    assert case("record/draft-arm", to="2.0")["//CheckValue/text()"] == ["24", "Y"]
    dangling = case("record/dangling-value", to="2.0")
    assert "VL.WT_TYPO" in dangling["//@ItemOID"]
    assert "VL.WT_TYPO" in dangling.messages("value-lists")


def test_nothing_changes_in_silence():
    assert case("record/two-classes").kinds("dataset-class") == {"XA": "lost"}
    assert [(c.before, c.after) for c in case("record/status").result.changes] == [
        ("Final", "Draft")
    ]


@pytest.mark.parametrize(
    ("old", "new", "differs"),
    [
        ("diff/in-one", "diff/in-two", True),
        ("record/shared-clause", "diff/other-analysis-variable", True),
        ("diff/crf-2.0", "diff/vendor-2.1", True),
        ("diff/order-a", "diff/order-b", False),
    ],
)
def test_diff(old, new, differs):
    paths = (SHARED / "cases" / f"{name}.xml" for name in (old, new))
    assert bool(migrate.diff(*paths, content_only=True).differences) == differs
