"""References that dangle, and definitions that are repeated or unused."""

import re
from typing import NamedTuple

from migrate.checks.analysis_results import DD0097
from migrate.checks.base import NO_FIELD, Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.checks.dataset_names import DD0018
from migrate.checks.datasets import DD0122
from migrate.checks.ways_out import WayOut
from migrate.decisions.values import NONE
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier, tag_of
from migrate.facts import Aside, Facts

# fmt: off
DD0015 = Check("DD0015", "Error", "Document is not defined", since="1.0", cdisc=(43,))
DD0016 = Check("DD0016", "Error", "Method is not defined", field="method", since="1.0", cdisc=(74,))
DD0017 = Check("DD0017", "Error", "Value list is not defined",
               field="values", since="1.0", cdisc=(163,))
DD0071 = Check("DD0071", "Error", "Comment is not defined", field="comment",
               cdisc={"MetaDataVersion": (30,), "WhereClauseDef": (83,), "ItemGroupDef": (127,),
                      "ItemDef": (148,), "CodeList": (177,), "Standard": (256,)})
OD0046 = Check("OD0046", "Error", "Variable is not defined",
               field="present", since="1.0", cdisc={"ItemRef": (65,), "RangeCheck": (91,)})
OD0048 = Check("OD0048", "Error", "Codelist is not defined",
               field="codelist", since="1.0", cdisc=(151,))
DD0095 = Check("DD0095", "Error", "Analysed dataset is not defined", field="present")
DM0001 = Check("DM0001", "Error", "Where clause is not defined", field="where", cdisc=(81,))
DD0012 = Check("DD0012", "Error", "Two documents have the same ID", since="1.0", cdisc=(216, 230))
DD0013 = Check("DD0013", "Error", "Two methods have the same OID", since="1.0", cdisc=(230,))
DD0014 = Check("DD0014", "Error", "Two value lists have the same OID", since="1.0", cdisc=(230,))
DD0083 = Check("DD0083", "Error", "Two comments have the same OID", cdisc=(213,))
OD0030 = Check("OD0030", "Error", "Two datasets have the same OID", since="1.0", cdisc=(230,))
OD0031 = Check("OD0031", "Error", "Two variables have the same OID", since="1.0", cdisc=(230,))
OD0032 = Check("OD0032", "Error", "Two codelists have the same OID", since="1.0", cdisc=(230,))
DD0088 = Check("DD0088", "Error", "Two analysis displays have the same OID",
               repair="repeated-definitions", cdisc=(230,))
DD0091 = Check("DD0091", "Error", "Two analysis results have the same OID",
               repair="repeated-definitions", cdisc=(230,))
DD0067 = Check("DD0067", "Warning", "Variable definition is not used", field="present", since="1.0")
DD0078 = Check("DD0078", "Warning", "Document is not used", field="present")
DD0079 = Check("DD0079", "Warning", "Comment is not used", field="present")
DD0080 = Check("DD0080", "Warning", "Method is not used", field="present", since="1.0")
DD0081 = Check("DD0081", "Warning", "Value list is not used", field="present", since="1.0")
DD0082 = Check("DD0082", "Warning", "Codelist is not used", field="present", since="1.0")
# fmt: on


class _Checks(NamedTuple):
    noun: str
    dangling: Check | None
    repeated: Check | None = None
    unused: Check | None = None


_BY_TAG = {
    n.LEAF: _Checks("document", DD0015, DD0012, DD0078),
    n.METHOD_DEF: _Checks("method", DD0016, DD0013, DD0080),
    n.COMPUTATION_METHOD: _Checks("method", DD0016, DD0013, DD0080),
    n.VALUE_LIST_DEF: _Checks("value list", DD0017, DD0014, DD0081),
    n.COMMENT_DEF: _Checks("comment", DD0071, DD0083, DD0079),
    n.ITEM_DEF: _Checks("variable", OD0046, OD0031, DD0067),
    n.CODELIST: _Checks("codelist", OD0048, OD0032, DD0082),
    n.ITEM_GROUP_DEF: _Checks("dataset", DD0095, OD0030),
    n.WHERE_CLAUSE_DEF: _Checks("where clause", DM0001),
    n.STANDARD: _Checks("standard", DD0122),
    n.RESULT_DISPLAY: _Checks("display", None, DD0088),
    n.ANALYSIS_RESULT: _Checks("analysis result", None, DD0091),
}
_PREFIX = re.compile(r"^(MT|METHOD|COM|COMMENT|CL|CODELIST|IT|IG|VL|WC|LF|STD)[._-]")
# Where the kind of element that refers decides the id.
_BY_REFERRER = {
    (n.ITEM_GROUP_DEF, n.LEAF): DD0018,
    (n.ANALYSIS_VARIABLE, n.ITEM_DEF): DD0097,
}


class NearMiss(Facts):
    says = "The define does have {oid:quoted}, which may be the one that is meant."
    oid: str


