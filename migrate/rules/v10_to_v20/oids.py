"""Rename an OID that two kinds of definition share, which 1.0 allowed and 2.0 does not.

A codelist keeps its OID before a variable does, and a variable before a dataset.
"""

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import identifier
from migrate.rules.base import Reports, exact, rule
from migrate.rules.context import Context

_PREFIXES = {
    n.CODELIST: "CL",
    n.ITEM_DEF: "IT",
    n.ITEM_GROUP_DEF: "IG",
    n.VALUE_LIST_DEF: "VL",
    n.COMPUTATION_METHOD: "MT",
}


@rule("colliding-oids")
def colliding_oids(define: Define, context: Context) -> Reports:
    owners: dict[str, str] = {}
    renamed: dict[tuple[str, str], str] = {}
    for tag, prefix in _PREFIXES.items():
        for element in define.metadata.iterchildren(tag):
            oid = identifier(element)
            if owners.setdefault(oid, tag) != tag:
                if (tag, oid) not in renamed:
                    renamed[tag, oid] = define.new_oid(f"{prefix}.{oid}")
                element.set("OID", new := renamed[tag, oid])
                yield exact(
                    element, "OID", oid, new, "Another kind of definition has the same OID."
                )
    if renamed:
        for element, attribute, oid in define.references():
            element.set(attribute, renamed.get((n.REFERENCES[attribute], oid), oid))
        define.reindex()
