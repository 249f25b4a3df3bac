"""Write the properties that are more than one attribute: labels, files, methods and terms."""

from migrate.catalogue.property import Editor, Property, Writable
from migrate.catalogue.reader import Reader
from migrate.catalogue.values import Value
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import (
    child,
    content,
    has_text,
    is_only_text,
    replace_text,
    set_text,
    translations,
)
from migrate.document.names import Element, identifier
from migrate.document.views import Codelist, Dataset, Subject, Variable, elements_of, term_numbers


def write_description(editor: Editor, subject: Subject, text: str | None) -> None:
    replace_text(elements_of(subject)[0], n.DESCRIPTION, text)


def has_description(define: Define, subject: Subject, text: str | None) -> bool:
    return has_text(elements_of(subject)[0], n.DESCRIPTION, text)


def write_title(editor: Editor, leaf: Element, title: str | None) -> None:
    set_text(edits.ensure(leaf, n.TITLE), title or "")


def write_file(editor: Editor, dataset: Dataset, name: str | None) -> None:
    define, leaf = editor.define, child(dataset.element, n.LEAF)
    if name is None:
        edits.take(dataset.element, n.ARCHIVE_LOCATION)
        if leaf is not None:
            define.remove(leaf)
        return
    if leaf is None:
        leaf = define.add(n.LEAF, {"ID": define.new_oid(f"LF.{dataset.location}")}, dataset.element)
    elif not identifier(leaf):
        leaf.set("ID", define.new_oid(f"LF.{dataset.location}"))
        define.reindex()
    title = edits.ensure(leaf, n.TITLE)
    if content(title).strip() in ("", leaf.get(n.HREF)):
        set_text(title, name)
    elif content(title).strip() == leaf.get(n.HREF, "").rpartition("/")[2]:
        set_text(title, name.rpartition("/")[2])
    leaf.set(n.HREF, name)
    dataset.element.set(n.ARCHIVE_LOCATION, identifier(leaf))


def has_file(define: Define, dataset: Dataset, name: str | None) -> bool:
    leaf, cited = child(dataset.element, n.LEAF), dataset.element.get(n.ARCHIVE_LOCATION)
    if leaf is None:
        return name is None and cited is None
    has_title = bool(leaf.findtext(n.TITLE, "").strip())
    return has_title and cited == identifier(leaf) and leaf.get(n.HREF, "") == name


def write_codelist(editor: Editor, variable: Variable, oid: str | None) -> None:
    edits.set_single(variable.item, n.CODELIST_REF, is_wanted=oid is not None)
    if oid is not None:
        edits.ensure(variable.item, n.CODELIST_REF).set("CodeListOID", oid)


def method_of(define: Define, variable: Variable) -> Element | None:
    return define.find(n.METHOD_DEF, variable.ref.get("MethodOID"))


def _method_named(define: Define, text: str) -> Element | None:
    """`method:MT.AGE` is that very method, with its code and its documents."""
    kind, _, oid = text.partition(":")
    return define.find(n.METHOD_DEF, oid) if kind == n.LOCATED_BY_OID[n.METHOD_DEF] else None


def has_method(define: Define, variable: Variable, text: str | None) -> bool:
    if text is None:
        return variable.ref.get("MethodOID") is None
    method = method_of(define, variable)
    if (named := _method_named(define, text)) is not None:
        return method is named
    return method is not None and text in translations(method).values()


def write_method(editor: Editor, variable: Variable, text: str | None) -> None:
    """A method with this text is used again. A new one keeps all else that the old one had."""
    if text is None:
        edits.take(variable.ref, "MethodOID")
        return
    old = method_of(editor.define, variable)
    method = _method_named(editor.define, text)
    if method is None and (old is None or is_only_text(old)):
        method = editor.methods.get(text)
    if method is None:
        method = _new_method(editor.define, variable, old)
        replace_text(method, n.DESCRIPTION, text)
        if is_only_text(method) and len(translations(method)) == 1:
            editor.methods[text] = method
    variable.ref.set("MethodOID", identifier(method))


def _new_method(define: Define, variable: Variable, old: Element | None) -> Element:
    oid, name = f"MT.{variable.location}", f"Algorithm to derive {variable.location}"
    if old is not None:
        return define.clone(old, oid)
    attributes = {"OID": define.new_oid(oid), "Name": name, "Type": "Computation"}
    return define.add(n.METHOD_DEF, attributes)


def part_of_dictionary(dictionary: Property, attribute: str) -> Writable[Codelist, str | None]:
    def write(editor: Editor, codelist: Codelist, value: str | None) -> None:
        if codelist.terms:
            raise ValueError(f"{codelist.oid} lists its terms, so it cannot name a dictionary")
        edits.put(edits.ensure(codelist.element, n.EXTERNAL_CODELIST), attribute, value)

    def has(define: Define, codelist: Codelist, value: str | None) -> bool:
        return codelist.external is not None and codelist.external.get(attribute) == value

    return dictionary.written_by(write, has)


def read_term_order(reader: Reader, codelist: Codelist) -> "Value | None":
    numbers: list[Value] = [*term_numbers(codelist.element)]
    return numbers or None


def write_decode(editor: Editor, term: Element, text: str | None) -> None:
    term.tag = n.ENUMERATED_ITEM if text is None else n.CODELIST_ITEM
    replace_text(term, n.DECODE, text)


def has_decode(define: Define, term: Element, text: str | None) -> bool:
    has_right_tag = term.tag == (n.ENUMERATED_ITEM if text is None else n.CODELIST_ITEM)
    return has_right_tag and has_text(term, n.DECODE, text)
