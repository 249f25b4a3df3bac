"""Sign a define off, and make the next delivery of it."""

import random
from dataclasses import replace

from lxml import etree

import migrate
from migrate.decisions.files import as_csv

QUICK = {"validator": "lxml"}
DEFINITIONS = ("ItemDef", "CodeList", "MethodDef", "CommentDef", "WhereClauseDef", "ValueListDef")


def answered(result, **values):
    """The saved rows with every acceptance given, and with `values` in those fields."""
    return [
        replace(row, value=row.value or values.get(row.field, "Reviewed." * (":" in row.field)))
        for row in result.decisions
    ]


def signed_off(source, table, rows=(), **options):
    """Save a table that settles all: what has no value of its own is accepted."""
    result = migrate.convert(source, decisions=list(rows), **QUICK, **options)
    for _ in range(5):
        accepting = [row for form in result.forms.values() for row in form.accepted("Reviewed.")]
        rows = [*result.earlier_decisions, *accepting]
        table.write_bytes(as_csv(rows))
        result = migrate.convert(source, decisions=table, **QUICK, **options)
        if not result.matters:
            return result
    raise AssertionError(f"Still open: {result.matters}")


def regenerated(xml, seed=1):
    """The same define with its OIDs dealt anew, its definitions shuffled and no indentation."""
    chance = random.Random(seed)
    data = xml if isinstance(xml, bytes) else xml.encode()
    root = etree.fromstring(data, etree.XMLParser(remove_blank_text=True))
    metadata = next(root.iter("{*}MetaDataVersion"))
    oids = {}
    for name in DEFINITIONS:
        definitions = metadata.findall(f"{{*}}{name}")
        places = [metadata.index(definition) for definition in definitions]
        old = [definition.get("OID") for definition in definitions]
        oids |= dict(zip(old, old[1:] + old[:1], strict=True))
        chance.shuffle(definitions)
        for definition in definitions:
            metadata.remove(definition)
        for place, definition in zip(places, definitions, strict=True):
            metadata.insert(place, definition)
    for element in metadata.iter("{*}*"):
        attributes = list(element.items())
        element.attrib.clear()
        for name, value in reversed(attributes):
            element.set(name, oids.get(value, value) if name.endswith("OID") else value)
    return etree.tostring(root.getroottree(), encoding="utf-8", xml_declaration=True).decode()
