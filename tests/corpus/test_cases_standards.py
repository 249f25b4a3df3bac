"""The known faults in following the specifications."""

import pytest
from build_define import SHARED, Migrated, needs_shared
from corpus_files import case, ct

import migrate
from migrate.report.formats import decisions_bytes

pytestmark = needs_shared


def standard(name, **options):
    return case(f"standards/{name}", **options)


def down(name, **options):
    return standard(name, ct_version=(), **options)


def test_a_supplemental_dataset_takes_its_parents_domain():
    dataset = standard("supp-domain").dataset("SUPPDM")
    assert (dataset.get("Domain"), dataset.xpath("Alias/@Name")) == ("DM", ["Demographics"])
    assert standard("suppqual", fix=True).dataset("SUPPQUAL").get("Domain") is None
    assert standard("device-supp").flagged("IsNonStandard") == set()


@pytest.mark.parametrize(("name", "dataset"), [("later-domain", "OE"), ("mistyped-domain", "DM")])
def test_a_doubtful_domain_is_assumed_and_asked_about(name, dataset):
    upgraded = standard(name)
    assert upgraded.kinds("dataset-standard")[dataset] == "assumed"
    assert dataset in upgraded.asked("dataset-standard")


def test_classes_suit_the_guide():
    decisions = SHARED / "cases" / "standards" / "non-adam.csv"
    assert standard("non-adam-2.0", decisions=decisions).classes("AXPK") == []
    assert down("non-adam-2.1", to="2.0").asked("class-attribute") == ["AXPK"]
    assert "OCCURRENCE DATA STRUCTURE" in standard("adae-as-other").messages("class-fit")
    assert down("occds-under-1.0", profile="pmda-2021").classes("ADAEDEV") == ["ADAM OTHER"]


def test_old_guide_versions():
    old = standard("sdtmig-3.1.1")
    assert (old.classes("SV"), old.kinds("dataset-class")) == (
        ["SPECIAL PURPOSE"],
        {"SV": "assumed"},
    )
    assert "3.1.2 or later" in old.messages("DD0022")
    assert standard("amendment-1").asked("DD0022") == []


def test_the_release_claimed_has_the_values_used():
    assert standard("send-other")["//@DefineVersion"] == ["2.1.5"]
    assert standard("supp-domain")["//@DefineVersion"] == ["2.1.0"]


def test_what_comes_from_1_0():
    weights = standard("send-1.0-origin")
    assert weights["//ItemDef[@Name='BW']/Origin"] == []
    assert weights.asked("value-lists") == ["BW.BWORRES"]
    assert standard("qnam-key")["//ValueListDef/ItemRef/@KeySequence"] == ["3"]
    results = standard("draft-arm-reasons")
    assert results["//AnalysisResult[@OID='AR1']/@AnalysisReason"][0].startswith("Post hoc")
    assert "how they are joined" in results.messages("draft-arm")


def test_leftovers_and_spellings():
    assert down("no-source", to="2.0").kinds("single-origin")["DM.SEX"] == "assumed"
    assert standard("origin-attribute")["//ItemDef/@Origin"] == []
    assert standard("iso-8601").asked("iso-dictionary") == ["codelist:CL.ISO"]
    assert set(standard("extcodeid")["//CodeList//Alias/@Context"]) == {"nci:ExtCodeID"}


def test_terminology_is_matched():
    options = {"ct": ct("SDTM 2015-09-25"), "ct_version": "2015-09-25"}
    assert standard("ts-codelist", **options)["//CodeList/Alias/@Name"] == ["C66735"]
    extended = standard("extended-but-standard", fix=True, **options)
    assert extended["//*[@CodedValue='10^9/L']/Alias/@Name"] == ["C67255"]
    assert extended["//*[@CodedValue='10^9/L']/@ExtendedValue"] == []


def test_the_command_line_beats_saved_decisions(tmp_path):
    lowered = down("round-trip", profile="pmda-2021")
    table = tmp_path / "decisions.csv"
    table.write_bytes(decisions_bytes(table, lowered.result.decisions))
    path = lowered.result.write(tmp_path / "low.xml")
    back = Migrated(migrate.convert(path, to="2.1", ig="3.3", decisions=table, validator="lxml"))
    assert [name for name in back.standards if name.startswith("SDTMIG ")] == ["SDTMIG 3.3"]
    assert "SDTMIG 3.2:" not in lowered.text
