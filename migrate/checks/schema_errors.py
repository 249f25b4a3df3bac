"""Give each schema error its own id, unless a check has found the same fault in plainer words."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from migrate.checks.base import NO_FIELD, Scope
from migrate.checks.check import Check, kind_of
from migrate.checks.references import OD0030
from migrate.checks.requirements import Requirement, field_that_sets, requirements
from migrate.checks.structure import BLANK_STUDY_TEXTS
from migrate.checks.ways_out import WayOut
from migrate.document import names as n
from migrate.document.names import Element
from migrate.document.schema import SchemaError
from migrate.document.schema_faults import Fault, FaultKind, what_it_must_be
from migrate.facts import Aside, Facts, Which
from migrate.matter import Matter
from migrate.standards.mappings import load

# fmt: off
DD0001 = Check("DD0001", "Reject", "The schema does not allow a value or a structure", since="1.0")
DD0004 = Check("DD0004", "Warning", "An attribute is unknown", since="1.0")
DD0007 = Check("DD0007", "Warning", "An element is unknown", since="1.0", cdisc=(1,))
DD0008 = Check("DD0008", "Error", "An element is in the wrong place", since="1.0", cdisc=(1,))
DD0030 = Check("DD0030", "Warning", "ExtendedValue is not Yes", field="extended")
DD0044 = Check("DD0044", "Error", "SoftHard is neither Soft nor Hard", field="where")
DD0048 = Check("DD0048", "Error", "SASDatasetName is not a SAS name", field="sas_name", since="1.0")
OD0013 = Check("OD0013", "Warning", "A value is not a whole number", since="1.0")
OD0017 = Check("OD0017", "Warning", "A date and time is not written like 2021-03-26T14:05:00",
               since="1.0")
OD0019 = Check("OD0019", "Warning", "SASFormatName is not a SAS format name", since="1.0")
OD0021 = Check("OD0021", "Warning", "A language is not a tag such as en or ja", since="1.0")
OD0072 = Check("OD0072", "Warning", "Repeating is neither Yes nor No",
               field="repeating", since="1.0")
OD0073 = Check("OD0073", "Warning", "IsReferenceData is neither Yes nor No",
               field="reference_data", since="1.0")
OD0074 = Check("OD0074", "Error", "Mandatory is neither Yes nor No", field="mandatory", since="1.0")
# fmt: on

_REPEATS = {
    *("DD0012", "DD0013", "DD0014", "DD0083", "OD0030", "OD0031", "OD0032", "DD0088", "DD0091"),
    *("OD0022", "OD0027", "DD0041", "OD0041", "OD0042", "OD0079", "DD0062", "DD0089"),
}
_LACKS_A_CHILD = {"DD0006", "DD0057", "DD0090", "DD0117", "OD0081"}
# The checks that explain a kind of schema error on the same element.
_EXPLAINED_BY = {
    FaultKind.REPEATED: _REPEATS,
    FaultKind.INCOMPLETE: _LACKS_A_CHILD,
    FaultKind.MISPLACED: {"DD0009", "OD0082", "DD0011"},
    FaultKind.NO_LEAF: {"DD0015"},
}
# A check speaks of these as a part of their parent.
_PARTS = (n.ORIGIN, n.CLASS, n.SUBCLASS)


@kind_of(DD0001, DD0030, DD0044, DD0048, OD0013, OD0017, OD0019, OD0021, OD0072, OD0073, OD0074)
class ValueNotAllowed(Facts):
    says = (
        "In {thing}, the attribute {attribute} of the XML element {element} is {value:quoted}, "
        "which is not allowed. {must_be}"
    )
    advice = "Correct the value. {way_out}"
    element: Which[str]
    attribute: Which[str]
    value: str
    way_out: WayOut = None

    @property
    def must_be(self) -> str:
        return what_it_must_be(self.element, self.attribute)


class AttributeIsMissing(Facts):
    title = "A required attribute is missing"
    says = "In {thing}, the XML element {element} lacks the required attribute {attribute}."
    advice = "Give the attribute a value. {way_out}"
    element: Which[str]
    attribute: Which[str]
    way_out: WayOut = None


@kind_of(DD0004)
class AttributeIsUnknown(AttributeIsMissing):
    title = ""
    says = (
        "In {thing}, the XML element {element} has the attribute {attribute}, which does not "
        "belong there."
    )
    advice = "Remove the attribute, or correct its name. {way_out}"


class ElementNotAllowed(Facts):
    says = "In {thing}, the schema does not allow the XML element {element} as it is written."
    advice = "Compare the element with the Define-XML specification. {way_out}"
    element: Which[str]
    way_out: WayOut = None


@kind_of(DD0007)
class ElementIsUnknown(ElementNotAllowed):
    says = (
        "{Thing} holds the XML element {element}, which this version of Define-XML does not have."
    )
    advice = "Remove the element, or correct its name. {way_out}"


@kind_of(DD0008)
class ElementIsMisplaced(ElementNotAllowed):
    says = (
        "In {thing}, the XML element {element} is not allowed where it stands: it is out of order, "
        "repeated or in the wrong element."
    )
    advice = "Move the element to its proper place, or remove it. {way_out}"
    tips = {"--fix": "A migration with --fix puts the children of an element in order."}


class ElementHoldsText(ElementNotAllowed):
    title = "An element holds text that does not belong there"
    says = (
        "In {thing}, the XML element {element} holds text or white space where there must be none."
    )
    advice = "Remove the text or the white space. {way_out}"
    aspect = "text"


class ElementIsEmpty(ElementNotAllowed):
    title = "A required text is blank"
    says = "In {thing}, the XML element {element} is blank."
    advice = "Enter the text. {way_out}"


class ElementIsIncomplete(Facts):
    title = "A required element is missing"
    says = "In {thing}, the XML element {element} has no {missing:or} inside it."
    advice = "Add what is missing. {way_out}"
    aspect = "incomplete"
    element: Which[str]
    missing: Aside[tuple[str, ...]]
    way_out: WayOut = None


class ValueIsRepeated(Facts):
    title = "A value that must be unique is repeated"
    says = (
        "In {thing}, the XML element {element} repeats the value {value:quoted}, which must be "
        "unique."
    )
    advice = "Give each element a value of its own, or remove one of them. {way_out}"
    aspect = "repeated"
    element: Which[str]
    value: str
    way_out: WayOut = None


class OidIsRepeated(ValueIsRepeated):
    title = "Two definitions have the same OID"
    says = (
        "{Thing} has the OID {value:quoted}, and so has another definition, which may be of "
        "another kind."
    )
    advice = "Give each definition an OID of its own. {way_out}"


class DocumentIsMissing(ValueIsRepeated):
    title = "Document is not defined"
    says = "{Thing} refers to the document {value:quoted}, which is not defined."
    advice = "Define the document, or correct the reference. {way_out}"
    aspect = "document"


def not_yet_found(scope: Scope, checks: Mapping[str, Check]) -> list[Matter]:
    """The other checks have run on this scope."""
    elements = list(scope.define.root.iter("{*}*")) if scope.schema_errors else []
    unexplained = []
    for error in scope.schema_errors:
        assert error.fault is not None
        element = elements[error.position]
        rule, numbers = _requirement(error.fault, scope.define.version)
        if not _is_found(scope, element, error.fault, rule):
            unexplained.append((checks[rule], element, error.fault, numbers))
    findings = []
    for check, element, fault, numbers in unexplained:
        field, owner = _field(element, fault)
        found = _facts(check, fault)
        findings.append(
            scope.breach(check, element, found, field=field, field_of=owner, cdisc=numbers)
        )
    return findings


def with_true_needs(
    findings: list[Matter], errors: Iterable[SchemaError], version: str
) -> list[Matter]:
    """A warning can be left as it is, but not one whose fault makes the file invalid."""
    invalidating = set()
    for error in errors:
        assert error.fault is not None
        rules = {_requirement(error.fault, version).rule, *_EXPLAINED_BY.get(error.fault.kind, ())}
        invalidating |= {(rule, error.location) for rule in rules}
    return [
        replace(finding, need="error")
        if finding.need == "warning" and (finding.rule, finding.reported_at) in invalidating
        else finding
        for finding in findings
    ]


def _facts(check: Check, fault: Fault) -> Facts:
    element, attribute = fault.element, fault.prefix + fault.name
    match fault.kind:
        case FaultKind.BAD_VALUE:
            return ValueNotAllowed(element, attribute, fault.value)
        case FaultKind.MISSING_ATTRIBUTE:
            return AttributeIsMissing(element, attribute)
        case FaultKind.UNKNOWN_ATTRIBUTE:
            return AttributeIsUnknown(element, attribute)
        case FaultKind.MISPLACED:
            return ElementIsUnknown(element) if check is DD0007 else ElementIsMisplaced(element)
        case FaultKind.NOT_EMPTY:
            return ElementHoldsText(element)
        case FaultKind.BLANK:
            return BLANK_STUDY_TEXTS.get(element, ElementIsEmpty)(element)
        case FaultKind.INCOMPLETE:
            return ElementIsIncomplete(element, fault.missing)
        case FaultKind.REPEATED:
            kind = OidIsRepeated if _is_a_repeated_oid(fault) else ValueIsRepeated
            return kind(element, fault.value)
        case FaultKind.NO_LEAF:
            return DocumentIsMissing(element, fault.value)
        case FaultKind.OTHER:
            return ElementNotAllowed(element)


def _field(element: Element, fault: Fault) -> tuple[str | None, Element | None]:
    """The field that settles it, or None for the check's, and its owner if that is another."""
    if fault.kind is FaultKind.BLANK:
        return field_that_sets("GlobalVariables", fault.element), None
    if fault.kind not in (FaultKind.BAD_VALUE, FaultKind.MISSING_ATTRIBUTE):
        return NO_FIELD, None
    if element.tag == n.PAGE_REF and next(element.iterancestors(n.ORIGIN), None) is not None:
        return "pages", None
    if fault.name == "KeySequence" and n.parent_of(element).tag == n.ITEM_GROUP_DEF:
        return "keys", n.parent_of(element)
    return field_that_sets(fault.element, fault.name), None


