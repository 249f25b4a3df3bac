"""Every field of the decisions table, by the kind of thing that has it."""

from dataclasses import replace
from functools import partial
from typing import Any

from migrate.catalogue import properties as p
from migrate.catalogue.index import DEFINITION
from migrate.catalogue.origins import predecessor_origin
from migrate.catalogue.property import Property
from migrate.catalogue.writers import method_of
from migrate.decisions import effects as e
from migrate.decisions import values as v
from migrate.decisions.field import Field, sets
from migrate.decisions.values import NONE, Values, one_of
from migrate.document import names as n
from migrate.document.comments import comment_of
from migrate.document.define import Define
from migrate.document.locations import Kind, Location
from migrate.document.names import Element
from migrate.document.views import Codelist, Dataset, Subject, Variable, elements_of
from migrate.standards.analysis_results import PURPOSES
from migrate.standards.classes import subclass_names
from migrate.standards.data_types import DATES_AND_TIMES, SIZED
from migrate.standards.origins import SOURCES, type_names

METHOD_TYPES = ("Computation", "Imputation")


def _itself(define: Define, subject: Subject) -> Element:
    return elements_of(subject)[0]


def _comment(define: Define, subject: Subject) -> Element | None:
    return comment_of(define, elements_of(subject)[0])


def _flag(name: str, label: str, entry: Property, attribute: str) -> Field[Any]:
    return Field(name, label, v.YES_OR_NO, entry, partial(e.has_flag, attribute))


_PRESENT: Field[Any] = Field(
    "present", "Keep it in the define?", v.YES_OR_NO, DEFINITION, e.is_present
)
_COMMENT: Field[Any] = Field(
    "comment", "Comment", v.TEXT, p.COMMENT, e.has_comment, text_of=_comment
)
_STANDARD: Field[Any] = Field(
    "standard", "Standard that it follows", v.STANDARD, p.STANDARD, e.follows_standard
)
_NON_STANDARD = _flag("non_standard", "Is it non-standard?", p.STANDARD, n.IS_NON_STANDARD)
_HAS_NO_DATA = _flag("has_no_data", "Is it empty?", p.HAS_NO_DATA, n.HAS_NO_DATA)
_TEXT: Field[Element] = Field(
    "text", "Text", v.REQUIRED_TEXT, DEFINITION, e.has_own_text, text_of=_itself
)

