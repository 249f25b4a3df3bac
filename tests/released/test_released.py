"""What a release promised still holds. Each folder here has what that release wrote."""

from pathlib import Path

import pytest
from build_define import EXAMPLES, Migrated
from surface import surface

import migrate

HERE = Path(__file__).parent
RELEASES = sorted(path.parent for path in HERE.glob("*/surface.txt"))
FIRST = HERE / "0.1.0"
EACH_RELEASE = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
DATE = {"ct_version": "2020-12-18"}


def converted(source, **options):
    return Migrated(migrate.convert(source, validator="lxml", **options))


@EACH_RELEASE
def test_no_flag_rule_field_argument_or_key_has_gone(release, tmp_path):
    promised = (release / "surface.txt").read_text(encoding="utf-8").splitlines()
    assert sorted(set(promised) - surface(tmp_path)) == []


@EACH_RELEASE
@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("name", ["sdtm-1.0", "sdtm-2.0"])
def test_a_saved_table_confirms_the_upgrade_that_it_came_from(name, suffix, release):
    source = EXAMPLES / name / "define.xml"
    replayed = converted(source, decisions=release / f"{name}.{suffix}")
    assert replayed.text == converted(source, **DATE).text
    assert replayed.asked("decisions") == []
    assert replayed.result.doubts == ()
    if release == FIRST:  # Its table had a row for every source.
        assert set(replayed.kinds("origin").values()) <= {"exact"}
    assert replayed.kinds("context") == {"study": "exact"}


@EACH_RELEASE
@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_table_saved_on_the_way_down_restores_the_file(saved, suffix, release):
    down = converted(EXAMPLES / "adam-2.1" / "define.xml", to="2.0")
    up = converted(saved(down.text), decisions=release / f"adam-2.1.{suffix}")
    assert up.standards == ["ADaMIG 1.1", "SDTM 2020-12-18"]
    assert up.classes("ADAE") == ["OCCURRENCE DATA STRUCTURE", "ADVERSE EVENT"]
    assert up.asked("decisions") == []


def test_a_table_from_the_page_of_020_means_what_it_did():
    """Its first rows were typed in the forms that the manual of 0.2.0 allowed."""
    done = converted(EXAMPLES / "sdtm-2.0" / "define.xml", decisions=HERE / "0.2.0/downloaded.csv")
    assert ([question.rule for question in done.result.questions], done.result.doubts) == (
        ["DD0123"],
        (),
    )
    assert {c.rule for c in done.result.changes if c.kind != "exact"} == {"creation-date"}
    comments = [done.comment(done.item(at)) for at in ("DM.SEX", "AE.AESDTH")]
    assert comments == ["=Self-reported", '"None", 未使用']
    pulse, _ = done.conditions("VS.VSORRES").values()
    assert pulse == [("VSTESTCD", "IN", "PULSE", "HEART RATE"), ("SEX", "EQ", "")]
    assert done["//ItemDef[@Name='WEIGHT']/@Length"] == ["5"]
    assert done["//ItemRef[@Role]/@ItemOID"] == done["//ItemRef/@ItemOID[contains(., 'SEQ')]"]
    assert set(done.dataset("XS").xpath("ItemRef/@Mandatory")) == {"Yes"}
    assert done["//*[@ExtendedValue]/@CodedValue"] == ["FATAL"]
    assert done.ref("DM.SUBJID").get("KeySequence") == "2"
    assert done.origins("XS.XSORRES") == [("Collected", "Subject")]


@pytest.mark.parametrize(
    ("profile", "standard"),
    [
        (FIRST / "profile.toml", "ADaM-IG 1.0"),
        ("pmda-2021", "ADaM-IG 1.0"),
        ("pmda-2023", "ADaM-IG 1.1"),
        ("pmda", "ADaM-IG 1.1"),
    ],
)
def test_profiles_mean_what_they_did(profile, standard):
    output = converted(EXAMPLES / "adam-2.1" / "define.xml", profile=profile).result.output
    assert (output.define_version, output.standard) == ("2.0", standard)
