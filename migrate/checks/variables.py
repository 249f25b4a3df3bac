"""Each variable's attributes and data type."""

from migrate.checks.base import Findings, Scope
from migrate.checks.building import qualifiers
from migrate.checks.check import Check, kind_of
from migrate.checks.sizes import resizing, retyping
from migrate.decisions.values import NONE
from migrate.document import names as n
from migrate.document.descriptions import child
from migrate.document.views import Variable
from migrate.evidence.values import has_another_type
from migrate.facts import Aside, Facts
from migrate.matter import Suggestion
from migrate.standards.data_types import (
    DATES_AND_TIMES,
    IN_10,
    LONGEST_TEXT,
    SIZED,
    is_sas_name,
    read_data_type,
)

# fmt: off
DD0058 = Check("DD0058", "Error", "Variable has no label",
               field="label", since="1.0", only_submissions=True, cdisc=(168,))
DD0070 = Check("DD0070", "Error", "Variable has no SAS name",
               field="sas_name", only_submissions=True, cdisc=(147,))
DD0038 = Check("DD0038", "Error", "QVAL has no value-level items", field="values", cdisc=(55,))
DD0134 = Check("DD0134", "Error", "Empty variable has no comment",
               field="comment", since="2.1", cdisc=(242,))
DM0016 = Check("DM0016", "Warning", "Mandatory variable has no data",
               field="mandatory", since="2.1")
DD0123 = Check("DD0123", "Error", "Value-level item is longer than its variable",
               field="length", against_the_variable=True, cdisc=(142,))
DM0030 = Check("DM0030", "Error", "Text is too long for a transport file",
               field="length", since="1.0")
OD0075 = Check("OD0075", "Warning", "Data type is not allowed",
               field="data_type", since="1.0", cdisc=(140,))
OD0070 = Check("OD0070", "Warning", "Length is missing", field="length", since="1.0", cdisc=(141,))
OD0071 = Check("OD0071", "Warning", "Significant digits are missing",
               field="significant_digits", since="1.0", cdisc=(145,))
DD0068 = Check("DD0068", "Error", "A date or time has a length", field="length", cdisc=(143,))
DD0069 = Check("DD0069", "Error", "A type other than float has significant digits",
               field="significant_digits")
# fmt: on


@kind_of(DD0058)
class VariableHasNoLabel(Facts):
    says = "{Thing} has no label."
    advice = "Give it a label."


@kind_of(DD0070)
class NoSasFieldName(Facts):
    says = "{Thing} has no SAS name (SASFieldName)."
    advice = "Give the name that the variable has in its transport file."


@kind_of(DD0038)
class QualifiersNotDescribed(Facts):
    says = "{Thing} has no value-level metadata."
    advice = (
        "Describe each QNAM: all at once from the data, or each with a row such as "
        "SUPPDM.QVAL[QNAM=RACEOTH],present,Yes."
    )


def attributes(scope: Scope) -> Findings:
    for variable in scope.define.items:
        item, is_value = variable.item, variable.parent is not None
        # A supplemental qualifier is a variable in all but its place, so it needs a label too.
        needs_label = not is_value or (variable.column == "QVAL" and scope.define.version != "1.0")
        is_unlabelled = child(item, n.DESCRIPTION) is None and not item.get(n.LABEL, "").strip()
        if needs_label and is_unlabelled:
            label = scope.memberships[variable.dataset].label(variable)
            yield scope.breach(DD0058, variable, VariableHasNoLabel(), label)
        if is_value:
            continue
        if not item.get("SASFieldName") and variable.dataset.is_in_transport_file:
            name = variable.name if is_sas_name(variable.name) else None
            yield scope.breach(DD0070, variable, NoSasFieldName(), name)
        lacks_list = variable.column == "QVAL" and child(item, n.VALUE_LIST_REF) is None
        if lacks_list and not variable.dataset.element.get(n.HAS_NO_DATA):
            rows = qualifiers(scope, variable)
            yield scope.breach(DD0038, variable, QualifiersNotDescribed(), rows)


@kind_of(DD0134)
class EmptyVariableWithoutComment(Facts):
    says = "{Thing} is flagged as having no data (HasNoData), and has no comment."
    advice = "Add a comment that says why it has no values."


@kind_of(DM0016)
class MandatoryButEmpty(Facts):
    says = "{Thing} is Mandatory, and is flagged as having no data (HasNoData)."
    advice = "A variable with no values cannot be Mandatory. Correct whichever is wrong."


def empty_variables(scope: Scope) -> Findings:
    for variable in scope.define.items:
        if not variable.ref.get(n.HAS_NO_DATA):
            continue
        if not variable.item.get(n.COMMENT_OID):
            yield scope.breach(DD0134, variable, EmptyVariableWithoutComment())
        if variable.ref.get("Mandatory") == "Yes" and not variable.parent:
            yield scope.breach(DM0016, variable, MandatoryButEmpty())


