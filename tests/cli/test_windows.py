"""What goes wrong on Windows. Whatever can be tried on other systems too is tried there."""

import errno
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from functools import partial
from pathlib import Path, PureWindowsPath

import pytest
from build_define import edited, example
from build_evidence import write_crf

import migrate
from migrate import files
from migrate.cli import migration, portfolio, processes

SOURCE = Path("examples/sdtm-2.0/define.xml")
QUICK = ("--validator", "lxml")
COMMAND = (sys.executable, "-m", "migrate")
only_on_windows = pytest.mark.skipif(os.name != "nt", reason="Only Windows does this.")
not_on_windows = pytest.mark.skipif(os.name == "nt", reason="A test cannot press Ctrl-C there.")

pytestmark = pytest.mark.usefixtures("examples")


def run(*arguments, **environment):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=False)


def copy_to(*names):
    for name in names:
        Path(name).parent.mkdir(exist_ok=True)
        shutil.copy(SOURCE, name)


def test_a_pipe_gets_utf_8_whatever_the_code_page(saved):
    changed = saved(edited(example("sdtm-2.0"), ">Age<", ">Age ≥ 18<"))
    done = run("diff", SOURCE, changed, LC_ALL="C", PYTHONCOERCECLOCALE="0", PYTHONUTF8="0")
    assert (done.returncode, done.stderr, "Age ≥ 18" in done.stdout.decode()) == (1, b"", True)


def test_a_diff_leaves_the_streams_of_its_caller_alone():
    script = (
        "import sys, migrate; out = sys.stdout; migrate.diff(*sys.argv[1:]); "
        "sys.exit(sys.stdout is not out)"
    )
    command = [sys.executable, "-c", script, SOURCE, "examples/adam-2.1/define.xml"]
    assert subprocess.run(command, check=False).returncode == 0


def test_brackets_are_no_pattern():
    copy_to("study1/define.xml", "study[1]/define.xml")
    assert run("upgrade", Path("study[1]/define.xml"), *QUICK).returncode == 0
    assert [path.parent.name for path in Path().glob("*/define-2.1.xml")] == ["study[1]"]


def test_a_pattern_is_searched_like_a_folder(cli):
    copy_to("wild[1]/a.xml", "wild1/b.xml")
    Path("wild[1]/notes.xml").write_text("<other/>")
    for _ in range(2):
        assert cli("upgrade", "wild[1]/*.xml", *QUICK).exit_code == 0
    assert [path.name for path in Path().glob("wild*/*-2.1.xml")] == ["a-2.1.xml"]
    assert "no file matches" in cli("validate", "nothing/*.xml").stderr
    assert cli("diff", "wild1/?.xml", SOURCE).exit_code == 0
    assert "3 files match" in cli("diff", "wild[1]/*.xml", SOURCE).stderr


def test_a_pattern_picks_up_workbooks_only_by_their_suffix(cli):
    SOURCE.with_name("~$spec.xlsx").write_text("Excel's lock")
    for _ in range(2):
        assert cli("upgrade", "examples/*/*.xlsx", *QUICK).exit_code == 0
    assert [path.name for path in Path().rglob("*-2.1.x*")] == ["spec-2.1.xlsx"]


def test_a_tilde_is_the_home_folder(tmp_path):
    done = run(
        "validate", f"~/{SOURCE.as_posix()}", *QUICK, HOME=str(tmp_path), USERPROFILE=str(tmp_path)
    )
    assert done.stderr == b""


@pytest.mark.parametrize("command", [("upgrade", *QUICK), ("render",)])
def test_a_closing_slash_names_a_folder(cli, command):
    assert cli(*command, SOURCE, "-o", f"v2.1{os.sep}").exit_code == 0
    assert Path("v2.1").is_dir()


