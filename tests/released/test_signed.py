"""Each row that a user signed under 0.3.0 still closes what it closed.

sign_with_030.py made the tables, from the examples as they were then. A test fails if its example
has changed since. Keep a copy of the old files here, and name that copy in the study's JSON file.

Between them the tables have each sort of accept row that 0.3.0 wrote:

- A finding: LB.LBTESTCD, DD0137 in sdtm-1.0.
- A warning: TS.TSVAL, DM0006 in other-evidence.
- A question: ADSL, guide-impact in pmda.
- A question about several things: study, has-no-data in typed-patterns.
- A doubt: XS.XSORRES, origin in sdtm-2.0.
- An assumption: study, context in sdtm-2.0.
- A group of routine assumptions: *, origin in workbook.
- A typed pattern for several findings: codelist:*, DD0033 in typed-patterns.
"""

import json
from pathlib import Path

import pytest
from build_define import ROOT
from signed_tables import assert_still_signed, no_longer_closed, reopened, replay

FOLDER = Path(__file__).parent / "0.3.0" / "signed"
SIGNED = sorted(FOLDER.glob("*.json"))


def test_each_kind_of_migration_was_signed():
    verdicts = {path.stem: json.loads(path.read_bytes())["verdict"] for path in SIGNED}
    assert set(verdicts) >= {"sdtm-1.0", "sdtm-2.0", "pmda", "adam-2.0", "workbook"}
    assert set(verdicts.values()) == {"ready"}


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("path", SIGNED, ids=lambda path: path.stem)
def test_a_signed_table_closes_what_it_closed(path, suffix, tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert_still_signed(path, suffix, tmp_path)


@pytest.mark.parametrize(
    ("rule", "location"),
    [
        ("DD0033", "codelist:CL.NY"),
        ("guide-impact", "TS"),
        ("has-no-data", "AE.AESDTH"),
        ("context", "study"),
    ],
)
def test_a_row_that_stopped_closing_would_be_noticed(rule, location, saved, monkeypatch):
    monkeypatch.chdir(ROOT)
    study = json.loads((FOLDER / "sdtm-2.0.json").read_bytes())
    row = f"{location},accept:{rule}"
    lines = (FOLDER / "sdtm-2.0.csv").read_bytes().splitlines(keepends=True)
    table = saved(b"".join(line for line in lines if not line.startswith(row.encode())), "d.csv")
    report, _ = replay(study, table, table.with_name("saved.csv"))
    assert reopened(study, report) == [(rule, location)]
    assert no_longer_closed(study, report) == [(row, location)]
