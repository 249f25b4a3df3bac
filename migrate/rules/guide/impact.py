"""List, for each dataset, what the new guide version would change in the data. It edits nothing.

That is the domains and variables which it lacks, its Required and Expected variables which are
absent, variables that become Required, and changes of type or label.
"""

from collections.abc import Iterator

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import Dataset, Variable
from migrate.english import listed
from migrate.record import Offer
from migrate.rules.base import Ask, Steps, rule
from migrate.rules.guide.lacking import about_the_domain, about_variables
from migrate.rules.study import Study
from migrate.standards.classes import OCCDS
from migrate.standards.data_types import NUMERIC
from migrate.standards.guides import Table
from migrate.standards.labels import same_label
from migrate.standards.membership import Membership, membership, memberships

_NEEDED = {"Req": "requires", "Exp": "expects"}


@rule("guide-impact")
def guide_impact(define: Define, study: Study) -> Steps:
    if study.guide.previous is None:
        return
    for dataset, new in memberships(define, study.claim).items():
        old = membership(dataset, study.guide.previous)
        for message in _differences(old, new):
            yield Ask(dataset, message)
        if labels := dict(_new_labels(old, new)):
            changes = listed(f"{thing.name} (to '{label}')" for thing, label in labels.items())
            yield Ask(
                dataset,
                f"{new.claim} changes the label of {changes}. None was changed here, since the "
                "dataset carries them too. Change both, or explain it in the reviewer's guide.",
                offers=[Offer(thing.location, "label", label) for thing, label in labels.items()],
            )


def _new_labels(old: Membership, new: Membership) -> Iterator[tuple[Dataset | Variable, str]]:
    dataset = new.dataset
    for variable in (None, *dataset.variables):
        was, now, thing = old.label(variable), new.label(variable), variable or dataset
        is_reworded = was and now and not same_label(was, now)
        if now and is_reworded and thing.english_label and not same_label(thing.english_label, now):
            yield thing, now


def _differences(old: Membership, new: Membership) -> Iterator[str]:
    if new.is_custom and not old.is_custom:
        yield about_the_domain(old, new)
    if new.table is None:
        return
    if old.is_custom:
        yield (
            f"{new.prefix} is a standard domain in {new.claim}. Check that the data fits its "
            "definition."
        )
    yield from about_variables(new)
    if new.table.class_name == OCCDS:
        return  # Its cores depend on the kind of occurrence, and are not ADaMIG's.
    variables = new.dataset.variables
    entries = {v: entry for v in variables if (entry := new.table.entry(v.column))}
    if new.claim.family == "ADaM" and old.table:
        known = [v.name for v in variables if old.table.entry(v.column) and v not in entries]
        if known:
            yield (
                f"{new.claim} does not define {listed(known)}. ADaM allows them as the sponsor's "
                "own variables, so the data can stay as it is."
            )
    yield from _absent(new, new.table, set(entries.values()))
    if old.table:
        yield from _redefinitions(entries, new, old.table, new.table)


def _absent(member: Membership, table: Table, present: set[str]) -> Iterator[str]:
    if present & {"AVAL", "AVALC"}:  # ADaMIG 1.0 lists both as required, and means either.
        present = present | {"AVAL", "AVALC"}
    for core, verb in _NEEDED.items():
        absent = [name for name, its in table.cores.items() if its == core and name not in present]
        if absent:
            yield (
                f"{member.claim} {verb} {listed(absent)}, which it does not have. Add to the data "
                "and the define."
            )


def _redefinitions(
    entries: dict[Variable, str], member: Membership, old: Table, new: Table
) -> Iterator[str]:
    """In ADaM a core says only that a variable is there, which these are."""
    required, retyped = [], []
    for variable, entry in entries.items():
        was = old.entry(variable.column)
        if was is None:
            continue
        if new.cores[entry] == "Req" != old.cores[was] and member.claim.family != "ADaM":
            required.append(f"{variable.name} ({old.cores[was]} to Req)")
        is_numeric = entry in new.numeric
        has_the_type = (variable.data_type in NUMERIC) == is_numeric
        if (was in old.numeric) != is_numeric and not has_the_type:
            retyped.append(f"{variable.name} ({'Char to Num' if is_numeric else 'Num to Char'})")
    advice = []
    if required and not member.dataset.element.get(n.HAS_NO_DATA):
        advice.append("A Required variable needs a value in every record, and Mandatory Yes.")
    if retyped:
        advice.append("Change a type in the data and the define, or explain it.")
    if advice:
        changes = listed([*required, *retyped])
        yield f"{member.claim} changes the core or type of {changes}. {' '.join(advice)}"