@pytest.mark.parametrize(
    ("href", "name", "found"),
    [
        ("acrf.pdf", "ACRF.PDF", {"DD0084": "a file 'ACRF.PDF', but letter case counts"}),
        ("docs/acrf.pdf", "Docs/acrf.pdf", {"DD0084": "There is a file 'Docs/acrf.pdf'"}),
        ("docs\\acrf.pdf", "docs/acrf.pdf", {"DM0002": "has a backslash"}),
        ("acrf.pdf.", "acrf.pdf", {"DD0084": "does not exist"}),
        ("docs/../acrf.pdf", "acrf.pdf", {"DD0084": "does not exist"}),
        ("../study/acrf.pdf", "acrf.pdf", {}),
    ],
)
def test_a_link_is_judged_alike_on_each_system(saved, href, name, found):
    saved("A PDF", f"study/{name}")
    text = edited(example("sdtm-2.0"), 'href="acrf.pdf"', f'href="{href}"')
    findings = migrate.validate(saved(text, "study/define.xml"), validator="lxml").findings
    causes = {f.rule: f.cause for f in findings if f.rule != "DD0102" and f"'{href}'" in f.cause}
    assert causes.keys() == found.keys()
    assert all(found[rule] in cause for rule, cause in causes.items())


@pytest.mark.parametrize(
    ("name", "href"),
    [
        ("crf #2.pdf", "crf%20%232.pdf"),
        ("100%.pdf", "100%25.pdf"),
        ("症例[1].pdf", "症例%5B1%5D.pdf"),
    ],
)
def test_the_name_of_a_crf_becomes_a_link(convert, tmp_path, name, href):
    crf = write_crf(tmp_path / name, ["AGE"])
    done = convert(example("adam-2.1"), acrf=crf)
    assert f'href="{href}"' in done.result.xml.decode()
    assert convert(done.result.xml, acrf=crf).changes("annotated-crf") == []


def refusing(monkeypatch, method, name, error):
    """Have a method of Path fail, if it is called on or with a file whose name ends so."""
    original = getattr(Path, method)

    def refuse(*arguments, **options):
        if any(str(argument).endswith(name) for argument in arguments):
            raise error
        return original(*arguments, **options)

    monkeypatch.setattr(Path, method, refuse)


def test_no_file_is_replaced_unless_all_can_be(monkeypatch):
    old, new, locked = Path("old.xml"), Path("new.xsl"), Path("locked.xlsx")
    old.write_text("earlier")
    locked.write_text("earlier")
    before = sorted(Path().iterdir())
    refusing(monkeypatch, "replace", locked.name, PermissionError(errno.EACCES, "Denied"))
    with pytest.raises(migrate.OutputError, match=r"locked\.xlsx: it is open in Excel"):
        files.write_files([(old, b"later"), (new, b"later"), (locked, b"later")])
    assert (old.read_text(), sorted(Path().iterdir())) == ("earlier", before)
    files.write_files([(old, b"later"), (new, b"later")])
    assert (old.read_text(), sorted(Path().iterdir())) == ("later", sorted([*before, new]))


@only_on_windows
def test_a_report_that_another_program_reads_keeps_the_define_from_being_replaced(cli):
    output, report = SOURCE.with_name("define-2.1.xml"), Path("r.xlsx")
    output.write_text("earlier")
    report.write_text("earlier")
    with report.open("rb"):
        done = cli("upgrade", SOURCE, *QUICK, "--force", "--report", report)
    assert (done.exit_code, "open in Excel" in done.stderr, output.read_text()) == (
        2,
        True,
        "earlier",
    )


@pytest.mark.parametrize(
    ("code", "advice"),
    [
        (errno.EACCES, "you may not write in its folder"),
        (errno.EROFS, "you may not write in its folder"),
        (errno.ENOSPC, "Make room"),
    ],
)
def test_a_folder_that_takes_no_file_gets_its_own_advice(monkeypatch, code, advice):
    refusing(monkeypatch, "open", ".tmp", OSError(code, os.strerror(code)))
    with pytest.raises(migrate.OutputError, match=advice):
        files.write_files([(Path("define.xml"), b"text")])


def test_a_read_only_file_is_not_taken_for_a_locked_one(monkeypatch):
    Path("define.xml").write_text("earlier")
    refusing(monkeypatch, "open", "define.xml", PermissionError(errno.EACCES, "Denied"))
    with pytest.raises(migrate.InputError, match="Close any program that has locked it"):
        files.read_file(Path("define.xml"))
    monkeypatch.setattr(os, "access", lambda path, mode: False)
    with pytest.raises(migrate.OutputError, match="the file is read-only"):
        files.check_writable(Path("define.xml"))


