"""References that dangle, and definitions that are repeated or unused."""

import re
from typing import NamedTuple

from migrate.checks.base import NO_ANSWER, Hit, Hits, Scope
from migrate.decisions.values import NONE
from migrate.document import names as n
from migrate.document.define import Define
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
_PREFIX = re.compile(r"^(MT|METHOD|COM|COMMENT|CL|CODELIST|IT|IG|VL|WC|LF|STD)[._-]")
# Where the kind of element that refers decides the id.
_BY_REFERRER = {
    (n.ITEM_GROUP_DEF, n.LEAF): "DD0018",
    (n.ANALYSIS_VARIABLE, n.ITEM_DEF): "DD0097",
}


def dangling(scope: Scope) -> Hits:
    meant = _near_misses(scope.define)
    for element, kind, oid in scope.define.dangling():
        if not oid.strip() and kind in (n.WHERE_CLAUSE_DEF, n.VALUE_LIST_DEF):
            continue  # It is reported as blank.
        rule = _BY_REFERRER.get((tag_of(element), kind), _KINDS[kind].dangling)
        cause = f"It refers to the {_KINDS[kind].noun} '{oid}', which the file does not define."
        answer = _answer(element, kind)
        suggestion = element.get("Role", NONE) if answer == "role" else None
        if (target := meant.get((kind, oid))) is not None:
            cause += f" It does define '{identifier(target)}'."
            suggestion = suggestion or (None if answer else _as_a_value(element, target))
        hit = Hit(rule, element, cause, suggestion, answer)
        if rule == "DD0015" and not answer and n.is_legal_id(oid):
            hit = hit._replace(answer="href", answer_for=f"document:{oid}")
        yield hit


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
    meant = set(_near_misses(define).values())
    for element in filter(n.is_in_place, define.metadata.iter(*_KINDS)):
        tag, oid = tag_of(element), identifier(element)
        noun, _, repeated, unused = _KINDS[tag]
        if repeated and define.find(tag, oid) is not element:
            yield Hit(repeated, element, f"The {noun} '{oid}' is defined more than once.")
        elif element in meant:
            continue  # It is the reference to it that is wrong.
        elif unused and element.getparent() is define.metadata and not define.is_used(element):
            yield Hit(unused, element, f"Nothing refers to the {noun} '{oid}'.")


CHECKS = (dangling, repeated_and_unused)
