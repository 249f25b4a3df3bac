"""Write the parameter and the documentation of an analysis result."""

from migrate.catalogue.property import Editor
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import child, has_text, replace_text
from migrate.document.names import Element, identifier


def _oid_of(define: Define, result: Element, location: str) -> str | None:
    variables = (v for dataset in define.datasets_analysed(result) for v in dataset.variables)
    return next((identifier(v.item) for v in variables if v.location == location.upper()), None)


def write_parameter(editor: Editor, result: Element, location: str | None) -> None:
    oid = None if location is None else _oid_of(editor.define, result, location)
    if location and oid is None:
        raise ValueError(f"none of its datasets has {location}. Write it like ADVS.PARAMCD")
    edits.put(result, "ParameterOID", oid)


def has_parameter(define: Define, result: Element, location: str | None) -> bool:
    written = result.get("ParameterOID")
    return (
        written is None
        if location is None
        else (written or "") == _oid_of(define, result, location)
    )


def write_documentation(editor: Editor, result: Element, text: str | None) -> None:
    replace_text(edits.ensure(result, n.DOCUMENTATION), n.DESCRIPTION, text)


def has_documentation(define: Define, result: Element, text: str | None) -> bool:
    holder = child(result, n.DOCUMENTATION)
    return holder is not None and has_text(holder, n.DESCRIPTION, text)
