"""What a property is: where it lives, and how it is read and written."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

from migrate.catalogue.reader import Homes, Reader
from migrate.catalogue.values import Value, in_words, one_or_many
from migrate.document import descriptions, edits
from migrate.document import names as n
from migrate.document.comments import Comments
from migrate.document.define import Define
from migrate.document.names import Element, place_of, tag_of
from migrate.document.views import Subject, Variable, elements_of

S = TypeVar("S", bound=Subject)
V = TypeVar("V")
S_contra = TypeVar("S_contra", bound=Subject, contravariant=True)
V_contra = TypeVar("V_contra", contravariant=True)


class Editor:
    """A define that is being edited, and the form in which things are written in it."""

    def __init__(
        self, define: Define, *, in_21: bool, family: str | None, crf: str | None = None
    ) -> None:
        self.define = define
        self.in_21 = in_21
        self.family = family
        self.crf = crf
        """The ID of the document that was given as the annotated CRF."""

    @cached_property
    def comments(self) -> Comments:
        return Comments(self.define)

    @cached_property
    def methods(self) -> dict[str, Element]:
        """The methods that are nothing but a text, by that text in each of its languages."""
        plain = filter(descriptions.is_only_text, reversed(self.define.all(n.METHOD_DEF)))
        return {text: m for m in plain for text in descriptions.translations(m).values()}

    def forget_comments(self) -> None:
        """Count each comment's users afresh, after a split has given some of them more."""
        self.__dict__.pop("comments", None)


@dataclass(frozen=True, eq=False)
class Property:
    """Something that a thing can have. A rule may watch any property, and set a `Writable` one."""

    field: str
    """Its name in changes and differences."""
    owners: tuple[str, ...]
    """The elements that can have it."""
    places: tuple[str, ...]
    """The attributes and children that hold it, in any version."""
    read: Callable[[Reader, Any], "Value | None"] | None = None
    """How to read it, if that is not simply all that is in its places."""
    words: Callable[[Value], str] = in_words

    def written_by(
        self,
        write: Callable[[Editor, S, V], None],
        has: Callable[[Define, S, V], bool] | None = None,
        field: str = "",
    ) -> "Writable[S, V]":
        name = field or self.field
        return Writable(name, self.owners, self.places, self.read, self.words, write=write, has=has)

    def value_of(self, reader: Reader, subject: Subject) -> "Value | None":
        if self.read:
            return self.read(reader, subject)
        homes = homes_of(reader.define, subject)
        found: list[Value] = []
        for element in elements_of(subject):
            for place in self.places:
                found += reader.at(element, place, homes)
        return one_or_many(found)

    def words_of(self, define: Define, subject: Subject) -> str | None:
        value = self.value_of(Reader(define), subject)
        return None if value is None else self.words(value)

    def form_of(self, subject: Subject) -> tuple[str, ...]:
        """Which of its places are in use. Versions differ in that, and may say the same."""
        form = []
        for element in elements_of(subject):
            form += [f"@{name}" for name in element.keys() if name in self.places]  # noqa: SIM118
            form += [tag for child in element if (tag := tag_of(child)) in self.places]
        return tuple(form)

    def holder(self, subject: Subject) -> Element:
        """The element that has it: for a variable, either its ItemRef or its ItemDef."""
        if isinstance(subject, Variable) and n.ITEM_REF in self.owners:
            return subject.ref
        return elements_of(subject)[0]


@dataclass(frozen=True, eq=False, kw_only=True)
class Writable(Property, Generic[S_contra, V_contra]):
    """A property with its writer. The two types are those of its subject and of its value."""

    write: Callable[[Editor, S_contra, V_contra], None]
    has: Callable[[Define, S_contra, V_contra], bool] | None
    """Whether writing a value would change nothing, if comparing its words cannot tell."""

    def is_so(self, define: Define, subject: S_contra, value: V_contra) -> bool:
        if self.has:
            return self.has(define, subject, value)
        return value == self.words_of(define, subject)


def homes_of(define: Define, subject: Subject) -> Homes:
    if isinstance(subject, Variable):
        return (subject.dataset,)
    element = elements_of(subject)[0]
    is_result = element.tag in (n.ANALYSIS_RESULT, n.DRAFT_RESULT)
    return define.datasets_analysed(element) if is_result else ()


def attribute(field: str, name: str, *owners: str) -> Writable[Subject, str | None]:
    """A property that is one attribute. Writing None removes it."""
    made = Property(field, owners, (name,))

    def write(editor: Editor, subject: Subject, value: str | None) -> None:
        edits.put(made.holder(subject), name, value)

    return made.written_by(write)


def alias(field: str, context: str, *owners: str) -> Writable[Subject, str | None]:
    """A property that is the name of an Alias. Writing None removes it."""
    place = n.alias_place(context)

    def write(editor: Editor, subject: Subject, value: str | None) -> None:
        holder = elements_of(subject)[0]
        if value is not None:
            descriptions.set_alias(holder, context, value)
            return
        for element in holder.findall(n.ALIAS):
            if place_of(element) == place:
                edits.remove(element)

    def has(define: Define, subject: Subject, value: str | None) -> bool:
        return descriptions.alias(elements_of(subject)[0], context) == value

    return Property(field, owners, (place,)).written_by(write, has)
