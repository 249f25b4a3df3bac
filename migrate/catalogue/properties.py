"""Every property that has a name. What is in none of them goes by its XML name."""

from dataclasses import replace

from migrate.catalogue import classes, comments, fields, frame, links, origins
from migrate.catalogue.fields import NONE, Field, yes_or_no
from migrate.catalogue.property import Editor, Property, alias, attribute
from migrate.catalogue.reader import Reader
from migrate.catalogue.values import Remark, Value, as_list, in_words
from migrate.document import edits
from migrate.document import names as n
from migrate.document.views import Codelist, Subject, Variable, elements_of, term_numbers
from migrate.standards.classes import class_names, subclass_names
from migrate.standards.origins import SOURCES, type_names

_STUDY = n.METADATA_VERSION
_DATASET = n.ITEM_GROUP_DEF
_RESULTS = (n.ANALYSIS_RESULT, n.DRAFT_RESULT)
_DISPLAYS = (n.RESULT_DISPLAY, n.DRAFT_DISPLAY)

# The file

ENCODING = Property("encoding", (), (), read=frame.read_encoding)
XML_DECLARATION = Property("XML declaration", (), (), read=frame.read_declaration)
NAMESPACES = Property(
    "namespace", (), ("xmlns",), frame.write_namespaces, read=frame.read_namespaces
)
STYLESHEET = Property(
    "stylesheet",
    (),
    ("xml-stylesheet",),
    frame.write_stylesheet,
    read=frame.read_stylesheet,
    words=frame.stylesheet_in_words,
)
ELEMENT_ORDER = Property("element order", (), (), read=frame.read_element_order)
ODM_VERSION = attribute("ODMVersion", "ODMVersion", n.ROOT)
FILE_TYPE = attribute("FileType", "FileType", n.ROOT)
SCHEMA_LOCATION = attribute("schemaLocation", n.SCHEMA_LOCATION, n.ROOT)
DEFINE_VERSION = attribute("DefineVersion", n.DEFINE_VERSION, _STUDY)
CONTEXT = attribute(
    "context", n.CONTEXT, n.ROOT, decision=Field("context", choices=("Submission", "Other"))
)

# The study

_STANDARDS = (n.STANDARD_NAME, n.STANDARD_VERSION, n.STANDARDS)
GUIDE = Property(
    "standard",
    (_STUDY,),
    _STANDARDS,
    links.write_declaration,
    (Field("standard", fields.standard_name, fields.guide_names()),),
    read=links.read_declaration,
    words=links.declaration_in_words,
)
TERMINOLOGY = replace(
    GUIDE,
    field="terminology",
    owners=(),
    decisions=(Field("ct_version", fields.release_date, is_list=True),),
)
STATUS = replace(
    attribute("status", "Status"),
    places=_STANDARDS,
    read=lambda _, standard: standard.get("Status"),
)
STANDARDS_HOLDER = Property("standards", (), _STANDARDS, read=links.read_holders)
STUDY_DESCRIPTION = comments.study_text("StudyDescription", "StudyDescription")
METADATA_DESCRIPTION = Property(
    "MetaDataVersion description", (_STUDY,), ("Description",), comments.add_to_metadata_description
)
ANNOTATED_CRF = Property("annotated CRF", (_STUDY,), (n.ANNOTATED_CRF,))
SUPPLEMENTAL_DOCUMENTS = Property("supplemental document", (_STUDY,), (n.SUPPLEMENTAL_DOC,))

# Several kinds of thing

NAME = attribute("name", "Name", _DATASET, n.ITEM_DEF, n.CODELIST)
LABEL = Property("label", (_DATASET, n.ITEM_DEF), (n.LABEL, n.DESCRIPTION))
DESCRIPTION = Property(
    "description",
    (n.CODELIST, *n.TERMS, n.VALUE_LIST_DEF, *_DISPLAYS, *_RESULTS),
    (n.DESCRIPTION, "DisplayLabel", "ResultIdentifier"),
    comments.add_to_description,
)
COMMENT = Property(
    "comment",
    (_STUDY, n.STANDARD, _DATASET, n.ITEM_DEF, n.CODELIST),
    ("Comment", n.COMMENT_OID),
    comments.add_to_comment,
    (Field("comment", fields.free_text),),
    has=comments.has_comment,
)
STANDARD = Property(
    "standard",
    (_DATASET, n.ITEM_REF, n.CODELIST),
    (n.STANDARD_OID, n.IS_NON_STANDARD),
    links.write_link,
    (yes_or_no("non_standard"),),
    words=links.link_in_words,
    has=links.has_link,
)
HAS_NO_DATA = attribute(
    "HasNoData", n.HAS_NO_DATA, _DATASET, n.ITEM_REF, decision=yes_or_no("has_no_data")
)
DATA_TYPE = attribute("type", "DataType", n.ITEM_DEF, n.CODELIST)
LONG_SAS_NAME = alias("SAS name", "SAS", _DATASET, n.ITEM_DEF, n.CODELIST)
NCI_CODE = alias("NCI code", n.NCI_CODE, n.CODELIST, *n.TERMS)

# Datasets

