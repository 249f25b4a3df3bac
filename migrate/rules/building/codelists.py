"""Make the codelists of `from data`, `from values` and `subset` decisions.

With --ct, one that the guide gives a CDISC codelist has that one's name, code and decodes. The rule
codelist-codes then codes its terms, and marks or asks about those that CDISC lacks.
"""

from contextlib import suppress

from migrate.decisions.additions import NewCodelist
from migrate.decisions.values import FROM_DATA
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import replace_text, set_alias
from migrate.document.views import Codelist, Variable
from migrate.evidence.observed import NotObservedError, only, paired
from migrate.evidence.terminology import StandardList
from migrate.rules.base import Steps, rule
from migrate.rules.grounds import because
from migrate.rules.shared.subsets import copy_with_only
from migrate.rules.study import Study
from migrate.rules.watch import added
from migrate.standards.data_types import NUMERIC, fits_type
from migrate.standards.membership import Membership, memberships

_OBSERVED = "Its terms are those observed in {}, which may be fewer than were planned."


@rule("added-codelists")
def added_codelists(define: Define, study: Study) -> Steps:
    planned = study.decisions.additions.codelists
    if not planned:
        return
    users = {study.decisions.name_of(item): item for item in define.items}
    members, names = memberships(define, study.claim), {c.name for c in define.codelists}
    for new in planned:
        user = users[new.user]
        if new.copy_of:
            codelist, reason = _subset(define, new), f"It has these terms of {new.copy_of}."
        else:
            codelist = _build(define, study, new, user, members[user.dataset])
            is_from_data = new.row.wanted == FROM_DATA
            reason = _OBSERVED.format("the data" if is_from_data else "the where clauses")
        codelist.element.set("Name", _free_name(codelist.name, user, new.oid, names))
        names.add(codelist.name)
        yield added(define, codelist, because(new.row, reason))


def _subset(define: Define, new: NewCodelist) -> Codelist:
    whole = define.find(n.CODELIST, new.copy_of)
    assert whole is not None
    if define.is_taken(new.oid):
        raise new.row.refusal(f"something else has the OID {new.oid}")
    return copy_with_only(define, whole, define.new_oid(new.oid, verbatim=True), new.values)


def _free_name(name: str, user: Variable, oid: str, taken: set[str]) -> str:
    choices = (name, f"{name} ({user.location})", f"{name} ({oid})")
    return next((choice for choice in choices if choice not in taken), oid)


def _build(
    define: Define, study: Study, new: NewCodelist, user: Variable, member: Membership
) -> Codelist:
    known = _best_of(study, member.codelists(user), new.values)
    retyping = study.decisions.row_for(user, "data_type")
    data_type = retyping.value if retyping else user.data_type
    is_numeric = data_type in NUMERIC and all(fits_type(value, data_type) for value in new.values)
    name = (known and (known.title or known.name)) or user.label or user.name
    attributes = {"OID": new.oid, "Name": name, "DataType": data_type if is_numeric else "text"}
    element = define.add(n.CODELIST, attributes)
    decodes = _decodes(study, new.values, user, member, known)
    for number, value in enumerate(new.values, 1):
        tag = n.CODELIST_ITEM if decodes else n.ENUMERATED_ITEM
        term = edits.add(element, tag, {"CodedValue": value, "OrderNumber": str(number)})
        if decodes:  # Either every term has a decode, or none has.
            replace_text(term, n.DECODE, decodes.get(value, value))
    if known:
        set_alias(element, n.NCI_CODE, known.code)
    return Codelist(element, new.oid)


def _best_of(study: Study, codes: tuple[str, ...], values: tuple[str, ...]) -> StandardList | None:
    """Of the guide's codelists, the one that has the most of these values."""
    releases = {code: study.terminology.release(study.set_of(code)) for code in codes}
    lists = [r.codelists[code] for code, r in releases.items() if r and code in r.codelists]
    return max(lists, key=lambda known: len(known.codes.keys() & set(values)), default=None)


def _decodes(
    study: Study,
    values: tuple[str, ...],
    user: Variable,
    member: Membership,
    known: StandardList | None,
) -> dict[str, str]:
    """A code is decoded by its name, as LBTESTCD is by LBTEST, and another term by NCI's word."""
    if f"{user.column}CD" in user.dataset.by_name or user.column.endswith(("TEST", "PARM")):
        return {}  # These are names already.
    found = dict(known.meanings) if known else {}
    if user.column.endswith("CD"):
        found |= _names_in_data(study, user)
        found |= _names_in_terminology(study, user, member, known) if known else {}
    decodes = {value: found[value] for value in values if found.get(value)}
    says_more = any(text.upper() != value.upper() for value, text in decodes.items())
    return decodes if says_more else {}


def _names_in_terminology(
    study: Study, user: Variable, member: Membership, known: StandardList
) -> dict[str, str]:
    """A test's code and its name are in two codelists, with the same NCI code."""
    names = _best_of(study, member.codelists_of(user.column.removesuffix("CD")), ())
    by_code = names.values if names else {}
    return {value: by_code[code] for value, code in known.codes.items() if code in by_code}


def _names_in_data(study: Study, user: Variable) -> dict[str, str]:
    file = study.data.open(user.dataset) if study.data else None
    if study.data and file:
        with suppress(NotObservedError):
            pairs = paired(study.data, file, user.column, user.column.removesuffix("CD"))
            return {value: text for value, texts in pairs.items() if (text := only(texts))}
    return {}