@kind_of(DD0123)
class LongerThanItsVariable(Facts):
    says = "{Thing} has the length {length}, and its variable {variable} only {of_variable}."
    advice = "Correct one of the two lengths."
    tips = {"--fix": "A migration with --fix cuts the item's length if nothing needs it."}
    length: int
    variable: str
    of_variable: int


def value_lengths(scope: Scope) -> Findings:
    for value in scope.define.items:
        parent: Variable | None = value.parent
        if parent and value.length and parent.length and value.length > parent.length:
            found = LongerThanItsVariable(value.length, parent.name, parent.length)
            yield scope.breach(DD0123, value, found, resizing(scope, value))


@kind_of(DM0030)
class TooLongForTransport(Facts):
    says = "{Thing} has the length {length}, and a version 5 transport file holds only 200 bytes."
    advice = "Shorten the variable, and continue the text in a further variable or in SUPP--."
    length: int


class StoredTooLong(TooLongForTransport):
    says = (
        "{Thing} has the length {length} in the data, and a version 5 transport file holds only "
        "200 bytes."
    )


def transport_lengths(scope: Scope) -> Findings:
    for dataset in (d for d in scope.define.datasets if d.is_in_transport_file):
        lengths = scope.lengths(dataset)
        if lengths.file and not lengths.file.holds_to_its_lengths:
            continue  # Whatever the define links to, the data is Dataset-JSON.
        for variable in (v for v in dataset.variables if v.data_type == "text"):
            if (stored := lengths.stored(variable) or 0) > LONGEST_TEXT:
                yield scope.breach(DM0030, variable, StoredTooLong(stored))
            elif (length := variable.length or 0) > LONGEST_TEXT:
                yield scope.breach(DM0030, variable, TooLongForTransport(length))


@kind_of(OD0075)
class UnknownDataType(Facts):
    says = "{Thing} has the data type {data_type:quoted}, which Define-XML {version} does not have."
    advice = "Use text, integer, float, or a date or time type."
    tips = {"--fix": "A migration with --fix turns Char into text."}
    data_type: str
    version: Aside[str]


@kind_of(OD0070)
class NoLength(Facts):
    says = "{Thing} is of the type {data_type}, and has no length."
    advice = "Give the length, which text and numbers need."
    data_type: str


@kind_of(DD0068)
class LengthOnADate(Facts):
    says = "{Thing} has a length, which the type {data_type} must not have."
    advice = "Remove the length."
    tips = {"--fix": "A migration with --fix removes it."}
    data_type: str


@kind_of(OD0071)
class NoSignificantDigits(Facts):
    says = "{Thing} is of the type float, and has no significant digits."
    advice = "Give the number of digits after the decimal point."


@kind_of(DD0069)
class DigitsOnAnotherType(Facts):
    says = "{Thing} has significant digits, which the type {data_type} must not have."
    advice = "Remove the significant digits. If the values have decimals, make the type float."
    tips = {"--fix": "A migration with --fix removes them."}
    data_type: str


def types(scope: Scope) -> Findings:
    version = scope.define.version
    allowed = IN_10 if version == "1.0" else (*SIZED, *DATES_AND_TIMES)
    for item, uses in scope.define.uses.items():
        kind, length, digits = map(item.get, ("DataType", "Length", "SignificantDigits"))
        if not kind or not kind.strip():
            continue  # It is reported as missing.
        if kind not in allowed:
            found = UnknownDataType(kind, version)
            yield scope.breach(OD0075, item, found, _the_type_meant(scope, kind, uses))
            continue
        if kind in SIZED and length is None:
            yield scope.breach(OD0070, item, NoLength(kind))
        elif kind not in SIZED and length:
            suggest = None if has_another_type(scope.data, uses) else NONE
            yield scope.breach(DD0068, item, LengthOnADate(kind), suggest)
        if kind == "float" and digits is None:
            yield scope.breach(OD0071, item, NoSignificantDigits())
        elif kind != "float" and digits:
            suggest = None if has_another_type(scope.data, uses) else NONE
            yield scope.breach(DD0069, item, DigitsOnAnotherType(kind), suggest)


def _the_type_meant(scope: Scope, written: str, uses: list[Variable]) -> Suggestion:
    proper = read_data_type(written)
    rows = [retyping(scope, use, proper) for use in uses] if proper else []
    needs_no_more = all(len(own) == 1 for own in rows)
    return proper if needs_no_more else [row for own in rows for row in own]


CHECKS = (attributes, empty_variables, value_lengths, transport_lengths, types)
