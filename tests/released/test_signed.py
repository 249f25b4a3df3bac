"""Each row that a user signed under 0.3.0 still closes what it closed.

The tables are for the examples as they were then. If one must change, keep a copy of it here.
"""

from pathlib import Path

import pytest
from build_define import ROOT
from signed_tables import assert_still_signed

SIGNED = sorted((Path(__file__).parent / "0.3.0" / "signed").glob("*.json"))


def test_each_kind_of_migration_was_signed():
    assert {path.stem for path in SIGNED} >= {"sdtm-1.0", "sdtm-2.0", "pmda", "workbook"}


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("path", SIGNED, ids=lambda path: path.stem)
def test_a_signed_table_closes_what_it_closed(path, suffix, tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert_still_signed(path, suffix, tmp_path)
