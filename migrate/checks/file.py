"""The file as XML: its schema, declaration, namespaces, version and required values."""

import re

from migrate.checks.base import Hits, Scope
from migrate.document import names as n
from migrate.document.descriptions import content
from migrate.document.names import identifier, local, tag_of
from migrate.document.schema_faults import FaultKind

_SCHEMA_RULES = {
    FaultKind.MISSING_ATTRIBUTE: "DD0003",
    FaultKind.INCOMPLETE: "DD0006",
    FaultKind.UNKNOWN_ATTRIBUTE: "DD0004",
    FaultKind.MISPLACED: "DD0008",
}
# Required, yet of a type that lets the schema accept a blank.
_REQUIRED_ATTRIBUTES = {
    n.METADATA_VERSION: (n.STANDARD_NAME, n.STANDARD_VERSION),
    n.ITEM_GROUP_DEF: (n.STRUCTURE,),
    n.CODELIST_ITEM: ("CodedValue",),
    n.ENUMERATED_ITEM: ("CodedValue",),
    n.ORIGIN: ("Type",),
    n.ALIAS: ("Context", "Name"),
    n.LEAF: (n.HREF,),
    n.STANDARD: ("Version",),
    n.ANALYSIS_RESULT: ("AnalysisReason", "AnalysisPurpose"),
}
_REQUIRED_TEXT = (n.TRANSLATED_TEXT, n.TITLE, n.ODM + "StudyDescription")


def schema(scope: Scope) -> Hits:
    for error in scope.schema_errors:
        assert error.fault is not None
        is_blank = error.fault.kind is FaultKind.BAD_VALUE and not error.fault.value
        rule = "DD0003" if is_blank else _SCHEMA_RULES.get(error.fault.kind, "DD0001")
        yield rule, error, error.message


def header(scope: Scope) -> Hits:
    define = scope.define
    root, source, version = define.root, define.source, define.version
    if not define.layout.declaration:
        yield "OD0010", root, "The file does not start with <?xml ...?>."
    elif not define.layout.declaration.startswith("<"):
        yield "OD0001", root, "White space comes before the XML declaration."
    if source.is_misdeclared:
        yield (
            "OD0011",
            root,
            f"The file is {source.encoding}, and declares {source.declared or 'no encoding'}.",
        )
    elif source.encoding.upper() not in ("UTF-8", "UTF-16", "ISO-8859-1"):
        yield "OD0011", root, f"The file is {source.encoding}, not UTF-8, UTF-16 or ISO-8859-1."
    for uri in sorted(define.namespaces - {n.ODM_URIS[version], n.DEF_URIS[version]}):
        yield "DD0002", root, f"Define-XML {version} does not use the namespace {uri}."
    for prefix, uri in (("xlink", n.XLINK_URI), ("xsi", n.namespace(n.SCHEMA_LOCATION))):
        if root.nsmap.get(prefix, uri) != uri:
            yield "DD0002", root, f"The namespace of {prefix} must be {uri}."
    written = define.metadata.get(n.DEFINE_VERSION, "")
    if not re.fullmatch(n.DEFINE_VERSIONS[version], written):
        yield (
            "DD0020B",
            define.metadata,
            f"DefineVersion is '{written}' in a {version} file, not {version}.0.",
        )
    for rule, path in (("OD0022", n.ODM + "Study"), ("OD0027", f"*/{n.METADATA_VERSION}")):
        elements = root.findall(path)
        for i, element in enumerate(elements):
            if identifier(element) in map(identifier, elements[:i]):
                yield rule, element, f"The OID {identifier(element)} is used twice."


def blanks(scope: Scope) -> Hits:
    for element in scope.define.root.iter(*_REQUIRED_ATTRIBUTES):
        for attribute in _REQUIRED_ATTRIBUTES[tag_of(element)]:
            if (value := element.get(attribute)) is not None and not value.strip():
                yield "DD0003", element, f"{local(attribute)} of {local(tag_of(element))} is blank."
    for element in scope.define.root.iter(*_REQUIRED_TEXT):
        if not content(element).strip():
            yield "DD0006", element, f"{local(tag_of(element))} is blank."
