"""Each dataset's class and subclass (Define-XML 2.1, sections 5.3.11.2 and 5.3.11.2.1)."""

from migrate.catalogue.properties import CLASS, SUBCLASS
from migrate.decisions.effects import has_subclasses, listed_values
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import Dataset
from migrate.facts import Aside, Facts
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import assumed, decided, exact, lost
from migrate.rules.shared.classes import (
    ClassStandsIn,
    TwoClasses,
    class_under_new_guide,
    infer_class,
)
from migrate.rules.study import Study
from migrate.rules.watch import Watch
from migrate.standards import classes
from migrate.standards.claims import Claim
from migrate.standards.mappings import letters
from migrate.standards.membership import Membership, memberships


class WhichOfTwoClasses(Facts):
    title = "A dataset has two classes"
    says = "The define gives {thing} two classes, {dropped} and {kept}. The second was kept."
    advice = "Confirm that class, or give the other."
    dropped: str
    kept: str | None


class ClassIsTheGuides(Facts):
    title = "A dataset has the class that the guide gives it"
    says = "{guide} gives it this class."
    guide: str


class SubclassHasNoClass(Facts):
    title = "A subclass went with its class"
    says = "It has no class now."


class DecidedClassDoesNotFit(Facts):
    title = "A class that you gave does not fit the standard"
    says = "{family} has no class {name}, which {row} gives to {thing}."
    advice = "It was applied as you decided. Correct the decision, or accept the class."
    family: str | None
    name: str
    row: Aside[str]


class DecidedSubclassDoesNotFit(Facts):
    title = "A subclass that you gave does not fit its class"
    says = "{subclass} is no subclass of {name} in {guide}, but {row} gives it to {thing}."
    advice = "It was applied as you decided. Correct the decision, or accept the subclass."
    subclass: str
    name: str
    guide: str
    row: Aside[str]


class GuideLacksTheSubclass(Facts):
    title = "The guide has no such subclass"
    says = "{guide} has no such subclass of {name}."
    guide: str
    name: str | None


class SubclassIsInferred(Facts):
    title = "A subclass was inferred from the variables"
    says = "Its variables show it: {evidence}."
    evidence: Aside[str]


@rule("dataset-class")
def dataset_class(define: Define, study: Study) -> Steps:
    """Give each dataset its class in the standard's spelling, as def:Class in 2.1.

    Where the text is missing or is no class, the guide decides, and then the dataset's variables.
    """
    claim = study.guide.stated
    for dataset, member in memberships(define, claim).items():
        name = classes.read_class(dataset.class_name)
        if dataset.element.find(n.CLASS) is not None:
            yield from _drop_class_attribute(define, dataset)
        elif name is None or not classes.fits_family(name, claim):
            yield from infer_class(member, claim, study.working_version)
        else:
            yield from _respell(member, name, study)


def _drop_class_attribute(define: Define, dataset: Dataset) -> Steps:
    """A half-migrated file has the class twice. The element is what 2.1 reads."""
    watch = Watch(define, dataset, CLASS)
    written = edits.take(dataset.element, n.CLASS)
    if classes.read_class(written) == classes.read_class(dataset.class_name):
        yield watch.done(exact("The file gave its class twice, and once is enough."))
    elif written is not None:
        yield watch.done(lost(TwoClasses()))
        yield from ask(
            dataset,
            WhichOfTwoClasses(written, dataset.class_name),
            answer=("class", dataset.class_name or ""),
        )


def _respell(member: Membership, name: str, study: Study) -> Steps:
    dataset = member.dataset
    if overruled := _overruled(member, name, study):
        name, why = overruled
        grounds = assumed(why, ("class", name))
    elif dataset.class_name == name:
        grounds = exact("2.1 holds it in an element.")
    else:
        grounds = exact("This is the standard's spelling.")
    yield Edit(dataset, CLASS, name, grounds)


def _overruled(member: Membership, name: str, study: Study) -> tuple[str, Facts] | None:
    """Where the text is weak evidence: another class than the one that it reads as, and why."""
    is_loose = letters(member.dataset.class_name or "") != letters(name)
    if member.class_name and member.class_name != name:
        # 2.0 had no STUDY REFERENCE, so its SPECIAL PURPOSE may stand for it.
        was_stand_in = study.in_21 and classes.entry(member.class_name).get("stand_in") == name
        if was_stand_in or (is_loose and name not in classes.GENERAL_CLASSES):
            return member.class_name, ClassIsTheGuides(str(member.claim))
    if is_loose and (other := classes.stand_in(name, study.guide.stated, "2.1")):
        return other, ClassStandsIn(str(study.guide.stated), name)
    return None


@rule("decided-class")
def decided_class(define: Define, study: Study) -> Steps:
    """Apply `class` decisions."""
    members = memberships(define, study.claim)
    for dataset, row in study.decisions.rows_for(define.datasets, "class").items():
        name = row.wanted
        if name == dataset.class_name or _is_outdated(members[dataset], name, study):
            continue
        if name is None:
            yield Edit(dataset, SUBCLASS, (), lost(SubclassHasNoClass()))
        yield Edit(dataset, CLASS, name, decided(row))
        if name and not classes.fits_family(name, study.claim):
            yield from ask(
                dataset, DecidedClassDoesNotFit(study.family, name, str(row)), same_as=("DD0055",)
            )


def _is_outdated(member: Membership, name: str | None, study: Study) -> bool:
    """Whether a row was saved for the guide's old version, and the new one changes this class."""
    change = class_under_new_guide(member, name or "", study)
    return bool(study.guide.of_decisions and change and change[0] == member.dataset.class_name)


@rule("dataset-subclass")
def dataset_subclass(define: Define, study: Study) -> Steps:
    """Give each dataset the subclass that its variables show, if its class and guide allow it.

    A subclass that no longer fits a changed class or guide is removed.
    """
    claim = study.claim
    for dataset, member in memberships(define, claim).items():
        name, in_source = dataset.class_name, study.source.classes.get(dataset.element)
        is_open = study.upgrades or classes.read_class(name) != in_source
        row = study.decisions.row_for(dataset, "subclass")
        if row and has_subclasses(define, dataset, row) and _is_outdated(member, in_source, study):
            row = None
        fitting = tuple(s for s in dataset.subclasses if classes.subclass_fits(s, name, claim))
        may_be_lost = bool(dataset.subclasses) and (is_open or bool(study.guide.previous))
        # A row that says only what would happen anyway does not make it less of a loss.
        if may_be_lost and (not row or tuple(filter(None, listed_values(row))) == fitting):
            yield Edit(dataset, SUBCLASS, fitting, lost(GuideLacksTheSubclass(str(claim), name)))
        elif row and name:
            wanted = tuple(filter(None, listed_values(row)))
            yield Edit(dataset, SUBCLASS, wanted, decided(row))
            if not all(classes.subclass_fits(subclass, name, claim) for subclass in wanted):
                yield from ask(
                    dataset,
                    DecidedSubclassDoesNotFit(row.value, name, str(claim), str(row)),
                    same_as=("DD0140",),
                )
        elif is_open and study.family == "ADaM":
            yield from _shown_subclass(dataset, claim)


def _shown_subclass(dataset: Dataset, claim: Claim) -> Steps:
    if shown := classes.subclass_shown(dataset, claim):
        name, evidence = shown
        grounds = assumed(SubclassIsInferred(evidence), ("subclass", name))
        yield Edit(dataset, SUBCLASS, (name,), grounds)
