"""What a thing says for a field before any row is applied, in words that have no OID in them."""

from collections.abc import Callable, Container
from dataclasses import replace
from functools import cached_property
from typing import Any

from migrate.catalogue.property import Property
from migrate.catalogue.reader import Homes, Reader
from migrate.catalogue.values import Parts
from migrate.catalogue.writers import method_of
from migrate.decisions.field import Field
from migrate.decisions.identities import Identities
from migrate.decisions.seen import SeenCell
from migrate.decisions.things import DefinePart
from migrate.document import names as n
from migrate.document.comments import comment_text
from migrate.document.conditions import in_words
from migrate.document.define import Define
from migrate.document.descriptions import content, description
from migrate.document.names import Element
from migrate.document.views import Codelist, Dataset, Subject, Variable, pages, standard_in_words
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.survey import is_empty
from migrate.standards.claims import claim_in_words, terminology_standards
from migrate.standards.origin_text import read_origin_text

ABOUT_EMPTINESS = ("comment", "has_no_data", "present")
"""The fields in which a user answers for a dataset or a variable that has no data."""


class States:
    def __init__(self, define: Define, data: DataFolder | None) -> None:
        self.define = define
        self._data = data

    @cached_property
    def identities(self) -> Identities:
        return Identities.of(self.define)

    def words(self, thing: DefinePart, field: Field[Any]) -> str:
        subject = thing.subject
        if subject is None:
            return ""
        if isinstance(subject, Dataset) and field.name == "empty_reason":
            return self._empty_in(subject)
        special = _OF_THE_STUDY if subject is self.define.root else _SPECIAL
        read = special.get(field.name)
        words = read(self.define, subject) if read else self._of_property(subject, field.property)
        return " ".join(words.split())

    def is_empty(self, thing: DefinePart) -> bool | None:
        """None if the data does not say."""
        if self._data and isinstance(thing.subject, Dataset | Variable):
            return is_empty(self._data, thing.subject)
        return None

    def seen(self, thing: DefinePart, field: Field[Any]) -> SeenCell:
        keys = self.identities.keys(thing.name)
        seen = SeenCell.of(keys, self.words(thing, field))
        if field.name in ABOUT_EMPTINESS and self.is_empty(thing):
            return replace(seen, empty=frozenset(keys))
        return seen

    def _empty_in(self, dataset: Dataset) -> str:
        """A reason is for the variables that were empty when it was given."""
        flagged = {item for item in dataset.items if item.ref.get(n.HAS_NO_DATA)}
        observed = {item for item in dataset.items if self._data and is_empty(self._data, item)}
        return ", ".join(sorted(item.location for item in flagged | observed))

    def _of_property(self, subject: Subject, entry: Property) -> str:
        if subject is self.define.root and n.METADATA_VERSION in entry.owners:
            subject = self.define.metadata
        value = entry.value_of(_SteadyReader(self.define), subject)
        return "" if value is None else entry.words(value)


class _SteadyReader(Reader):
    """Reads the same value whatever the OIDs, and whatever the order of attributes and elements."""

    def attribute(self, name: str, written: str, homes: Homes) -> Any:
        kind = n.REFERENCES.get(name)
        target = self.define.find(kind, written) if kind in (n.CODELIST, n.LEAF) else None
        if target is None:
            return super().attribute(name, written, homes)
        return target.get("Name") or target.get(n.HREF, "")

    def parts(self, element: Element, homes: Homes = (), without: Container[str] = ()) -> Parts:
        found = super().parts(element, homes, without)
        return {
            key: sorted(part, key=str) if isinstance(part, list) else part
            for key, part in sorted(found.items())
        }


def _essence(define: Define, subject: Subject) -> str:
    """Enough to tell whether a row that removes or rewrites a thing still means the same thing."""
    if isinstance(subject, Dataset):
        names = ", ".join(sorted(subject.by_name))
        structure, comment = subject.element.get(n.STRUCTURE), comment_text(define, subject.element)
        return "; ".join(filter(None, [subject.label, structure, comment, names]))
    if isinstance(subject, Variable):
        method = method_of(define, subject)
        derivation = "" if method is None else description(method)
        comment = comment_text(define, subject.item)
        return "; ".join(filter(None, [subject.label or subject.name, derivation, comment]))
    if isinstance(subject, Codelist):
        return "; ".join(sorted(subject.values)) or subject.name
    texts = map(content, subject.iter(n.TRANSLATED_TEXT, n.TITLE))
    return " ".join(texts) or subject.get("CodedValue") or n.local(n.tag_of(subject))


def _origins(define: Define, variable: Variable) -> str:
    """Without their pages, which are a field of their own even where they stand in the text."""
    found = []
    for origin in variable.origins:
        kind, source, text = origin.get("Type", ""), origin.get("Source"), description(origin)
        words = f"{kind} ({source})" if source else kind
        found.append(f"{words}: {text}" if text and read_origin_text(text).has_remainder else words)
    return "; ".join(sorted(found))


def _pages(define: Define, variable: Variable) -> str:
    return " ".join(page for origin in variable.origins for page in pages(origin))


def _condition(define: Define, item: Variable) -> str:
    clauses = (sorted(in_words([(check,)]) for check in clause) for clause in item.clauses)
    return " or ".join(sorted(map(" and ".join, clauses)))


def _releases(define: Define, root: Element) -> str:
    return "; ".join(sorted(map(standard_in_words, terminology_standards(define))))


_Read = Callable[[Define, Any], str]
_SPECIAL: dict[str, _Read] = {
    "present": _essence,
    "text": _essence,
    "origin_type": _origins,
    "origin_source": _origins,
    "pages": _pages,
    "predecessor": _origins,
    "where": _condition,
    "subset": _essence,
    "value": _essence,
    "values": lambda define, variable: "",
    "value_list_variable": lambda define, variable: "",
}
_OF_THE_STUDY: dict[str, _Read] = {
    "standard": lambda define, root: claim_in_words(define),
    "ct_version": _releases,
    "repair": lambda define, root: "",
}
