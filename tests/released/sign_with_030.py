"""Take a study to sign-off with release 0.3.0, by accepting all that is open, and keep its table.

This runs in the project's folder, under that release and not under the present code:

    python tests/released/sign_with_030.py tests/released/0.3.0/signed/*.json

A JSON file has the study's `command`, its `source`, its `options` and the `rows` that were typed.
The table is saved beside it, as CSV and as xlsx. The JSON file gains what the release then says
of that table:

- `verdict`, and the SHA-256 of the `inputs` and of the `output`.
- `receipts`, with the locations that each accept row covers.
- `accepted`, with the locations that are closed for each rule.
"""

import json
import sys
from pathlib import Path

from migrate.review.matters import all_accepted, topics
from signed_tables import fingerprint

import migrate
from migrate.report.formats import decisions_bytes

ROUNDS = 4
"""An acceptance can bring another matter to light, so one round may not be enough."""


def converted(study, decisions):
    return migrate.convert(
        study["source"], decisions=decisions, validator="lxml", **study["options"]
    )


def acceptances(result):
    """As the review page gives them: a row for a group of assumptions, and one for any other."""
    for topic in topics(result.matters):
        if topic[0].need == "routine" and len(topic) > 3:
            yield from all_accepted(topic, "Reviewed as a group.")
        else:
            yield from (row for matter in topic for row in matter.accepted("Reviewed."))


def signed_rows(study):
    rows = [migrate.Decision(*row) for row in study["rows"]]
    for _ in range(ROUNDS):
        result = converted(study, rows)
        if not result.matters:
            break
        rows = [*result.earlier_decisions, *acceptances(result)]
    return result.decisions


def account_of(result):
    accepted = {}
    for entry in result.accepted:
        accepted.setdefault(entry.rule, set()).add(entry.location)
    receipts = {}
    for receipt in result.receipts:
        row = receipt.decision
        if row.is_acceptance and receipt.covers:
            receipts.setdefault(f"{row.location},{row.field}", set()).update(receipt.covers)
    evidence = [file for file in result.evidence if file.role != "Decisions"]
    return {
        "verdict": result.verdict.state,
        "inputs": sorted(file.sha256 for file in (result.input, *evidence)),
        "output": fingerprint(result.workbook or result.xml),
        "receipts": {row: sorted(covers) for row, covers in receipts.items()},
        "accepted": {rule: sorted(locations) for rule, locations in accepted.items()},
    }


def sign(path):
    study = json.loads(path.read_text(encoding="utf-8"))
    rows = signed_rows(study)
    for table in (path.with_suffix(".csv"), path.with_suffix(".xlsx")):
        table.write_bytes(decisions_bytes(table, rows))
    study |= account_of(converted(study, path.with_suffix(".csv")))
    path.write_text(json.dumps(study, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    if migrate.__version__ != "0.3.0" or hasattr(migrate, "Matter"):
        sys.exit(f"{migrate.__file__} is not release 0.3.0.")
    for name in sys.argv[1:]:
        sign(Path(name))
