"""For the fields that have rules of their own: what a pattern reaches, and if a row now holds."""

from migrate.catalogue import origins
from migrate.catalogue import properties as p
from migrate.catalogue.comments import Line
from migrate.catalogue.links import Link
from migrate.decisions.row import Row
from migrate.decisions.values import NONE, dates_by_set, parts, standard_attributes
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import has_lines, translations
from migrate.document.locations import Kind
from migrate.document.names import Element
from migrate.document.views import Codelist, Dataset, Subject, Variable, elements_of
from migrate.standards import classes
from migrate.standards.claims import claim_of, main_claim, read_claim, terminology_standards
from migrate.standards.keys import find_key, supplemental_keys
from migrate.standards.origins import OriginKind, read_kind


def listed_values(row: Row) -> list[str | None]:
    return [None if part == NONE else part for part in parts(row.value)]


def is_present(define: Define, subject: Subject, row: Row) -> bool:
    return row.value == "Yes"


def has_flag(attribute: str, define: Define, subject: Subject, row: Row) -> bool:
    return elements_of(subject)[-1].get(attribute) == ("Yes" if row.value == "Yes" else None)


def has_comment(define: Define, subject: Subject, row: Row) -> bool:
    """On the way down, the comments of the study and of codelists join their descriptions."""
    owner = define.metadata if subject is define.root else subject
    if p.COMMENT.is_so(define, owner, (Line(row.wanted),) if row.wanted else None):
        return True
    folded = []
    if subject is define.root:
        folded = [define.metadata.get("Description", ""), define.study_text("StudyDescription")]
    elif isinstance(subject, Codelist):
        folded = list(translations(subject.element).values())
    return row.wanted is not None and has_lines("\n".join(folded), row.wanted)


def has_own_text(define: Define, definition: Element, row: Row) -> bool:
    """A `comment` row may have added a line to it."""
    return has_lines("\n".join(translations(definition).values()), row.wanted or "")


def has_annotated_crf(define: Define, root: Element, row: Row) -> bool:
    leaves = (define.find(n.LEAF, name) for name in define.annotated_crf())
    hrefs = (leaf.get(n.HREF, "").lower() for leaf in leaves if leaf is not None)
    return any(f"/{href}".endswith(f"/{row.value.lower()}") for href in hrefs)


def has_context(define: Define, root: Element, row: Row) -> bool:
    return root.get(n.CONTEXT) == row.value


def has_guide(define: Define, root: Element, row: Row) -> bool:
    attributes = standard_attributes(row.value)
    return main_claim(define) == read_claim(attributes["Name"], attributes["Version"])


def cites_releases(define: Define, root: Element, row: Row) -> bool:
    return all(
        any(s.get("Version") == date for s in terminology_standards(define, its_set or None))
        for its_set, date in dates_by_set(row.value).items()
    )


def is_standard(define: Define, standard: Element, row: Row) -> bool:
    if row.wanted is None:
        return False
    wanted, claim = standard_attributes(row.value), claim_of(standard)
    written = dict(standard.items())
    if claim and wanted["Type"] == "IG":
        written |= {"Name": claim.name, "Version": claim.version}
    if row.target.kind != Kind.STANDARD:  # Only a declaration gives a standard its status.
        wanted.pop("Status", None)
    return wanted.items() <= written.items()


def follows_standard(define: Define, subject: Dataset | Codelist, row: Row) -> bool:
    oid = Link.of(subject.element).oid
    standard = define.find(n.STANDARD, oid)
    if standard is None:
        return oid is None and row.wanted is None
    return is_standard(define, standard, row)


def follows_release(define: Define, codelist: Codelist, row: Row) -> bool:
    standard = define.find(n.STANDARD, Link.of(codelist.element).oid)
    return standard is not None and standard.get("Version") in dates_by_set(row.value).values()


def chosen_terms(row: Row, codelist: Codelist) -> tuple[str, ...] | None:
    """The terms that a `subset` row lists, or None if it lists more. A term may have a ; in it."""
    left, chosen = f"; {row.value}; ", set()
    for value in sorted(codelist.values, key=len, reverse=True):
        spelled = "; ".join(part.strip() for part in value.split(";"))
        while f"; {spelled}; " in left:
            left = left.replace(f"; {spelled}; ", "; ")
            chosen.add(value)
    return tuple(value for value in codelist.values if value in chosen) if left == "; " else None


