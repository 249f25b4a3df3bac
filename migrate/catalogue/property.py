"""What a property is: where it lives, how it is read and written, and how a decision gives it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from migrate.catalogue.fields import Field
from migrate.catalogue.reader import Homes, Reader
from migrate.catalogue.values import Value, in_words, one_or_many
from migrate.document import edits
from migrate.document import names as n
from migrate.document.comments import Comments
from migrate.document.define import Define
from migrate.document.descriptions import description, set_alias
from migrate.document.names import Element, place_of, tag_of
from migrate.document.views import Subject, Variable, elements_of


class Editor:
    """A define that is being edited, and the form in which things are written in it."""

    def __init__(self, define: Define, *, in_21: bool, family: str | None) -> None:
        self.define = define
        self.in_21 = in_21
        self.family = family

    @cached_property
    def comments(self) -> Comments:
        return Comments(self.define)

    @cached_property
    def methods(self) -> dict[str, Element]:
        """The methods that are nothing but a text, by that text."""
        found = reversed(self.define.all(n.METHOD_DEF))
        plain = (m for m in found if all(e.tag == n.DESCRIPTION for e in m.iterchildren("{*}*")))
        return {description(method): method for method in plain}

    def forget_comments(self) -> None:
        """Count each comment's users afresh, after a split has given some of them more."""
        self.__dict__.pop("comments", None)


Read = Callable[[Reader, Any], "Value | None"]
Write = Callable[[Editor, Any, Any], None]
"""Takes the subject, and the value in the form that suits the property."""


@dataclass(frozen=True, eq=False)
class Property:
    field: str
    """Its name in changes and differences."""
    owners: tuple[str, ...]
    """The elements that can have it."""
    places: tuple[str, ...]
    """The attributes and children that hold it, in any version."""
    write: Write | None = None
    decisions: tuple[Field, ...] = ()
    read: Read | None = None
    """How to read it, if that is not simply all that is in its places."""
    words: Callable[[Value], str] = in_words
    has: Callable[[Editor, Any, Any], bool] | None = None
    """Whether writing a value would change nothing, if comparing its words cannot tell."""

    def value_of(self, reader: Reader, subject: Subject) -> "Value | None":
        if self.read:
            return self.read(reader, subject)
        homes = homes_of(reader.define, subject)
        holders = elements_of(subject)
        return one_or_many(
            [
                value
                for e in holders
                for place in self.places
                for value in reader.at(e, place, homes)
            ]
        )

    def form_of(self, subject: Subject) -> tuple[str, ...]:
        """Which of its places are in use. Versions differ in that, and may say the same."""
        form = []
        for element in elements_of(subject):
            form += [f"@{name}" for name, _ in element.items() if name in self.places]
            if tags := [place for place in self.places if place.startswith("{")]:
                form += map(tag_of, element.iterchildren(*tags))
        return tuple(form)

    def holder(self, subject: Subject) -> Element:
        """The element that has it: for a variable, either its ItemRef or its ItemDef."""
        if isinstance(subject, Variable) and n.ITEM_REF in self.owners:
            return subject.ref
        return elements_of(subject)[0]


def homes_of(define: Define, subject: Subject) -> Homes:
    if isinstance(subject, Variable):
        return (subject.dataset,)
    element = elements_of(subject)[0]
    is_result = element.tag in (n.ANALYSIS_RESULT, n.DRAFT_RESULT)
    return define.datasets_analysed(element) if is_result else ()


def attribute(field: str, name: str, *owners: str, decision: Field | None = None) -> Property:
    """A property that is one attribute. Writing None removes it."""

    def write(editor: Editor, subject: Subject, value: str | None) -> None:
        edits.put(made.holder(subject), name, value)

    made = Property(field, owners, (name,), write, (decision,) if decision else ())
    return made


def alias(field: str, context: str, *owners: str, decision: Field | None = None) -> Property:
    """A property that is the name of an Alias. Writing None removes it."""
    place = n.alias_place(context)

    def write(editor: Editor, subject: Subject, value: str | None) -> None:
        holder = elements_of(subject)[0]
        if value is not None:
            set_alias(holder, context, value)
            return
        for element in holder.findall(n.ALIAS):
            if place_of(element) == place:
                edits.remove(element)

    return Property(field, owners, (place,), write, (decision,) if decision else ())
