"""Every property that has a name. What is in none of them goes by its XML name."""

from dataclasses import replace
from typing import TypeVar

from migrate.catalogue import classes, comments, conditions, frame, links, origins, results, writers
from migrate.catalogue.property import Property, alias
from migrate.catalogue.property import attribute as attribute  # A decision field may need its own.
from migrate.catalogue.values import as_list, in_words
from migrate.document import names as n

P = TypeVar("P", bound=Property)

ALL: list[Property] = []
"""The properties by which a thing is described. The others are further ways to write these."""


def _listed(entry: P) -> P:
    ALL.append(entry)
    return entry


_STUDY = n.METADATA_VERSION
_DATASET = n.ITEM_GROUP_DEF
_RESULTS = (n.ANALYSIS_RESULT, n.DRAFT_RESULT)
_DISPLAYS = (n.RESULT_DISPLAY, n.DRAFT_DISPLAY)

# The file

ENCODING = Property("encoding", (), (), frame.read_encoding)
XML_DECLARATION = Property("XML declaration", (), (), frame.read_declaration)
NAMESPACES = Property("namespace", (), ("xmlns",), frame.read_namespaces).written_by(
    frame.write_namespaces
)
STYLESHEET = Property(
    "stylesheet", (), ("xml-stylesheet",), frame.read_stylesheet, frame.stylesheet_in_words
).written_by(frame.write_stylesheet)
ELEMENT_ORDER = Property("element order", (), (), frame.read_element_order)
ODM_VERSION = _listed(attribute("ODMVersion", "ODMVersion", n.ROOT))
FILE_TYPE = _listed(attribute("FileType", "FileType", n.ROOT))
SCHEMA_LOCATION = _listed(attribute("schemaLocation", n.SCHEMA_LOCATION, n.ROOT))
DEFINE_VERSION = _listed(attribute("DefineVersion", n.DEFINE_VERSION, _STUDY))
CREATED = attribute("CreationDateTime", "CreationDateTime", n.ROOT)
CONTEXT = _listed(attribute("context", n.CONTEXT, n.ROOT))

# The study

_STANDARDS = (n.STANDARD_NAME, n.STANDARD_VERSION, n.STANDARDS)
GUIDE = _listed(
    Property(
        "standard", (_STUDY,), _STANDARDS, links.read_declaration, links.declaration_in_words
    ).written_by(links.write_declaration)
)
TERMINOLOGY = replace(GUIDE, field="terminology")
STATUS = replace(attribute("status", "Status"), places=_STANDARDS, read=links.read_status)
STANDARDS_HOLDER = Property("standards", (), _STANDARDS, links.read_holders)
STUDY_NAME = comments.study_text("StudyName")
STUDY_DESCRIPTION = comments.study_text("StudyDescription")
PROTOCOL_NAME = comments.study_text("ProtocolName")
FILE_OID = attribute("FileOID", "FileOID", n.ROOT)
METADATA_NAME = comments.metadata_attribute("MetaDataVersion name", "Name")
METADATA_DESCRIPTION = _listed(
    Property("MetaDataVersion description", (_STUDY,), ("Description",)).written_by(
        comments.add_to_metadata_description
    )
)
ANNOTATED_CRF = _listed(Property("annotated CRF", (_STUDY,), (n.ANNOTATED_CRF,)))
SUPPLEMENTAL_DOCUMENTS = _listed(
    Property("supplemental document", (_STUDY,), (n.SUPPLEMENTAL_DOC,))
)

# Several kinds of thing

