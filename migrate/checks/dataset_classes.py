"""Each dataset's class and subclasses."""

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.decisions.values import NONE
from migrate.document import names as n
from migrate.document.views import Dataset
from migrate.facts import Aside, Facts, Which
from migrate.standards import classes

# fmt: off
DD0054 = Check("DD0054", "Error", "Dataset has no class",
               field="class", only_submissions=True, cdisc=(131,))
DD0055 = Check("DD0055", "Error", "Dataset has the wrong class", field="class", cdisc=(132,))
DD0140 = Check("DD0140", "Error", "Dataset has the wrong subclass",
               field="subclass", since="2.1", cdisc=(261,))
DM0011 = Check("DM0011", "Warning", "Non-standard analysis dataset has a class",
               field="class", since="2.1")
# fmt: on


@kind_of(DD0054)
class NoClass(Facts):
    says = "{Thing} has no class."
    advice = "Give the dataset its class, such as FINDINGS or BASIC DATA STRUCTURE."


@kind_of(DM0011)
class ClassOutsideAdam(Facts):
    says = "{Thing} is flagged non-standard, yet has the class {class_name}."
    advice = "An analysis dataset that is not ADaM has no class. Remove the class, or the flag."
    class_name: str


@kind_of(DD0140)
class WrongSubclass(Facts):
    says = (
        "{Thing} has the subclass {subclass}, which does not belong to its class "
        "{class_name:quoted}."
    )
    advice = "Correct the class, or remove the subclass."
    subclass: Which[str]
    class_name: str


@kind_of(DD0055)
class UnknownClass(Facts):
    says = "{Thing} has the class {class_name:quoted}, which is not a class of Define-XML."
    advice = "Correct the class, and check that the define names the right version of the guide."
    tips = {
        "--ig": "A migration with --ig gives the classes of that version.",
        "--fix": "A migration with --fix corrects a spelling.",
    }
    class_name: str


class ClassMisspelled(UnknownClass):
    says = "{Thing} has the class {class_name:quoted}, which must be written {proper} here."
    proper: str


class ClassOfAnotherFamily(UnknownClass):
    says = "{Thing} has the class {class_name}, which {family} does not have."
    family: Aside[str]


class ClassNotIn20(UnknownClass):
    says = (
        "{Thing} has the class {class_name}. Define-XML 2.0 with {guide} does not have that class; "
        "it uses {proper}."
    )
    guide: Aside[str]
    proper: str


def classification(scope: Scope) -> Findings:
    for dataset in scope.define.datasets:
        written = dataset.class_name
        # 2.1 has an analysis dataset that is not ADaM go without a class.
        is_not_adam = scope.claim.family == "ADaM" and dataset.element.get(n.IS_NON_STANDARD)
        if written:
            yield from _wrong_class(scope, dataset, written)
        elif not is_not_adam:
            yield scope.breach(DD0054, dataset, NoClass(), _fitting_class(scope, dataset))
        if written and is_not_adam:
            yield scope.breach(DM0011, dataset, ClassOutsideAdam(written), NONE)
        for subclass in filter(None, dataset.subclasses):
            if not classes.subclass_fits(subclass, written):
                yield scope.breach(DD0140, dataset, WrongSubclass(subclass, written or ""))


def _wrong_class(scope: Scope, dataset: Dataset, written: str) -> Findings:
    claim, name = scope.claim, classes.read_class(written)
    fitting = _fitting_class(scope, dataset)
    if name is None:
        yield scope.breach(DD0055, dataset, UnknownClass(written), fitting)
    elif not classes.fits_family(name, claim):
        found = ClassOfAnotherFamily(written, claim.family or str(claim))
        yield scope.breach(DD0055, dataset, found, fitting)
    elif name != written:
        yield scope.breach(DD0055, dataset, ClassMisspelled(written, fitting or name), fitting)
    elif scope.define.version == "2.0" and (other := classes.stand_in(written, claim, "2.0")):
        yield scope.breach(DD0055, dataset, ClassNotIn20(written, str(claim), other), other)


def _fitting_class(scope: Scope, dataset: Dataset) -> str | None:
    """The class that it means, or else the guide's, as this version of each has it."""
    name = classes.read_class(dataset.class_name)
    if name is None or not classes.fits_family(name, scope.claim):
        name = scope.memberships[dataset].class_name
    return name and (classes.stand_in(name, scope.claim, scope.define.version) or name)


CHECKS = (classification,)
