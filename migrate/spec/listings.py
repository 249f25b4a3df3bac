"""What a define says, as the rows of a workbook. This is the way back from `builder.py`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from lxml import etree

from migrate.catalogue.origins import origin_with_pages, predecessor_origin
from migrate.document import names as n
from migrate.document.conditions import Condition, RangeCheck
from migrate.document.define import Define
from migrate.document.descriptions import alias, child, content, description, translations
from migrate.document.names import Element, identifier
from migrate.document.views import STUDY, Codelist, Dataset, Variable, by_order_number, pages
from migrate.spec import layout as sheets
from migrate.spec.builder import Handle
from migrate.spec.contents import Contents
from migrate.spec.crf import UNLISTED_CRF
from migrate.spec.layout import SheetLayout, id_for
from migrate.spec.tables import SheetRow
from migrate.spec.where import where_text
from migrate.standards.claims import written_claim
from migrate.standards.origins import is_from_crf

_NONE = etree.Element("none")
"""Stands for an element that is absent, and so has no attribute and no text."""
_LONGEST_RANGE = 1000


@dataclass(frozen=True, eq=False, slots=True)
class Listing:
    """One row, with a text for each column that is read."""

    handle: Handle
    cells: dict[str, str]
    location: str
    related: tuple[str, ...] = ()
    """The locations of what it is part of, or of what cites it."""
    condition: Condition = ()

    @property
    def layout(self) -> SheetLayout:
        return self.handle[0]

    @property
    def group(self) -> tuple[str, ...]:
        """What it has in common with the rows that it stands among."""
        return tuple(self.cells[name] for name in self.layout.key[:-1])


def listings_of(define: Define) -> list[Listing]:
    found = list(_study(define))
    for dataset in define.datasets:
        found.append(_dataset(define, dataset))
        found += _variables(define, dataset.variables)
    for codelist in define.codelists:
        found += _terms(define, codelist) if codelist.external is None else [_dictionary(codelist)]
    found += (_method(define, e) for e in define.metadata.iterchildren(n.METHOD_DEF))
    found += (_comment(define, e) for e in define.metadata.iterchildren(n.COMMENT_DEF))
    leaves = define.metadata.iterchildren(n.LEAF)
    return found + [_document(define, leaf) for leaf in leaves if _has_row(define, leaf)]


def as_contents(listings: list[Listing]) -> Contents:
    """The workbook that has just these rows."""
    contents = Contents()
    for number, listing in enumerate(listings):
        row = SheetRow(number, {name: text for name, text in listing.cells.items() if text})
        contents.conditions[row] = listing.condition
        if listing.layout is sheets.STUDY_SHEET:
            contents.attributes[row["Attribute"]] = row
        else:
            contents.rows.setdefault(listing.layout, []).append(row)
    return contents


def _study(define: Define) -> Iterator[Listing]:
    values = (*map(define.study_text, sheets.STUDY_TEXTS), *written_claim(define))
    for name, value in zip(sheets.STUDY_TEXTS + sheets.GUIDE_ATTRIBUTES, values, strict=True):
        yield Listing((sheets.STUDY_SHEET, "", name), {"Attribute": name, "Value": value}, STUDY)


def _dataset(define: Define, dataset: Dataset) -> Listing:
    element = dataset.element
    cells = {
        "Dataset": dataset.location,
        "Label": dataset.label,
        "Class": (dataset.class_name or "").upper(),
        "SubClass": ", ".join(dataset.subclasses),
        "Structure": element.get(n.STRUCTURE, ""),
        "Purpose": element.get("Purpose", ""),
        "Key Variables": ", ".join(key.name for key in dataset.keys),
        "Standard": _standard(define, element),
        "Has No Data": element.get(n.HAS_NO_DATA, ""),
        "Repeating": element.get("Repeating", ""),
        "Reference Data": element.get("IsReferenceData", ""),
        "Comment": _comment_id(element),
    }
    keys = tuple(key.location for key in dataset.keys)
    return Listing((sheets.DATASETS, identifier(element), ""), cells, dataset.location, keys)


def _standard(define: Define, owner: Element) -> str:
    oid = owner.get(n.STANDARD_OID)
    standard = define.find(n.STANDARD, oid) if oid else None
    if standard is None:
        return id_for("Standard", oid)
    return f"{standard.get('PublishingSet') or standard.get('Name')} {standard.get('Version')}"


def _comment_id(owner: Element) -> str:
    return id_for("Comment", owner.get(n.COMMENT_OID))


def _variables(define: Define, variables: list[Variable]) -> Iterator[Listing]:
    for number, variable in enumerate(by_order_number(variables), 1):
        yield _variable(define, variable, number)
        yield from _variables(define, variable.values)


def _variable(define: Define, variable: Variable, number: int) -> Listing:
    ref, item, parent, home = (
        variable.ref,
        variable.item,
        variable.parent,
        variable.dataset.location,
    )
    origin = _or_none(origin_with_pages(variable))
    cells = {
        "Order": str(number),
        "Dataset": home,
        "Variable": (parent or variable).name,
        "Label": variable.label,
        "Data Type": variable.data_type,
        "Length": item.get("Length", ""),
        "Significant Digits": item.get("SignificantDigits", ""),
        "Format": item.get(n.DISPLAY_FORMAT, ""),
        "Mandatory": ref.get("Mandatory", ""),
        "Codelist": id_for("Codelist", variable.codelist_oid),
        "Origin": origin.get("Type", ""),
        "Source": origin.get("Source", ""),
        "Pages": _crf_pages(define, origin),
        "Method": id_for("Method", ref.get("MethodOID")),
        "Predecessor": description(_or_none(predecessor_origin(variable))),
        "Comment": _comment_id(item),
    }
    if origin.get("Type", "").lower() == "predecessor":
        cells["Predecessor"] = description(origin)
    if parent is None:
        cells |= {"Role": ref.get("Role", ""), "Has No Data": ref.get(n.HAS_NO_DATA, "")}
        return Listing(
            (sheets.VARIABLES, identifier(item), home), cells, variable.location, (home,)
        )
    condition = tuple(
        tuple(_seen_from(define, variable.dataset, check) for check in clause)
        for clause in variable.clauses
    )
    clause = next(iter(define.where_clauses(ref)), _NONE)
    cells |= {"Where Clause": where_text(condition), "Join Comment": _comment_id(clause)}
    handle = sheets.VALUE_LEVEL, identifier(item), home
    return Listing(handle, cells, variable.location, (parent.location, home), condition)


def _seen_from(define: Define, dataset: Dataset, check: RangeCheck) -> RangeCheck:
    tested = define.variable_at(check.item_oid, [dataset])
    name = check.item_oid.removeprefix("IT.")
    if tested is not None:
        name = f"{tested.dataset.location}.{tested.name}"
    return replace(check, variable=name.removeprefix(f"{dataset.location}."), item_oid="")


def _crf_pages(define: Define, origin: Element) -> str:
    refs = origin.findall(n.DOCUMENT_REF)
    if refs and not is_from_crf(origin):
        crfs = define.annotated_crf() or [UNLISTED_CRF]
        refs = [ref for ref in refs if ref.get("leafID") in crfs]
    return " ".join(filter(None, map(_pages, refs)))


def _pages(ref: Element) -> str:
    """A range is written out, since no public workbook has one."""
    return " ".join(map(_each_of, pages(ref)))


def _each_of(page: str) -> str:
    span = re.fullmatch(r"(\d{1,9})-(\d{1,9})", page)
    numbers = range(int(span[1]), int(span[2]) + 1) if span else range(0)
    return " ".join(map(str, numbers)) if 0 < len(numbers) <= _LONGEST_RANGE else page


def _terms(define: Define, codelist: Codelist) -> Iterator[Listing]:
    whole = {
        **_about_a_codelist(codelist),
        "NCI Codelist Code": codelist.code or "",
        "Terminology": _standard(define, codelist.element),
        "Comment": _comment_id(codelist.element),
    }
    for term in codelist.terms or [_NONE]:
        value = term.get("CodedValue", "")
        cells = {
            "Order": term.get("OrderNumber", ""),
            "Term": value,
            "NCI Term Code": alias(term, n.NCI_CODE) or "",
            "Decoded Value": next(iter(translations(term, n.DECODE).values()), ""),
        }
        yield Listing((sheets.CODELISTS, codelist.oid, value), whole | cells, codelist.location)


def _dictionary(codelist: Codelist) -> Listing:
    external = _or_none(codelist.external)
    cells = _about_a_codelist(codelist)
    cells |= {name: external.get(name, "") for name in ("Dictionary", "Version")}
    return Listing((sheets.DICTIONARIES, codelist.oid, ""), cells, codelist.location)


def _about_a_codelist(codelist: Codelist) -> dict[str, str]:
    data_type = codelist.element.get("DataType", "")
    return {"ID": id_for("Codelist", codelist.oid), "Name": codelist.name, "Data Type": data_type}


def _method(define: Define, method: Element) -> Listing:
    expression = _or_none(child(method, n.FORMAL_EXPRESSION))
    cells = {
        "ID": id_for("Method", identifier(method)),
        "Name": method.get("Name", ""),
        "Type": method.get("Type", ""),
        "Expression Context": expression.get("Context", ""),
        "Expression Code": content(expression).strip(),
    }
    return _definition(define, sheets.METHODS, method, cells | _prose(method))


def _comment(define: Define, comment: Element) -> Listing:
    cells = {"ID": id_for("Comment", identifier(comment))}
    return _definition(define, sheets.COMMENTS, comment, cells | _prose(comment))


def _prose(definition: Element) -> dict[str, str]:
    """One cell holds the text in all of its languages."""
    ref = _or_none(child(definition, n.DOCUMENT_REF))
    return {
        "Description": "\n".join(translations(definition).values()),
        "Document": id_for("Document", ref.get("leafID")),
        "Pages": _pages(ref),
    }


def _has_row(define: Define, leaf: Element) -> bool:
    listed = define.metadata.iterchildren(n.ANNOTATED_CRF, n.SUPPLEMENTAL_DOC)
    refs = (ref.get("leafID") for holder in listed for ref in holder)
    return identifier(leaf) != UNLISTED_CRF or UNLISTED_CRF in refs


def _document(define: Define, leaf: Element) -> Listing:
    cells = {
        "ID": id_for("Document", identifier(leaf)),
        "Title": leaf.findtext(n.TITLE, "").strip(),
        "Href": leaf.get(n.HREF, ""),
    }
    return _definition(define, sheets.DOCUMENTS, leaf, cells)


def _definition(
    define: Define, layout: SheetLayout, element: Element, cells: dict[str, str]
) -> Listing:
    users = tuple(at for user in define.users(element) for at in define.locations(user))
    return Listing((layout, identifier(element), ""), cells, define.location(element), users)


def _or_none(element: Element | None) -> Element:
    return _NONE if element is None else element
