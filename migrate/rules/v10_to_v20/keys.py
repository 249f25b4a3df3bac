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
from migrate.facts import Facts
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import exact, lost
from migrate.rules.study import Study
from migrate.rules.watch import Watch
from migrate.standards.keys import find_key


class KeyIsNoVariable(Facts):
    title = "A key is not a variable of its dataset"
    says = "{Thing} had {unknown} among its keys, but has no such variable."
    advice = "Check that the keys which remain identify a record, and give them."
    unknown: tuple[str, ...]


class TwoSetsOfKeys(Facts):
    title = "A dataset has two sets of keys"
    says = (
        "{Thing} lists the keys {written}, but its variables are numbered as the keys {kept}. The "
        "numbered ones were kept."
    )
    advice = "Give the right keys."
    written: str
    kept: str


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
    why: Facts
    if unknown:
        why = KeyIsNoVariable(tuple(unknown))
        grounds = lost(why)
        yield from ask(
            dataset, why, answer=("keys", ""), suggest=", ".join(found), same_as=("DD0040",)
        )
    elif numbered and numbered != list(found.values()):
        why = TwoSetsOfKeys(written, dataset.keys_in_words)
        grounds = lost(why)

        yield from ask(dataset, why, answer=("keys", ""))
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
