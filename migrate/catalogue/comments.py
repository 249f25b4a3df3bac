"""Write labels, descriptions and comments."""

from typing import NamedTuple

from migrate.catalogue.property import Editor, Property, Writable
from migrate.catalogue.reader import Reader
from migrate.catalogue.values import Value, as_list, in_words, one_or_many, without
from migrate.document import edits
from migrate.document import names as n
from migrate.document.comments import comment_of
from migrate.document.define import Define
from migrate.document.descriptions import (
    Translations,
    add_description,
    child,
    has_lines,
    set_text,
    translation_for,
    translations,
)
from migrate.document.languages import language_shown
from migrate.document.locations import Kind, Location
from migrate.document.names import Element, identifier
from migrate.document.views import Subject, elements_of


class Line(NamedTuple):
    """Text to add to a comment or a description."""

    text: str
    language: str | None = "en"
    name: str = ""
    """What to call the CommentDef, if one has to be made."""


def line_for(define: Define, subject: Subject, text: str) -> Line:
    """A line in its own language, which joins the part of the comment that is in that."""
    comment = comment_of(define, elements_of(subject)[0])
    holder = None if comment is None else child(comment, n.DESCRIPTION)
    translation = None if holder is None else translation_for(holder, text)
    if translation is None:
        return Line(text, language_shown(text) or "en")
    return Line(text, translation.get(n.LANG, "en"))


def add_to_description(editor: Editor, subject: Subject, line: Line | None) -> None:
    """None removes the description."""
    element = elements_of(subject)[0]
    if line is None:
        for description in element.findall(n.DESCRIPTION):
            edits.remove(description)
    else:
        add_description(element, line.text, line.language)


def study_text(name: str) -> Writable[Element, str | None]:
    """One of the three texts of GlobalVariables. Its subject is the root."""

    def read(reader: Reader, root: Element) -> "Value | None":
        found = root.iterfind(f"*/{n.GLOBAL_VARIABLES}/{n.ODM}{name}")
        return one_or_many([reader.element(element) for element in found])

    def write(editor: Editor, root: Element, text: str | None) -> None:
        study = next(editor.define.metadata.iterancestors())
        set_text(edits.ensure(edits.ensure(study, n.GLOBAL_VARIABLES), n.ODM + name), text or "")

    return Property(name, (), (n.GLOBAL_VARIABLES,), read).written_by(write)


def metadata_attribute(field: str, name: str) -> Writable[Element, str | None]:
    """An attribute of the MetaDataVersion. Its subject is the root, as for all of the study."""

    def read(reader: Reader, root: Element) -> "Value | None":
        return reader.define.metadata.get(name)

    def write(editor: Editor, root: Element, text: str | None) -> None:
        edits.put(editor.define.metadata, name, text)

    return Property(field, (), (name,), read).written_by(write)


def add_to_metadata_description(editor: Editor, metadata: Element, line: Line) -> None:
    before = metadata.get("Description", "")
    metadata.set("Description", f"{before}\n{line.text}".strip())


def add_to_comment(editor: Editor, subject: Subject, lines: tuple[Line, ...] | None) -> None:
    """Add a line, in each of its languages. None removes the comment."""
    element = elements_of(subject)[0]
    if lines is None:
        editor.comments.drop(element)
        return
    texts: Translations = {line.language: line.text for line in lines}
    owner = Location.of(editor.define.location(subject))
    name = lines[0].name or (owner.name if owner.kind is Kind.CODELIST else str(owner))
    editor.comments.add(element, texts, name)


def has_comment(define: Define, subject: Subject, lines: tuple[Line, ...] | None) -> bool:
    element = elements_of(subject)[0]
    if lines is None:
        return element.get(n.COMMENT_OID) is None
    comment = comment_of(define, element)
    texts = "" if comment is None else "\n".join(translations(comment).values())
    return all(has_lines(texts, line.text) for line in lines)


def add_to_join_comment(editor: Editor, result: Element, text: str | None) -> None:
    lines = None if text is None else (Line(text, name=identifier(result)),)
    add_to_comment(editor, edits.ensure(result, n.ANALYSIS_DATASETS), lines)


def has_join_comment(define: Define, result: Element, text: str | None) -> bool:
    holder = child(result, n.ANALYSIS_DATASETS)
    if holder is None:
        return text is None
    return has_comment(define, holder, None if text is None else (Line(text),))


def method_in_words(value: Value) -> str:
    """A method is known by its text. Its name, like its OID, is only a handle."""
    methods = as_list(value)
    return in_words([without(method, "name") for method in methods])
