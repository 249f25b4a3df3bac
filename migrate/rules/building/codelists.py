"""Make the codelists of `from data`, `from values` and `subset` decisions.

A term that the variable's present codelist has is copied from there. Otherwise, with --ct, one that
the guide gives a CDISC codelist has that one's name and code. The rule codelist-codes then codes
its terms, and marks or asks about those that CDISC lacks.
"""

from migrate.decisions.additions import NewCodelist
from migrate.decisions.values import FROM_DATA
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import replace_text, set_alias
from migrate.document.views import Codelist, Variable, next_order_number
from migrate.evidence.terminology import StandardList
from migrate.matter import ask
from migrate.rules.base import Steps, rule
from migrate.rules.building.decodes import Decodes, standard_lists
from migrate.rules.grounds import because
from migrate.rules.shared.subsets import copy_with_only
from migrate.rules.study import Study
from migrate.rules.watch import added
from migrate.standards.data_types import NUMERIC, fits_type
from migrate.standards.membership import Membership, memberships


@rule("added-codelists")
def added_codelists(define: Define, study: Study) -> Steps:
    planned = study.decisions.additions.codelists
    if not planned:
        return
    users = {study.decisions.name_of(item): item for item in define.items}
    members, names = memberships(define, study.claim), {c.name for c in define.codelists}
    for new in planned:
        user = users[new.user]
        known = _standard_list(study, new, user, members[user.dataset])
        decodes = Decodes(study, user, members[user.dataset], known)
        codelist = _copy(define, new) if new.copy_of else _start(define, study, new, user, known)
        lacking = [value for value in new.values if value not in codelist.values]
        _add_terms(codelist, lacking, decodes)
        codelist.element.set("Name", _free_name(codelist.name, user, new.oid, names))
        names.add(codelist.name)
        yield added(define, codelist, because(new.row, _reason(new)))
        yield from _ask_about_meanings(study, codelist, lacking, decodes)


def _reason(new: NewCodelist) -> str:
    if not new.row.builds:
        return f"It has these terms of {new.copy_of}."
    source = "the data" if new.row.wanted == FROM_DATA else "the where clauses"
    return f"Its terms are those observed in {source}, which may be fewer than were planned."


def _standard_list(
    study: Study, new: NewCodelist, user: Variable, member: Membership
) -> StandardList | None:
    """Where the guide does not name one codelist for it, the terms must show which it is."""
    lists = standard_lists(study, member.codelists(user))
    shares = [len(known.codes.keys() & set(new.values)) for known in lists]
    is_the_guides = len(lists) == 1 and user.parent is None
    return lists[shares.index(max(shares))] if is_the_guides or any(shares) else None


def _copy(define: Define, new: NewCodelist) -> Codelist:
    whole = define.find(n.CODELIST, new.copy_of)
    assert whole is not None
    if new.row.builds:
        copy = copy_with_only(define, whole, new.oid, new.values)
        if not all(fits_type(value, whole.get("DataType", "")) for value in new.values):
            copy.element.set("DataType", "text")
        return copy
    if define.is_taken(new.oid):
        raise new.row.refusal(f"something else has the OID {new.oid}")
    return copy_with_only(define, whole, define.new_oid(new.oid, verbatim=True), new.values)


def _start(
    define: Define, study: Study, new: NewCodelist, user: Variable, known: StandardList | None
) -> Codelist:
    data_type = study.decisions.data_type_of(user)
    is_numeric = data_type in NUMERIC and all(fits_type(value, data_type) for value in new.values)
    name = (known and (known.title or known.name)) or user.label or user.name
    attributes = {"OID": new.oid, "Name": name, "DataType": data_type if is_numeric else "text"}
    element = define.add(n.CODELIST, attributes)
    if known:
        set_alias(element, n.NCI_CODE, known.code)
    return Codelist(element, new.oid)


def _add_terms(codelist: Codelist, values: list[str], decodes: Decodes) -> None:
    """Either every term has a decode or none has, and so it is with order numbers."""
    others = codelist.terms
    texts = {value: decodes.of(value) or value for value in values}
    says_more = any(text.upper() != value.upper() for value, text in texts.items())
    has_decodes = others[0].tag == n.CODELIST_ITEM if others else says_more
    first = next_order_number(others)
    for place, value in enumerate(values):
        number = str(first + place) if first else None
        tag = n.CODELIST_ITEM if has_decodes else n.ENUMERATED_ITEM
        term = edits.add(codelist.element, tag, {"CodedValue": value, "OrderNumber": number})
        if has_decodes:
            replace_text(term, n.DECODE, texts[value])


def _free_name(name: str, user: Variable, oid: str, taken: set[str]) -> str:
    choices = (name, f"{name} ({user.location})", f"{name} ({oid})")
    return next((choice for choice in choices if choice not in taken), oid)


def _ask_about_meanings(
    study: Study, codelist: Codelist, values: list[str], decodes: Decodes
) -> Steps:
    for term in codelist.terms:
        value = term.get("CodedValue", "")
        conflict = decodes.conflict(value) if value in values else None
        if conflict and not study.decisions.row_for(term, "nci_code"):
            yield from ask(
                f"{codelist.location}[{value}]",
                conflict,
                answer=("nci_code", decodes.code_of(value)),
            )
