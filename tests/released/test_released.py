"""What a release promised still holds. Each folder here has what that release wrote."""

from pathlib import Path

import pytest
from build_define import EXAMPLES, Migrated
from surface import surface

import migrate

HERE = Path(__file__).parent
RELEASES = sorted(path.parent for path in HERE.glob("*/surface.txt"))
FIRST = HERE / "0.1.0"
DATE = {"ct_version": "2020-12-18"}


def converted(source, **options):
    return Migrated(migrate.convert(source, validator="lxml", **options))


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_no_flag_rule_argument_or_key_has_gone(release, tmp_path):
    promised = (release / "surface.txt").read_text(encoding="utf-8").splitlines()
    assert sorted(set(promised) - surface(tmp_path)) == []


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("name", ["sdtm-1.0", "sdtm-2.0"])
def test_a_saved_table_confirms_the_upgrade_that_it_came_from(name, suffix):
    source = EXAMPLES / name / "define.xml"
    replayed = converted(source, decisions=FIRST / f"{name}.{suffix}")
    assert replayed.text == converted(source, **DATE).text
    assert replayed.asked("decisions") == []
    assert set(replayed.kinds("origin").values()) <= {"exact"}
    assert replayed.kinds("context") == {"study": "exact"}


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_table_saved_on_the_way_down_restores_the_file(saved, suffix):
    down = converted(EXAMPLES / "adam-2.1" / "define.xml", to="2.0")
    up = converted(saved(down.text), decisions=FIRST / f"adam-2.1.{suffix}")
    assert up.standards == ["ADaMIG 1.1", "SDTM 2020-12-18"]
    assert up.classes("ADAE") == ["OCCURRENCE DATA STRUCTURE", "ADVERSE EVENT"]
    assert up.asked("decisions") == []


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
