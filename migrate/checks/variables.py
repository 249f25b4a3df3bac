"""Each variable's attributes and data type."""

from migrate.checks.base import Hit, Hits, Scope
from migrate.checks.building import qualifiers
from migrate.checks.sizes import resizing, retyping
from migrate.decisions.values import NONE
from migrate.document import names as n
from migrate.document.descriptions import child
from migrate.document.views import Variable
from migrate.evidence.values import has_another_type
from migrate.standards.data_types import (
    DATES_AND_TIMES,
    IN_10,
    LONGEST_TEXT,
    SIZED,
    is_sas_name,
    read_data_type,
)


def attributes(scope: Scope) -> Hits:
    for variable in scope.define.items:
        item, is_value = variable.item, variable.parent is not None
        # A supplemental qualifier is a variable in all but its place, so it needs a label too.
        needs_label = not is_value or (variable.column == "QVAL" and scope.define.version != "1.0")
        is_unlabelled = child(item, n.DESCRIPTION) is None and not item.get(n.LABEL, "").strip()
        if needs_label and is_unlabelled:
            label = scope.memberships[variable.dataset].label(variable)
            yield Hit("DD0058", variable, "It has no label.", label)
        if is_value:
            continue
        if not item.get("SASFieldName") and variable.dataset.is_in_transport_file:
            name = variable.name if is_sas_name(variable.name) else None
            yield Hit("DD0070", variable, "It has no SASFieldName.", name)
        lacks_list = variable.column == "QVAL" and child(item, n.VALUE_LIST_REF) is None
        if lacks_list and not variable.dataset.element.get(n.HAS_NO_DATA):
            cause = "It has no value-level metadata."
            yield Hit("DD0038", variable, cause, offers=qualifiers(scope, variable))


def empty_variables(scope: Scope) -> Hits:
    for variable in scope.define.items:
        if not variable.ref.get(n.HAS_NO_DATA):
            continue
        if not variable.item.get(n.COMMENT_OID):
            yield Hit("DD0134", variable, "It is flagged HasNoData and has no comment.")
        if variable.ref.get("Mandatory") == "Yes" and not variable.parent:
            yield Hit("DM0016", variable, "It is Mandatory, and is flagged HasNoData.")


def value_lengths(scope: Scope) -> Hits:
    for value in scope.define.items:
        parent: Variable | None = value.parent
        if parent and value.length and parent.length and value.length > parent.length:
            cause = f"Its length is {value.length}, and that of {parent.name} {parent.length}."
            yield Hit("DD0123", value, cause, offers=resizing(scope, value))


def transport_lengths(scope: Scope) -> Hits:
    for dataset in (d for d in scope.define.datasets if d.is_in_transport_file):
        lengths = scope.lengths(dataset)
        if lengths.file and not lengths.file.holds_to_its_lengths:
            continue  # Whatever the define links to, the data is Dataset-JSON.
        for variable in (v for v in dataset.variables if v.data_type == "text"):
            if (stored := lengths.stored(variable) or 0) > LONGEST_TEXT:
                yield Hit("DM0030", variable, f"Its length in the data is {stored}.")
            elif (variable.length or 0) > LONGEST_TEXT:
                yield Hit("DM0030", variable, f"Its length is {variable.length}.")


def types(scope: Scope) -> Hits:
    version = scope.define.version
    allowed = IN_10 if version == "1.0" else (*SIZED, *DATES_AND_TIMES)
    for item, uses in scope.define.uses.items():
        kind, length, digits = map(item.get, ("DataType", "Length", "SignificantDigits"))
        if not kind or not kind.strip():
            continue  # It is reported as missing.
        if kind not in allowed:
            cause = f"'{kind}' is not a data type of Define-XML {version}."
            proper = read_data_type(kind)
            rows = [retyping(scope, use, proper) for use in uses] if proper else []
            if all(len(own) == 1 for own in rows):
                yield Hit("OD0075", item, cause, proper)
            else:
                yield Hit("OD0075", item, cause, offers=[row for own in rows for row in own])
            continue
        if kind in SIZED and length is None:
            yield Hit("OD0070", item, f"Its type is {kind}, and it has no Length.")
        elif kind not in SIZED and length:
            cause = f"Its type is {kind}, which has no Length."
            yield Hit("DD0068", item, cause, None if has_another_type(scope.data, uses) else NONE)
        if kind == "float" and digits is None:
            yield Hit("OD0071", item, "It is a float with no SignificantDigits.")
        elif kind != "float" and digits:
            cause = f"Its type is {kind}, which has no SignificantDigits."
            yield Hit("DD0069", item, cause, None if has_another_type(scope.data, uses) else NONE)


CHECKS = (attributes, empty_variables, value_lengths, transport_lengths, types)
