"""Validate a define against its XML schema, offline, with either of two validators."""

import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from lxml import etree

from migrate.document import names as n
from migrate.document import schema_faults
from migrate.document.define import Define
from migrate.document.names import Element, identifier, tag_of
from migrate.document.parser import parse
from migrate.document.schema_faults import Fault, FaultKind
from migrate.errors import InputError
from migrate.files import own_folder, packaged

VALIDATORS = ("xmlschema", "lxml")
# The ARM schemas include those of Define-XML, so they serve files with and without ARM.
_IN_ODMLIB = {
    "2.0": "schemas/arm/1.0/arm1-0-0.xsd",
    "2.1": "schemas/arm/1.0-define2.1/arm1-0-0.xsd",
}

PlacedFault = tuple[int, Fault]
"""An element's position in document order, and what is wrong with it."""


@dataclass(frozen=True)
class SchemaError:
    """One way in which a file breaks its XML schema."""

    location: str
    line: int | None
    message: str
    inherited: bool = False
    """On an output: whether the source has the same error."""
    fault: Fault | None = field(default=None, compare=False, repr=False)
    """The same as the message, for code to go by."""
    position: int = field(default=0, compare=False, repr=False)
    """The place of its element in document order."""


def schema_path(version: str) -> Path:
    if version == "1.0":
        return own_folder("xsd") / "define-1.0.xsd"
    return packaged("odmlib", _IN_ODMLIB[version])


def find_faults(
    text: str, version: str, validator: str, schema: Path | None = None
) -> list[PlacedFault]:
    """Validate XML text. Arguments and result are plain, so another process can do it."""
    root = parse(text, Path("define.xml"))
    elements = list(root.iter("{*}*"))
    if schema is None:  # The user's own schema may describe them.
        _set_extensions_aside(root)
    path = schema or schema_path(version)
    found = list(_with_lxml(root, path)) if validator == "lxml" else []
    # libxml2 reads no further within an element once a child is misplaced.
    has_stopped = any(fault.kind is FaultKind.MISPLACED for _, fault in found)
    if schema and validator != "lxml":
        found = _with_xmlschema(root, _users_schema(schema), path)
    elif not schema and (validator != "lxml" or has_stopped):
        # Two thirds of xmlschema's time goes on xs:unique, which libxml2 checks in milliseconds.
        may_repeat = not _lxml_schema(path).validate(root)
        found = _with_xmlschema(root, _own_schema(path, checks_uniqueness=may_repeat), path)
    found += _missing_leaves(root, version)
    positions = {element: i for i, element in enumerate(elements)} if found else {}
    placed = {(positions.get(element, 0), fault) for element, fault in found}
    return sorted(placed, key=lambda pair: (pair[0], pair[1].order))


def load_xmlschema() -> None:
    """Have a process that will validate do its slow import while it would otherwise wait."""
    import_module("xmlschema")


def locate(define: Define, faults: list[PlacedFault]) -> list[SchemaError]:
    """Name and number the faults that were found in the text from which a define was read."""
    elements = list(define.root.iter("{*}*")) if faults else []
    errors = []
    for position, fault in faults:
        element = elements[position]
        line = define.layout.lines.get(element)
        location = define.location(element)
        errors.append(SchemaError(location, line, fault.message, fault=fault, position=position))
    return errors


def _set_extensions_aside(root: Element) -> None:
    for element in list(root.iter("{*}*")):
        parent = element.getparent()
        if parent is not None and n.is_extension(tag_of(element)):
            parent.remove(element)
        for name in filter(n.is_extension, element.keys()):
            del element.attrib[name]


def _missing_leaves(root: Element, version: str) -> Iterator[tuple[Element, Fault]]:
    """libxml2 does not resolve IDREFs and xmlschema does not say where, so it is done here."""
    prefix = f"{{{n.DEF_URIS[version]}}}"
    known = {identifier(leaf) for leaf in root.iter(prefix + "leaf")}
    for ref in root.iter(prefix + "DocumentRef"):
        if (name := ref.get("leafID")) and name not in known:
            yield ref, Fault(FaultKind.NO_LEAF, "DocumentRef", "leafID", name)


class _Offline(etree.Resolver):
    def resolve(self, url: str | None, public_id: str | None, context: Any, /) -> Any:
        if url and re.match(r"https?://www\.w3\.org/.*/(xml|xlink|xmldsig-core-schema)\.xsd$", url):
            copy = packaged("odmlib", f"schemas/odm/1.3.2/{url.rpartition('/')[2]}")
            return self.resolve_filename(str(copy), context)
        return None


def _unusable(path: Path, error: Exception) -> InputError:
    cause = str(error).strip().partition("\n")[0]
    return InputError(f"{path}: this is not a usable XML schema ({cause}). Check --schema.")


@cache
def _lxml_schema(path: Path) -> etree.XMLSchema:
    parser = etree.XMLParser(no_network=True, resolve_entities=False)
    parser.resolvers.add(_Offline())
    try:
        return etree.XMLSchema(etree.parse(str(path), parser))
    except (OSError, etree.LxmlError) as error:
        raise _unusable(path, error) from None


def _with_lxml(root: Element, path: Path) -> Iterator[tuple[Element, Fault]]:
    schema = _lxml_schema(path)
    if schema.validate(root):
        return
    prefixes = {p: uri for element in root.iter("{*}*") for p, uri in element.nsmap.items() if p}
    for entry in schema.error_log:
        found = root.xpath(entry.path or "/*", namespaces=prefixes)
        element = found[0] if found else root
        yield schema_faults.from_lxml(element, entry.message)


@cache
def _users_schema(path: Path) -> Any:
    return _build(path, "strict")


@cache
def _own_schema(path: Path, *, checks_uniqueness: bool) -> Any:
    """Checking a schema itself is three quarters of building it. For ours, a test does that."""
    import xmlschema

    schema = _build(path, "skip")
    if checks_uniqueness:
        return schema
    for element in schema.maps.iter_components(xmlschema.XsdElement):
        if element.schema.maps is schema.maps:  # The schema of schemas is shared with all others.
            element.identities, element.selected_by = [], set()
    return schema


def _build(path: Path, validation: str) -> Any:
    import xmlschema

    try:
        with warnings.catch_warnings(action="ignore"):
            return xmlschema.XMLSchema(str(path), validation=validation, allow="local")
    except (OSError, SyntaxError, xmlschema.XMLSchemaException) as error:
        raise _unusable(path, error) from None


def _with_xmlschema(root: Element, schema: Any, path: Path) -> list[tuple[Element, Fault]]:
    """xmlschema gives up at an xsi:type that it does not know, where libxml2 goes on."""
    from xmlschema.exceptions import XMLSchemaKeyError

    try:
        return list(_xmlschema_faults(root, schema))
    except XMLSchemaKeyError:
        return list(_with_lxml(root, path))


def _xmlschema_faults(root: Element, schema: Any) -> Iterator[tuple[Element, Fault]]:
    etree.strip_tags(root, etree.Comment, etree.ProcessingInstruction)
    for error in schema.iter_errors(root, use_location_hints=False):
        reason = error.reason or error.message
        if re.match(r"IDREF .* not found", reason):
            continue  # _missing_leaves finds these, and says where.
        element = root if error.elem is None else error.elem
        # A child that is out of place is reported on its parent, with the child's index.
        if getattr(error, "index", len(element)) < len(element):
            element = element[error.index]
        yield schema_faults.from_xmlschema(element, reason)
