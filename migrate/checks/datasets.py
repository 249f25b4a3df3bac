"""Each dataset's attributes, keys and flags."""

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.checks.ways_out import WayOut
from migrate.document import names as n
from migrate.document.views import STUDY
from migrate.facts import Facts
from migrate.record import Offer

# fmt: off
DM0010 = Check("DM0010", "Error", "The define has no datasets",
               since="2.1", only_submissions=True, cdisc=(93,))
DD0053 = Check("DD0053", "Error", "Dataset has the wrong purpose",
               field="purpose", since="1.0", cdisc=(116, 117, 251, 252))
DD0057 = Check("DD0057", "Error", "Dataset has no label, or comment has no text",
               field="label", since="1.0", only_submissions=True, cdisc={"ItemGroupDef": (57, 128)})
DD0135 = Check("DD0135", "Error", "Reference data is marked as repeating",
               field="repeating", cdisc=(260,))
DM0013 = Check("DM0013", "Warning", "Trial design is not marked as reference data",
               field="reference_data", since="2.1", cdisc=(239,))
DD0040 = Check("DD0040", "Error", "Dataset has no keys",
               field="keys", since="1.0", only_submissions=True, cdisc=(70, 241))
DD0041 = Check("DD0041", "Error", "A key number is used twice",
               field="keys", since="1.0", cdisc=(71,))
DM0014 = Check("DM0014", "Warning", "Only some variables have an order number",
               repair="partial-numbers", cdisc=(238,))
DD0120 = Check("DD0120", "Error", "Dataset is both standard and non-standard",
               field="non_standard", since="2.1", cdisc=(121,))
DD0121 = Check("DD0121", "Error", "Dataset is neither standard nor non-standard",
               field="non_standard", since="2.1", cdisc=(122,))
DD0122 = Check("DD0122", "Error", "Standard is not declared, or is not a guide",
               field="standard", since="2.1", cdisc={"ItemGroupDef": (124,), "CodeList": (152,)})
DD0133 = Check("DD0133", "Error", "Empty dataset has no comment",
               field="comment", since="2.1", cdisc=(240,))
DD0130 = Check("DD0130", "Error", "IsNonStandard is not Yes",
               field="non_standard", since="2.1",
               cdisc={"ItemRef": (75,), "ItemGroupDef": (123,), "CodeList": (167,)})
# fmt: on


@kind_of(DM0010)
class NoDatasets(Facts):
    says = "The define is for a submission, and describes no dataset."
    advice = "Describe the datasets in the source define."


@kind_of(DD0053)
class WrongPurpose(Facts):
    says = "{Thing} has the Purpose {purpose:quoted}, and {family} needs {proper}."
    advice = "Use Tabulation for SDTM and SEND, and Analysis for ADaM."
    purpose: str
    family: str
    proper: str


class NoPurpose(WrongPurpose):
    title = "Dataset has no purpose"
    says = "{Thing} has no Purpose, and {family} needs {proper}."


@kind_of(DD0057)
class DatasetHasNoLabel(Facts):
    title = "Dataset has no label"
    says = "{Thing} has no label."
    advice = "Give the dataset a label."


@kind_of(DD0135)
class ReferenceDataRepeats(Facts):
    says = (
        "{Thing} is marked as reference data and as repeating. Reference data has no subjects, so "
        "it cannot repeat for them."
    )
    advice = "Set Repeating to No. If the dataset has subjects, it is not reference data."


@kind_of(DM0013)
class TrialDesignNotReferenceData(Facts):
    says = "{Thing} is of the class TRIAL DESIGN, and is not marked as reference data."
    advice = "Set IsReferenceData to Yes."


def attributes(scope: Scope) -> Findings:
    family, proper = scope.claim.family, scope.claim.purpose
    if not scope.define.datasets:
        yield scope.breach(DM0010, scope.define.metadata, NoDatasets())
    for dataset in scope.define.datasets:
        get = dataset.element.get
        if family and proper and (purpose := get("Purpose", "")) != proper:
            kind = WrongPurpose if purpose else NoPurpose
            yield scope.breach(DD0053, dataset, kind(purpose, family, proper), proper)
        if not dataset.label.strip():
            label = scope.memberships[dataset].label()
            yield scope.breach(DD0057, dataset, DatasetHasNoLabel(), label)
        if get("IsReferenceData") == get("Repeating") == "Yes":
            suggest = None if "USUBJID" in dataset.by_name else "No"
            yield scope.breach(DD0135, dataset, ReferenceDataRepeats(), suggest)
        if dataset.class_name == "TRIAL DESIGN" and get("IsReferenceData", "No") == "No":
            rows = [Offer(dataset.location, "reference_data", "Yes")]
            if get("Repeating") == "Yes":
                rows.append(Offer(dataset.location, "repeating", "No"))
            yield scope.breach(DM0013, dataset, TrialDesignNotReferenceData(), rows)