_OF_THE_STUDY: list[Field[Element]] = [
    Field(
        "standard",
        "Implementation guide and version",
        v.STANDARD,
        p.GUIDE,
        e.has_guide,
        is_early=True,
    ),
    Field(
        "ct_version",
        "Date of the controlled terminology",
        v.RELEASES,
        p.TERMINOLOGY,
        e.cites_releases,
        is_early=True,
    ),
    Field(
        "annotated_crf",
        "File name of the aCRF",
        v.REQUIRED_LINK,
        p.ANNOTATED_CRF,
        e.has_annotated_crf,
        is_early=True,
    ),
    Field(
        "context",
        "Is it for a submission?",
        one_of("Submission", "Other"),
        p.CONTEXT,
        e.has_context,
    ),
    sets("created", "Date and time of the define", v.DATE_AND_TIME, p.CREATED),
    sets("name", "Study name", v.REQUIRED_TEXT, p.STUDY_NAME),
    sets("description", "Study description", v.REQUIRED_TEXT, p.STUDY_DESCRIPTION),
    sets("protocol", "Protocol name", v.REQUIRED_TEXT, p.PROTOCOL_NAME),
    sets("metadata_name", "Title of the define", v.REQUIRED_TEXT, p.METADATA_NAME),
    sets("file_oid", "Identifier of the file", v.REQUIRED_TEXT, p.FILE_OID),
    Field(
        "repair",
        "Repair to run",
        v.REQUIRED_TEXT,
        DEFINITION,
        lambda define, root, row: False,
        is_early=True,
    ),
    _COMMENT,
]
_OF_A_DATASET: list[Field[Dataset]] = [
    sets("label", "Dataset label", v.TEXT, p.LABEL, _itself),
    sets("structure", "Structure", v.REQUIRED_TEXT, p.STRUCTURE),
    sets("domain", "Domain code", v.SAS_NAME, p.DOMAIN),
    sets("domain_label", "Label of the parent domain", v.TEXT, p.DOMAIN_LABEL),
    sets("purpose", "Purpose", one_of("Tabulation", "Analysis"), p.PURPOSE),
    sets("repeating", "More than one record for a subject?", v.YES_OR_NO, p.REPEATING),
    sets("reference_data", "Is it reference data?", v.YES_NO_OR_NONE, p.REFERENCE_DATA),
    sets("sas_name", "SAS dataset name", v.SAS_NAME, p.SAS_DATASET_NAME),
    sets("file", "File name of the dataset", v.LINK, p.FILE),
    Field("keys", "Key variables", v.VARIABLES, p.KEYS, e.has_keys),
    Field("class", "Dataset class", v.CLASS, p.CLASS, e.has_class),
    Field(
        "subclass",
        "Dataset subclass",
        one_of(*subclass_names(), NONE, is_list=True),
        p.SUBCLASS,
        e.has_subclasses,
        suits=e.takes_subclasses,
        follows="class",
    ),
    Field(
        "empty_reason",
        "Why are its variables empty?",
        v.REQUIRED_TEXT,
        p.COMMENT,
        e.explains_emptiness,
        suits=e.has_empty_variables,
        follows="has_no_data",
    ),
    *(_STANDARD, _NON_STANDARD, _HAS_NO_DATA, _COMMENT, _PRESENT),
]
_OF_A_VARIABLE: list[Field[Variable]] = [
    sets("label", "Variable label", v.TEXT, p.LABEL, _itself),
    sets("data_type", "Data type", one_of(*SIZED, *DATES_AND_TIMES), p.DATA_TYPE),
    sets("length", "Length", v.whole_number(1), p.LENGTH),
    sets("significant_digits", "Number of decimals", v.whole_number(0), p.SIGNIFICANT_DIGITS),
    sets("display_format", "Display format", v.TEXT, p.DISPLAY_FORMAT),
    sets("mandatory", "Must it always have a value?", v.YES_OR_NO, p.MANDATORY),
    sets("role", "Role", v.TEXT, p.ROLE),
    sets("sas_name", "SAS variable name", v.SAS_NAME, p.SAS_FIELD_NAME),
    sets("method", "Derivation", v.TEXT, p.METHOD, method_of),
    sets("codelist", "Codelist", v.TEXT, p.CODELIST),
    Field("where", "Where clause", v.CONDITION, p.WHERE, e.has_condition, suits=e.takes_condition),
    Field(
        "origin_type",
        "Origin",
        one_of(*type_names(), "CRF", "eDT", NONE, is_list=True),
        p.ORIGIN,
        e.has_origin_types,
        suits=e.takes_origin_type,
    ),
    Field(
        "origin_source",
        "Who supplied the value?",
        one_of(*SOURCES, NONE, is_list=True),
        p.ORIGIN,
        e.has_sources,
        suits=e.takes_source,
        follows="origin_type",
    ),
    Field(
        "predecessor",
        "Variable that it copies",
        v.TEXT,
        p.PREDECESSOR,
        e.has_predecessor,
        text_of=lambda define, variable: predecessor_origin(variable),
    ),
    Field("pages", "aCRF pages", v.PAGES, p.PAGES, e.has_pages, follows="origin_type"),
    Field(
        "value_list_variable",
        "Variable that the value list describes",
        v.VARIABLE,
        p.VALUE_LIST,
        e.has_given_its_list,
        suits=e.has_list_to_give,
        is_early=True,
    ),
    Field(
        "values",
        "Value-level items",
        one_of(v.FROM_DATA, NONE),
        p.VALUE_LIST,
        e.has_items,
        suits=e.takes_items,
    ),
    replace(_NON_STANDARD, suits=e.takes_flag),
    *(_HAS_NO_DATA, _COMMENT, _PRESENT),
]
_OF_A_CODELIST: list[Field[Codelist]] = [
    sets("name", "Codelist name", v.REQUIRED_TEXT, p.NAME),
    sets("data_type", "Data type of the terms", one_of(*SIZED), p.DATA_TYPE),
    sets("nci_code", "NCI code of the codelist", v.NCI_CODE, p.NCI_CODE),
    sets("dictionary", "Dictionary name", v.REQUIRED_TEXT, p.DICTIONARY_NAME),
    sets("dictionary_version", "Dictionary version", v.TEXT, p.DICTIONARY_VERSION),
    Field(
        "ct_version",
        "Date of its controlled terminology",
        v.RELEASES,
        p.STANDARD,
        e.follows_release,
        suits=e.is_coded,
    ),
    Field("subset", "Terms to keep", v.TERMS, DEFINITION, e.is_subset),
    *(_STANDARD, _NON_STANDARD, _COMMENT, _PRESENT),
]
_OF_A_TERM: list[Field[Element]] = [
    sets("nci_code", "NCI code of the term", v.NCI_CODE, p.NCI_CODE),
    replace(
        _flag("extended", "Is it the sponsor's own term?", p.EXTENDED, n.EXTENDED_VALUE),
        values=v.YES_NO_OR_NONE,
    ),
    sets("decode", "Decode", v.TEXT, p.DECODE, _itself),
    Field("value", "Spelling of the term", v.REQUIRED_TEXT, DEFINITION, e.has_value),
    _PRESENT,
]
_OF_A_DOCUMENT: list[Field[Element]] = [
    sets("href", "File name of the document", v.REQUIRED_LINK, p.HREF),
    sets("title", "Title of the document", v.REQUIRED_TEXT, p.TITLE),
    _PRESENT,
]
_OF_A_DISPLAY: list[Field[Element]] = [
    sets("name", "Name of the display", v.REQUIRED_TEXT, p.DISPLAY_TITLE),
    sets("description", "Title of the display", v.REQUIRED_TEXT, p.WHOLE_DESCRIPTION, _itself),
    _PRESENT,
]
_OF_A_RESULT: list[Field[Element]] = [
    sets("description", "Description of the result", v.REQUIRED_TEXT, p.WHOLE_DESCRIPTION, _itself),
    sets("documentation", "Documentation of the analysis", v.REQUIRED_TEXT, p.DOCUMENTATION_TEXT),
    sets("parameter", "Parameter variable", v.TEXT, p.PARAMETER),
    sets("reason", "Why was the analysis done?", v.REASON, p.REASON),
    sets("purpose", "Purpose of the analysis", one_of(*PURPOSES), p.ANALYSIS_PURPOSE),
    sets("comment", "How are its datasets joined?", v.TEXT, p.JOIN_COMMENT),
    _PRESENT,
]
_OF_A_STANDARD: list[Field[Element]] = [
    Field(
        "standard",
        "Name and version of the standard",
        v.STANDARD,
        p.GUIDE,
        e.is_standard,
        is_early=True,
    ),
    _PRESENT,
]

