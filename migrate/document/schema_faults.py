"""What kind of fault a validator has found, and the same plain words for it from both.

This is the only place that reads the validators' own messages. All other code goes by the kind.
"""

import re
from dataclasses import dataclass
from enum import Enum

from migrate.document.names import Element, local, tag_of


class FaultKind(Enum):
    """The kinds of schema fault, each with its sentence."""

    MISSING_ATTRIBUTE = "{element} lacks the required attribute {name}."
    UNKNOWN_ATTRIBUTE = "{element} has an attribute {name}, which does not belong there."
    MISPLACED = "{element} is not allowed here: it is out of order, repeated or unknown."
    INCOMPLETE = "{element} lacks a required element inside it: {name}."
    REPEATED = "{element} repeats the value '{value}', which must be unique."
    NOT_EMPTY = "{element} holds text or white space where there must be none."
    BAD_VALUE = "{element} has {name}='{value}', which is not allowed."
    NO_LEAF = "{element} refers to '{value}', but no def:leaf has that ID."
    OTHER = "{element}: {value}"


@dataclass(frozen=True)
class Fault:
    kind: FaultKind
    element: str
    """The name of the element at fault."""
    name: str = ""
    """The attribute at fault, or the elements that are missing."""
    value: str = ""
    prefix: str = ""
    """The usual prefix of that attribute, such as def:, which may be all that is wrong."""

    @property
    def message(self) -> str:
        name = self.prefix + self.name
        sentence = self.kind.value.format(element=self.element, name=name, value=self.value)
        if self.kind is FaultKind.BAD_VALUE and self.name in _ADVICE:
            return f"{sentence} It must be {_ADVICE[self.name]}."
        return sentence


_ADVICE = {
    "SASFieldName": "a SAS name: up to 8 letters, digits and underscores",
    "SASDatasetName": "a SAS name: up to 8 letters, digits and underscores",
    "SASFormatName": "a SAS format name of up to 8 characters",
    "Length": "a whole number above 0",
    "SignificantDigits": "a whole number",
    "OrderNumber": "a whole number",
    "KeySequence": "a whole number",
    "DataType": "text, integer, float or one of the date and time types",
    "Mandatory": "Yes or No",
    "Repeating": "Yes or No",
    "IsReferenceData": "Yes or No",
}
_LXML = {
    r"The attribute '(?P<name>[^']+)' is required": FaultKind.MISSING_ATTRIBUTE,
    r"The attribute '(?P<name>[^']+)' is not allowed": FaultKind.UNKNOWN_ATTRIBUTE,
    r"This element is not expected": FaultKind.MISPLACED,
    r"Missing child element.*?\( (?P<name>[^)]+) \)": FaultKind.INCOMPLETE,
    r"Duplicate key-sequence \[(?P<name>.*)] in": FaultKind.REPEATED,
    r"Character content": FaultKind.NOT_EMPTY,
    r"^Element '[^']+', attribute '(?P<name>[^']+)'": FaultKind.BAD_VALUE,
}
_XMLSCHEMA = {
    r"missing required attribute '(?P<name>[^']+)'": FaultKind.MISSING_ATTRIBUTE,
    r"'(?P<name>[^']+)' attribute not allowed": FaultKind.UNKNOWN_ATTRIBUTE,
    r"Unexpected child": FaultKind.MISPLACED,
    r"is not complete\. Tag \(?(?P<name>.+?)\)? expected": FaultKind.INCOMPLETE,
    r"duplicated value \((?P<name>.*),\) for": FaultKind.REPEATED,
    r"character data": FaultKind.NOT_EMPTY,
    r"^attribute (?P<name>[^=]+)=": FaultKind.BAD_VALUE,
    r"^attribute '(?P<name>[^']+)' has a fixed value": FaultKind.BAD_VALUE,
}


def from_lxml(element: Element, message: str) -> Fault:
    return _classify(element, message, _LXML)


def from_xmlschema(element: Element, message: str) -> Fault:
    return _classify(element, message, _XMLSCHEMA)


def _prefix(uri: str) -> str:
    known = re.search(r"/ns/(def|arm)/|/(xlink)$", uri)
    return f"{known[1] or known[2]}:" if known else ""


def _classify(element: Element, message: str, signs: dict[str, FaultKind]) -> Fault:
    prefixes = {name: _prefix(uri) for uri, name in re.findall(r"'\{(http[^}]*)}(\w+)'", message)}
    message = re.sub(r"\{http[^}]*}", "", message)
    element_name = local(tag_of(element))
    for sign, kind in signs.items():
        match = re.search(sign, message, re.DOTALL)
        if match is None:
            continue
        named = match.groupdict().get("name", "")
        if kind is FaultKind.REPEATED:
            unquoted = re.sub(r"^(?:Decimal\()?['\"]|['\"]\)?$", "", named)
            return Fault(kind, element_name, value=unquoted)
        name = re.sub(r"\w+:|'", "", named).replace(" |", ",")
        values = {local(key): value for key, value in element.items()}
        value = values.get(name, "") if kind is FaultKind.BAD_VALUE else ""
        is_by_name = kind in (FaultKind.MISSING_ATTRIBUTE, FaultKind.UNKNOWN_ATTRIBUTE)
        return Fault(kind, element_name, name, value, prefixes.get(name, "") if is_by_name else "")
    return Fault(FaultKind.OTHER, element_name, value=message.strip())
