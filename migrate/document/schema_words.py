"""Put both validators' messages in the same plain words."""

import re

from migrate.document.names import Element, local, tag_of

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

_MISSING = "{element} lacks the required attribute {name}."
_UNKNOWN = "{element} has an attribute {name}, which does not belong there."
_MISPLACED = "{element} is not allowed here: it is out of order, repeated or unknown."
_INCOMPLETE = "{element} lacks a required element inside it: {name}."
_REPEATED = "{element} repeats {name}, which must be unique."
_NOT_EMPTY = "{element} holds text or white space where there must be none."
_VALUE = "{element} has {name}='{value}', which is not allowed.{advice}"

_LXML = (
    (r"The attribute '(?P<name>[^']+)' is required", _MISSING),
    (r"The attribute '(?P<name>[^']+)' is not allowed", _UNKNOWN),
    (r"This element is not expected", _MISPLACED),
    (r"Missing child element.*?\( (?P<name>[^)]+) \)", _INCOMPLETE),
    (r"Duplicate key-sequence \[(?P<name>.*)] in", _REPEATED),
    (r"Character content", _NOT_EMPTY),
    (r"^Element '[^']+', attribute '(?P<name>[^']+)'", _VALUE),
)
_XMLSCHEMA = (
    (r"missing required attribute '(?P<name>[^']+)'", _MISSING),
    (r"'(?P<name>[^']+)' attribute not allowed", _UNKNOWN),
    (r"Unexpected child", _MISPLACED),
    (r"is not complete\. Tag \(?(?P<name>.+?)\)? expected", _INCOMPLETE),
    (r"duplicated value \((?P<name>.*),\) for", _REPEATED),
    (r"character data", _NOT_EMPTY),
    (r"^attribute (?P<name>[^=]+)=", _VALUE),
    (r"^attribute '(?P<name>[^']+)' has a fixed value", _VALUE),
)


def is_misplacement(message: str) -> bool:
    return message.endswith(_MISPLACED.removeprefix("{element}"))


def from_lxml(element: Element, message: str) -> str:
    return _reword(element, message, _LXML)


def from_xmlschema(element: Element, message: str) -> str:
    return _reword(element, message, _XMLSCHEMA)


def _reword(element: Element, message: str, patterns: tuple[tuple[str, str], ...]) -> str:
    message = re.sub(r"\{http[^}]*}", "", message)
    element_name = local(tag_of(element))
    for pattern, template in patterns:
        if match := re.search(pattern, message, re.DOTALL):
            name = match.groupdict().get("name", "")
            if template is _REPEATED:
                name = "the value '{}'".format(re.sub(r"^(?:Decimal\()?['\"]|['\"]\)?$", "", name))
            else:
                name = re.sub(r"\w+:|'", "", name).replace(" |", ",")
            value = next((v for k, v in element.items() if local(k) == name), "")
            advice = f" It must be {_ADVICE[name]}." if name in _ADVICE else ""
            return template.format(element=element_name, name=name, value=value, advice=advice)
    return f"{element_name}: {message.strip()}"
