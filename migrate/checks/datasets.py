"""Each dataset's attributes, keys, class and flags."""

from migrate.checks.base import Hit, Hits, Scope
from migrate.decisions.values import NONE
from migrate.document import names as n
from migrate.document.views import STUDY, Dataset
from migrate.record import Offer
from migrate.standards import classes


def attributes(scope: Scope) -> Hits:
    family, purpose = scope.claim.family, scope.claim.purpose
    if not scope.define.datasets:
        yield Hit("DM0010", scope.define.metadata, "The file describes no dataset.")
    for dataset in scope.define.datasets:
        get = dataset.element.get
        if family and get("Purpose") != purpose:
            has = f"Its Purpose is '{get('Purpose')}'" if get("Purpose") else "It has no Purpose"
            yield Hit("DD0053", dataset, f"{has}, and {family} needs {purpose}.", purpose)
        if not dataset.label.strip():
            yield Hit("DD0057", dataset, "It has no label.", scope.memberships[dataset].label())
        if get("IsReferenceData") == get("Repeating") == "Yes":
            cause = "Reference data has no subjects, so it cannot repeat for them."
            yield Hit("DD0135", dataset, cause, None if "USUBJID" in dataset.by_name else "No")
        if dataset.class_name == "TRIAL DESIGN" and get("IsReferenceData", "No") == "No":
            offers = [Offer(dataset.location, "reference_data", "Yes")]
            if get("Repeating") == "Yes":
                offers.append(Offer(dataset.location, "repeating", "No"))
            cause = "It is trial design, and not reference data."
            yield Hit("DM0013", dataset, cause, offers=offers)


def keys(scope: Scope) -> Hits:
    for dataset in scope.define.datasets:
        keyed = [ref for ref in dataset.element.iterchildren(n.ITEM_REF) if ref.get("KeySequence")]
        if dataset.element.find(n.ITEM_REF) is None:
            yield Hit("DD0040", dataset, "It has no variables.", answer="present", cdisc=(241,))
        elif not keyed and not dataset.element.get(n.DOMAIN_KEYS, "").strip():
            yield Hit("DD0040", dataset, "It has no key variables.", cdisc=(70,))
        numbers = [ref.get("KeySequence") for ref in keyed]
        for place, ref in enumerate(keyed):
            if numbers[place] in numbers[:place]:
                cause = f"Another variable is also key number {numbers[place]}."
                in_order = ", ".join(key.name for key in dataset.keys)
                yield Hit("DD0041", ref, cause, in_order, answer_for=dataset)


def order_numbers(scope: Scope) -> Hits:
    for holder in scope.define.metadata.iterchildren(n.ITEM_GROUP_DEF, n.VALUE_LIST_DEF):
        numbers = [ref.get("OrderNumber") for ref in holder.iterchildren(n.ITEM_REF)]
        if 0 < (count := numbers.count(None)) < len(numbers):
            yield Hit("DM0014", holder, f"{count} of its {len(numbers)} items have no OrderNumber.")


def classification(scope: Scope) -> Hits:
    for dataset in scope.define.datasets:
        written = dataset.class_name
        # 2.1 has an analysis dataset that is not ADaM go without a class.
        is_not_adam = scope.claim.family == "ADaM" and dataset.element.get(n.IS_NON_STANDARD)
        if written:
            yield from _wrong_class(scope, dataset, written)
        elif not is_not_adam:
            yield Hit("DD0054", dataset, "It has no class.", _fitting_class(scope, dataset))
        if written and is_not_adam:
            yield Hit("DM0011", dataset, f"It is non-standard, yet is {written}.", NONE)
        for subclass in filter(None, dataset.subclasses):
            if not classes.subclass_fits(subclass, written):
                yield Hit("DD0140", dataset, f"{subclass} is not a subclass of {written}.")


def _wrong_class(scope: Scope, dataset: Dataset, written: str) -> Hits:
    claim, name = scope.claim, classes.read_class(written)
    fitting = _fitting_class(scope, dataset)
    if name is None:
        yield Hit("DD0055", dataset, f"'{written}' is not a class.", fitting)
    elif not classes.fits_family(name, claim):
        yield Hit("DD0055", dataset, f"{claim.family} has no class {written}.", fitting)
    elif name != written:
        cause = f"'{written}' is not a class. Here it is {fitting}."
        yield Hit("DD0055", dataset, cause, fitting)
    elif scope.define.version == "2.0" and (other := classes.stand_in(written, claim, "2.0")):
        cause = f"Define-XML 2.0 with {claim} has no {written}; it uses {other}."
        yield Hit("DD0055", dataset, cause, other)


def _fitting_class(scope: Scope, dataset: Dataset) -> str | None:
    """The class that it means, or else the guide's, as this version of each has it."""
    name = classes.read_class(dataset.class_name)
    if name is None or not classes.fits_family(name, scope.claim):
        name = scope.memberships[dataset].class_name
    return name and (classes.stand_in(name, scope.claim, scope.define.version) or name)


def flags(scope: Scope) -> Hits:
    for dataset in scope.define.datasets:
        get = dataset.element.get
        standard = scope.define.find(n.STANDARD, get(n.STANDARD_OID))
        if get(n.STANDARD_OID) and get(n.IS_NON_STANDARD):
            yield Hit("DD0120", dataset, "It names a guide and is also flagged non-standard.")
        elif not get(n.STANDARD_OID) and not get(n.IS_NON_STANDARD):
            hit = Hit("DD0121", dataset, "It names no guide and is not flagged non-standard.")
            yield hit if scope.claim else hit._replace(answer="standard", answer_for=STUDY)
        if standard is not None and standard.get("Type") == "CT":
            cause = "Its standard is terminology, not a guide."
            yield Hit("DD0122", dataset, cause, str(scope.claim))
        if get(n.HAS_NO_DATA) and not get(n.COMMENT_OID):
            yield Hit("DD0133", dataset, "It is flagged HasNoData and has no comment.")


CHECKS = (attributes, keys, order_numbers, classification, flags)