@kind_of(DD0015, DD0016, DD0017, DD0071, OD0046, OD0048, DD0095, DM0001)
class NotDefined(Facts):
    says = "{Thing} refers to the {noun} {oid:quoted}, which is not defined. {hint}"
    advice = "Add the definition, or else correct or remove the reference. {way_out}"
    aspect = "reference"
    noun: Aside[str]
    oid: str
    hint: Aside[NearMiss | None]
    way_out: WayOut = None


class RolesNotDefined(NotDefined):
    says = "{Thing} takes its role from the {noun} {oid:quoted}, which is not defined. {hint}"
    advice = "Give the role again, which removes the reference to the codelist. {way_out}"
    aspect = "role"


@kind_of(DD0017)
class ValueListNotDefined(NotDefined):
    advice = (
        "Give the variable its value-level items, or remove the reference with the value none. "
        "{way_out}"
    )


def dangling(scope: Scope) -> Findings:
    meant = _near_misses(scope.define)
    for element, tag, oid in scope.define.dangling():
        if not oid.strip() and tag in (n.WHERE_CLAUSE_DEF, n.VALUE_LIST_DEF):
            continue  # It is reported as blank.
        check = _BY_REFERRER.get((tag_of(element), tag), _BY_TAG[tag].dangling)
        assert check is not None
        field, field_of, target = _field(element, tag), None, meant.get((tag, oid))
        kind, suggest = ValueListNotDefined if check is DD0017 else NotDefined, None
        if field == "role":
            kind, suggest = RolesNotDefined, element.get("Role", NONE)
        elif not field and target is not None:
            suggest = _as_a_value(element, target)
        if check is DD0015 and not field and n.is_legal_id(oid):
            field, field_of = "href", f"document:{oid}"
        hint = None if target is None else NearMiss(identifier(target))
        found = kind(_BY_TAG[tag].noun, oid, hint)
        yield scope.breach(check, element, found, suggest, field=field, field_of=field_of)


def _near_misses(define: Define) -> dict[tuple[str, str], Element]:
    """For a dangling OID, the one definition that differs only in case or by a prefix like MT."""
    missing = {(kind, oid) for _, kind, oid in define.dangling() if oid.strip()}
    alike: dict[tuple[str, str], list[Element]] = {}
    for element in define.metadata.iter(*{kind for kind, _ in missing}) if missing else ():
        alike.setdefault((tag_of(element), _stem(identifier(element))), []).append(element)
    found = {(kind, oid): alike.get((kind, _stem(oid)), []) for kind, oid in missing}
    return {key: same[0] for key, same in found.items() if len(same) == 1}


def _stem(oid: str) -> str:
    return _PREFIX.sub("", oid.strip().upper())


def _as_a_value(referrer: Element, target: Element) -> str | None:
    """How a decision names a definition, where one can."""
    if referrer.tag == n.CODELIST_REF:
        return identifier(target)
    is_link = (referrer.tag, target.tag) == (n.ITEM_REF, n.METHOD_DEF)
    return f"method:{identifier(target)}" if is_link else None


def _field(element: Element, tag: str) -> str | None:
    """The field that mends a reference, where it is not the usual one for its kind."""
    parent = element.getparent()
    if element.tag == n.RANGE_CHECK:
        return "where"
    if element.tag == n.DOCUMENT_REF and parent is not None:
        return {n.ORIGIN: "pages", n.ANNOTATED_CRF: "annotated_crf"}.get(tag_of(parent))
    if element.tag == n.ITEM_REF and tag == n.CODELIST:
        return "role"
    return NO_FIELD if element.tag in (n.WHERE_CLAUSE_DEF, n.STANDARD) else None


@kind_of(DD0012, DD0013, DD0014, DD0083, OD0030, OD0031, OD0032, DD0088, DD0091)
class DefinedTwice(Facts):
    says = "The {noun} {oid:quoted} is defined more than once."
    advice = "Give each definition an identifier of its own, or remove a copy. {way_out}"
    noun: Aside[str]
    oid: Aside[str]
    way_out: WayOut = None


@kind_of(DD0067, DD0078, DD0079, DD0080, DD0081, DD0082)
class NotUsed(Facts):
    says = "The {noun} {oid:quoted} is defined, but nothing refers to it."
    advice = "Refer to it where it applies, or remove it."
    noun: Aside[str]
    oid: Aside[str]


def repeated_and_unused(scope: Scope) -> Findings:
    define = scope.define
    meant = set(_near_misses(define).values())
    for element in filter(n.is_in_place, define.metadata.iter(*_BY_TAG)):
        tag, oid = tag_of(element), identifier(element)
        noun, _, repeated, unused = _BY_TAG[tag]
        if repeated and define.find(tag, oid) is not element:
            yield scope.breach(repeated, element, DefinedTwice(noun, oid))
        elif element in meant:
            continue  # It is the reference to it that is wrong.
        elif unused and element.getparent() is define.metadata and not define.is_used(element):
            yield scope.breach(unused, element, NotUsed(noun, oid))


CHECKS = (dangling, repeated_and_unused)
