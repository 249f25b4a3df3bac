"""A real define that is generated anew, with other OIDs and in another order, reopens nothing."""

import pytest
from build_define import Migrated, needs_shared
from corpus_files import names, path_of
from filling_in import filled_in
from redelivery import QUICK, regenerated

import migrate

pytestmark = needs_shared


def is_open(result):
    return sorted((matter.need, matter.rule) for matter in result.matters)


@pytest.mark.parametrize("name", names())
def test_nothing_reopens(saved, name):
    to = "2.0" if name.startswith("2.1") else "2.1"
    options = {"to": to, "fix": True, "ct_version": "2020-12-18", **QUICK}
    first = migrate.convert(path_of(name), **options)
    answered = migrate.convert(
        path_of(name), decisions=filled_in(first, Migrated(first)), **options
    )
    assert "out of date" not in {receipt.status for receipt in answered.receipts}
    accepting = [row for matter in answered.matters for row in matter.accepted("Reviewed.")]
    options["decisions"] = [*answered.earlier_decisions, *accepting]
    signed = migrate.convert(path_of(name), **options)
    again = migrate.convert(saved(regenerated(path_of(name).read_bytes())), **options)
    assert (first.unexplained, signed.unexplained, again.unexplained) == ((), (), ())
    assert [
        (m.rule, m.location, m.text, m.detail)
        for m in again.matters
        if (m.need, m.rule) not in is_open(signed)
    ] == []
    assert is_open(again) == is_open(signed)
