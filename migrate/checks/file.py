"""The file as a whole: its declaration, namespaces and versions."""

import re

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.checks.ways_out import WayOut
from migrate.document import names as n
from migrate.document.names import identifier
from migrate.facts import Aside, Facts, Which

# fmt: off
OD0001 = Check("OD0001", "Reject", "The XML is not well-formed", since="1.0", cdisc=(3,))
OD0012 = Check("OD0012", "Reject", "The file is not a define: its root is not ODM",
               since="1.0", cdisc=(2, 10, 24))
DD0101 = Check("DD0101", "Reject", "The define is missing", since="1.0")
OD0010 = Check("OD0010", "Reject", "The XML declaration is missing", since="1.0")
OD0011 = Check("OD0011", "Warning", "The encoding is not accepted, or not as declared", since="1.0")
DD0002 = Check("DD0002", "Reject", "A namespace is wrong", since="1.0")
DD0020B = Check("DD0020B", "Reject", "DefineVersion is wrong", since="1.0", cdisc=(28,))
DM0008 = Check("DM0008", "Error", "ODMVersion is missing or wrong",
               repair="file-header", cdisc=(6, 7))
DD0019 = Check("DD0019", "Error", "FileType is not Snapshot",
               repair="file-header", since="1.0", cdisc=(8,))
OD0022 = Check("OD0022", "Reject", "Two studies have the same OID", since="1.0", cdisc=(11,))
OD0027 = Check("OD0027", "Reject", "Two MetaDataVersions have the same OID",
               since="1.0", cdisc=(25,))
DM0037 = Check("DM0037", "Error", "A cell of the spec workbook cannot be used")
# fmt: on


@kind_of(OD0010)
class NoDeclaration(Facts):
    says = "The define does not start with an XML declaration, <?xml ...?>."
    advice = "Add the declaration to the source define. Any migration adds it too."


@kind_of(OD0001)
class SpaceBeforeDeclaration(Facts):
    says = "The define has white space before its XML declaration."
    advice = "Make the XML declaration the very first thing in the source define."


@kind_of(OD0011)
class EncodingNotAccepted(Facts):
    title = "The encoding is not accepted"
    says = "The define is encoded in {encoding}, and not in UTF-8, UTF-16 or ISO-8859-1."
    advice = "Save the source define in UTF-8, and declare that. Any migration writes UTF-8."
    encoding: str


class EncodingNotDeclared(EncodingNotAccepted):
    title = "The encoding is not as declared"
    says = "The define is encoded in {encoding}, and declares no encoding."


class EncodingMisdeclared(EncodingNotDeclared):
    says = "The define is encoded in {encoding}, but declares {declared}."
    declared: str


def declaration(scope: Scope) -> Findings:
    root, source, written = scope.define.root, scope.define.source, scope.define.layout.declaration
    if not written:
        yield scope.breach(OD0010, root, NoDeclaration())
    elif not written.startswith("<"):
        yield scope.breach(OD0001, root, SpaceBeforeDeclaration())
    if source.is_misdeclared and source.declared:
        yield scope.breach(OD0011, root, EncodingMisdeclared(source.encoding, source.declared))
    elif source.is_misdeclared:
        yield scope.breach(OD0011, root, EncodingNotDeclared(source.encoding))
    elif source.encoding.upper() not in ("UTF-8", "UTF-16", "ISO-8859-1"):
        yield scope.breach(OD0011, root, EncodingNotAccepted(source.encoding))


@kind_of(DD0002)
class NamespaceOfAnotherVersion(Facts):
    says = "The define declares the namespace {namespace}, which Define-XML {version} does not use."
    advice = "Correct the xmlns attribute in the source define."
    version: str
    namespace: Which[str]


class PrefixHasWrongNamespace(Facts):
    says = "The define gives the prefix {prefix} a namespace other than {proper}."
    advice = NamespaceOfAnotherVersion.advice
    aspect = "prefix"
    prefix: Which[str]
    proper: str


def namespaces(scope: Scope) -> Findings:
    root, version = scope.define.root, scope.define.version
    for uri in sorted(scope.define.namespaces - {n.ODM_URIS[version], n.DEF_URIS[version]}):
        yield scope.breach(DD0002, root, NamespaceOfAnotherVersion(version, uri))
    for prefix, uri in (("xlink", n.XLINK_URI), ("xsi", n.namespace(n.SCHEMA_LOCATION))):
        if root.nsmap.get(prefix, uri) != uri:
            yield scope.breach(DD0002, root, PrefixHasWrongNamespace(prefix, uri))


@kind_of(DD0020B)
class WrongDefineVersion(Facts):
    says = (
        "The define is Define-XML {version}, but its DefineVersion is {written:quoted} and not "
        "{version}.0."
    )
    advice = "Correct DefineVersion in the source define. Any migration corrects it too."
    written: str
    version: str


@kind_of(DM0008)
class NoOdmVersion(Facts):
    says = "The define has no ODMVersion."
    advice = "ODMVersion must be 1.3.2. {way_out}"
    tips = {"--fix": "A migration with --fix corrects it."}
    way_out: WayOut = None


class WrongOdmVersion(Facts):
    says = "The define has the ODMVersion {written:quoted}."
    advice = NoOdmVersion.advice
    tips = NoOdmVersion.tips
    written: str
    way_out: WayOut = None


@kind_of(DD0019)
class WrongFileType(Facts):
    says = "The define has the FileType {written:quoted}."
    advice = "The FileType of a define must be Snapshot. {way_out}"
    tips = NoOdmVersion.tips
    written: str
    way_out: WayOut = None


def versions(scope: Scope) -> Findings:
    define, version = scope.define, scope.define.version
    written = define.metadata.get(n.DEFINE_VERSION, "")
    if written.strip() and not re.fullmatch(n.DEFINE_VERSIONS[version], written):
        yield scope.breach(DD0020B, define.metadata, WrongDefineVersion(written, version))
    odm_version = define.root.get("ODMVersion")
    if odm_version is None:
        yield scope.breach(DM0008, define.root, NoOdmVersion(), cdisc=(6,))
    elif odm_version != "1.3.2":
        yield scope.breach(DM0008, define.root, WrongOdmVersion(odm_version), cdisc=(7,))
    if (file_type := define.root.get("FileType", "").strip()) not in ("", "Snapshot"):
        yield scope.breach(DD0019, define.root, WrongFileType(file_type))


@kind_of(OD0022, OD0027)
class StudyGivenTwice(Facts):
    says = "The define has a second XML element {element} with the OID {oid:quoted}."
    advice = "Keep only one of them. {way_out}"
    element: Aside[str]
    oid: Aside[str]
    way_out: WayOut = None


def repeated_studies(scope: Scope) -> Findings:
    for check, path in ((OD0022, n.STUDY_ELEMENT), (OD0027, f"*/{n.METADATA_VERSION}")):
        seen = set()
        for element in scope.define.root.findall(path):
            if (oid := identifier(element)) in seen:
                yield scope.breach(check, element, StudyGivenTwice(n.name_of(element), oid))
            seen.add(oid)


@kind_of(DM0037)
class CellNotUsable(Facts):
    """The reader of workbooks finds these, since no define could show them."""

    says = "Cell {cell} on the sheet {sheet} {problem}."
    advice = "Correct the cell in the workbook."
    sheet: Aside[str]
    cell: Aside[str]
    problem: Aside[str]
    values: Which[tuple[str, ...]]


CHECKS = (declaration, namespaces, versions, repeated_studies)
