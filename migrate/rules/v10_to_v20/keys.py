"""Turn def:DomainKeys into KeySequence. A key that names no variable is a question.

A key such as QNAM.SMOKER is numbered on that item of the SUPP-- dataset (Define-XML 2.1, 4.5).
"""

import re
from dataclasses import replace

from migrate.catalogue.properties import KEYS, VALUE_KEY
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import Dataset, Variable
from migrate.english import listed
from migrate.rules.base import Ask, Edit, Steps, rule
from migrate.rules.grounds import exact, lost
from migrate.rules.study import Study
from migrate.rules.watch import Watch
from migrate.standards.keys import find_key


@rule("keys")
def keys(define: Define, study: Study) -> Steps:
    for dataset in define.datasets:
        yield from _number_keys(define, dataset)


def _number_keys(define: Define, dataset: Dataset) -> Steps:
    watch = Watch(define, dataset, KEYS)
    written = (edits.take(dataset.element, n.DOMAIN_KEYS) or "").strip()
    if not written:
        return
    names = dict.fromkeys(re.findall(r"[^\s,;]+", written.upper()))
    found = {name: key for name in names if (key := find_key(define, dataset, name))}
    unknown = [name for name in names if name not in found]
    numbered = dataset.keys
    if not numbered:
        yield from _number(dataset, list(found.values()))
    supplemental = tuple(key.location for key in found.values() if key.parent)
    if unknown:
        grounds = lost("A key must be a variable of the dataset.")
        yield Ask(
            dataset,
            f"Its keys include {listed(unknown)}, which it does not have. Check that the keys "
            "that remain identify a record.",
            answer=("keys", ""),
            suggestion=", ".join(found),
        )
    elif numbered and numbered != list(found.values()):
        grounds = lost("The variables are already numbered as keys.")
        kept = dataset.keys_in_words
        message = f"DomainKeys says {written}, but KeySequence, which was kept, says {kept}."
        yield Ask(dataset, message, answer=("keys", ""))
    elif supplemental:
        grounds = exact("2.0 numbers the keys among the variables and supplemental qualifiers.")
    else:
        grounds = exact("2.0 numbers the keys among the variables.")
    yield watch.done(replace(grounds, moved_to=supplemental))


def _number(dataset: Dataset, keys: list[Variable]) -> Steps:
    for number, key in enumerate(keys, 1):
        if key.parent:
            yield Edit(key, VALUE_KEY, str(number), exact(f"It is a key of {dataset.location}."))
        else:
            key.ref.set("KeySequence", str(number))
