"""Write the corrections that are more than one attribute."""

from copy import deepcopy

from migrate.catalogue.property import Editor, Write
from migrate.document import edits
from migrate.document import names as n
from migrate.document.builders import add_pages
from migrate.document.descriptions import (
    child,
    content,
    description,
    replace_text,
    set_text,
)
from migrate.document.names import Element, identifier
from migrate.document.views import Codelist, Dataset, Subject, Variable, elements_of, pages
from migrate.standards import origins


def write_description(editor: Editor, subject: Subject, text: str | None) -> None:
    replace_text(elements_of(subject)[0], n.DESCRIPTION, text)


def write_title(editor: Editor, leaf: Element, title: str) -> None:
    set_text(edits.ensure(leaf, n.TITLE), title)


def write_extended(editor: Editor, term: Element, value: str | None) -> None:
    edits.put(term, n.EXTENDED_VALUE, "Yes" if value == "Yes" else None)


def write_file(editor: Editor, dataset: Dataset, name: str | None) -> None:
    define, leaf = editor.define, child(dataset.element, n.LEAF)
    if name is None:
        edits.take(dataset.element, n.ARCHIVE_LOCATION)
        if leaf is not None:
            define.remove(leaf)
        return
    if leaf is None:
        leaf = define.add(n.LEAF, {"ID": define.new_oid(f"LF.{dataset.location}")}, dataset.element)
    title = edits.ensure(leaf, n.TITLE)
    if content(title).strip() in ("", leaf.get(n.HREF)):
        set_text(title, name)
    leaf.set(n.HREF, name)
    dataset.element.set(n.ARCHIVE_LOCATION, identifier(leaf))


def of_dictionary(attribute: str) -> Write:
    def write(editor: Editor, codelist: Codelist, value: str | None) -> None:
        if codelist.terms:
            raise ValueError(f"{codelist.oid} lists its terms, so it cannot name a dictionary")
        edits.put(edits.ensure(codelist.element, n.EXTERNAL_CODELIST), attribute, value)

    return write


def write_join_comment(editor: Editor, result: Element, text: str | None) -> None:
    holder = edits.ensure(result, n.ANALYSIS_DATASETS)
    if text is None:
        editor.comments.drop(holder)
    else:
        editor.comments.add(holder, text, identifier(result))


def has_method(editor: Editor, variable: Variable, text: str | None) -> bool:
    oid = variable.ref.get("MethodOID")
    method = editor.define.find(n.METHOD_DEF, oid)
    return oid is None if text is None else method is not None and description(method) == text


def write_method(editor: Editor, variable: Variable, text: str | None) -> None:
    """A method with this text is used again. A new one keeps all else that the old one had."""
    if text is None:
        edits.take(variable.ref, "MethodOID")
        return
    define, wanted = editor.define, f"MT.{variable.location}"
    old = define.find(n.METHOD_DEF, variable.ref.get("MethodOID"))
    has_more = old is not None and any(e.tag != n.DESCRIPTION for e in old.iterchildren("{*}*"))
    method = None if has_more else editor.methods.get(text)
    if method is None and old is not None:
        method = define.clone(old, wanted)
    elif method is None:
        name = f"Algorithm to derive {variable.location}"
        attributes = {"OID": define.new_oid(wanted), "Name": name, "Type": "Computation"}
        method = define.add(n.METHOD_DEF, attributes)
    if description(method) != text:
        replace_text(method, n.DESCRIPTION, text)
    if not has_more:
        editor.methods[text] = method
    variable.ref.set("MethodOID", identifier(method))


def origin_with_pages(variable: Variable) -> Element | None:
    """The origin that pages belong to: that of the CRF, or else the first."""
    found = variable.origins
    return next(filter(origins.is_from_crf, found), found[0] if found else None)


def has_pages(editor: Editor, variable: Variable, numbers: str | None) -> bool:
    origin = origin_with_pages(variable)
    if origin is None or numbers is None:
        return origin is None or child(origin, n.DOCUMENT_REF) is None
    cited = [ref.get("leafID") for ref in origin.iterchildren(n.DOCUMENT_REF)]
    is_physical = all(ref.get("Type") == "PhysicalRef" for ref in origin.iter(n.PAGE_REF))
    return (
        is_physical
        and cited == editor.define.annotated_crf()[:1]
        and pages(origin) == numbers.split()
    )


def write_pages(editor: Editor, variable: Variable, numbers: str | None) -> None:
    """A reference to another document stays, if there is one to the annotated CRF beside it."""
    origin, crfs = origin_with_pages(variable), editor.define.annotated_crf()
    assert origin is not None
    refs = origin.findall(n.DOCUMENT_REF)
    to_crf = [ref for ref in refs if ref.get("leafID") in crfs]
    is_about_crf = numbers is None or origins.is_from_crf(origin)
    for ref in to_crf or (refs if is_about_crf else ()):
        edits.remove(ref)
    if numbers is not None:
        add_pages(origin, crfs[0], numbers.split())


def write_origins_of(editor: Editor, item: Variable, variable: Variable) -> None:
    """Give a value-level item the origins that it had only through its variable."""
    for origin in variable.origins:
        edits.place(item.item, deepcopy(origin))


def _predecessor(variable: Variable) -> Element | None:
    found = (origin for origin in variable.origins if origin.get("Type") == "Predecessor")
    return next(found, None)


def has_predecessor(editor: Editor, variable: Variable, text: str | None) -> bool:
    origin = _predecessor(variable)
    return origin is not None and description(origin) == text


def write_predecessor(editor: Editor, variable: Variable, text: str | None) -> None:
    origin = _predecessor(variable)
    if origin is None and text is None:
        for other in variable.origins:
            if not description(other):
                replace_text(other, n.DESCRIPTION, None)
        return
    if origin is None and variable.origins:
        raise ValueError(
            f"the origin of {variable.location} is not Predecessor. Give it an origin_type "
            "decision too"
        )
    if origin is None:
        origin = edits.add(variable.item, n.ORIGIN, {"Type": "Predecessor"})
    replace_text(origin, n.DESCRIPTION, text)
