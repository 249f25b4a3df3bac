import hashlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from build_define import edited, example

import migrate
from migrate import files

SOURCE, OUTPUT = Path("examples/sdtm-2.0/define.xml"), Path("examples/sdtm-2.0/define-2.1.xml")
ADAM = Path("examples/adam-2.1/define.xml")
QUICK = ("--validator", "lxml")

pytestmark = pytest.mark.usefixtures("examples")


def run(*arguments, **environment):
    command = [sys.executable, *arguments]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=False)


def test_upgrade_writes_beside_the_source_and_fits_a_screen(cli):
    done = cli("upgrade", SOURCE, "--ct-version", "2020-12-18", "--report", "r.json")
    assert (done.exit_code, done.stderr) == (0, "")
    assert len(lines := done.stdout.splitlines()) <= 55
    assert max(map(len, lines)) <= 80
    assert done.stdout.count("schema-valid") == 2
    assert OUTPUT.with_name("define2-1.xsl").read_bytes().count(b"xsl:stylesheet") == 2
    report = json.loads(Path("r.json").read_text(encoding="utf-8"))
    assert (report["format"], report["input"]["define_version"], report["output"]["path"]) == (
        1,
        "2.0",
        str(OUTPUT),
    )
    assert report["output"]["sha256"] == hashlib.sha256(OUTPUT.read_bytes()).hexdigest()
    assert report["changes"][0].keys() >= {"rule", "kind", "location", "before", "after", "reason"}


def test_the_api_gives_the_same_bytes_and_prints_nothing(cli, capsys):
    result = migrate.convert(SOURCE, validator="lxml")
    assert capsys.readouterr() == ("", "")
    cli("upgrade", SOURCE, *QUICK)
    assert result.write("other.xml").read_bytes() == OUTPUT.read_bytes() == result.xml
    assert all(getattr(migrate, name) for name in migrate.__all__)


def test_a_different_output_needs_force_and_the_source_is_never_replaced(cli):
    OUTPUT.with_name("define2-1.xsl").write_text("mine")
    assert cli("upgrade", SOURCE, *QUICK).exit_code == 0
    assert "already up to date" in cli("upgrade", SOURCE, *QUICK).stdout
    assert "--force" in cli("upgrade", SOURCE, *QUICK, "--ct-version", "2020-12-18").stderr
    assert cli("upgrade", SOURCE, *QUICK, "--ct-version", "2020-12-18", "--force").exit_code == 0
    Path("link.xml").hardlink_to(SOURCE)  # Windows lets few users make a symbolic one.
    for target in (SOURCE, "link.xml"):
        assert cli("upgrade", SOURCE, *QUICK, "--force", "-o", target).exit_code == 2
    with pytest.raises(migrate.OutputError, match="never overwritten"):
        migrate.convert(SOURCE, validator="lxml").write("link.xml", force=True)
    assert (SOURCE.read_text(encoding="utf-8"), OUTPUT.with_name("define2-1.xsl").read_text()) == (
        example("sdtm-2.0"),
        "mine",
    )


def test_an_edited_decisions_file_is_not_overwritten(cli):
    table = SOURCE.with_name("decisions.csv")
    before = table.read_bytes()
    assert "may hold your edits" in cli("upgrade", SOURCE, *QUICK, "--save-decisions", table).stderr
    assert (table.read_bytes(), OUTPUT.exists()) == (before, False)
    assert (
        cli("upgrade", SOURCE, *QUICK, "--decisions", table, "--save-decisions", table).exit_code
        == 0
    )
    assert b"The diary was ePRO" in table.read_bytes()


def test_dry_run_verbose_and_xml_diff(cli):
    done = cli("upgrade", SOURCE, *QUICK, "--dry-run", "--verbose", "--xml-diff")
    assert '+        <def:Class Name="EVENTS"/>' in done.stdout
    assert "AE.AESEV origin: CRF, page 4 -> Collected (Investigator), page 4" in done.stdout
    assert not OUTPUT.exists()


