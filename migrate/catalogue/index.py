"""Find a property by where it lives, and read a whole thing."""

from functools import cache

from migrate.catalogue import properties
from migrate.catalogue.property import Property
from migrate.catalogue.reader import IDENTIFIERS, Reader, word_for
from migrate.catalogue.values import Parts, Value
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import content
from migrate.document.names import Element, identifier, place_of, tag_of
from migrate.document.references import FOLLOWED
from migrate.document.views import Codelist, Dataset, Subject, Variable, elements_of

# The elements that have properties. Any other is part of a property of one of these.
_THINGS = {owner for entry in properties.ALL for owner in entry.owners}
# What a thing holds that is no part of its description: other things, and pointers to itself.
_NOT_ITS_OWN = {
    n.ITEM_GROUP_DEF: (n.ITEM_REF,),
    n.VALUE_LIST_DEF: (n.ITEM_REF,),
    n.RESULT_DISPLAY: (n.ANALYSIS_RESULT,),
    n.DRAFT_DISPLAY: (n.DRAFT_RESULT,),
    n.CODELIST_ITEM: ("OrderNumber", n.RANK_IN_10),
    n.ENUMERATED_ITEM: ("OrderNumber", n.RANK_IN_10),
}


@cache
def properties_at(tag: str, place: str) -> tuple[Property, ...]:
    """The properties that an element keeps in a place. An unlisted place is one by itself."""
    listed = [entry for entry in properties.ALL if tag in entry.owners and place in entry.places]
    return tuple(listed) or (Property(word_for(place), (tag,), (place,)),)


def read_whole(reader: Reader, subject: Subject, without: tuple[str, ...] = ()) -> Parts:
    """All that the file says of a thing, by property."""
    found: Parts = {}
    for entry in _properties_in_use(subject, without):
        value = entry.value_of(reader, subject)
        if value is not None:
            found[entry.field] = [found[entry.field], value] if entry.field in found else value
    if isinstance(subject, Codelist):
        for term in subject.terms:
            name = place_of(term)
            value = read_whole(reader, term)
            found[name] = [found[name], value] if name in found else value
    for element in elements_of(subject):
        if (text := content(element)).strip():
            found["text"] = reader.text(element, text)
    return found


def _properties_in_use(subject: Subject, without: tuple[str, ...]) -> list[Property]:
    found: dict[tuple[str, tuple[str, ...]], Property] = {}
    apart = {*IDENTIFIERS, *without}
    if isinstance(subject, Variable):  # A variable's KeySequence is part of its dataset's keys.
        apart.update(("ItemOID",) if subject.parent else ("ItemOID", "KeySequence"))
    for element in elements_of(subject):
        tag = tag_of(element)
        terms = n.TERMS if tag == n.CODELIST else ()
        children = [child for child in element.iterchildren("{*}*") if child.tag not in terms]
        places = [*element.keys(), *map(place_of, children)]
        if isinstance(subject, Dataset | Codelist):  # These are spread over its members.
            places.append(n.DOMAIN_KEYS if isinstance(subject, Dataset) else n.RANK_IN_10)
        for place in places:
            if place not in apart and place not in _NOT_ITS_OWN.get(tag, ()):
                found |= {(entry.field, entry.places): entry for entry in properties_at(tag, place)}
    return list(found.values())


def _read_definition(reader: Reader, subject: Subject) -> "Value | None":
    holder = elements_of(subject)[-1]
    is_there = reader.define.root in holder.iterancestors()
    return read_whole(reader, subject) if is_there else None


DEFINITION = Property("definition", (n.ITEM_REF,), (), _read_definition)
"""A thing as a whole, for when it comes or goes."""


def sightings(define: Define, element: Element) -> list[tuple[Subject, Property]]:
    """Each thing whose description includes an element, and the property that includes it."""
    for part in (element, *element.iterancestors()):
        parent = part.getparent()
        if parent is None:
            break
        if part.tag in FOLLOWED and parent is define.metadata:
            is_reached = define.find(tag_of(part), identifier(part)) is part
            seen = followers(define, tag_of(part), identifier(part)) if is_reached else []
            return seen or [(part, DEFINITION)]
        if _is_thing(define, parent):
            return _seen_at(define, parent, place_of(part))
    return []


def followers(define: Define, tag: str, oid: str) -> list[tuple[Subject, Property]]:
    """The things that refer to a definition, each with the property that shows it."""
    found = []
    for user in define.users_of(tag, oid):
        if not _is_thing(define, user):
            found += sightings(define, user)
            continue
        for name, written in user.items():
            if written == oid and n.REFERENCES.get(name) == tag:
                found += _seen_at(define, user, name)
    return list(dict.fromkeys(found))


def _is_thing(define: Define, element: Element) -> bool:
    is_datasets_file = element.tag == n.LEAF and element.getparent() is not define.metadata
    is_part_of_others = element.tag in FOLLOWED or is_datasets_file
    return element.tag in _THINGS and n.is_in_place(element) and not is_part_of_others


def _seen_at(define: Define, holder: Element, place: str) -> list[tuple[Subject, Property]]:
    entries = properties_at(tag_of(holder), place)
    return [(subject, entry) for subject in define.subjects(holder) for entry in entries]
