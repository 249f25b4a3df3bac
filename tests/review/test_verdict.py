"""The exit status and every report give one verdict, and it is never better than the file."""

import json
import re
from dataclasses import replace

import openpyxl
import pytest
from build_define import EXAMPLES

import migrate
from migrate.decisions.seen import SeenCell
from migrate.document.schema import SchemaError
from migrate.matter import ask
from migrate.proof.reconcile import Unexplained
from migrate.report.formats import report_bytes
from migrate.review.forms import Form
from migrate.review.verdict import State
from migrate.rules.v20_to_v21.submission_context import IsForASubmission

SDTM = EXAMPLES / "sdtm-2.0" / "define.xml"


@pytest.fixture(scope="module")
def ready():
    options = {"ct_version": "2020-12-18", "validator": "lxml"}
    first = migrate.convert(SDTM, **options)
    rows = [migrate.Decision("*", f"accept:{matter.rule}", "Reviewed.") for matter in first.matters]
    return migrate.convert(SDTM, decisions=rows, **options)


def with_matter(result, need):
    matters = ask("DM", IsForASubmission(), need=need, rule="context")
    form = Form(matters[0], ("DM", SeenCell()), (), ())
    return replace(result, matters=tuple(matters), forms={"": form})


def unproved(result):
    return replace(result, unexplained=(Unexplained("DM", "label", "A", "B"),))


def invalid(result):
    error = SchemaError("DM", 3, "It is wrong.")
    return replace(result, output=replace(result.output, schema_errors=(error,)))


def test_a_file_with_nothing_open_is_ready(ready):
    assert ready.verdict.state is State.READY
    assert ready.verdict.exit_status(strict=True) == 0
    assert with_matter(ready, "warning").verdict.state is State.READY


@pytest.mark.parametrize(
    ("spoil", "state", "statuses"),
    [
        (unproved, "unproved", (1, 1)),
        (lambda result: unproved(invalid(result)), "unproved", (1, 1)),
        (invalid, "invalid", (1, 1)),
        (lambda result: with_matter(result, "blocking"), "blocked", (0, 1)),
        (lambda result: with_matter(result, "question"), "open", (0, 1)),
        (lambda result: with_matter(result, "doubt"), "to judge", (0, 0)),
        (lambda result: with_matter(result, "routine"), "to judge", (0, 0)),
    ],
)
def test_a_spoiled_result_never_reads_as_ready(ready, tmp_path, spoil, state, statuses):
    result = spoil(ready)
    assert result.verdict.state == state
    assert tuple(result.verdict.exit_status(strict=strict) for strict in (False, True)) == statuses
    for name in ("r.html", "r.json"):
        report = report_bytes(tmp_path / name, result, {}).decode()
        assert str(result.verdict) in report
        assert "Ready for sign-off" not in report


def test_an_accepted_schema_error_is_still_one(cli, saved):
    source = saved(SDTM.read_text().replace('Repeating="No"', 'Repeating="Never"', 1))
    table = saved("location,field,value\n*,accept:DD0001,Known.\n", "d.csv")
    done = cli("upgrade", source, "--decisions", table, "--dry-run")
    assert done.exit_code == 1
    assert "Not ready: the output breaks its schema" in done.stdout


def test_every_report_counts_the_same_questions(cli, examples):
    reports = [part for kind in ("html", "json", "xlsx") for part in ("--report", f"r.{kind}")]
    done = cli("upgrade", examples / "sdtm-1.0" / "define.xml", "--dry-run", *reports)
    verdict = json.loads((examples.parent / "r.json").read_text())["verdict"]
    blocking, asked = verdict["open"]["blocking"], verdict["open"]["question"]
    assert blocking and asked
    assert f"Questions: {blocking} blocking, {asked} to confirm" in done.stdout
    page = (examples.parent / "r.html").read_text()
    assert re.search(rf"Blocks</span><b>{blocking}</b>", page)
    assert f"Questions <b>{asked}</b>" in page
    book = openpyxl.load_workbook(examples.parent / "r.xlsx")
    kinds = [row[0] for row in book["Questions"].values]
    assert (kinds.count("blocking"), kinds.count("to confirm")) == (blocking, asked)
    assert ("Verdict", verdict["text"], None) in book["Summary"].values
    assert verdict["text"] in done.stdout and verdict["text"] in page


def test_what_was_not_given_is_said_not_to_be_checked(ready):
    assert [re.search(r"--\w+", sentence)[0] for sentence in ready.not_checked] == [
        "--ct",
        "--acrf",
    ]
    bare = migrate.convert(SDTM, data=False, skip=["origin"], validator="lxml")
    assert bare.not_checked[0] == "The define was not checked against the data (--data)."
    assert bare.not_checked[-1].startswith("The rule origin was skipped, which left this undone: ")
    assert bare.evidence == ()


def test_a_dataset_with_no_file_or_an_unreadable_one_is_named(examples):
    (examples / "sdtm-2.0" / "data" / "vs.xpt").write_text("Not data")
    (examples / "sdtm-2.0" / "data" / "ae.xpt").unlink()
    result = migrate.convert(examples / "sdtm-2.0" / "define.xml", validator="lxml")
    assert result.not_checked[0] == "The data folder has no readable file for AE and VS."
    assert "ae.xpt" not in [file.path.name for file in result.evidence]
