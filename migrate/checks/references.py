"""References that dangle, and definitions that are repeated or unused."""

from typing import NamedTuple

from migrate.checks.base import NO_ANSWER, Hit, Hits, Scope
from migrate.decisions.values import NONE
from migrate.document import names as n
from migrate.document.names import Element, identifier, tag_of


class _Rules(NamedTuple):
    noun: str
    dangling: str
    repeated: str | None = None
    unused: str | None = None


_KINDS = {
    n.LEAF: _Rules("document", "DD0015", "DD0012", "DD0078"),
    n.METHOD_DEF: _Rules("method", "DD0016", "DD0013", "DD0080"),
    n.COMPUTATION_METHOD: _Rules("method", "DD0016", "DD0013", "DD0080"),
    n.VALUE_LIST_DEF: _Rules("value list", "DD0017", "DD0014", "DD0081"),
    n.COMMENT_DEF: _Rules("comment", "DD0071", "DD0083", "DD0079"),
    n.ITEM_DEF: _Rules("variable", "OD0046", "OD0031", "DD0067"),
    n.CODELIST: _Rules("codelist", "OD0048", "OD0032", "DD0082"),
    n.ITEM_GROUP_DEF: _Rules("dataset", "DD0095", "OD0030"),
    n.WHERE_CLAUSE_DEF: _Rules("where clause", "DM0001"),
    n.STANDARD: _Rules("standard", "DD0122"),
    n.RESULT_DISPLAY: _Rules("display", "", "DD0088"),
    n.ANALYSIS_RESULT: _Rules("analysis result", "", "DD0091"),
}
# Where the kind of element that refers decides the id.
_BY_REFERRER = {
    (n.ITEM_GROUP_DEF, n.LEAF): "DD0018",
    (n.ANALYSIS_VARIABLE, n.ITEM_DEF): "DD0097",
}


def dangling(scope: Scope) -> Hits:
    for element, kind, oid in scope.define.dangling():
        if not oid.strip() and kind in (n.WHERE_CLAUSE_DEF, n.VALUE_LIST_DEF):
            continue  # It is reported as blank.
        rule = _BY_REFERRER.get((tag_of(element), kind), _KINDS[kind].dangling)
        cause = f"It refers to the {_KINDS[kind].noun} '{oid}', which the file does not define."
        answer = _answer(element, kind)
        yield Hit(
            rule, element, cause, element.get("Role", NONE) if answer == "role" else None, answer
        )


def _answer(element: Element, kind: str) -> str | None:
    """The field that mends a reference, where it is not the usual one for its kind."""
    parent = element.getparent()
    if element.tag == n.RANGE_CHECK:
        return "where"
    if element.tag == n.DOCUMENT_REF and parent is not None:
        return {n.ORIGIN: "pages", n.ANNOTATED_CRF: "annotated_crf"}.get(tag_of(parent))
    if element.tag == n.ITEM_REF and kind == n.CODELIST:
        return "role"
    return NO_ANSWER if element.tag in (n.WHERE_CLAUSE_DEF, n.STANDARD) else None


def repeated_and_unused(scope: Scope) -> Hits:
    define = scope.define
    for element in filter(n.is_in_place, define.metadata.iter(*_KINDS)):
        tag, oid = tag_of(element), identifier(element)
        noun, _, repeated, unused = _KINDS[tag]
        if repeated and define.find(tag, oid) is not element:
            yield Hit(repeated, element, f"The {noun} '{oid}' is defined more than once.")
        elif unused and element.getparent() is define.metadata and not define.is_used(element):
            yield Hit(unused, element, f"Nothing refers to the {noun} '{oid}'.")


CHECKS = (dangling, repeated_and_unused)
