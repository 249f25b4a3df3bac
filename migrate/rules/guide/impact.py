"""List, for each dataset, what the new guide version would change in the data. It edits nothing.

That is the domains and variables which it lacks, its Required and Expected variables which are
absent, variables that become Required, and changes of type or label.
"""

from collections.abc import Iterator

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import Dataset, Variable
from migrate.facts import Aside, Facts, Shared
from migrate.matter import ask
from migrate.rules.base import Steps, rule
from migrate.rules.guide.lacking import about_the_domain, about_variables
from migrate.rules.study import Study
from migrate.standards.classes import OCCDS
from migrate.standards.data_types import NUMERIC
from migrate.standards.guides import Table
from migrate.standards.labels import same_label
from migrate.standards.membership import Membership, membership, memberships


class GuideChangesALabel(Facts):
    title = "The new guide has another label"
    says = (
        "The define gives {thing} the label {label:quoted}, and {guide} gives it {proper:quoted}. "
        "It was not changed, since the dataset carries the label too."
    )
    advice = (
        "Change the label in both the define and the dataset, or explain it in the reviewer's "
        "guide."
    )
    aspect = "label"
    guide: str
    name: str
    proper: str
    label: Aside[str]


class DomainIsNowStandard(Facts):
    title = "A custom domain is standard in the new guide"
    says = "{domain} is a standard domain in {guide}, and {thing} was a custom one."
    advice = "Check that its data fits the guide's definition of that domain."
    aspect = "domain"
    domain: str
    guide: str


class AreNowSponsorsOwn(Facts):
    title = "Some analysis variables are not in the new guide"
    says = "{guide} does not define {variables:whole} of {thing}."
    advice = (
        "ADaM allows them as the sponsor's own variables, so the data can stay as it is. Accept "
        "this."
    )
    aspect = "undefined"
    guide: str
    variables: tuple[str, ...]


class RequiredAreAbsent(Facts):
    title = "The new guide requires variables that a dataset lacks"
    says = "{guide} requires {variables:whole}, which {thing} does not have."
    advice = "Add what it lacks to the data and the define."
    aspect = "required"
    guide: str
    variables: tuple[str, ...]


class ExpectedAreAbsent(RequiredAreAbsent):
    title = "The new guide expects variables that a dataset lacks"
    says = "{guide} expects {variables:whole}, which {thing} does not have."
    aspect = "expected"


class VariablesAreRedefined(Facts):
    title = "The new guide changes the core or type of variables"
    says = "In {thing}, {guide} changes {changes:whole}."
    advice = "{steps:sentences} If you cannot, explain it in the reviewer's guide."
    aspect = "redefined"
    guide: str
    changes: tuple[Facts, ...]
    steps: Shared[Aside[tuple[Facts, ...]]]


class FillTheRequired(Facts):
    says = "Give a variable that is now Required a value in every record, and make it Mandatory."


class ChangeTheType(Facts):
    says = "Give a variable its new type in both the data and the define."


class Redefinition(Facts):
    says = "{variable} ({was} to {now})"
    variable: str
    was: str
    now: str


_ABSENT = {"Req": RequiredAreAbsent, "Exp": ExpectedAreAbsent}
_LABEL_CHECKS = ("AD0018", "DD0136", "DD0137")


@rule("guide-impact")
def guide_impact(define: Define, study: Study) -> Steps:
    if study.guide.previous is None:
        return
    for dataset, new in memberships(define, study.claim).items():
        old = membership(dataset, study.guide.previous)
        for difference in _differences(old, new):
            yield from ask(dataset, difference)
        for thing, label in _new_labels(old, new):
            found = GuideChangesALabel(str(new.claim), thing.name, label, thing.english_label)
            yield from ask(
                thing,
                found,
                answer=("label", ""),
                suggest=label,
                within=dataset.location,
                same_as=_LABEL_CHECKS,
            )


def _new_labels(old: Membership, new: Membership) -> Iterator[tuple[Dataset | Variable, str]]:
    dataset = new.dataset
    for variable in (None, *dataset.variables):
        was, now, thing = old.label(variable), new.label(variable), variable or dataset
        is_reworded = was and now and not same_label(was, now)
        if now and is_reworded and thing.english_label and not same_label(thing.english_label, now):
            yield thing, now


def _differences(old: Membership, new: Membership) -> Iterator[Facts]:
    if new.is_custom and not old.is_custom:
        yield about_the_domain(old, new)
    if new.table is None:
        return
    if old.is_custom:
        yield DomainIsNowStandard(new.prefix, str(new.claim))
    yield from about_variables(new)
    if new.table.class_name == OCCDS:
        return  # Its cores depend on the kind of occurrence, and are not ADaMIG's.
    variables = new.dataset.variables
    entries = {v: entry for v in variables if (entry := new.table.entry(v.column))}
    if new.claim.family == "ADaM" and old.table:
        known = [v.name for v in variables if old.table.entry(v.column) and v not in entries]
        if known:
            yield AreNowSponsorsOwn(str(new.claim), tuple(dict.fromkeys(known)))
    yield from _absent(new, new.table, set(entries.values()))
    if old.table:
        yield from _redefinitions(entries, new, old.table, new.table)


def _absent(member: Membership, table: Table, present: set[str]) -> Iterator[Facts]:
    if present & {"AVAL", "AVALC"}:  # ADaMIG 1.0 lists both as required, and means either.
        present = present | {"AVAL", "AVALC"}
    for core, kind in _ABSENT.items():
        absent = [name for name, its in table.cores.items() if its == core and name not in present]
        if absent:
            yield kind(str(member.claim), tuple(absent))


def _redefinitions(
    entries: dict[Variable, str], member: Membership, old: Table, new: Table
) -> Iterator[Facts]:
    """In ADaM a core says only that a variable is there, which these are."""
    required, retyped = [], []
    for variable, entry in entries.items():
        was = old.entry(variable.column)
        if was is None:
            continue
        if new.cores[entry] == "Req" != old.cores[was] and member.claim.family != "ADaM":
            required.append(Redefinition(variable.name, old.cores[was], "Req"))
        is_numeric = entry in new.numeric
        has_the_type = (variable.data_type in NUMERIC) == is_numeric
        if (was in old.numeric) != is_numeric and not has_the_type:
            types = ("Char", "Num") if is_numeric else ("Num", "Char")
            retyped.append(Redefinition(variable.name, *types))
    has_records = not member.dataset.element.get(n.HAS_NO_DATA)
    if retyped or (required and has_records):
        needed = {FillTheRequired(): required, ChangeTheType(): retyped}
        steps = tuple(step for step, changes in needed.items() if changes)
        yield VariablesAreRedefined(str(member.claim), (*required, *retyped), steps)
