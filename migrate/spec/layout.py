"""The sheets and columns of a spec workbook, and the part of a define that each column holds.

They were read from public workbooks. Layout A is that of until about 2021, B is the later one for
Define-XML 2.0, and C adds the columns of 2.1. Names and order here are those of C.
"""

from dataclasses import dataclass

from migrate.catalogue import properties as p
from migrate.catalogue.property import Property


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    properties: tuple[Property, ...] = ()
    """Those whose changes can alter it."""
    answers: tuple[str, ...] = ()
    """The decision fields that set it."""
    also: tuple[str, ...] = ()
    """Its other names."""
    is_number: bool = False
    is_of_21: bool = False
    is_only_in_a: bool = False
    is_read: bool = True
    """False if it is only kept."""


@dataclass(frozen=True, eq=False)
class SheetLayout:
    name: str
    key: tuple[str, ...]
    """The columns that say what a row is about."""
    columns: tuple[Column, ...]
    cited_in: tuple[Property, ...] = ()
    """The properties of other things whose changes can alter its rows."""
    also: tuple[str, ...] = ()

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)


_ORDER = Column("Order", (p.ORDER_NUMBER,), is_number=True)
_LABEL = Column("Label", (p.LABEL,), ("label",), also=("Description",))
_DATA_TYPE = Column("Data Type", (p.DATA_TYPE,), ("data_type",))
_HAS_NO_DATA = Column("Has No Data", (p.HAS_NO_DATA,), ("has_no_data",), is_of_21=True)
_COMMENT = Column("Comment", (p.COMMENT,), ("comment", "empty_reason"), ("Value Level Comment",))
_NOTES = Column("Developer Notes", is_read=False)
_STORAGE = (
    _DATA_TYPE,
    Column("Length", (p.LENGTH,), ("length",), is_number=True),
    Column("Significant Digits", (p.SIGNIFICANT_DIGITS,), ("significant_digits",), is_number=True),
    Column("Format", (p.DISPLAY_FORMAT,), ("display_format",)),
    Column("Mandatory", (p.MANDATORY,), ("mandatory",)),
    Column("Assigned Value", is_read=False),
    Column("Codelist", (p.CODELIST,), ("codelist",)),
)
_ORIGIN = (
    Column("Origin", (p.ORIGIN, p.PREDECESSOR), ("origin_type",)),
    Column("Source", (p.ORIGIN,), ("origin_source",), is_of_21=True),
    Column("Pages", (p.PAGES, p.ORIGIN), ("pages",), is_number=True),
    Column("Method", (p.METHOD,), ("method",)),
    Column("Predecessor", (p.PREDECESSOR, p.ORIGIN), ("predecessor",)),
)
_CITATION = (Column("Document"), Column("Pages", is_number=True))
_OF_THE_STUDY = (p.STUDY_NAME, p.STUDY_DESCRIPTION, p.PROTOCOL_NAME, p.GUIDE)