def _requirement(fault: Fault, version: str) -> Requirement:
    key, required = (fault.element, fault.name), requirements("required_attributes")
    is_blank = fault.kind is FaultKind.BAD_VALUE and not fault.value.strip()
    bad_values = requirements("bad_values")
    own = bad_values.get(key) or bad_values.get(("*", fault.name))
    if fault.kind is FaultKind.MISSING_ATTRIBUTE or (is_blank and (key in required or not own)):
        return required.get(key, Requirement("DD0003"))
    if fault.kind is FaultKind.BAD_VALUE and own:
        return own
    if fault.kind is FaultKind.MISPLACED:
        return Requirement("DD0008" if _is_known(fault.element, version) else "DD0007")
    rules = {FaultKind.INCOMPLETE: "DD0006", FaultKind.UNKNOWN_ATTRIBUTE: "DD0004"}
    if _is_a_repeated_oid(fault):
        return Requirement("DD0001", OD0030.numbers())
    return Requirement(rules.get(fault.kind, "DD0001"))


def _is_a_repeated_oid(fault: Fault) -> bool:
    return fault.kind is FaultKind.REPEATED and fault.element.endswith(("Def", "List"))


def _is_known(name: str, version: str) -> bool:
    table = load("structure")
    of_21 = table["elements_of_21"] if version == "2.1" else ""
    return name in " ".join([table["elements"], of_21, *table["unused_children"].values()]).split()


def _is_found(scope: Scope, element: Element, fault: Fault, rule: str) -> bool:
    def failed(own: Element | None) -> set[str]:
        return set() if own is None else set(scope.breached.get(own, ()))

    rules = failed(element)
    if fault.kind in _EXPLAINED_BY:
        # Where a required child is missing, the validator blames the one that stands in its place.
        stands_in = fault.kind is FaultKind.MISPLACED and rule == "DD0008"
        is_parents = stands_in and bool(failed(element.getparent()) & _LACKS_A_CHILD)
        return is_parents or bool(rules & _EXPLAINED_BY[fault.kind])
    while element.tag in _PARTS and (parent := element.getparent()) is not None:
        element = parent
        rules |= failed(element)
    is_terminology = rule == "DD0021" and "DD0138" in rules
    is_repeated_id = fault.name == "ID" and "DD0012" in rules
    return is_terminology or is_repeated_id or (rule in rules and rule != "DD0001")


CHECKS = ()