NAME = _listed(attribute("name", "Name", _DATASET, n.ITEM_DEF, n.CODELIST))
LABEL = _listed(
    Property("label", (_DATASET, n.ITEM_DEF), (n.LABEL, n.DESCRIPTION)).written_by(
        writers.write_description, writers.has_description
    )
)
DESCRIPTION = _listed(
    Property(
        "description",
        (n.CODELIST, *n.TERMS, n.VALUE_LIST_DEF, *_DISPLAYS, *_RESULTS),
        (n.DESCRIPTION, "DisplayLabel", "ResultIdentifier"),
    ).written_by(comments.add_to_description)
)
COMMENT = _listed(
    Property(
        "comment",
        (_STUDY, n.STANDARD, _DATASET, n.ITEM_DEF, n.CODELIST),
        ("Comment", n.COMMENT_OID),
    ).written_by(comments.add_to_comment, comments.has_comment)
)
STANDARD = _listed(
    Property(
        "standard",
        (_DATASET, n.ITEM_REF, n.CODELIST),
        (n.STANDARD_OID, n.IS_NON_STANDARD),
        words=links.link_in_words,
    ).written_by(links.write_link, links.has_link)
)
HAS_NO_DATA = _listed(attribute("HasNoData", n.HAS_NO_DATA, _DATASET, n.ITEM_REF))
DATA_TYPE = _listed(attribute("type", "DataType", n.ITEM_DEF, n.CODELIST))
LONG_SAS_NAME = _listed(alias("SAS name", "SAS", _DATASET, n.ITEM_DEF, n.CODELIST))
NCI_CODE = _listed(alias("NCI code", n.NCI_CODE, n.CODELIST, *n.TERMS))

# Datasets

CLASS = _listed(
    Property("class", (_DATASET,), (n.CLASS,), classes.read_class).written_by(classes.write_class)
)
CLASS_IN_20 = CLASS.written_by(classes.write_class_attribute)
SUBCLASS = _listed(
    Property("subclass", (_DATASET,), (n.CLASS,), classes.read_subclasses).written_by(
        classes.write_subclasses
    )
)
KEYS = _listed(
    Property("keys", (_DATASET,), (n.DOMAIN_KEYS,), classes.read_keys).written_by(
        classes.write_keys
    )
)
DOMAIN = _listed(attribute("Domain", "Domain", _DATASET))
DOMAIN_LABEL = _listed(alias("domain description", n.DOMAIN_DESCRIPTION, _DATASET))
PURPOSE = _listed(attribute("Purpose", "Purpose", _DATASET))
STRUCTURE = _listed(attribute("Structure", n.STRUCTURE, _DATASET))
REPEATING = _listed(attribute("Repeating", "Repeating", _DATASET))
REFERENCE_DATA = _listed(attribute("IsReferenceData", "IsReferenceData", _DATASET))
SAS_DATASET_NAME = _listed(attribute("SASDatasetName", "SASDatasetName", _DATASET))
FILE = _listed(
    Property("file", (_DATASET,), (n.ARCHIVE_LOCATION, n.LEAF)).written_by(
        writers.write_file, writers.has_file
    )
)

# Variables and value-level items

LENGTH = _listed(attribute("length", "Length", n.ITEM_DEF))
SIGNIFICANT_DIGITS = _listed(attribute("SignificantDigits", "SignificantDigits", n.ITEM_DEF))
DISPLAY_FORMAT = _listed(attribute("DisplayFormat", n.DISPLAY_FORMAT, n.ITEM_DEF))
SAS_FIELD_NAME = _listed(attribute("SASFieldName", "SASFieldName", n.ITEM_DEF))
MANDATORY = _listed(attribute("Mandatory", "Mandatory", n.ITEM_REF))
ORDER_NUMBER = _listed(attribute("OrderNumber", "OrderNumber", n.ITEM_REF))
ROLE = _listed(attribute("role", "Role", n.ITEM_REF))
ROLE_CODELIST = _listed(attribute("role codelist", "RoleCodeListOID", n.ITEM_REF))
VALUE_KEY = _listed(attribute("key", "KeySequence", n.ITEM_REF))
"""A supplemental qualifier's place among the keys of its parent dataset."""
CODELIST = _listed(
    Property("codelist", (n.ITEM_DEF,), (n.CODELIST_REF,)).written_by(writers.write_codelist)
)
METHOD = _listed(
    Property(
        "method",
        (n.ITEM_REF, n.ITEM_DEF),
        ("MethodOID", n.COMPUTATION_METHOD_OID),
        words=comments.method_in_words,
    ).written_by(writers.write_method, writers.has_method)
)
METHOD_TYPE = attribute("method type", "Type", n.METHOD_DEF)
ORIGIN = _listed(
    Property(
        "origin", (n.ITEM_DEF, _DATASET), ("Origin", n.ORIGIN), words=origins.origins_in_words
    ).written_by(origins.write_kinds, origins.has_kinds)
)
ORIGIN_TEXT = replace(attribute("origin", "Origin"), places=ORIGIN.places, words=ORIGIN.words)
COMMENT_TEXT = replace(attribute("comment", "Comment"), places=COMMENT.places)
COMPUTATION_METHOD = replace(
    attribute("method", n.COMPUTATION_METHOD_OID), places=METHOD.places, words=METHOD.words
)
INHERITED_ORIGIN = ORIGIN.written_by(origins.write_origins_of)
# These are recorded apart from the origin, so that deciding one does not confirm an assumed source.
PAGES = ORIGIN.written_by(origins.write_pages, origins.has_pages, "pages")
FOUND_PAGES = ORIGIN.written_by(origins.add_found_pages, field="pages")
PREDECESSOR = ORIGIN.written_by(origins.write_predecessor, origins.has_predecessor, "predecessor")
VALUE_LIST = _listed(Property("value list", (n.ITEM_DEF,), (n.VALUE_LIST_REF,)))
WHERE = _listed(
    Property(
        "where", (n.ITEM_REF,), (n.WHERE_CLAUSE_REF,), words=conditions.where_in_words
    ).written_by(conditions.write_where, conditions.has_where)
)
IMPLIED_CONDITION = replace(WHERE, read=conditions.read_implied)
"""In 1.0, a value-level item's condition is only its place among the lists."""

