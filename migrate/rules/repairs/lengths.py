"""Take the lengths of text from the datasets, and cut a value's length to its variable's.

A length that is cut is assumed, unless the data shows that no value is longer. A length that a
value, a term or the significant digits contradict is never written, and is asked about instead.
"""

from dataclasses import replace

from migrate.catalogue.properties import LENGTH
from migrate.document.define import Define
from migrate.document.views import Variable
from migrate.evidence.lengths import Lengths
from migrate.facts import Aside, Facts
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import Grounds, assumed, exact
from migrate.rules.study import Study


class CutToItsVariable(Facts):
    title = "A length was cut with no data to confirm it"
    says = "A value cannot be longer than its variable."


class LengthWasNotCut(Facts):
    title = "A length is too long, but could not be cut"
    says = (
        "{Thing} has the length {length}, and that of {limited_by} is {shorter}. It was not cut, "
        "since {objection}."
    )
    advice = (
        "To keep the length, confirm it, and lengthen what is too short. Otherwise correct what "
        "needs that length, and give the shorter one."
    )
    length: int | None
    limited_by: Aside[str]
    shorter: int
    objection: Aside[str]


@rule("lengths")
def lengths(define: Define, study: Study) -> Steps:
    settled = study.decisions.rows_for(define.items, "length")
    edits = []
    for dataset in define.datasets:
        evidence = Lengths(define, dataset, study.data, settled)
        for item in (item for item in dataset.items if item not in settled):
            length = evidence.proper(item)
            if length and length != item.length and (grounds := _grounds(item, length, evidence)):
                edits.append(Edit(item, LENGTH, str(length), grounds))
            else:
                yield from _ask_about_a_cut(item, evidence)
    yield edits


def _grounds(item: Variable, length: int, evidence: Lengths) -> Grounds | None:
    """None for a number that is too short. Its digits are for the user to give."""
    name = evidence.file.path.name if evidence.file else ""
    if length == evidence.stored(item):
        return _shown(f"This is its length in {name}.")
    if length > (item.length or 0):
        longest = _shown(f"This is the length of its longest value in {name}.")
        return longest if item.data_type == "text" else None
    if not evidence.longest(item):  # The data may have none of its records yet.
        return assumed(CutToItsVariable(), ("length", str(length)))
    return _shown("A value cannot be longer than its variable, and in the data none is.")


def _ask_about_a_cut(item: Variable, evidence: Lengths) -> Steps:
    shorter = evidence.proper(item.parent) if item.parent else evidence.stored(item)
    if (
        not shorter
        or shorter >= (item.length or 0)
        or not (item.parent or item.data_type == "text")
    ):
        return
    whose = item.parent.name if item.parent else "its column in the data"
    if objection := evidence.objection(item, shorter):
        yield from ask(
            item,
            LengthWasNotCut(item.length, whose, shorter, objection),
            answer=("length", str(item.length)),
            same_as=("DD0123", "DM0006"),
        )


def _shown(reason: str) -> Grounds:
    return replace(exact(reason), overrules=True)
