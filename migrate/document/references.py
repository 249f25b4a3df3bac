"""What the user calls the thing that a reference leads to."""

from collections.abc import Sequence

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.views import Dataset, standard_in_words

EMPTY = "(empty)"
"""What an element with nothing in it is said to hold."""
# A reference to one of these stands for what the definition says, and its OID means nothing.
FOLLOWED = (
    n.COMMENT_DEF,
    n.COMPUTATION_METHOD,
    n.METHOD_DEF,
    n.VALUE_LIST_DEF,
    n.WHERE_CLAUSE_DEF,
)


def name_of_target(define: Define, attribute: str, oid: str, homes: Sequence[Dataset]) -> str:
    """`homes` are the datasets from which the reference is seen."""
    kind = n.REFERENCES[attribute]
    if kind in (n.CODELIST, n.LEAF):
        return oid
    target = define.find(kind, oid)
    if target is None:
        return f"{oid} (not defined)"
    if kind == n.STANDARD:
        return standard_in_words(target)
    if kind == n.ITEM_GROUP_DEF:
        return define.location(target)
    if kind != n.ITEM_DEF:
        return oid
    variable = define.variable_at(oid, homes)
    if variable is None:
        return f"{target.get('Name', oid)} (in no dataset)"
    if attribute == n.CHECKED_ITEM and variable.dataset in homes:  # A clause's own dataset.
        return variable.location.removeprefix(f"{variable.dataset.location}.")
    return variable.location
