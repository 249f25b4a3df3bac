"""A real define that is generated anew, with other OIDs and in another order, reopens nothing."""

import pytest
from build_define import Migrated, needs_shared
from corpus_files import path_of
from filling_in import filled_in
from redelivery import QUICK, regenerated

import migrate

pytestmark = needs_shared


@pytest.mark.parametrize(
    "name",
    [
        "1.0/ffu-send30",
        "2.0/definer-xyz123-sdtm",
        "2.0/p21c3-metacore-tdf-sdtm",
        "2.1/cdisc-sample-adam-arm-2-1-0",
    ],
)
def test_nothing_reopens(saved, name):
    to = "2.0" if name.startswith("2.1") else "2.1"
    options = {"to": to, "fix": True, "ct_version": "2020-12-18", **QUICK}
    first = migrate.convert(path_of(name), **options)
    answered = migrate.convert(
        path_of(name), decisions=filled_in(first, Migrated(first)), **options
    )
    assert "out of date" not in {receipt.status for receipt in answered.receipts}
    accepting = [row for form in answered.forms.values() for row in form.accepted("Reviewed.")]
    options["decisions"] = [*answered.earlier_decisions, *accepting]
    signed = migrate.convert(path_of(name), **options)
    again = migrate.convert(saved(regenerated(path_of(name).read_bytes())), **options)
    assert (first.unexplained, signed.unexplained, again.unexplained) == ((), (), ())
    assert (signed.matters, again.matters) == ((), ())
