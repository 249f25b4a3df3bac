"""The XML names of Define-XML, and the order in which elements come.

In memory every version lives in 2.1's namespaces: the reader moves a document into them and the
writer moves it out again. So one set of names serves all versions.
"""

import re
from typing import TypeAlias

from lxml import etree

Element: TypeAlias = etree._Element

ODM_URIS = {
    "1.0": "http://www.cdisc.org/ns/odm/v1.2",
    "2.0": "http://www.cdisc.org/ns/odm/v1.3",
    "2.1": "http://www.cdisc.org/ns/odm/v1.3",
}
DEF_URIS = {version: f"http://www.cdisc.org/ns/def/v{version}" for version in ODM_URIS}
# The pattern that DefineVersion must match.
DEFINE_VERSIONS = {"1.0": r"1\.0\.0", "2.0": r"2\.0\.0", "2.1": r"2\.1\.\d+"}
ARM_URI = "http://www.cdisc.org/ns/arm/v1.0"
DRAFT_ARM_URI = "http://www.cdisc.org/ns/ADaMRes/DRAFT"
XML_URI = "http://www.w3.org/XML/1998/namespace"
XLINK_URI = "http://www.w3.org/1999/xlink"
USUAL_PREFIXES = {
    ODM_URIS["2.1"]: "odm",
    DEF_URIS["2.1"]: "def",
    ARM_URI: "arm",
    XLINK_URI: "xlink",
}

ODM = f"{{{ODM_URIS['2.1']}}}"
DEF = f"{{{DEF_URIS['2.1']}}}"
ARM = f"{{{ARM_URI}}}"
DRAFT_ARM = f"{{{DRAFT_ARM_URI}}}"

ALIAS = ODM + "Alias"
CHECK_VALUE = ODM + "CheckValue"
CODELIST = ODM + "CodeList"
CODELIST_ITEM = ODM + "CodeListItem"
CODELIST_REF = ODM + "CodeListRef"
DESCRIPTION = ODM + "Description"
ENUMERATED_ITEM = ODM + "EnumeratedItem"
EXTERNAL_CODELIST = ODM + "ExternalCodeList"
ITEM_DEF = ODM + "ItemDef"
ITEM_GROUP_DEF = ODM + "ItemGroupDef"
ITEM_REF = ODM + "ItemRef"
METADATA_VERSION = ODM + "MetaDataVersion"
METHOD_DEF = ODM + "MethodDef"
RANGE_CHECK = ODM + "RangeCheck"
TRANSLATED_TEXT = ODM + "TranslatedText"

ANNOTATED_CRF = DEF + "AnnotatedCRF"
CLASS = DEF + "Class"
COMMENT_DEF = DEF + "CommentDef"
COMPUTATION_METHOD = DEF + "ComputationMethod"
DOCUMENT_REF = DEF + "DocumentRef"
LEAF = DEF + "leaf"
ORIGIN = DEF + "Origin"
PAGE_REF = DEF + "PDFPageRef"
STANDARD = DEF + "Standard"
STANDARDS = DEF + "Standards"
SUBCLASS = DEF + "SubClass"
SUPPLEMENTAL_DOC = DEF + "SupplementalDoc"
TITLE = DEF + "title"
VALUE_LIST_DEF = DEF + "ValueListDef"
VALUE_LIST_REF = DEF + "ValueListRef"
WHERE_CLAUSE_DEF = DEF + "WhereClauseDef"
WHERE_CLAUSE_REF = DEF + "WhereClauseRef"

ANALYSIS_DATASET = ARM + "AnalysisDataset"
ANALYSIS_RESULT = ARM + "AnalysisResult"
RESULT_DISPLAY = ARM + "ResultDisplay"
RESULT_DISPLAYS = ARM + "AnalysisResultDisplays"