_BY_KIND: dict[Kind, list[Field[Any]]] = {
    Kind.STUDY: _OF_THE_STUDY,
    Kind.DATASET: _OF_A_DATASET,
    Kind.VARIABLE: _OF_A_VARIABLE,
    Kind.VALUE_LEVEL_ITEM: _OF_A_VARIABLE,
    Kind.CODELIST: _OF_A_CODELIST,
    Kind.TERM: _OF_A_TERM,
    Kind.METHOD: [
        _TEXT,
        sets("type", "Type of the method", one_of(*METHOD_TYPES), p.METHOD_TYPE),
        _PRESENT,
    ],
    Kind.COMMENT: [_TEXT, _PRESENT],
    Kind.DOCUMENT: _OF_A_DOCUMENT,
    Kind.DISPLAY: _OF_A_DISPLAY,
    Kind.RESULT: _OF_A_RESULT,
    Kind.STANDARD: _OF_A_STANDARD,
}
FIELDS = {kind: {field.name: field for field in _BY_KIND.get(kind, [_PRESENT])} for kind in Kind}


def _values_by_name() -> dict[str, Values]:
    """A field that several kinds of thing have takes the choices of them all."""
    found: dict[str, Values] = {}
    for field in (field for fields in FIELDS.values() for field in fields.values()):
        first = found.get(field.name, field.values)
        choices = dict.fromkeys(first.choices + field.values.choices)
        found[field.name] = replace(first, choices=tuple(choices))
    return found


VALUES = _values_by_name()


def label_of(field: str, location: str) -> str:
    """A field that the thing itself lacks is called as for the first kind of thing that has it."""
    own = FIELDS[Location.of(location).kind]
    return next(fields[field].label for fields in (own, *FIELDS.values()) if field in fields)


def legal_value(field: str, text: str) -> str:
    """A value in its proper spelling, or a blank if the field could not take it."""
    try:
        return VALUES[field].read(field, text) if text else ""
    except ValueError:
        return ""
