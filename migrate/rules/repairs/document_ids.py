"""Respell a document's ID that the schema rejects, such as one with a blank in it."""

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import identifier
from migrate.rules.base import Steps, rule
from migrate.rules.grounds import exact
from migrate.rules.study import Study
from migrate.rules.watch import Moved, Renamed

_ILLEGAL = exact("An ID starts with a letter, and has only letters, digits, dots and dashes.")


@rule("document-ids")
def document_ids(define: Define, study: Study) -> Steps:
    renamed: dict[str, str] = {}
    for leaf in define.all(n.LEAF):
        old = identifier(leaf)
        if not old.strip() or n.is_legal_id(old) or define.find(n.LEAF, old) is not leaf:
            continue
        renamed[old] = define.new_oid(old if old[0].isalpha() else f"LF.{old}")
        was_at = define.location(leaf)
        leaf.set("ID", renamed[old])
        if was_at != define.location(leaf):
            yield Moved({was_at: define.location(leaf)})
        yield Renamed(define.locations(leaf), old, renamed[old], _ILLEGAL)
    if renamed:
        for element, attribute, oid in define.references():
            if n.REFERENCES[attribute] == n.LEAF:
                element.set(attribute, renamed.get(oid, oid))
        define.reindex()