def test_exit_1_for_strict_with_questions_and_for_schema_errors(cli):
    assert cli("upgrade", SOURCE, *QUICK, "--strict", "--dry-run").exit_code == 1
    SOURCE.write_text(edited(example("sdtm-2.0"), ' Mandatory="No"', ""), encoding="utf-8")
    done = cli("upgrade", SOURCE)
    assert (done.exit_code, OUTPUT.exists()) == (1, True)
    assert (
        "lacks the required attribute Mandatory. At VS.VSORRES[VSTESTCD=PULSE] (line 24)"
        in " ".join(done.stdout.split())
    )


@pytest.mark.parametrize("validator", ["lxml", "xmlschema"])
def test_the_users_own_schema(cli, saved, validator):
    schema = saved(
        '<schema xmlns="http://www.w3.org/2001/XMLSchema" '
        'targetNamespace="http://www.cdisc.org/ns/odm/v1.3"><element name="ODM" '
        'type="string"/></schema>',
        "own.xsd",
    )
    assert (
        cli("upgrade", SOURCE, "--schema", schema, "--validator", validator, "--dry-run").exit_code
        == 1
    )
    assert (
        "not a usable XML schema"
        in cli(
            "validate", SOURCE, "--schema", saved("no", "bad.xsd"), "--validator", validator
        ).stderr
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("downgrade", ADAM), "--to 2.0, --ig VERSION (SDTMIG 3.1.2"),
        (("downgrade", ADAM, "--to", "1.0"), "--to 2.0"),
        (("downgrade", ADAM, "--ig", "3.2"), "Choose 1.0, 1.1, 1.2, 1.3"),
        (("downgrade", ADAM, "--ig", "1.3"), "upgrade --ig 1.3"),
        (("downgrade", ADAM, "--profile", "fda"), "pmda-2021"),
        (("upgrade", ADAM, "--ig", "1.0"), "downgrade --ig 1.0"),
        (("upgrade", ADAM, "--to", "2.0"), "downgrade --to 2.0"),
        (("upgrade", SOURCE, "--to", "1.0"), "2.0 or 2.1"),
        (("upgrade", SOURCE, "--skip", "nothing"), "no rule 'nothing'"),
        (("upgrade", SOURCE, "--ct-version", "soon"), "YYYY-MM-DD"),
        (("upgrade", SOURCE, "--ct-version", "STDM=2020-12-18"), "SDTM, ADaM, SEND"),
        (("upgrade", SOURCE, "--data", "nowhere"), "nowhere: the data folder"),
        (("upgrade", SOURCE, "--report", "r.pdf"), ".json or .html or .xlsx"),
        (("upgrade", SOURCE, "--review"), "--save-decisions"),
        (("upgrade", SOURCE, "-o", SOURCE / "under-a-file.xml"), "cannot be written"),
        (("upgrade", SOURCE, "--report", SOURCE / "r.json"), "cannot be written"),
        (("upgrade", "examples", "--review"), "one define at a time"),
        (("diff", SOURCE, "gone.xml"), "gone.xml: the file does not exist"),
        (("validate", SOURCE, "--format", "yaml"), "text or json"),
        (("rules", "nothing"), "no rule or check"),
    ],
)
def test_what_cannot_run_exits_2_and_writes_nothing(cli, arguments, words):
    before = sorted(Path().rglob("*"))
    done = cli(*arguments, *(QUICK if "grade" in arguments[0] else ()))
    assert (done.exit_code, words in done.stderr, done.stdout) == (2, True, "")
    assert sorted(Path().rglob("*")) == before


