"""Hold the present code to a table that sign_with_030.py has saved."""

import hashlib
import json
from urllib.parse import parse_qs

import migrate
from migrate.decisions.files import as_csv


def assert_still_signed(path, suffix, folder):
    """It holds as 0.3.0 saved it, and once the present code has saved it again."""
    study = json.loads(path.read_text(encoding="utf-8"))
    table = path.with_suffix(suffix)
    for _ in range(2):
        result = migrate.convert(
            study["source"], decisions=table, validator="lxml", **study["options"]
        )
        assert reopened(study, result) == []
        assert [r.decision for r in result.receipts if r.status == "out of date"] == []
        assert result.verdict.state == study["verdict"]
        assert hashlib.sha256(result.xml).hexdigest() == study["sha256"]
        cells = (parse_qs(row.seen) for row in result.decisions if row.is_acceptance)
        assert [cell for cell in cells if "at" in cell and "was" in cell] == []
        table = folder / "saved-again.csv"
        table.write_bytes(as_csv(result.decisions))
    assert all(accepted.is_compared for accepted in result.accepted)


def reopened(study, result):
    closed = {(rule, at) for rule, places in study["closed"].items() for at in places.split(" | ")}
    still_open = (part for m in result.matters if m.need != "loss" for part in m.whole)
    return [
        (part.rule, part.location, part.facts)
        for part in still_open
        if any((part.rule, at) in closed for at in (part.reported_at, *part.covers))
    ]
