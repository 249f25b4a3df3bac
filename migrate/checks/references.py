"""References that dangle, and definitions that are repeated or unused."""

from migrate.checks.base import Hits, Scope
from migrate.document import names as n
from migrate.document.names import identifier, tag_of

# Each kind of definition: its name, and its rules for dangling, repeated and unused.
_KINDS = {
    n.LEAF: ("document", "DD0015", "DD0012", "DD0078"),
    n.METHOD_DEF: ("method", "DD0016", "DD0013", "DD0080"),
    n.COMPUTATION_METHOD: ("method", "DD0016", "DD0013", "DD0080"),
    n.VALUE_LIST_DEF: ("value list", "DD0017", "DD0014", "DD0081"),
    n.COMMENT_DEF: ("comment", "DD0071", "DD0083", "DD0079"),
    n.ITEM_DEF: ("variable", "OD0046", "OD0031", "DD0067"),
    n.CODELIST: ("codelist", "OD0048", "OD0032", "DD0082"),
    n.ITEM_GROUP_DEF: ("dataset", "DM0001", "OD0030", None),
    n.WHERE_CLAUSE_DEF: ("where clause", "DM0001", None, None),
    n.STANDARD: ("standard", "DD0122", None, None),
}


def dangling(scope: Scope) -> Hits:
    for element, kind, oid in scope.define.dangling():
        name, rule, *_ = _KINDS[kind]
        rule = "DD0018" if kind == n.LEAF and element.tag == n.ITEM_GROUP_DEF else rule
        if element.tag == n.ITEM_REF and kind == n.ITEM_DEF:
            element = next(element.iterancestors())  # With no ItemDef, it has no name of its own.
        yield rule, element, f"It refers to the {name} '{oid}', which the file does not define."


def repeated_and_unused(scope: Scope) -> Hits:
    define = scope.define
    for element in define.metadata.iter(*_KINDS):
        tag, oid = tag_of(element), identifier(element)
        name, _, repeated, unused = _KINDS[tag]
        if repeated and define.find(tag, oid) is not element:
            yield repeated, element, f"The {name} '{oid}' is defined more than once."
        elif unused and element.getparent() is define.metadata and not define.is_used(element):
            yield unused, element, f"Nothing refers to the {name} '{oid}'."
