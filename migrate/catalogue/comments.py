"""Write labels, descriptions and comments."""

from typing import NamedTuple

from migrate.catalogue.fields import Field
from migrate.catalogue.property import Editor, Property
from migrate.catalogue.reader import Reader
from migrate.catalogue.values import Value, as_list, in_words, one_or_many, without
from migrate.document import edits
from migrate.document import names as n
from migrate.document.comments import comment_text
from migrate.document.descriptions import Translations, add_description, has_lines, set_text
from migrate.document.names import Element
from migrate.document.views import Subject, elements_of


class Line(NamedTuple):
    """Text to add to a comment or a description."""

    text: str
    language: str | None = "en"
    name: str = ""
    """What to call the CommentDef, if one has to be made."""


def add_to_description(editor: Editor, subject: Subject, line: Line | None) -> None:
    """None removes the description."""
    element = elements_of(subject)[0]
    if line is None:
        for description in element.findall(n.DESCRIPTION):
            edits.remove(description)
    else:
        add_description(element, line.text, line.language)


def study_text(field: str, name: str, decisions: tuple[Field, ...] = ()) -> Property:
    """One of the three texts of GlobalVariables. Its subject is the root."""

    def read(reader: Reader, root: Element) -> "Value | None":
        found = root.iterfind(f"*/{n.GLOBAL_VARIABLES}/{n.ODM}{name}")
        return one_or_many([reader.element(element) for element in found])

    def write(editor: Editor, root: Element, text: str) -> None:
        study = next(editor.define.metadata.iterancestors())
        set_text(edits.ensure(edits.ensure(study, n.GLOBAL_VARIABLES), n.ODM + name), text)

    return Property(field, (), (n.GLOBAL_VARIABLES,), write, decisions, read)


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
    name = lines[0].name or editor.define.location(subject).removeprefix("codelist:")
    editor.comments.add(element, texts, name)


def has_comment(editor: Editor, subject: Subject, lines: tuple[Line, ...] | None) -> bool:
    element = elements_of(subject)[0]
    if lines is None:
        return element.get(n.COMMENT_OID) is None
    return all(has_lines(comment_text(editor.define, element), line.text) for line in lines)


def method_in_words(value: Value) -> str:
    """A method is known by its text. Its name, like its OID, is only a handle."""
    methods = as_list(value)
    return in_words([without(method, "name") for method in methods])
