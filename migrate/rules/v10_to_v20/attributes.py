"""Attributes that 1.0 left optional or loose, and 2.0 does not."""

import re

from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.rules.base import Ask, Reports, assumed, exact, lost, rule
from migrate.rules.context import Context
from migrate.standards.mappings import letters, load

_SAS_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]{0,7}")
_REQUIRED = "A submission requires it."


@rule("required-attributes")
def required_attributes(define: Define, context: Context) -> Reports:
    """Fill in SASDatasetName, SASFieldName and Purpose, and ask for a missing structure."""
    claim = context.claim
    for dataset in define.datasets:
        element = dataset.element
        if not element.get("SASDatasetName") and _SAS_NAME.fullmatch(own := dataset.own_name):
            element.set("SASDatasetName", own)
            yield exact(dataset, "SASDatasetName", None, own, _REQUIRED)
        if claim.family and not element.get("Purpose"):
            element.set("Purpose", claim.purpose)
            yield exact(dataset, "Purpose", None, claim.purpose, _REQUIRED)
        if element.get(n.STRUCTURE) is None:
            element.set(n.STRUCTURE, "")  # The checks report it as blank, which blocks.
            yield exact(
                dataset, "Structure", None, "", "2.0 requires it, and only its author knows it."
            )
    for item, uses in define.uses.items():
        names = (item.get("Name", ""), *(use.column for use in uses))
        name = next(filter(_SAS_NAME.fullmatch, names), None)
        if name and not item.get("SASFieldName"):
            item.set("SASFieldName", name)
            yield exact(item, "SASFieldName", None, name, _REQUIRED)
        for attribute, least in (("Length", 1), ("SignificantDigits", 0)):
            if re.fullmatch(r"-?\d{1,9}", value := item.get(attribute, "")) and int(value) < least:
                del item.attrib[attribute]
                yield lost(item, attribute, value, f"2.0 requires at least {least}.")
                yield Ask(item, f"Its {attribute} of {value} is impossible. Correct the source.")


@rule("roles")
def roles(define: Define, context: Context) -> Reports:
    """Spell roles as the SDTM does: RecordQualifier and QUALIFIER.REC are Record Qualifier."""
    proper = {
        letters(s): role for role, more in load("legacy")["roles"].items() for s in (role, *more)
    }
    terms = {c.oid: {value.upper() for value in c.values} for c in define.codelists}
    for ref in define.all(n.ITEM_REF):
        before = ref.get("Role", "")
        after = proper.get(letters(before), before)
        if after == before:
            continue
        ref.set("Role", after)
        yield exact(ref, "role", before, after, "This is the SDTM's spelling.")
        allowed = terms.get(ref.get("RoleCodeListOID", ""), set())
        if before.upper() in allowed and after.upper() not in allowed:
            reason = "That codelist has only the old spelling."
            yield exact(ref, "role codelist", edits.take(ref, "RoleCodeListOID"), None, reason)


@rule("term-order")
def term_order(define: Define, context: Context) -> Reports:
    """Turn def:Rank into OrderNumber. 1.0 does not say if a rank is an order or a magnitude."""
    for codelist in define.codelists:
        terms = codelist.terms
        ranks = [(edits.take(term, n.DEF + "Rank") or "").strip() for term in terms]
        if not any(ranks):
            continue
        numbers = ranks
        are_whole = all(re.fullmatch(r"0|[1-9]\d*", rank) for rank in ranks)
        if not are_whole or len(set(ranks)) < len(ranks):
            order = sorted(range(len(ranks)), key=lambda i: _number(ranks[i]))
            places = {index: str(place) for place, index in enumerate(order, 1)}
            numbers = [places[index] for index in range(len(ranks))]
        for term, number in zip(terms, numbers, strict=True):
            term.set("OrderNumber", number)
        before, after = f"Rank {', '.join(ranks)}", f"OrderNumber {', '.join(numbers)}"
        yield assumed(
            codelist, "term order", before, after, "A rank is taken to be the order of display."
        )


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return float("inf")