@kind_of(DD0040)
class NoKeys(Facts):
    says = "{Thing} has no key variables."
    advice = "Name the variables that identify a record."


class NoVariables(Facts):
    title = "Dataset has no variables"
    says = "{Thing} has no variables, and so no keys."
    advice = "Describe its variables in the source define, or remove the dataset."


@kind_of(DD0041)
class KeyNumberUsedTwice(Facts):
    says = "{Thing} is key number {number}, and so is another variable of its dataset."
    advice = "Give the dataset's keys in their order, so that they are numbered 1, 2, 3 and so on."
    number: str


def keys(scope: Scope) -> Findings:
    for dataset in scope.define.datasets:
        keyed = [ref for ref in dataset.element.iterchildren(n.ITEM_REF) if ref.get("KeySequence")]
        if dataset.element.find(n.ITEM_REF) is None:
            yield scope.breach(DD0040, dataset, NoVariables(), field="present", cdisc=(241,))
        elif not keyed and not dataset.element.get(n.DOMAIN_KEYS, "").strip():
            yield scope.breach(DD0040, dataset, NoKeys(), cdisc=(70,))
        numbers = [ref.get("KeySequence", "") for ref in keyed]
        for place, ref in enumerate(keyed):
            if numbers[place] in numbers[:place]:
                found = KeyNumberUsedTwice(numbers[place])
                in_order = ", ".join(key.name for key in dataset.keys)
                yield scope.breach(DD0041, ref, found, in_order, field_of=dataset)


@kind_of(DM0014)
class SomeItemsNotNumbered(Facts):
    says = (
        "In {thing}, OrderNumber is missing for {unnumbered} of the {total} variables or "
        "value-level items."
    )
    advice = "Give an OrderNumber to all of them, or to none. {way_out}"
    unnumbered: int
    total: int
    way_out: WayOut = None


def order_numbers(scope: Scope) -> Findings:
    for holder in scope.define.metadata.iterchildren(n.ITEM_GROUP_DEF, n.VALUE_LIST_DEF):
        numbers = [ref.get("OrderNumber") for ref in holder.iterchildren(n.ITEM_REF)]
        if 0 < (count := numbers.count(None)) < len(numbers):
            yield scope.breach(DM0014, holder, SomeItemsNotNumbered(count, len(numbers)))


@kind_of(DD0120)
class DatasetIsStandardAndNot(Facts):
    says = "{Thing} names an implementation guide, and is also flagged non-standard."
    advice = "Say whether the dataset is non-standard. It can have the guide or the flag, not both."


@kind_of(DD0121)
class DatasetIsNeither(Facts):
    says = "{Thing} names no implementation guide, and is not flagged non-standard."
    advice = "Name the guide that the dataset follows, or flag it non-standard."


@kind_of(DD0122)
class DatasetFollowsTerminology(Facts):
    title = "Dataset's standard is not a guide"
    says = "{Thing} names terminology as its standard, and not an implementation guide."
    advice = "Name the guide that the dataset follows."


@kind_of(DD0133)
class EmptyWithoutComment(Facts):
    says = "{Thing} is flagged as having no data (HasNoData), and has no comment."
    advice = "Add a comment that says why it is empty."


def flags(scope: Scope) -> Findings:
    for dataset in scope.define.datasets:
        get = dataset.element.get
        standard = scope.define.find(n.STANDARD, get(n.STANDARD_OID))
        is_neither = not get(n.STANDARD_OID) and not get(n.IS_NON_STANDARD)
        if get(n.STANDARD_OID) and get(n.IS_NON_STANDARD):
            yield scope.breach(DD0120, dataset, DatasetIsStandardAndNot())
        elif is_neither and scope.claim:
            yield scope.breach(DD0121, dataset, DatasetIsNeither())
        elif is_neither:
            yield scope.breach(
                DD0121, dataset, DatasetIsNeither(), field="standard", field_of=STUDY
            )
        if standard is not None and standard.get("Type") == "CT":
            yield scope.breach(DD0122, dataset, DatasetFollowsTerminology(), str(scope.claim))
        if get(n.HAS_NO_DATA) and not get(n.COMMENT_OID):
            yield scope.breach(DD0133, dataset, EmptyWithoutComment())


@kind_of(DD0130)
class WrongNonStandardFlag(Facts):
    says = "{Thing} has the flag IsNonStandard with the value {value:quoted}."
    advice = "The flag's only value is Yes. Remove it from anything that is standard."
    value: str


def flag_values(scope: Scope) -> Findings:
    if scope.define.version != "2.1":
        return
    for element in scope.define.metadata.iter(n.ITEM_GROUP_DEF, n.ITEM_REF, n.CODELIST):
        if (value := element.get(n.IS_NON_STANDARD, "Yes")) != "Yes":
            yield scope.breach(DD0130, element, WrongNonStandardFlag(value))


CHECKS = (attributes, keys, order_numbers, flags, flag_values)