def is_subset(define: Define, codelist: Codelist, row: Row) -> bool:
    return chosen_terms(row, codelist) is not None


def has_value(define: Define, term: Element, row: Row) -> bool:
    return term.get("CodedValue") == row.wanted


def has_items(define: Define, variable: Variable, row: Row) -> bool:
    refs = variable.item.findall(n.VALUE_LIST_REF)
    return bool(variable.values) if row.wanted else not refs


def takes_items(variable: Variable, row: Row, family: str | None) -> bool:
    return variable.parent is None and (variable.column == "QVAL" or not row.wanted)


def explains_emptiness(define: Define, dataset: Dataset, row: Row) -> bool:
    return any(has_comment(define, thing, row) for thing in dataset.flagged_empty)


def has_empty_variables(dataset: Dataset, row: Row, family: str | None) -> bool:
    return bool(dataset.flagged_empty)


def is_coded(codelist: Codelist, row: Row, family: str | None) -> bool:
    return codelist.code is not None


def key_names(row: Row) -> list[str]:
    return row.wanted.split(", ") if row.wanted else []


def has_keys(define: Define, dataset: Dataset, row: Row) -> bool:
    wanted = enumerate((find_key(define, dataset, name) for name in key_names(row)), 1)
    numbers = {key: str(number) for number, key in wanted}
    candidates = [*numbers, *dataset.variables, *supplemental_keys(define, dataset)]
    return all(key and key.ref.get("KeySequence") == numbers.get(key) for key in candidates)


def has_class(define: Define, dataset: Dataset, row: Row) -> bool:
    return dataset.class_name == row.wanted


def has_subclasses(define: Define, dataset: Dataset, row: Row) -> bool:
    return set(dataset.subclasses) == set(filter(None, listed_values(row)))


def takes_subclasses(dataset: Dataset, row: Row, family: str | None) -> bool:
    names = filter(None, listed_values(row))
    return all(classes.subclass_fits(name, dataset.class_name) for name in names)


def has_condition(define: Define, item: Variable, row: Row) -> bool:
    return p.WHERE.is_so(define, item, row.condition)


def takes_condition(item: Variable, row: Row, family: str | None) -> bool:
    return item.parent is not None or row.wanted is None


def has_origin_types(define: Define, variable: Variable, row: Row) -> bool:
    present = origins.kinds_of(variable)
    if None in listed_values(row):
        return not present
    wanted = filter(None, map(read_kind, parts(row.value)))
    return all(any(_is_of_kind(own, kind) for own in present) for kind in wanted)


def _is_of_kind(origin: OriginKind, wanted: OriginKind) -> bool:
    """CRF and eDT also say whether a vendor supplied it. A subject may use either."""
    is_either = wanted.source is None or origin.source in (None, "Subject")
    return origin.type == wanted.type and (is_either or origin.source == wanted.source)


def takes_origin_type(variable: Variable, row: Row, family: str | None) -> bool:
    """An origin that is left to the value level is not filled in by a pattern."""
    return bool(variable.origins) or not variable.values


def has_sources(define: Define, variable: Variable, row: Row) -> bool:
    wanted, present = listed_values(row), [kind.source for kind in origins.kinds_of(variable)]
    return wanted[0] in present if len(wanted) == 1 else wanted == present[: len(wanted)]


def takes_source(variable: Variable, row: Row, family: str | None) -> bool:
    return origins.source_suits(family, origins.kinds_of(variable), row.wanted)


def has_pages(define: Define, variable: Variable, row: Row) -> bool:
    if row.wanted is None:  # A reference to another document may have stayed.
        return not origins.crf_references(define, variable)
    return p.PAGES.is_so(define, variable, row.wanted)


def has_predecessor(define: Define, variable: Variable, row: Row) -> bool:
    return p.PREDECESSOR.is_so(define, variable, row.wanted)


def takes_flag(variable: Variable, row: Row, family: str | None) -> bool:
    """A pattern for a dataset's variables is not meant to flag their value-level items too."""
    return row.value == "No" or not variable.parent or row.target.member is not None


def has_given_its_list(define: Define, variable: Variable, row: Row) -> bool:
    described = variable.dataset.by_name.get(row.value)
    return (
        described is not None
        and bool(described.values)
        and (described is variable or not variable.values)
    )


def has_list_to_give(variable: Variable, row: Row, family: str | None) -> bool:
    return bool(variable.values) and not variable.parent and row.value in variable.dataset.by_name