CLASS = Property(
    "class",
    (_DATASET,),
    (n.CLASS,),
    classes.write_class,
    (Field("class", fields.class_name, (*class_names(), NONE)),),
    read=classes.read_class,
)
CLASS_IN_20 = replace(CLASS, owners=(), decisions=(), write=classes.write_class_attribute)
SUBCLASS = Property(
    "subclass",
    (_DATASET,),
    (n.CLASS,),
    classes.write_subclasses,
    (Field("subclass", choices=(*subclass_names(), NONE), is_list=True),),
    read=classes.read_subclasses,
)
KEYS = Property("keys", (_DATASET,), (n.DOMAIN_KEYS,), classes.write_keys, read=classes.read_keys)
DOMAIN = attribute("Domain", "Domain", _DATASET)
DOMAIN_LABEL = alias("domain description", n.DOMAIN_DESCRIPTION, _DATASET)
PURPOSE = attribute("Purpose", "Purpose", _DATASET)
STRUCTURE = attribute("Structure", n.STRUCTURE, _DATASET)
SAS_DATASET_NAME = attribute("SASDatasetName", "SASDatasetName", _DATASET)
FILE = Property("file", (_DATASET,), (n.ARCHIVE_LOCATION, n.LEAF))

# Variables and value-level items


def _write_codelist(editor: Editor, subject: Subject, oid: str | None) -> None:
    item = elements_of(subject)[0]
    for ref in item.findall(n.CODELIST_REF)[0 if oid is None else 1 :]:
        edits.remove(ref)
    if oid is not None:
        edits.ensure(item, n.CODELIST_REF).set("CodeListOID", oid)


def _read_implied_condition(reader: Reader, item: Variable) -> Value:
    return Remark(item.location.partition(".")[2])


LENGTH = attribute("length", "Length", n.ITEM_DEF)
SIGNIFICANT_DIGITS = attribute("SignificantDigits", "SignificantDigits", n.ITEM_DEF)
SAS_FIELD_NAME = attribute("SASFieldName", "SASFieldName", n.ITEM_DEF)
ORDER_NUMBER = attribute("OrderNumber", "OrderNumber", n.ITEM_REF)
ROLE = attribute("role", "Role", n.ITEM_REF)
ROLE_CODELIST = attribute("role codelist", "RoleCodeListOID", n.ITEM_REF)
CODELIST = Property("codelist", (n.ITEM_DEF,), (n.CODELIST_REF,), _write_codelist)
METHOD = Property(
    "method",
    (n.ITEM_REF, n.ITEM_DEF),
    ("MethodOID", n.COMPUTATION_METHOD_OID),
    words=comments.method_in_words,
)
ORIGIN = Property(
    "origin",
    (n.ITEM_DEF, _DATASET),
    ("Origin", n.ORIGIN),
    origins.write_kinds,
    (
        Field("origin_type", choices=(*type_names(), "CRF", "eDT", NONE), is_list=True),
        Field("origin_source", choices=(*SOURCES, NONE), is_list=True),
    ),
    words=origins.origins_in_words,
    has=origins.has_kinds,
)
ORIGIN_TEXT = replace(attribute("origin", "Origin"), places=ORIGIN.places, words=ORIGIN.words)
VALUE_KEY = attribute("key", "KeySequence", n.ITEM_REF)
"""A supplemental qualifier's place among the keys of its parent dataset."""
VALUE_LIST = Property(
    "value list",
    (n.ITEM_DEF,),
    (n.VALUE_LIST_REF,),
    decisions=(Field("value_list_variable", fields.variable_name),),
)
WHERE = Property(
    "where",
    (n.ITEM_REF,),
    (n.WHERE_CLAUSE_REF,),
    words=lambda clauses: " or ".join(map(in_words, as_list(clauses))),
)
IMPLIED_CONDITION = replace(WHERE, owners=(), read=_read_implied_condition)
"""In 1.0, a value-level item's condition is only its place among the lists."""

# Codelists and terms


def _read_term_order(reader: Reader, codelist: Codelist) -> "Value | None":
    numbers: list[Value] = [*term_numbers(codelist.element)]
    return numbers or None


TERM_ORDER = Property(
    "term order",
    (n.CODELIST,),
    (n.RANK_IN_10,),
    read=_read_term_order,
    words=lambda numbers: ", ".join(map(in_words, as_list(numbers))),
)
DICTIONARY = Property("dictionary", (n.CODELIST,), (n.EXTERNAL_CODELIST,))
DECODE = Property("decode", n.TERMS, (n.DECODE,))
EXTENDED = attribute("extended", n.EXTENDED_VALUE, *n.TERMS)

# Analysis results, in ARM 1.0 and in its draft

DISPLAY_NAME = Property("name", _DISPLAYS, ("Name", "DisplayIdentifier"))
DISPLAY_DOCUMENT = Property("document", _DISPLAYS, (n.DOCUMENT_REF, "leafID"))
REASON = replace(
    attribute("reason", "AnalysisReason", *_RESULTS), places=("AnalysisReason", "Reason")
)
ANALYSIS_PURPOSE = attribute("purpose", "AnalysisPurpose", *_RESULTS)
ANALYSIS = Property(
    "analysis",
    _RESULTS,
    (
        n.ANALYSIS_DATASETS,
        "ParameterOID",
        *(n.DRAFT_ARM + name for name in ("AnalysisDataset", "AnalysisVariable", "ParameterList")),
    ),
)
DOCUMENTATION = Property(
    "documentation", _RESULTS, (n.DOCUMENTATION, n.DRAFT_ARM + "Documentation")
)
PROGRAM = Property("program", _RESULTS, (n.PROGRAMMING_CODE, n.DRAFT_ARM + "ProgrammingCode"))

ALL = tuple(entry for entry in list(globals().values()) if isinstance(entry, Property))