# Codelists, terms and documents

TERM_ORDER = _listed(
    Property(
        "term order",
        (n.CODELIST,),
        (n.RANK_IN_10,),
        writers.read_term_order,
        lambda numbers: ", ".join(map(in_words, as_list(numbers))),
    )
)
DICTIONARY = _listed(Property("dictionary", (n.CODELIST,), (n.EXTERNAL_CODELIST,)))
DICTIONARY_NAME = writers.part_of_dictionary(DICTIONARY, "Dictionary")
DICTIONARY_VERSION = writers.part_of_dictionary(DICTIONARY, "Version")
DECODE = _listed(
    Property("decode", n.TERMS, (n.DECODE,)).written_by(writers.write_decode, writers.has_decode)
)
RANK = attribute("Rank", "Rank", *n.TERMS)
EXTENDED = _listed(attribute("extended", n.EXTENDED_VALUE, *n.TERMS))
HREF = _listed(attribute("href", n.HREF, n.LEAF))
TITLE = _listed(Property("title", (n.LEAF,), (n.TITLE,)).written_by(writers.write_title))

# Analysis results, in ARM 1.0 and in its draft

_IN_THE_DRAFT = ("AnalysisDataset", "AnalysisVariable", "ParameterList")
DISPLAY_NAME = _listed(Property("name", _DISPLAYS, ("Name", "DisplayIdentifier")))
DISPLAY_TITLE = replace(attribute("name", "Name", *_DISPLAYS), places=DISPLAY_NAME.places)
WHOLE_DESCRIPTION = DESCRIPTION.written_by(writers.write_description, writers.has_description)
DISPLAY_DOCUMENT = _listed(Property("document", _DISPLAYS, (n.DOCUMENT_REF, "leafID")))
REASON = _listed(
    replace(attribute("reason", "AnalysisReason", *_RESULTS), places=("AnalysisReason", "Reason"))
)
ANALYSIS_PURPOSE = _listed(attribute("purpose", "AnalysisPurpose", *_RESULTS))
ANALYSIS = _listed(
    Property(
        "analysis",
        _RESULTS,
        (n.ANALYSIS_DATASETS, "ParameterOID", *(n.DRAFT_ARM + name for name in _IN_THE_DRAFT)),
    )
)
JOIN_COMMENT = ANALYSIS.written_by(comments.add_to_join_comment, comments.has_join_comment)
PARAMETER = ANALYSIS.written_by(results.write_parameter, results.has_parameter)
DOCUMENTATION = _listed(
    Property("documentation", _RESULTS, (n.DOCUMENTATION, n.DRAFT_ARM + "Documentation"))
)
DOCUMENTATION_TEXT = DOCUMENTATION.written_by(
    results.write_documentation, results.has_documentation
)
PROGRAM = _listed(
    Property("program", _RESULTS, (n.PROGRAMMING_CODE, n.DRAFT_ARM + "ProgrammingCode"))
)
