"""Labels against the guide's, which are in English, and against what a transport file can hold."""

from migrate.checks.base import Hit, Hits, Scope
from migrate.document import names as n
from migrate.document.descriptions import in_english, translations
from migrate.document.views import Dataset, Variable
from migrate.english import counted
from migrate.standards import domains
from migrate.standards.labels import LONGEST_LABEL, guide_label, is_label_of, same_label
from migrate.standards.membership import Membership


def of_datasets(scope: Scope) -> Hits:
    for dataset, member in scope.memberships.items():
        is_known = is_label_of(member.claim, member.prefix, dataset.english_label)
        if not is_known and not dataset.element.get(n.IS_NON_STANDARD):
            yield from _compared("DD0136", dataset, member, member.label())


def of_variables(scope: Scope) -> Hits:
    rule = "AD0018" if scope.claim.family == "ADaM" else "DD0137"
    if rule == "DD0137" and scope.define.version != "2.1":
        return
    for member, variable in scope.standard_variables():
        yield from _compared(rule, variable, member, member.label(variable))


def _compared(rule: str, thing: Dataset | Variable, member: Membership, proper: str | None) -> Hits:
    written = thing.english_label
    if proper and written and not same_label(written, proper):
        cause = f"Its label is '{written}', and {member.claim} has '{proper}'."
        yield Hit(rule, thing, cause, proper)


def findings_about(scope: Scope) -> Hits:
    """A test code such as SEV or AESEV stands for a variable, whose label is the test's name."""
    for dataset, member in scope.memberships.items():
        variable = dataset.by_name.get("FATESTCD") if domains.prefix(dataset) == "FA" else None
        codelist = scope.define.codelist_of(variable) if variable else None
        for term in codelist.terms if codelist else ():
            code, name = term.get("CodedValue", ""), in_english(translations(term, n.DECODE))
            label = guide_label(member.claim, code[:2], code)
            label = label or guide_label(member.claim, "AE", f"AE{code}")
            if name and label and not same_label(name, label):
                cause = f"{code} is '{name}' here, and its variable is '{label}'."
                yield Hit("DD0116", term, cause, label)


def lengths(scope: Scope) -> Hits:
    for thing in _labelled(scope):
        dataset = thing if isinstance(thing, Dataset) else thing.dataset
        if dataset.is_in_transport_file and (length := len(thing.english_label)) > LONGEST_LABEL:
            yield Hit("DM0029", thing, f"Its label has {length} characters.")


def notes(scope: Scope) -> list[str]:
    foreign = [thing for thing in _labelled(scope) if thing.label and not thing.english_label]
    if not foreign:
        return []
    return [
        "Only English labels are compared with the guide's. There is no English for "
        f"{counted(len(foreign), 'label')}, such as that of {foreign[0].location}."
    ]


def _labelled(scope: Scope) -> list[Dataset | Variable]:
    datasets = scope.define.datasets
    return [*datasets, *(variable for dataset in datasets for variable in dataset.variables)]


CHECKS = (of_datasets, of_variables, findings_about, lengths)
