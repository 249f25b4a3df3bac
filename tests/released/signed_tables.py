"""Hold the present code to a table that sign_with_030.py has saved.

This goes by the command line, its JSON and the public API, and never by the words of a message.
"""

import csv
import hashlib
import io
import json
import zipfile
from pathlib import Path
from urllib.parse import parse_qs

import openpyxl
from typer.testing import CliRunner

import migrate
from migrate.cli.app import app


def assert_still_signed(path, suffix, folder):
    """It holds as 0.3.0 saved it, and after each of two savings by the present code."""
    study = json.loads(path.read_text(encoding="utf-8"))
    table = path.with_suffix(suffix)
    for saving in ("first", "second", "third"):
        saved = folder / f"{saving}{suffix}"
        report, output = replay(study, table, saved)
        assert inputs(report) == study["inputs"], "These are not the files that were signed."
        assert reopened(study, report) == [], table
        assert no_longer_closed(study, report) == [], table
        assert out_of_date(report) == [], table
        assert report["verdict"]["state"] == study["verdict"], table
        assert fingerprint(output) == study["output"], table
        assert old_quotes(saved) == []
        table = saved
    result = migrate.convert(study["source"], decisions=table, validator="lxml", **study["options"])
    assert [entry for entry in result.accepted if not entry.is_compared] == []


def replay(study, table, saved):
    """Run a study with a table, and save that again. Return the JSON report and the output."""
    report = saved.with_suffix(".json")
    output = saved.with_name("output" + Path(study["source"]).suffix)
    arguments = [study["command"], study["source"], *flags(study["options"])]
    arguments += ["--validator", "lxml", "--decisions", table, "--save-decisions", saved]
    arguments += ["--report", report, "--output", output, "--force"]
    done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code in (0, 1), done.stderr
    return json.loads(report.read_text(encoding="utf-8")), output.read_bytes()


def flags(options):
    for name, value in options.items():
        yield "--" + name.replace("_", "-")
        if value is not True:
            yield value


def fingerprint(output):
    """The SHA-256 of a define's bytes, or of a workbook's cells."""
    if zipfile.is_zipfile(io.BytesIO(output)):
        book = openpyxl.load_workbook(io.BytesIO(output))
        cells = {sheet.title: list(sheet.values) for sheet in book}
        output = json.dumps(cells, default=str).encode()
    return hashlib.sha256(output).hexdigest()


def inputs(report):
    evidence = [file for file in report["evidence"] if file["role"] != "Decisions"]
    return sorted(file["sha256"] for file in (report["input"], *evidence))


def out_of_date(report):
    return [_row(receipt) for receipt in report["receipts"] if receipt["status"] == "out of date"]


def old_quotes(table):
    """The accept rows that still quote a message as 0.3.0 did. A message may name a subject."""
    if table.suffix == ".csv":
        rows = list(csv.reader(io.StringIO(table.read_text(encoding="utf-8-sig"))))
    else:
        rows = list(openpyxl.load_workbook(table).active.values)
    field, seen = rows[0].index("field"), rows[0].index("seen")
    acceptances = [row for row in rows if row[field].startswith("accept:")]
    return [row for row in acceptances if {"at", "was"} <= parse_qs(row[seen]).keys()]


def reopened(study, report):
    """Each rule and location that 0.3.0 had closed, and that is open now."""
    closed = {(rule, at) for rule, locations in study["accepted"].items() for at in locations}
    return sorted(closed.intersection(_open_pairs(report)))


def no_longer_closed(study, report):
    """Each accept row, with a location that it covered under 0.3.0 and does not cover now.

    A rule's question and a check's finding about one fault may have become one matter. One of
    their two rows then closes it, and the other is overruled. `reopened` answers for such a row.
    """
    receipts = report["receipts"]
    covered = {(_row(receipt), at) for receipt in receipts for at in receipt["covers"]}
    overruled = {_row(receipt) for receipt in receipts if receipt["status"] == "overruled"}
    accepted = {(entry["rule"], entry["location"]) for entry in report["accepted"]}
    return [
        (row, at)
        for row, covers in study["receipts"].items()
        if row not in overruled
        for at in covers
        if (row, at) not in covered or (row.rpartition(",accept:")[2], at) not in accepted
    ]


def _row(receipt):
    return f"{receipt['location']},{receipt['field']}"


def _open_pairs(report):
    assumptions = [change for change in report["changes"] if change["kind"] == "assumed"]
    for entry in (*report["questions"], *report["findings"], *report["doubts"], *assumptions):
        for location in (entry["location"], *entry.get("covers", ())):
            yield entry["rule"], location
