"""Public workbooks, held against the defines that Pinnacle 21 made from them."""

from collections import Counter

import pytest
from build_define import SHARED
from build_spec import opened, records

import migrate

DEFINES = {
    "tdf-sdtm32": "corpus/2.0/tdf-sdtm32.xml",
    "tdf-adam": "corpus/2.0/tdf-adam.xml",
    "pilot-adam": "specs/pilot-adam.xml",
    "nida-sdtm": "specs/nida-sdtm.xml",
}
# The define of tdf-sdtm32 lost its pages, and that of tdf-adam the decimals of two integers.
DRIFT = {"tdf-sdtm32": {"origin document": 290}, "tdf-adam": {"SignificantDigits": 2}}
OPTIONS = {"ct_version": "2020-12-18", "validator": "lxml"}
NOW_CALLED = {"Study": "Define", "WhereClauses": "Old WhereClauses"}
MAY_CHANGE = {"Origin", "Class", "Value", "Where Clause"}

pytestmark = pytest.mark.skipif(not SHARED, reason="DEFINE_TEST_DATA is not set")


def drift(spec, define):
    return Counter(found.field for found in migrate.diff(spec, define).differences)


@pytest.mark.parametrize("name", DEFINES)
def test_a_workbook_and_its_define_agree_before_and_after_an_upgrade(name, tmp_path):
    spec, define = SHARED / "specs" / f"{name}.xlsx", SHARED / DEFINES[name]
    assert drift(spec, define) == DRIFT.get(name, {})
    result = migrate.convert(spec, **OPTIONS)
    assert result.unexplained == ()
    output = result.write(tmp_path / "spec.xlsx")
    upgraded = migrate.convert(define, **OPTIONS).write(tmp_path / "define.xml")
    assumed = Counter(change.field for change in result.changes if change.rule == "spec-where")
    assert drift(output, upgraded) == Counter(DRIFT.get(name, {})) + assumed

    before, after = opened(spec.read_bytes()), opened(result.workbook)
    for sheet in before:
        rows = zip(
            records(sheet), records(after[NOW_CALLED.get(sheet.title, sheet.title)]), strict=True
        )
        for old, new in rows:
            kept = {value for heading, value in old.items() if heading not in MAY_CHANGE}
            assert kept <= set(new.values())

    again = migrate.convert(output, **OPTIONS)
    assert (again.workbook, again.changes) == (result.workbook, ())
