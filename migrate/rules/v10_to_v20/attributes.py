"""Attributes that 1.0 left optional or loose, and 2.0 does not."""

import re

from migrate.catalogue.properties import (
    LENGTH,
    PURPOSE,
    ROLE,
    ROLE_CODELIST,
    SAS_DATASET_NAME,
    SAS_FIELD_NAME,
    SIGNIFICANT_DIGITS,
    STRUCTURE,
    TERM_ORDER,
)
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.facts import Aside, Facts, Which
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import assumed, exact, lost
from migrate.rules.study import Study
from migrate.rules.watch import Watch
from migrate.standards.data_types import is_sas_name
from migrate.standards.mappings import letters, load


class SizeIsImpossible(Facts):
    title = "A length or a number of decimals is impossible"
    says = (
        "{Thing} had the {attribute} {value}, and Define-XML 2.0 requires at least {least}. So it "
        "now has none."
    )
    advice = "Give the right number."
    attribute: Which[str]
    value: str
    least: Aside[int]


class RankIsTheOrder(Facts):
    title = "The ranks of terms are taken to be their order"
    says = (
        "The source gives its terms a Rank, which in Define-XML 1.0 may be an order or a "
        "magnitude. It is taken to be the order of display, and is now their OrderNumber."
    )


_REQUIRED = exact("A submission requires it.")


@rule("required-attributes")
def required_attributes(define: Define, study: Study) -> Steps:
    """Fill in SASDatasetName, SASFieldName and Purpose, and ask for a missing structure."""
    for dataset in define.datasets:
        element = dataset.element
        if not element.get("SASDatasetName") and is_sas_name(dataset.own_name):
            yield Edit(dataset, SAS_DATASET_NAME, dataset.own_name, _REQUIRED)
        if study.family and not element.get("Purpose"):
            yield Edit(dataset, PURPOSE, study.claim.purpose, _REQUIRED)
        if element.get(n.STRUCTURE) is None:
            # The checks report it as blank, which blocks.
            reason = "2.0 requires it, and only its author knows it."
            yield Edit(dataset, STRUCTURE, "", exact(reason))
    for item, uses in define.uses.items():
        names = (item.get("Name", ""), *(use.column for use in uses))
        name = next(filter(is_sas_name, names), None)
        if name and not item.get("SASFieldName"):
            yield Edit(item, SAS_FIELD_NAME, name, _REQUIRED)
        yield from _impossible_sizes(define, item)


def _impossible_sizes(define: Define, item: Element) -> Steps:
    for size, least, field, check in (
        (LENGTH, 1, "length", "OD0070"),
        (SIGNIFICANT_DIGITS, 0, "significant_digits", "OD0071"),
    ):
        (attribute,) = size.places
        value = item.get(attribute, "")
        if re.fullmatch(r"-?\d{1,9}", value) and int(value) < least:
            impossible = SizeIsImpossible(attribute, value, least)
            yield Edit(item, size, None, lost(impossible))
            yield from ask(define.locations(item), impossible, answer=(field, ""), same_as=(check,))


@rule("roles")
def roles(define: Define, study: Study) -> Steps:
    """Spell roles as the SDTM does: RecordQualifier and QUALIFIER.REC are Record Qualifier."""
    spellings = {
        letters(spelling): role
        for role, others in load("legacy")["roles"].items()
        for spelling in (role, *others)
    }
    terms = {c.oid: {value.upper() for value in c.values} for c in define.codelists}
    for ref in define.all(n.ITEM_REF):
        written = ref.get("Role", "")
        proper = spellings.get(letters(written), written)
        if proper == written:
            continue
        yield Edit(ref, ROLE, proper, exact("This is the SDTM's spelling."))
        allowed = terms.get(ref.get("RoleCodeListOID", ""), set())
        if written.upper() in allowed and proper.upper() not in allowed:
            yield Edit(ref, ROLE_CODELIST, None, exact("That codelist has only the old spelling."))


@rule("term-order")
def term_order(define: Define, study: Study) -> Steps:
    """Turn def:Rank into OrderNumber. 1.0 does not say if a rank is an order or a magnitude."""
    for codelist in define.codelists:
        watch = Watch(define, codelist, TERM_ORDER)
        ranks = [(edits.take(term, n.RANK_IN_10) or "").strip() for term in codelist.terms]
        if any(ranks):
            for term, number in zip(codelist.terms, _order_numbers(ranks), strict=True):
                term.set("OrderNumber", number)
            yield watch.reformatted(assumed(RankIsTheOrder()))
        else:
            yield watch.done(exact("Its ranks were blank."))


def _order_numbers(ranks: list[str]) -> list[str]:
    """The ranks themselves if they can be order numbers, and otherwise their places in order."""
    are_whole = all(re.fullmatch(r"0|[1-9]\d*", rank) for rank in ranks)
    if are_whole and len(set(ranks)) == len(ranks):
        return ranks
    in_order = sorted(range(len(ranks)), key=lambda index: _number(ranks[index]))
    places = {index: str(place) for place, index in enumerate(in_order, 1)}
    return [places[index] for index in range(len(ranks))]


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return float("inf")