ARCHIVE_LOCATION = DEF + "ArchiveLocationID"
CHECKED_ITEM = DEF + "ItemOID"
COMMENT_OID = DEF + "CommentOID"
CONTEXT = DEF + "Context"
DEFINE_VERSION = DEF + "DefineVersion"
DOMAIN_KEYS = DEF + "DomainKeys"
EXTENDED_VALUE = DEF + "ExtendedValue"
HAS_NO_DATA = DEF + "HasNoData"
HREF = f"{{{XLINK_URI}}}href"
IS_NON_STANDARD = DEF + "IsNonStandard"
LABEL = DEF + "Label"
LANG = f"{{{XML_URI}}}lang"
SCHEMA_LOCATION = "{http://www.w3.org/2001/XMLSchema-instance}schemaLocation"
STANDARD_NAME = DEF + "StandardName"
STANDARD_OID = DEF + "StandardOID"
STANDARD_VERSION = DEF + "StandardVersion"
STRUCTURE = DEF + "Structure"

NCI_CODE = "nci:ExtCodeID"
DOMAIN_DESCRIPTION = "DomainDescription"

# Each attribute that refers to a definition, and the kind of definition that it names.
REFERENCES = {
    "ItemOID": ITEM_DEF,
    CHECKED_ITEM: ITEM_DEF,
    "ParameterOID": ITEM_DEF,
    "ItemGroupOID": ITEM_GROUP_DEF,
    "CodeListOID": CODELIST,
    "RoleCodeListOID": CODELIST,
    "MethodOID": METHOD_DEF,
    DEF + "ComputationMethodOID": COMPUTATION_METHOD,
    COMMENT_OID: COMMENT_DEF,
    "ValueListOID": VALUE_LIST_DEF,
    "WhereClauseOID": WHERE_CLAUSE_DEF,
    STANDARD_OID: STANDARD,
    "leafID": LEAF,
    ARCHIVE_LOCATION: LEAF,
}

_ORDER = {
    "MetaDataVersion": "Standards AnnotatedCRF SupplementalDoc ValueListDef WhereClauseDef Include"
    " Protocol StudyEventDef FormDef ItemGroupDef ItemDef CodeList ImputationMethod Presentation"
    " ConditionDef MethodDef CommentDef leaf AnalysisResultDisplays",
    "ItemGroupDef": "Description ItemRef Alias Class leaf",
    "ItemDef": "Description Question ExternalQuestion MeasurementUnitRef RangeCheck CodeListRef"
    " Role Alias Origin ValueListRef",
    "CodeList": "Description CodeListItem ExternalCodeList EnumeratedItem Alias",
    "CodeListItem": "Decode Alias Description",
    "EnumeratedItem": "Alias Description",
    "ValueListDef": "Description ItemRef",
    "MethodDef": "Description FormalExpression Alias DocumentRef",
    "CommentDef": "Description DocumentRef",
    "Origin": "Description DocumentRef",
    "ResultDisplay": "Description DocumentRef AnalysisResult",
    "AnalysisResult": "Description AnalysisDatasets Documentation ProgrammingCode",
    "AnalysisDataset": "WhereClauseRef AnalysisVariable",
    "Documentation": "Description DocumentRef",
    "ProgrammingCode": "Code DocumentRef",
}
# The rank of each child within its parent, in 2.0 and 2.1, by local name.
CHILD_RANKS = {
    parent: {child: rank for rank, child in enumerate(children.split())}
    for parent, children in _ORDER.items()
}

_CORE = (
    "{http://www.cdisc.org/ns/odm/",
    "{http://www.cdisc.org/ns/def/",
    ARM,
    "{http://www.w3.org/",
)


def tag_of(node: Element) -> str:
    """A node's tag, which is empty for an XML comment or a processing instruction."""
    tag = node.tag
    return tag if isinstance(tag, str) else ""


def local(name: str) -> str:
    return name.rpartition("}")[2]


def namespace(name: str) -> str:
    return name.rpartition("}")[0][1:]


def is_extension(name: str) -> bool:
    return name.startswith("{") and not name.startswith(_CORE)


def may_have_extensions(xml: str) -> bool:
    """A quick look at the namespaces declared, which spares most files a walk over every name."""
    return any(
        is_extension(f"{{{uri}}}") for uri in re.findall(r"""xmlns[^=<>]*=\s*["']([^"']+)""", xml)
    )


def identifier(element: Element) -> str:
    return element.get("OID") or element.get("ID") or ""
