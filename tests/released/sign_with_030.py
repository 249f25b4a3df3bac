"""Take a study to sign-off with release 0.3.0, by accepting all that is open, and keep its table.

This runs under that release, and not under the present code:

    python tests/released/sign_with_030.py tests/released/0.3.0/signed/sdtm-1.0.json

The JSON file has the study's `source`, its `options` and the `rows` that were typed. It gains the
verdict, the output's hash and what was closed. The table is saved beside it, as CSV and as xlsx.
"""

import hashlib
import json
import sys
from pathlib import Path

from migrate.review.matters import all_accepted, topics

import migrate
from migrate.report.formats import decisions_bytes

ROUNDS = 4


def acceptances(result):
    """As the review page gives them: a row for a group of assumptions, and one for any other."""
    for topic in topics(result.matters):
        if topic[0].need == "routine" and len(topic) > 3:
            yield from all_accepted(topic, "Reviewed as a group.")
        else:
            yield from (row for matter in topic for row in matter.accepted("Reviewed."))


def sign(path):
    study = json.loads(path.read_text(encoding="utf-8"))
    rows = [migrate.Decision(*row) for row in study["rows"]]
    for _ in range(ROUNDS):
        result = migrate.convert(
            study["source"], decisions=rows, validator="lxml", **study["options"]
        )
        if not result.matters:
            break
        rows = [*result.earlier_decisions, *acceptances(result)]
    for table in (path.with_suffix(".csv"), path.with_suffix(".xlsx")):
        table.write_bytes(decisions_bytes(table, result.decisions))
    closed = {}
    for accepted in result.accepted:
        closed.setdefault(accepted.rule, []).append(accepted.location)
    study["verdict"] = result.verdict.state
    study["sha256"] = hashlib.sha256(result.xml).hexdigest()
    study["closed"] = {rule: " | ".join(sorted(set(places))) for rule, places in closed.items()}
    path.write_text(json.dumps(study, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    assert migrate.__version__ == "0.3.0" and not hasattr(migrate, "Matter")
    for name in sys.argv[1:]:
        sign(Path(name))
