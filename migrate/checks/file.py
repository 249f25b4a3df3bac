"""The file as a whole: its declaration, namespaces and versions."""

import re

from migrate.checks.base import Hit, Hits, Scope
from migrate.document import names as n
from migrate.document.names import identifier


def declaration(scope: Scope) -> Hits:
    root, source, written = scope.define.root, scope.define.source, scope.define.layout.declaration
    if not written:
        yield Hit("OD0010", root, "The file does not start with <?xml ...?>.")
    elif not written.startswith("<"):
        yield Hit("OD0001", root, "White space comes before the XML declaration.")
    if source.is_misdeclared:
        declared = source.declared or "no encoding"
        yield Hit("OD0011", root, f"The file is {source.encoding}, and declares {declared}.")
    elif source.encoding.upper() not in ("UTF-8", "UTF-16", "ISO-8859-1"):
        cause = f"The file is {source.encoding}, not UTF-8, UTF-16 or ISO-8859-1."
        yield Hit("OD0011", root, cause)


def namespaces(scope: Scope) -> Hits:
    root, version = scope.define.root, scope.define.version
    for uri in sorted(scope.define.namespaces - {n.ODM_URIS[version], n.DEF_URIS[version]}):
        yield Hit("DD0002", root, f"Define-XML {version} does not use the namespace {uri}.")
    for prefix, uri in (("xlink", n.XLINK_URI), ("xsi", n.namespace(n.SCHEMA_LOCATION))):
        if root.nsmap.get(prefix, uri) != uri:
            yield Hit("DD0002", root, f"The namespace of {prefix} must be {uri}.")


def versions(scope: Scope) -> Hits:
    define, version = scope.define, scope.define.version
    written = define.metadata.get(n.DEFINE_VERSION, "")
    if written.strip() and not re.fullmatch(n.DEFINE_VERSIONS[version], written):
        cause = f"DefineVersion is '{written}' in a {version} file, not {version}.0."
        yield Hit("DD0020B", define.metadata, cause)
    odm_version = define.root.get("ODMVersion")
    if odm_version is None:
        yield Hit("DM0008", define.root, "The file has no ODMVersion.", cdisc=(6,))
    elif odm_version != "1.3.2":
        yield Hit("DM0008", define.root, f"ODMVersion is '{odm_version}'.", cdisc=(7,))
    if (file_type := define.root.get("FileType", "").strip()) not in ("", "Snapshot"):
        yield Hit("DD0019", define.root, f"FileType is '{file_type}'.")


def repeated_studies(scope: Scope) -> Hits:
    for rule, path in (("OD0022", n.STUDY_ELEMENT), ("OD0027", f"*/{n.METADATA_VERSION}")):
        seen = set()
        for element in scope.define.root.findall(path):
            if identifier(element) in seen:
                yield Hit(rule, element, f"The OID {identifier(element)} is used twice.")
            seen.add(identifier(element))


CHECKS = (declaration, namespaces, versions, repeated_studies)
