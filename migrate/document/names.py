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
DECODE = ODM + "Decode"
DESCRIPTION = ODM + "Description"
ENUMERATED_ITEM = ODM + "EnumeratedItem"
EXTERNAL_CODELIST = ODM + "ExternalCodeList"
FORMAL_EXPRESSION = ODM + "FormalExpression"
GLOBAL_VARIABLES = ODM + "GlobalVariables"
ITEM_DEF = ODM + "ItemDef"
ITEM_GROUP_DEF = ODM + "ItemGroupDef"
ITEM_REF = ODM + "ItemRef"
METADATA_VERSION = ODM + "MetaDataVersion"
METHOD_DEF = ODM + "MethodDef"
RANGE_CHECK = ODM + "RangeCheck"
ROOT = ODM + "ODM"
STUDY_ELEMENT = ODM + "Study"
TERMS = (CODELIST_ITEM, ENUMERATED_ITEM)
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
ANALYSIS_DATASETS = ARM + "AnalysisDatasets"
ANALYSIS_RESULT = ARM + "AnalysisResult"
ANALYSIS_VARIABLE = ARM + "AnalysisVariable"
CODE = ARM + "Code"
DOCUMENTATION = ARM + "Documentation"
PROGRAMMING_CODE = ARM + "ProgrammingCode"
RESULT_DISPLAY = ARM + "ResultDisplay"
RESULT_DISPLAYS = ARM + "AnalysisResultDisplays"

DRAFT_DISPLAY = DRAFT_ARM + "ResultDisplay"
DRAFT_DISPLAYS = DRAFT_ARM + "AnalysisResultDisplays"
DRAFT_RESULT = DRAFT_ARM + "AnalysisResults"

ARCHIVE_LOCATION = DEF + "ArchiveLocationID"
CHECKED_ITEM = DEF + "ItemOID"
COMMENT_OID = DEF + "CommentOID"
COMPUTATION_METHOD_OID = DEF + "ComputationMethodOID"
CONTEXT = DEF + "Context"
DEFINE_VERSION = DEF + "DefineVersion"
DISPLAY_FORMAT = DEF + "DisplayFormat"
DOMAIN_KEYS = DEF + "DomainKeys"
EXTENDED_VALUE = DEF + "ExtendedValue"
HAS_NO_DATA = DEF + "HasNoData"
HREF = f"{{{XLINK_URI}}}href"
IS_NON_STANDARD = DEF + "IsNonStandard"
LABEL = DEF + "Label"
LANG = f"{{{XML_URI}}}lang"
RANK_IN_10 = DEF + "Rank"
SCHEMA_LOCATION = "{http://www.w3.org/2001/XMLSchema-instance}schemaLocation"
STANDARD_NAME = DEF + "StandardName"
STANDARD_OID = DEF + "StandardOID"
STANDARD_VERSION = DEF + "StandardVersion"
STRUCTURE = DEF + "Structure"

NCI_CODE = "nci:ExtCodeID"
DOMAIN_DESCRIPTION = "DomainDescription"
_CONTEXTS = {context.lower(): context for context in (NCI_CODE, DOMAIN_DESCRIPTION, "SAS")}
LONGEST_ATTRIBUTE = 1000
"""FDA's limit, in characters."""

# Each attribute that refers to a definition, and the kind of definition that it names.
REFERENCES = {
    "ItemOID": ITEM_DEF,
    CHECKED_ITEM: ITEM_DEF,
    "ParameterOID": ITEM_DEF,
    "ItemGroupOID": ITEM_GROUP_DEF,
    "CodeListOID": CODELIST,
    "RoleCodeListOID": CODELIST,
    "MethodOID": METHOD_DEF,
    COMPUTATION_METHOD_OID: COMPUTATION_METHOD,
    COMMENT_OID: COMMENT_DEF,
    "ValueListOID": VALUE_LIST_DEF,
    "WhereClauseOID": WHERE_CLAUSE_DEF,
    STANDARD_OID: STANDARD,
    "leafID": LEAF,
    ARCHIVE_LOCATION: LEAF,
}

# The definitions whose location is a word and their OID, as in codelist:CL.SEX.
LOCATED_BY_OID = {
    ANALYSIS_RESULT: "result",
    CODELIST: "codelist",
    COMMENT_DEF: "comment",
    COMPUTATION_METHOD: "method",
    DRAFT_DISPLAY: "display",
    DRAFT_RESULT: "result",
    ITEM_DEF: "item",
    LEAF: "document",
    METHOD_DEF: "method",
    RESULT_DISPLAY: "display",
    STANDARD: "standard",
    VALUE_LIST_DEF: "valuelist",
    WHERE_CLAUSE_DEF: "whereclause",
}

# Where each kind of thing belongs. One that a damaged file has elsewhere is left just as it is.
_PARENTS = {
    **dict.fromkeys(LOCATED_BY_OID, (METADATA_VERSION,)),
    **dict.fromkeys(
        (ITEM_GROUP_DEF, STANDARDS, RESULT_DISPLAYS, DRAFT_DISPLAYS), (METADATA_VERSION,)
    ),
    **dict.fromkeys(TERMS, (CODELIST,)),
    ANALYSIS_RESULT: (RESULT_DISPLAY,),
    DRAFT_DISPLAY: (DRAFT_DISPLAYS,),
    DRAFT_RESULT: (DRAFT_DISPLAY,),
    ITEM_REF: (ITEM_GROUP_DEF, VALUE_LIST_DEF),
    LEAF: (METADATA_VERSION, ITEM_GROUP_DEF),
    METADATA_VERSION: (STUDY_ELEMENT,),
    RESULT_DISPLAY: (RESULT_DISPLAYS,),
    STANDARD: (STANDARDS,),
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


def parent_of(element: Element) -> Element:
    """The root stands for its own parent, which a damaged file may lead a check to ask for."""
    return next(element.iterancestors(), element)


def local(name: str) -> str:
    return name.rpartition("}")[2]


def name_of(element: Element) -> str:
    return local(tag_of(element))


def namespace(name: str) -> str:
    return name.rpartition("}")[0][1:]


def is_extension(name: str) -> bool:
    return name.startswith("{") and not name.startswith(_CORE)


def is_in_place(element: Element) -> bool:
    """Whether a definition, an ItemRef or a term is where such a thing belongs."""
    parents, parent = _PARENTS.get(tag_of(element)), element.getparent()
    return parents is None or (parent is not None and parent.tag in parents and is_in_place(parent))


def place_of(child: Element) -> str:
    """What a child is to its parent: its tag, or for an alias or a term, which one it is."""
    tag = tag_of(child)
    if tag == ALIAS:
        return alias_place(context_of(child))
    if tag in TERMS:
        return f"term {child.get('CodedValue', '')}"
    return tag


def context_of(alias: Element) -> str:
    """An alias's context. The standard's own are known in any letter case."""
    written = alias.get("Context", "")
    return _CONTEXTS.get(written.strip().lower(), written)


def is_misspelled_alias(element: Element) -> bool:
    return element.tag == ALIAS and context_of(element) != element.get("Context", "")


def alias_place(context: str) -> str:
    return f"alias {context}"


def is_legal_id(text: str) -> bool:
    return re.fullmatch(r"[^\W\d][\w.-]*", text.strip()) is not None


def identifier(element: Element) -> str:
    return element.get("OID") or element.get("ID") or ""
