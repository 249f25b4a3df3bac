"""Rename an OID that two kinds of definition share, which 1.0 allowed and 2.0 does not.

A codelist keeps its OID before a variable does, and a variable before a dataset.
"""

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import identifier
from migrate.rules.base import Steps, rule
from migrate.rules.grounds import exact
from migrate.rules.study import Study
from migrate.rules.watch import Renamed

_PREFIXES = {
    n.CODELIST: "CL",
    n.ITEM_DEF: "IT",
    n.ITEM_GROUP_DEF: "IG",
    n.VALUE_LIST_DEF: "VL",
    n.COMPUTATION_METHOD: "MT",
    n.METHOD_DEF: "MT",
    n.WHERE_CLAUSE_DEF: "WC",
    n.COMMENT_DEF: "COM",
}
_COLLISION = exact("Another kind of definition has the same OID.")


@rule("colliding-oids")
def colliding_oids(define: Define, study: Study) -> Steps:
    owners: dict[str, str] = {}
    renamed: dict[tuple[str, str], str] = {}
    for tag, prefix in _PREFIXES.items():
        for element in define.metadata.iterchildren(tag):
            oid = identifier(element)
            if owners.setdefault(oid, tag) == tag:
                continue
            if (tag, oid) not in renamed:
                renamed[tag, oid] = define.new_oid(f"{prefix}.{oid}")
            locations = define.locations(element)
            element.set("OID", renamed[tag, oid])
            yield Renamed(locations, oid, renamed[tag, oid], _COLLISION)
    if renamed:
        for element, attribute, oid in define.references():
            element.set(attribute, renamed.get((n.REFERENCES[attribute], oid), oid))
        define.reindex()