def test_a_report_that_excel_has_locked_stops_the_run(cli, monkeypatch):
    Path("r.xlsx").write_text("open in Excel")
    opened = Path.open

    def locked(path, mode="r", *arguments, **options):
        if path.name == "r.xlsx" and "+" in mode:
            raise PermissionError(13, "Permission denied")
        return opened(path, mode, *arguments, **options)

    monkeypatch.setattr(Path, "open", locked)
    done = cli("upgrade", SOURCE, "--report", "r.xlsx")
    assert (done.exit_code, "open in Excel" in done.stderr, OUTPUT.exists()) == (2, True, False)


def test_an_interrupted_write_leaves_the_earlier_output(monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    OUTPUT.write_text("earlier")
    before = sorted(OUTPUT.parent.iterdir())
    monkeypatch.setattr(files.os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        migrate.convert(SOURCE, validator="lxml").write(force=True)
    assert (OUTPUT.read_text(), sorted(OUTPUT.parent.iterdir())) == ("earlier", before)


def test_diff(cli, saved):
    cli("upgrade", SOURCE, *QUICK, "--no-data")
    assert [cli("diff", SOURCE, OUTPUT, *more).exit_code for more in ([], ["--content-only"])] == [
        1,
        0,
    ]
    changed = saved(edited(example("sdtm-2.0"), "joined by a hyphen", "joined by a slash"))
    shown = " ".join(cli("diff", SOURCE, changed).stdout.split())
    assert shown.count("[-hyphen-]") == shown.count("{+slash+}") == 1
    assert "Where Content Version" in shown
    assert "5 items, method" in shown
    assert "DM.USUBJID AE.USUBJID VS.USUBJID ... and 2 more" in shown
    record = json.loads(cli("diff", SOURCE, changed, "--format", "json").stdout)
    assert (record["format"], list(record["differences"][0])) == (
        1,
        ["location", "field", "old", "new", "category"],
    )


def test_validate_groups_repeats(cli, saved):
    path = saved(example("sdtm-2.0").replace('MethodOID="MT', 'MethodOID="GONE'))
    done = cli("validate", path, *QUICK)
    assert (done.exit_code, done.stdout.count("DD0016"), "and 7 more" in done.stdout) == (
        1,
        1,
        True,
    )
    (file,) = json.loads(cli("validate", path, *QUICK, "--format", "json").stdout)["files"]
    assert (file["path"], list(file["findings"][0])[:6]) == (
        str(path),
        ["rule", "severity", "location", "line", "message", "answer"],
    )
    assert cli("validate", SOURCE, *QUICK, "--data", SOURCE.with_name("data")).exit_code == 0


def test_rules(cli):
    assert "dataset-subclass" in cli("rules").stdout
    assert "Predecessor and SEND" in cli("rules", "origin").stdout
    assert "MedDRA" in cli("rules", "dd0025").stdout


def test_text_from_a_file_is_never_markup_or_a_command(cli, saved):
    odd = "[red]x[/b] :smile: \x9b2J"
    path = saved(edited(example("sdtm-2.0"), '"eDT"', f'"{odd}"'), "[bold]/define.xml")
    for arguments in (
        ("upgrade", path, *QUICK),
        ("validate", path, *QUICK),
        ("diff", SOURCE, path),
    ):
        assert "[red]x[/b] :smile: \\x9b2J" in " ".join(cli(*arguments).stdout.split())


@pytest.mark.parametrize("encoding", ["cp437", "cp1252", "cp932", "ascii"])
def test_a_legacy_console_and_an_unusual_path(saved, encoding):
    path = saved(edited(example("sdtm-2.0"), '"eDT"', '"受试者 €"'), "試験 データ/dé fine.xml")
    done = run("-m", "migrate", "upgrade", path, *QUICK, PYTHONIOENCODING=encoding)
    assert (done.returncode, done.stderr) == (0, b"")
    assert "受试者 €" in path.with_name("dé fine-2.1.xml").read_text(encoding="utf-8")


@pytest.mark.parametrize("option", ["--help", "--version"])
def test_help_and_version_import_nothing_heavy(option):
    done = run("-X", "importtime", "-m", "migrate", option)
    assert (done.returncode, b"define-migrate" in done.stdout) == (0, True)
    assert [
        name for name in (b"xmlschema", b"deepdiff", b"numpy", b"lxml") if name in done.stderr
    ] == []


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_portfolio(cli, saved, jobs):
    saved("<ODM", "examples/broken/define.xml")
    saved("<other/>", "examples/notes.xml")
    shutil.copy(SOURCE, OUTPUT)
    reports = ("--report", "r.json", "--report", "r.html", "--report", "r.xlsx")
    for _ in range(2):
        done = cli("upgrade", "examples", "-o", "examples/out", "--jobs", jobs, *QUICK, *reports)
        statuses = {
            Path(f["path"]).parent.name: f["status"]
            for f in json.loads(Path("r.json").read_bytes())["files"]
        }
        assert (done.exit_code, statuses) == (
            2,
            {"adam-2.1": 0, "broken": 2, "sdtm-1.0": 0, "sdtm-2.0": 0},
        )
    assert "Skipped 1 file" in done.stderr
    assert str(Path("examples/broken/define.xml")) in done.stdout
    assert (
        Path("examples/out/sdtm-2.0/define-2.1.xml").read_bytes()
        == migrate.convert(SOURCE, validator="lxml").xml
    )
    assert (
        len(json.loads(cli("validate", SOURCE, ADAM, *QUICK, "--format", "json").stdout)["files"])
        == 2
    )


@pytest.mark.parametrize(
    ("names", "options", "taken"),
    [
        ("define-2.0.xml", "upgrade", "define-2.0.xml"),
        ("define-2.0.xml define.xml", "upgrade", "define.xml"),
        ("define-2.1.xml other.xml", "upgrade", "other.xml"),
        ("define-2.1.xml", "downgrade --to 2.0", "define-2.1.xml"),
        ("a-2.1.xml b-2.1-adamig-1.0.xml", "downgrade --ig 1.0", "a-2.1.xml"),
    ],
)
def test_a_name_like_an_outputs_is_not_enough_to_skip_a_file(cli, names, options, taken):
    Path("study").mkdir()
    for name in names.split():
        shutil.copy(ADAM, Path("study", name))
    cli(*options.split(), "study", "--dry-run", "--jobs", "1", "--report", "r.json", *QUICK)
    files = json.loads(Path("r.json").read_bytes())["files"]
    assert [Path(file["path"]).name for file in files] == [taken]


def test_an_output_with_no_suffix_is_a_folder_and_a_portfolio_dates_its_profile(cli):
    assert cli("upgrade", SOURCE, "-o", "new", *QUICK).exit_code == 0
    assert sorted(path.name for path in Path("new").iterdir()) == [
        "define-2.1.xml",
        "define2-1.xsl",
    ]
    assert (
        "is dated 2023-09-01" in cli("downgrade", SOURCE, ADAM, "--profile", "pmda", *QUICK).stdout
    )


def test_a_folder_run_shows_the_verdict_of_each_file(cli, saved):
    rows = "study,ct_version,2020-12-18\nstudy,created,2026-01-05T09:00:00\n*,accept:context,Yes."
    table = saved(f"location,field,value\n{rows}\n*,accept:origin,Reviewed.\n", "d.csv")
    saved(SOURCE.read_text(), "studies/a/define.xml")
    saved(SOURCE.read_text().replace(' MethodOID="MT.AETRTEM"', ""), "studies/b/define.xml")
    done = cli("upgrade", "studies", *QUICK, "--dry-run", "--jobs", "1", "--decisions", table)
    first, second = (line for line in done.stdout.splitlines() if "define.xml" in line)
    assert ("ready" in first, "to judge" in second) == (True, True)
    assert "Files: 1 ready, 1 to judge" in done.stdout
