"""The parts of a define that no cell holds: those that Pinnacle 21 works out, and the others."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import replace

from migrate.catalogue import properties as p
from migrate.catalogue.origins import origin_with_pages
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import description, translations
from migrate.document.locations import Location
from migrate.document.views import STUDY, origin_in_words, standard_in_words
from migrate.facts import Facts
from migrate.matter import Matter
from migrate.record import RENAMING, Change, WithoutCell
from migrate.spec import layout as sheets
from migrate.spec.tables import Spec
from migrate.standards.claims import main_standard


class NoCellForTheComment(Facts):
    title = "The comment of a codelist is gone"
    says = "Define-XML 2.0 has no comments on codelists, and no other cell can take it."


_WORKED_OUT = {
    RENAMING,
    *(
        own.field
        for own in (
            *(p.ENCODING, p.XML_DECLARATION, p.NAMESPACES, p.STYLESHEET, p.ELEMENT_ORDER),
            *(
                p.ODM_VERSION,
                p.FILE_TYPE,
                p.SCHEMA_LOCATION,
                p.DEFINE_VERSION,
                p.CREATED,
                p.CONTEXT,
            ),
            *(p.DOMAIN, p.PURPOSE, p.SAS_DATASET_NAME, p.SAS_FIELD_NAME, p.FILE),
            *(p.ANNOTATED_CRF, p.SUPPLEMENTAL_DOCUMENTS, p.VALUE_LIST, p.ORDER_NUMBER),
        )
    ),
}
_FIELDS_SET_ASIDE = (
    "context",
    "created",
    "metadata_name",
    "file_oid",
    "domain",
    "sas_name",
    "file",
)
_ABOUT_EXTENDED_VALUES = ("DD0029", "DD0030")
_IN_THE_DEFINE = "Once the define is generated, give it {} with `upgrade --decisions`."
_IN_A_COMMENT = "If a reviewer needs it, say it in a comment."
_KNOWN = {
    p.STANDARD.field: ("a variable's IsNonStandard", _IN_THE_DEFINE.format("a non_standard row")),
    p.HAS_NO_DATA.field: (
        "a value-level item's HasNoData",
        _IN_THE_DEFINE.format("a has_no_data row"),
    ),
    p.ROLE.field: ("a value-level item's role", _IN_THE_DEFINE.format("a role row")),
    p.DOMAIN_LABEL.field: (
        "the label of a dataset's domain",
        "If the generated define lacks it, `upgrade --fix` or a domain_label row adds it there.",
    ),
    p.DESCRIPTION.field: ("a codelist's description", _IN_A_COMMENT),
}


def fields_set_aside(spec: Spec) -> frozenset[str]:
    """The decision fields for what Pinnacle 21 works out. In layout A, Purpose has a cell."""
    has_purpose = "Purpose" in spec.table(sheets.DATASETS).columns
    return frozenset(_FIELDS_SET_ASIDE if has_purpose else (*_FIELDS_SET_ASIDE, "purpose"))


def is_about_cells(matter: Matter, spec: Spec) -> bool:
    """False for what only Pinnacle 21 could settle, or what rests on a sheet that is not read."""
    if matter.field in (*fields_set_aside(spec), "domain_label"):
        return False
    comment = matter.at.name.removeprefix(sheets.PREFIXES["Comment"])
    is_for_an_analysis = matter.rule == "DD0079" and comment in spec.analysis_words
    return not is_for_an_analysis and matter.rule not in _ABOUT_EXTENDED_VALUES


def sort_changes(
    changes: Iterable[Change], with_cells: Container[Change], migrated: Define
) -> tuple[list[Change], list[WithoutCell]]:
    """The changes that the workbook has, and all that it cannot have."""
    kept, others = [], list(_beyond_the_cells(migrated))
    variables = {item.location for item in migrated.items}
    uncited = {missing.value for missing in others if missing.location == STUDY}
    for change in changes:
        if change.location == STUDY and (change.after or "").partition(" (")[0] in uncited:
            continue
        is_link = change.field in (p.STANDARD.field, p.TERMINOLOGY.field)
        if change.rule == "fold-descriptions" and change.after is None:
            why = NoCellForTheComment()
            kept.append(replace(change, kind="lost", reason=why.says, why=(why,)))
        elif change in with_cells or change.field == p.TERM_ORDER.field:
            kept.append(change)
        elif is_link and change.location not in variables:
            kept.append(change)  # A blank cell is a link too: it says non-standard.
        elif not (_is_worked_out(change) or change.is_notation):
            what, advice = _KNOWN.get(change.field) or _unknown(change)
            others.append(WithoutCell(what, change.location, change.after, advice))
    return kept, others


def _is_worked_out(change: Change) -> bool:
    is_of_a_list = Location.of(change.location).prefix in ("valuelist", "whereclause")
    is_extension = change.field.startswith("term ") and change.field.endswith(p.EXTENDED.field)
    return change.field in _WORKED_OUT or is_of_a_list or is_extension


def _unknown(change: Change) -> tuple[str, str]:
    owner = "the study's" if change.location == STUDY else "such a"
    return f"{owner} {change.field}", _IN_THE_DEFINE.format("the same decisions")


def _beyond_the_cells(define: Define) -> Iterator[WithoutCell]:
    """What is left over where a cell holds only a part of a value."""
    for standard in define.standards():
        # The main guide has rows of its own.
        if not define.is_used(standard) and standard is not main_standard(define):
            advice = _IN_THE_DEFINE.format("a standard row, or --ct-version,")
            what = "a standard that nothing cites"
            yield WithoutCell(what, STUDY, standard_in_words(standard), advice)
    for item in define.items:
        for origin in item.origins:
            text = description(origin)
            if origin is not origin_with_pages(item):
                advice = _IN_THE_DEFINE.format("an origin_type row")
                yield WithoutCell("a second origin", item.location, origin_in_words(origin), advice)
            elif text and origin.get("Type", "").lower() != "predecessor":
                yield WithoutCell("an origin's own text", item.location, text, _IN_A_COMMENT)
    for term in define.metadata.iter(*n.TERMS):
        for text in list(translations(term, n.DECODE).values())[1:]:
            yield WithoutCell("a second language", define.term_location(term), text, _IN_A_COMMENT)
