"""What kind of fault a validator has found, and the same plain words for it from both.

This is the only place that reads the validators' own messages, and none of their words leaves it.
"""

import re
from dataclasses import dataclass
from enum import Enum

from migrate.document.names import Element, local, tag_of
from migrate.english import listed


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
    BLANK = "{element} is blank, and must have a text."
    OTHER = "The schema does not allow {element} as it is written."


@dataclass(frozen=True)
class Fault:
    kind: FaultKind
    element: str
    """The name of the element at fault."""
    name: str = ""
    """The attribute at fault."""
    value: str = ""
    prefix: str = ""
    """The usual prefix of that attribute, such as def:, which may be all that is wrong."""
    missing: tuple[str, ...] = ()
    """The elements of which it needs one."""

    @property
    def order(self) -> tuple[str, ...]:
        """Its place among the faults of one element."""
        return self.kind.name, self.name, self.prefix, self.value, *self.missing

    @property
    def message(self) -> str:
        name = self.prefix + self.name or listed(self.missing, last_word="or")
        sentence = self.kind.value.format(element=self.element, name=name, value=self.value)
        if self.kind is FaultKind.BAD_VALUE:
            return f"{sentence} {what_it_must_be(self.element, self.name)}".strip()
        return sentence


_LEGAL_ID = "a letter or an underscore followed by letters, digits, dots, hyphens and underscores"
_MUST_BE = {
    **dict.fromkeys(
        ("SASFieldName", "SASDatasetName"), "a SAS name: up to 8 letters, digits and underscores"
    ),
    **dict.fromkeys(
        ("SignificantDigits", "OrderNumber", "KeySequence", "FirstPage", "LastPage"),
        "a whole number",
    ),
    **dict.fromkeys(("Mandatory", "Repeating", "IsReferenceData"), "Yes or No"),
    **dict.fromkeys(("ExtendedValue", "HasNoData", "IsNonStandard"), "Yes, or be left out"),
    **dict.fromkeys(
        ("CreationDateTime", "AsOfDateTime"), "a date and time such as 2021-03-26T14:05:00"
    ),
    **dict.fromkeys(("leafID", "ArchiveLocationID"), _LEGAL_ID),
    "ID": f"unique, and {_LEGAL_ID}",
    "SASFormatName": "a SAS format name: up to 8 letters, digits and underscores",
    "Length": "a whole number above 0",
    "DataType": "text, integer, float or one of the date and time types",
    "SoftHard": "Soft or Hard. A where clause that is given again gets Soft",
    "CodeList DataType": "text, integer or float",
    "Comparator": "EQ, NE, LT, LE, GT, GE, IN or NOTIN",
    "lang": "a language tag such as en or ja",
    "ODM Context": "Submission or Other",
    "Origin Source": "Investigator, Subject, Vendor or Sponsor",
    "MethodDef Type": "Computation or Imputation",
    "PDFPageRef Type": "PhysicalRef or NamedDestination",
}
# libxml2 also lists the optional elements that may come before the one that is missing.
_OPTIONAL_FIRST = ("Description", "DocumentRef")
# Both blame the parent for a child where there may be only text, or nothing.
_HOLDS_NO_ELEMENTS = re.compile(r"Element content is not allowed|can't have child elements")
_LXML = {
    r"The attribute '(?P<name>[^']+)' is required": FaultKind.MISSING_ATTRIBUTE,
    r"The attribute '(?P<name>[^']+)' is not allowed": FaultKind.UNKNOWN_ATTRIBUTE,
    r"This element is not expected": FaultKind.MISPLACED,
    r"Missing child element.*?\( (?P<name>[^)]+) \)": FaultKind.INCOMPLETE,
    r"Duplicate key-sequence \[(?P<name>.*)] in": FaultKind.REPEATED,
    r"Character content": FaultKind.NOT_EMPTY,
    r"^Element '[^']+', attribute '(?P<name>[^']+)'": FaultKind.BAD_VALUE,
    r"'minLength'] The value has a length of '0'": FaultKind.BLANK,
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
    r"^value length cannot be lesser than 1$": FaultKind.BLANK,
}


def what_it_must_be(element: str, attribute: str) -> str:
    """A sentence on the values that an attribute may have, or a blank if there is none."""
    allowed = _MUST_BE.get(f"{element} {attribute}") or _MUST_BE.get(attribute)
    return f"The value must be {allowed}." if allowed else ""


def from_lxml(element: Element, message: str) -> tuple[Element, Fault]:
    return _placed(element, message, _LXML)


def from_xmlschema(element: Element, message: str) -> tuple[Element, Fault]:
    return _placed(element, message, _XMLSCHEMA)


def _placed(element: Element, message: str, signs: dict[str, FaultKind]) -> tuple[Element, Fault]:
    child = element.find("{*}*") if _HOLDS_NO_ELEMENTS.search(message) else None
    if child is not None:
        return child, Fault(FaultKind.MISPLACED, local(tag_of(child)))
    return element, _classify(element, message, signs)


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
        name = re.sub(r"\w+:|'", "", named)
        if kind is FaultKind.INCOMPLETE:
            expected = tuple(re.findall(r"\w+", name))
            required = tuple(own for own in expected if own not in _OPTIONAL_FIRST)
            return Fault(kind, element_name, missing=required or expected)
        values = {local(key): value for key, value in element.items()}
        value = values.get(name, "") if kind is FaultKind.BAD_VALUE else ""
        is_by_name = kind in (FaultKind.MISSING_ATTRIBUTE, FaultKind.UNKNOWN_ATTRIBUTE)
        return Fault(kind, element_name, name, value, prefixes.get(name, "") if is_by_name else "")
    return Fault(FaultKind.OTHER, element_name)
