"""Turn def:DomainKeys into KeySequence. A key that names no variable is a question."""

import re

from migrate.catalogue.properties import KEYS
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import Dataset
from migrate.english import listed
from migrate.rules.base import Ask, Steps, rule
from migrate.rules.grounds import exact, lost
from migrate.rules.study import Study
from migrate.rules.watch import Watch


@rule("keys")
def keys(define: Define, study: Study) -> Steps:
    for dataset in define.datasets:
        yield from _number_keys(define, dataset)


def _number_keys(define: Define, dataset: Dataset) -> Steps:
    watch = Watch(define, dataset, KEYS)
    written = (edits.take(dataset.element, n.DOMAIN_KEYS) or "").strip()
    if not written:
        return
    names = list(dict.fromkeys(re.findall(r"[^\s,;]+", written.upper())))
    found = [dataset.by_name[name] for name in names if name in dataset.by_name]
    unknown = [name for name in names if name not in dataset.by_name]
    numbered = dataset.keys
    if not numbered:
        for number, variable in enumerate(found, 1):
            variable.ref.set("KeySequence", str(number))
    if unknown:
        yield watch.done(lost("A key must be a variable of the dataset."))
        yield Ask(
            dataset,
            f"Its keys include {listed(unknown)}, which it does not have. Check that the keys "
            "that remain identify a record, and correct the source if not.",
        )
    elif numbered and numbered != found:
        yield watch.done(lost("The variables are already numbered as keys."))
        kept = dataset.keys_in_words
        message = f"DomainKeys says {written}, but KeySequence, which was kept, says {kept}."
        yield Ask(dataset, message)
    else:
        yield watch.done(exact("2.0 numbers the keys among the variables."))
