"""Each dataset's class and subclass (Define-XML 2.1, sections 5.3.11.2 and 5.3.11.2.1)."""

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.setters import set_class
from migrate.document.texts import child
from migrate.document.views import Dataset
from migrate.evidence import fields
from migrate.rules.base import Ask, Reports, assumed, decided, exact, lost, rule
from migrate.rules.context import Context
from migrate.standards import classes
from migrate.standards.claims import Claim
from migrate.standards.mappings import letters


@rule("dataset-class")
def dataset_class(define: Define, context: Context) -> Reports:
    """Give each dataset its class in the standard's spelling, as def:Class in 2.1.

    Where the text is missing or is no class, the guide decides, and then the dataset's variables.
    """
    for dataset in define.datasets:
        if child(dataset.element, n.CLASS) is not None:
            edits.take(dataset.element, n.CLASS)
            continue
        written = dataset.class_name or ""
        name = classes.read_class(written)
        if name is None or not classes.fits_family(name, context.claim):
            yield from infer_class(dataset, context, "2.1" if context.in_21 else "2.0")
            continue
        name, doubt = _overruled(dataset, name, context) or (name, None)
        set_class(dataset, name, as_element=context.in_21)
        if doubt:
            yield assumed(dataset, "class", written, name, doubt, ("class", name))
        elif written == name and context.in_21:
            yield exact(dataset, "class", f"attribute {name}", name, "2.1 holds it in an element.")
        else:
            yield exact(dataset, "class", written, name, "This is the standard's spelling.")
        if (
            context.target == "2.1"
            and not context.ig
            and classes.stand_in(name, context.claim, "2.1")
        ):
            yield Ask(
                dataset,
                f"{context.claim} has no class {name}. Confirm it with a class decision, or "
                "correct the guide's version with --ig.",
                answer=("class", name),
            )


def _overruled(dataset: Dataset, name: str, context: Context) -> tuple[str, str] | None:
    """Where the text is weak evidence: another class than the one that it reads as, and why."""
    member = context.memberships[dataset]
    is_loose = letters(dataset.class_name or "") != letters(name)
    if member.class_name and member.class_name != name:
        # 2.0 had no STUDY REFERENCE, so its SPECIAL PURPOSE may stand for it.
        was_stand_in = context.in_21 and classes.facts(member.class_name).get("stand_in") == name
        if was_stand_in or (is_loose and name not in classes.GENERAL_CLASSES):
            return member.class_name, f"{member.claim} gives it this class."
    if is_loose and (other := classes.stand_in(name, context.claim, "2.1")):
        return other, f"{context.claim} has no {name}."
    return None


def infer_class(dataset: Dataset, context: Context, version: str) -> Reports:
    """Give a dataset with no usable class the guide's, or else the one that its variables show."""
    member, written = context.memberships[dataset], dataset.class_name or None
    shown = classes.shown_by_variables(dataset, context.claim)
    if member.class_name:
        shown = member.class_name, f"{member.claim} gives it this one"
    name = (classes.stand_in(shown[0], context.claim, version) or shown[0]) if shown else None
    set_class(dataset, name, as_element=version == "2.1")
    if shown and name:
        reason = f"The file gives no usable class, and {shown[1]}."
        yield assumed(dataset, "class", written, name, reason, ("class", name))
        return
    if written:
        yield lost(dataset, "class", written, "This is not a class.")
    message = "Neither the guide nor its variables tell its class. Give a class decision."
    yield Ask(dataset, message, answer=("class", ""))


@rule("decided-class")
def decided_class(define: Define, context: Context) -> Reports:
    """Apply `class` decisions."""
    for dataset in define.datasets:
        row = context.decision(dataset, "class")
        name = row.value if row and row.value != fields.NONE else None
        if row and name != (before := dataset.class_name):
            if not name and dataset.subclasses:
                yield lost(
                    dataset, "subclass", "; ".join(dataset.subclasses), "It has no class now."
                )
            set_class(dataset, name, as_element=context.in_21)
            context.reclassified.add(dataset.location)
            yield decided(dataset, "class", before, name, row)
            if name and not classes.fits_family(name, context.claim):
                yield Ask(dataset, f"{context.claim.family} has no class {name}. Check {row}.")


@rule("dataset-subclass")
def dataset_subclass(define: Define, context: Context) -> Reports:
    """Give each dataset the subclass that its variables show, if its class and guide allow it.

    A subclass that no longer fits a changed class or guide is removed.
    """
    claim = context.claim
    for dataset in define.datasets:
        name, present = dataset.class_name, dataset.subclasses
        before = "; ".join(present) or None
        is_new = context.upgrades or dataset.location in context.reclassified
        row = context.decision(dataset, "subclass", lambda v: _all_fit(v, name))  # noqa: B023
        if row and name:
            wanted = [part for part in fields.parts(row.value) if part != fields.NONE]
            _set_subclasses(dataset, wanted)
            yield decided(dataset, "subclass", before, "; ".join(wanted) or None, row)
            if not _all_fit(row.value, name, claim):
                yield Ask(dataset, f"{row.value} is no subclass of {name} in {claim}. Check {row}.")
        elif before and (is_new or context.previous_claim):
            kept = [part for part in present if classes.subclass_fits(part, name, claim)]
            _set_subclasses(dataset, kept)
            reason = f"{claim} has no such subclass of {name}."
            yield lost(dataset, "subclass", before, reason, "; ".join(kept) or None)
        elif (
            is_new and claim.family == "ADaM" and (shown := classes.subclass_shown(dataset, claim))
        ):
            _set_subclasses(dataset, [shown[0]])
            reason = f"Its variables show it: {shown[1]}."
            yield assumed(dataset, "subclass", None, shown[0], reason, ("subclass", shown[0]))


def _all_fit(value: str, class_name: str | None, claim: Claim | None = None) -> bool:
    parts = fields.parts(value)
    return all(p == fields.NONE or classes.subclass_fits(p, class_name, claim) for p in parts)


def _set_subclasses(dataset: Dataset, names: list[str]) -> None:
    element = child(dataset.element, n.CLASS)
    if element is None:
        return
    for subclass in list(element):
        if subclass.tag == n.SUBCLASS and subclass.get("Name") not in names:
            edits.remove(subclass)
    for name in names:
        if name not in dataset.subclasses:
            edits.add(element, n.SUBCLASS, {"Name": name})
