"""Labels against the guide's, which are in English, and against what a transport file can hold."""

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.document import names as n
from migrate.document.descriptions import in_english, translations
from migrate.document.views import Dataset, Variable
from migrate.english import counted
from migrate.facts import Aside, Facts
from migrate.standards import domains
from migrate.standards.labels import LONGEST_LABEL, guide_label, is_label_of, same_label
from migrate.standards.membership import Membership

# fmt: off
DD0136 = Check("DD0136", "Error", "Dataset label differs from the guide",
               field="label", cdisc=(265,))
DD0137 = Check("DD0137", "Error", "Variable label differs from the guide",
               field="label", since="2.1", cdisc=(266,))
AD0018 = Check("AD0018", "Error", "Analysis variable label differs from the guide",
               field="label", since="1.0")
DD0116 = Check("DD0116", "Warning", "FATEST differs from the label of the variable that it names",
               field="decode")
DM0029 = Check("DM0029", "Warning", "Label is too long for a transport file",
               field="label", since="1.0")
# fmt: on


@kind_of(DD0136, DD0137, AD0018)
class LabelDiffersFromTheGuide(Facts):
    says = (
        "The define gives {thing} the label {label:quoted}, and {guide} gives it {in_guide:quoted}."
    )
    advice = "Use the guide's label, in the dataset too."
    label: str
    guide: Aside[str]
    in_guide: str


def of_datasets(scope: Scope) -> Findings:
    for dataset, member in scope.memberships.items():
        is_known = is_label_of(member.claim, member.prefix, dataset.english_label)
        if not is_known and not dataset.element.get(n.IS_NON_STANDARD):
            yield from _compared(scope, DD0136, dataset, member)


def of_variables(scope: Scope) -> Findings:
    check = AD0018 if scope.claim.family == "ADaM" else DD0137
    if check.applies_to(scope.define):
        for member, variable in scope.standard_variables():
            yield from _compared(scope, check, variable, member)


def _compared(
    scope: Scope, check: Check, thing: Dataset | Variable, member: Membership
) -> Findings:
    written = thing.english_label
    proper = member.label(thing) if isinstance(thing, Variable) else member.label()
    if proper and written and not same_label(written, proper):
        found = LabelDiffersFromTheGuide(written, str(member.claim), proper)
        yield scope.breach(check, thing, found, proper)


@kind_of(DD0116)
class DecodeDiffersFromLabel(Facts):
    says = (
        "{Thing} has the decode {decode:quoted}, and the variable for which that FATESTCD stands "
        "has the label {label:quoted}."
    )
    advice = "Use that label as the FATEST, or use another test code."
    decode: str
    label: str


def findings_about(scope: Scope) -> Findings:
    """A test code such as SEV or AESEV stands for a variable, whose label is the test's name."""
    for dataset, member in scope.memberships.items():
        variable = dataset.by_name.get("FATESTCD") if domains.prefix(dataset) == "FA" else None
        codelist = scope.define.codelist_of(variable) if variable else None
        for term in codelist.terms if codelist else ():
            code, name = term.get("CodedValue", ""), in_english(translations(term, n.DECODE))
            label = guide_label(member.claim, code[:2], code)
            label = label or guide_label(member.claim, "AE", f"AE{code}")
            if name and label and not same_label(name, label):
                yield scope.breach(DD0116, term, DecodeDiffersFromLabel(name, label), label)


@kind_of(DM0029)
class LabelTooLong(Facts):
    says = "The label of {thing} has {characters} characters, and a transport file holds only 40."
    advice = "Use the label that the dataset's file has."
    characters: int


def lengths(scope: Scope) -> Findings:
    for thing in _labelled(scope):
        dataset = thing if isinstance(thing, Dataset) else thing.dataset
        if dataset.is_in_transport_file and (length := len(thing.english_label)) > LONGEST_LABEL:
            yield scope.breach(DM0029, thing, LabelTooLong(length))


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