STUDY_SHEET = SheetLayout(
    "Define", ("Attribute",), (Column("Attribute"), Column("Value")), _OF_THE_STUDY, ("Study",)
)
DATASETS = SheetLayout(
    "Datasets",
    ("Dataset",),
    (
        Column("Dataset"),
        _LABEL,
        Column("Class", (p.CLASS,), ("class",)),
        Column("SubClass", (p.SUBCLASS,), ("subclass",), is_of_21=True),
        Column("Structure", (p.STRUCTURE,), ("structure",)),
        Column("Purpose", (p.PURPOSE,), ("purpose",), is_only_in_a=True),
        Column("Key Variables", (p.KEYS,), ("keys",)),
        Column("Standard", (p.STANDARD,), ("standard", "non_standard"), is_of_21=True),
        _HAS_NO_DATA,
        Column("Repeating", (p.REPEATING,), ("repeating",)),
        Column("Reference Data", (p.REFERENCE_DATA,), ("reference_data",)),
        _COMMENT,
        _NOTES,
    ),
)
VARIABLES = SheetLayout(
    "Variables",
    ("Dataset", "Variable"),
    (
        *(_ORDER, Column("Dataset"), Column("Variable"), _LABEL),
        *_STORAGE,
        Column("Common", is_read=False),
        *_ORIGIN,
        Column("Role", (p.ROLE,), ("role",)),
        *(_HAS_NO_DATA, _COMMENT, _NOTES),
    ),
)
VALUE_LEVEL = SheetLayout(
    "ValueLevel",
    ("Dataset", "Variable", "Where Clause"),
    (
        *(_ORDER, Column("Dataset"), Column("Variable")),
        Column("Where Clause", (p.WHERE,), ("where",)),
        _LABEL,
        *_STORAGE,
        *_ORIGIN,
        _COMMENT,
        Column("Join Comment", (p.WHERE,), is_only_in_a=True),
        _NOTES,
    ),
    cited_in=(p.VALUE_LIST,),
)
WHERE_CLAUSES = SheetLayout(
    "WhereClauses",
    ("ID", "Variable", "Comparator"),
    tuple(map(Column, ("ID", "Dataset", "Variable", "Comparator", "Value"))),
)
_NAME = Column("Name", (p.NAME,), ("name",))
OF_A_CODELIST = (
    Column("ID"),
    _NAME,
    Column("NCI Codelist Code", (p.NCI_CODE,), ("nci_code",)),
    _DATA_TYPE,
    Column("Terminology", (p.STANDARD,), ("ct_version", "standard", "non_standard"), is_of_21=True),
    Column("Comment", (p.COMMENT,), ("comment",), is_of_21=True),
)
"""These are repeated in the row of each term."""
OF_A_TERM = (
    Column("Order", (p.ORDER_NUMBER, p.TERM_ORDER), is_number=True),
    Column("Term", answers=("value",)),
    Column("NCI Term Code", (p.NCI_CODE,), ("nci_code", "extended")),
    Column("Decoded Value", (p.DECODE,), ("decode",)),
)
CODELISTS = SheetLayout("Codelists", ("ID", "Term"), OF_A_CODELIST + OF_A_TERM)
DICTIONARIES = SheetLayout(
    "Dictionaries",
    ("ID",),
    (
        *(Column("ID"), _NAME, _DATA_TYPE),
        Column("Dictionary", (p.DICTIONARY,), ("dictionary",)),
        Column("Version", (p.DICTIONARY,), ("dictionary_version",)),
    ),
    cited_in=(p.DICTIONARY,),
)
_TEXT = Column("Description", (p.DESCRIPTION,), ("text",))
METHODS = SheetLayout(
    "Methods",
    ("ID",),
    (
        *(Column("ID"), Column("Name"), Column("Type", answers=("type",)), _TEXT),
        *(Column("Expression Context"), Column("Expression Code")),
        *_CITATION,
    ),
    cited_in=(p.METHOD,),
)
COMMENTS = SheetLayout(
    "Comments", ("ID",), (Column("ID"), _TEXT, *_CITATION), cited_in=(p.COMMENT, p.WHERE)
)
DOCUMENTS = SheetLayout(
    "Documents",
    ("ID",),
    (Column("ID"), Column("Title", (p.TITLE,), ("title",)), Column("Href", (p.HREF,), ("href",))),
    cited_in=(p.ANNOTATED_CRF,),
)

SHEETS = (
    *(STUDY_SHEET, DATASETS, VARIABLES, VALUE_LEVEL, WHERE_CLAUSES),
    *(CODELISTS, DICTIONARIES, METHODS, COMMENTS, DOCUMENTS),
)
ANALYSIS_SHEETS = ("Analysis Displays", "Analysis Results")
STUDY_TEXTS = ("StudyName", "StudyDescription", "ProtocolName")
GUIDE_ATTRIBUTES = ("StandardName", "StandardVersion")
PREFIXES = {
    "Codelist": "CL.",
    "Method": "MT.",
    "Comment": "COM.",
    "Document": "LF.",
    "Standard": "STD.",
}
"""An OID is one of these, followed by the id in a cell."""


def oid_for(kind: str, cell: str) -> str:
    return PREFIXES[kind] + cell if cell else ""


def id_for(kind: str, oid: str | None) -> str:
    return (oid or "").removeprefix(PREFIXES[kind])
