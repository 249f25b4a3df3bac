"""Give each schema error its own id, unless a check has found the same fault in plainer words."""

from collections import defaultdict

from migrate.checks.base import NO_ANSWER, Hit, Hits, Scope
from migrate.checks.table import Requirement, checks, field_that_sets, requirements
from migrate.document import names as n
from migrate.document.names import Element
from migrate.document.schema_faults import Fault, FaultKind
from migrate.document.views import elements_of
from migrate.standards.mappings import load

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


def not_yet_found(scope: Scope, hits: list[Hit]) -> Hits:
    if not scope.schema_errors:
        return
    found: dict[Element | None, set[str]] = defaultdict(set)
    for hit in hits:
        if not isinstance(hit.subject, str):
            for element in elements_of(hit.subject):
                found[element].add(hit.rule)
    elements = list(scope.define.root.iter("{*}*"))
    for error in scope.schema_errors:
        assert error.fault is not None
        element = elements[error.position]
        rule, numbers = _requirement(scope, error.fault)
        if not _is_found(element, error.fault, rule, found):
            answer = field_that_sets(error.fault.element, error.fault.name)
            if error.fault.kind not in (FaultKind.BAD_VALUE, FaultKind.MISSING_ATTRIBUTE):
                answer = NO_ANSWER
            yield Hit(rule, element, error.message, answer=answer, cdisc=numbers)


def _requirement(scope: Scope, fault: Fault) -> Requirement:
    key, required = (fault.element, fault.name), requirements("required_attributes")
    is_blank = fault.kind is FaultKind.BAD_VALUE and not fault.value.strip()
    bad_values = requirements("bad_values")
    own = bad_values.get(key) or bad_values.get(("*", fault.name))
    if fault.kind is FaultKind.MISSING_ATTRIBUTE or (is_blank and (key in required or not own)):
        return required.get(key, Requirement("DD0003", ()))
    if fault.kind is FaultKind.BAD_VALUE and own:
        return own
    if fault.kind is FaultKind.MISPLACED:
        return Requirement("DD0008" if _is_known(scope, fault.element) else "DD0007", ())
    rules = {FaultKind.INCOMPLETE: "DD0006", FaultKind.UNKNOWN_ATTRIBUTE: "DD0004"}
    if fault.kind is FaultKind.REPEATED and fault.element.endswith(("Def", "List")):
        return Requirement("DD0001", checks()["OD0030"].numbers())
    return Requirement(rules.get(fault.kind, "DD0001"), ())


def _is_known(scope: Scope, name: str) -> bool:
    table = load("structure")
    of_21 = table["elements_of_21"] if scope.define.version == "2.1" else ""
    return name in " ".join([table["elements"], of_21, *table["unused_children"].values()]).split()


def _is_found(
    element: Element, fault: Fault, rule: str, found: dict[Element | None, set[str]]
) -> bool:
    if fault.kind in _EXPLAINED_BY:
        # Where a required child is missing, the validator blames the one that stands in its place.
        stands_in = fault.kind is FaultKind.MISPLACED and rule == "DD0008"
        is_parents = stands_in and bool(found[element.getparent()] & _LACKS_A_CHILD)
        return is_parents or bool(found[element] & _EXPLAINED_BY[fault.kind])
    rules = set(found[element])
    while element.tag in _PARTS and (parent := element.getparent()) is not None:
        element = parent
        rules |= found[element]
    is_terminology = rule == "DD0021" and "DD0138" in rules
    is_repeated_id = fault.name == "ID" and "DD0012" in rules
    return is_terminology or is_repeated_id or (rule in rules and rule != "DD0001")