def test_a_locked_dataset_is_not_called_damaged(monkeypatch):
    data = SOURCE.with_name("data")
    dataset = min(data.iterdir())
    refusing(monkeypatch, "open", str(dataset), PermissionError(errno.EACCES, "Denied"))
    findings = migrate.validate(SOURCE, data=data, validator="lxml").findings
    (locked,) = (finding for finding in findings if finding.rule == "DM0005")
    assert "another program has locked it" in locked.cause
    assert locked.remedy.startswith("Close any program")


def test_a_pattern_where_none_is_taken_is_not_called_a_missing_file(cli):
    assert "or for --ct its folder" in cli("upgrade", SOURCE, "--ct", "examples/*.txt").stderr


@only_on_windows
def test_a_missing_drive_is_named(cli):
    drive = next(f"{letter}:" for letter in "QRSTUV" if not Path(f"{letter}:/").exists())
    for words in (
        [f"{drive}/define.xml"],
        [f"{drive}/*.xml"],
        [SOURCE, "--data", f"{drive}/data"],
        [SOURCE, "-o", f"{drive}/out"],
        [SOURCE, "--report", f"{drive}/r.json"],
    ):
        assert f"there is no drive {drive}" in cli("upgrade", *words, *QUICK).stderr


@only_on_windows
@pytest.mark.parametrize(
    ("inputs", "place"),
    [
        (["C:/a/b/define.xml", "c:/a/c/define.xml"], "b"),
        (["C:/a/b/define.xml", "C:/a/c/define.xml", "D:/a/b/define.xml"], "C/b"),
        (["//server/share/b/define.xml", "D:/define.xml"], "server-share"),
    ],
)
def test_inputs_on_several_drives_each_get_a_folder(inputs, place):
    paths = list(map(Path, inputs))
    assert portfolio.place_in_output(paths[0], paths) == PureWindowsPath(place)


def test_a_run_needs_no_streams():
    script = "import sys; sys.stdout = sys.stderr = None; from migrate.cli.app import main; main()"
    command = [sys.executable, "-c", script, "upgrade", SOURCE, *QUICK]
    assert subprocess.run(command, check=False).returncode == 0
    assert SOURCE.with_name("define-2.1.xml").exists()


@pytest.mark.parametrize(
    "words",
    [
        ("upgrade", "--verbose"),
        ("validate", "--format", "json", "--data", SOURCE.with_name("data")),
    ],
)
def test_a_closed_pipe_is_no_fault(words):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    SOURCE.with_name("define2-0-0.xsl").touch()
    with subprocess.Popen([*COMMAND, *words, SOURCE, *QUICK], **pipes) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_help_into_a_closed_pipe_is_silent():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "--help"], **pipes) as process:
        process.stdout.close()
        assert process.stderr.read() == b""


def test_the_work_of_a_second_process_that_was_ended_is_done_by_the_first(cli, monkeypatch):
    monkeypatch.setattr(migration, "load_xmlschema", partial(os._exit, 1))
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    SOURCE.write_text(edited(example("sdtm-2.0"), ' Mandatory="No"', ""), encoding="utf-8")
    cli("upgrade", SOURCE, "--report", "r.json")
    assert len(json.loads(Path("r.json").read_bytes())["output"]["schema_errors"]) == 1


def test_a_worker_that_was_ended_is_reported_for_its_files():
    outcomes = portfolio.run_all(os._exit, [1, 1], jobs=2)
    assert [(o.status, "Try --jobs 1" in o.error) for o in outcomes] == [(2, True)] * 2
    assert all(outcome.error.startswith(f"{outcome.path}: ") for outcome in outcomes)


def test_ctrl_c_ends_the_workers_and_does_not_wait_for_them():
    with pytest.raises(KeyboardInterrupt), processes.workers(1) as submit:
        future = submit(partial(time.sleep, 600))
        threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
        processes.result_of(future)
    assert future.done()


@not_on_windows
def test_a_worker_is_deaf_to_ctrl_c_from_its_start():
    with processes.workers(1) as submit:
        assert processes.result_of(submit(partial(signal.raise_signal, signal.SIGINT))) is None
