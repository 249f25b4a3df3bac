"""List, for each dataset, what the new guide version would change in the data. It edits nothing.

That is the domains and variables which it lacks, its Required and Expected variables which are
absent, cores that become stricter, and changes of type or label.
"""

from collections.abc import Iterator

from migrate.document.define import Define
from migrate.english import listed
from migrate.rules.base import Ask, Steps, rule
from migrate.rules.study import Study
from migrate.standards.classes import OCCDS
from migrate.standards.guides import Table
from migrate.standards.labels import same_label
from migrate.standards.membership import Membership, membership, memberships

_STRICTNESS = ("Perm", "Cond", "Exp", "Req")
_NEEDED = {"Req": "requires", "Exp": "expects"}


@rule("guide-impact")
def guide_impact(define: Define, study: Study) -> Steps:
    if study.guide.previous is None:
        return
    for dataset, new in memberships(define, study.claim).items():
        old = membership(dataset, study.guide.previous)
        for message in _differences(old, new):
            yield Ask(dataset, message)
        if labels := list(_new_labels(old, new)):
            yield Ask(
                dataset,
                f"{new.claim} changes the label of {listed(labels)}. None was changed here, since "
                "the dataset carries them too. Change both, or leave both.",
            )


def _new_labels(old: Membership, new: Membership) -> Iterator[str]:
    dataset = new.dataset
    for variable in (None, *dataset.variables):
        was, now, thing = old.label(variable), new.label(variable), variable or dataset
        if was and now and not same_label(was, now) and not same_label(thing.label, now):
            yield f"{thing.name} (to '{now}')"


def _differences(old: Membership, new: Membership) -> Iterator[str]:
    if new.is_custom and not old.is_custom:
        yield (
            f"{new.claim} has no domain {new.prefix}, so it is now a custom domain. Move its "
            "data to a domain of that version, or describe it as custom in the reviewer's guide."
        )
    if new.table is None:
        return
    variables = new.dataset.variables
    if old.is_custom:
        yield (
            f"{new.prefix} is a standard domain in {new.claim}. Check that the data fits its "
            "definition."
        )
    if lacking := [v.name for v in variables if new.lacks(v)]:
        yield (
            f"{new.claim} lacks {listed(lacking)}. Move to a SUPP-- dataset, or explain in the "
            "reviewer's guide."
        )
    entries = {v.name: entry for v in variables if (entry := new.table.entry(v.column))}
    if new.claim.family == "ADaM" and old.table:
        known = [v.name for v in variables if old.table.entry(v.column) and v.name not in entries]
        if known and old.table.class_name != OCCDS:
            yield (
                f"{new.claim} does not define {listed(known)}. ADaM allows them as the sponsor's "
                "own variables."
            )
    if new.table.class_name == OCCDS:
        return  # Its cores depend on the kind of occurrence, and are not ADaMIG's.
    present = set(entries.values())
    if present & {"AVAL", "AVALC"}:  # ADaMIG 1.0 lists both as required, and means either.
        present |= {"AVAL", "AVALC"}
    for core, verb in _NEEDED.items():
        absent = [
            name for name, its in new.table.cores.items() if its == core and name not in present
        ]
        if absent:
            yield (
                f"{new.claim} {verb} {listed(absent)}, which it does not have. Add to the data "
                "and the define."
            )
    if old.table and (changes := list(_redefinitions(entries, old.table, new.table))):
        yield (
            f"{new.claim} changes the core or type of {listed(changes)}. Check the data and "
            "Mandatory."
        )


def _redefinitions(entries: dict[str, str], old: Table, new: Table) -> Iterator[str]:
    for name, entry in entries.items():
        if was := old.entry(name.upper()):
            if _STRICTNESS.index(new.cores[entry]) > _STRICTNESS.index(old.cores[was]):
                yield f"{name} ({old.cores[was]} to {new.cores[entry]})"
            if (was in old.numeric) != (entry in new.numeric):
                yield f"{name} ({'Char to Num' if entry in new.numeric else 'Num to Char'})"
