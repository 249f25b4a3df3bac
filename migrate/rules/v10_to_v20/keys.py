"""Turn def:DomainKeys into KeySequence. A key that names no variable is a question."""

import re

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.rules.base import Ask, Reports, exact, lost, rule
from migrate.rules.context import Context
from migrate.wording import listed


@rule("keys")
def keys(define: Define, context: Context) -> Reports:
    for dataset in define.datasets:
        written = (edits.take(dataset.element, n.DOMAIN_KEYS) or "").strip()
        names = list(dict.fromkeys(re.findall(r"[^\s,;]+", written.upper())))
        if not names:
            continue
        found = [dataset.by_name[name] for name in names if name in dataset.by_name]
        unknown = [name for name in names if name not in dataset.by_name]
        numbered = dataset.keys
        for number, variable in enumerate(() if numbered else found, 1):
            variable.ref.set("KeySequence", str(number))
        before = f'DomainKeys="{written}"'
        after = ", ".join(key.name for key in dataset.keys) or None
        if unknown:
            yield lost(dataset, "keys", before, "A key must be a variable of the dataset.", after)
            yield Ask(
                dataset,
                f"Its keys include {listed(unknown)}, which it does not have. Check that the keys "
                "that remain identify a record, and correct the source if not.",
            )
        elif numbered and numbered != found:
            yield lost(
                dataset, "keys", before, "The variables are already numbered as keys.", after
            )
            yield Ask(
                dataset,
                f"DomainKeys says {written}, but KeySequence, which was kept, says {after}.",
            )
        else:
            yield exact(dataset, "keys", before, after, "2.0 numbers the keys among the variables.")
