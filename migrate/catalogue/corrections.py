"""The properties that a decision can correct, by the kind of thing that has them.

Each is written from the text of a decision, or from None for `none`.
"""

from dataclasses import replace

from migrate.catalogue import comments, fields, properties, writers
from migrate.catalogue.conditions import read_where, write_where
from migrate.catalogue.fields import NONE, Field, yes_or_no
from migrate.catalogue.property import Property, Write, attribute
from migrate.document import names as n
from migrate.standards.analysis_results import PURPOSES
from migrate.standards.data_types import DATES_AND_TIMES, SIZED


def _by(entry: Property, field: Field, write: Write | None = None) -> Property:
    return replace(entry, decisions=(field,), write=write or entry.write)


def _text(name: str) -> Field:
    return Field(name, fields.free_text)


def _required_text(name: str) -> Field:
    return Field(name, fields.required_text)


_LABEL = _by(properties.LABEL, _text("label"), writers.write_description)
_SAS_NAME = Field("sas_name", fields.sas_name)
_NCI_CODE = _by(properties.NCI_CODE, Field("nci_code", fields.nci_code))

PRESENT = yes_or_no("present")
ANNOTATED_CRF = Field("annotated_crf", fields.required_link)
TEXT = _required_text("text")
KEYS = Field("keys", fields.variable_names)
DECODE = _text("decode")
WHERE = _by(properties.WHERE, Field("where", read_where), write_where)
CODELIST = _by(properties.CODELIST, _text("codelist"))
HREF = attribute("href", n.HREF, n.LEAF, decision=Field("href", fields.required_link))
# These are recorded apart from the origin, so that deciding one does not confirm an assumed source.
PAGES = replace(
    _by(properties.ORIGIN, Field("pages", fields.page_numbers), writers.write_pages),
    field="pages",
    has=writers.has_pages,
)
PREDECESSOR = replace(
    _by(properties.ORIGIN, _text("predecessor"), writers.write_predecessor),
    field="predecessor",
    has=writers.has_predecessor,
)
INHERITED_ORIGIN = replace(properties.ORIGIN, write=writers.write_origins_of, has=None)

OF_THE_STUDY = (
    comments.study_text("StudyName", "StudyName", (_required_text("name"),)),
    _by(properties.STUDY_DESCRIPTION, _required_text("description")),
)
OF_A_DATASET = (
    _LABEL,
    _by(properties.STRUCTURE, _required_text("structure")),
    _by(properties.DOMAIN, Field("domain", fields.sas_name)),
    _by(properties.DOMAIN_LABEL, _text("domain_label")),
    _by(properties.PURPOSE, Field("purpose", choices=("Tabulation", "Analysis"))),
    attribute("Repeating", "Repeating", decision=yes_or_no("repeating")),
    attribute(
        "IsReferenceData",
        "IsReferenceData",
        decision=Field("reference_data", choices=("Yes", "No", NONE)),
    ),
    _by(properties.SAS_DATASET_NAME, _SAS_NAME),
    _by(properties.FILE, Field("file", fields.link), writers.write_file),
)
OF_A_VARIABLE = (
    _LABEL,
    _by(properties.DATA_TYPE, Field("data_type", choices=(*SIZED, *DATES_AND_TIMES))),
    _by(properties.LENGTH, Field("length", fields.whole_number(1))),
    _by(properties.SIGNIFICANT_DIGITS, Field("significant_digits", fields.whole_number(0))),
    attribute("DisplayFormat", n.DISPLAY_FORMAT, decision=_text("display_format")),
    attribute("Mandatory", "Mandatory", n.ITEM_REF, decision=yes_or_no("mandatory")),
    _by(properties.ROLE, _text("role")),
    _by(properties.SAS_FIELD_NAME, _SAS_NAME),
    replace(_by(properties.METHOD, _text("method"), writers.write_method), has=writers.has_method),
)
OF_A_CODELIST = (
    _by(properties.NAME, _required_text("name")),
    _by(properties.DATA_TYPE, Field("data_type", choices=SIZED)),
    _NCI_CODE,
    _by(properties.DICTIONARY, _required_text("dictionary"), writers.of_dictionary("Dictionary")),
    _by(properties.DICTIONARY, _text("dictionary_version"), writers.of_dictionary("Version")),
)
OF_A_TERM = (
    _NCI_CODE,
    _by(
        properties.EXTENDED, Field("extended", choices=("Yes", "No", NONE)), writers.write_extended
    ),
)
OF_A_DOCUMENT = (
    HREF,
    Property("title", (n.LEAF,), (n.TITLE,), writers.write_title, (_required_text("title"),)),
)
OF_A_RESULT = (
    _by(properties.REASON, Field("reason", fields.analysis_reason)),
    _by(properties.ANALYSIS_PURPOSE, Field("purpose", choices=PURPOSES)),
    _by(properties.ANALYSIS, _text("comment"), writers.write_join_comment),
)

_GROUPS = (
    OF_THE_STUDY,
    OF_A_DATASET,
    OF_A_VARIABLE,
    (CODELIST, PAGES, PREDECESSOR, WHERE),
    OF_A_CODELIST,
    OF_A_TERM,
    OF_A_DOCUMENT,
    OF_A_RESULT,
)
FIELDS = (
    *(entry.decisions[0] for group in _GROUPS for entry in group),
    *(KEYS, DECODE, TEXT, ANNOTATED_CRF, PRESENT),
)
