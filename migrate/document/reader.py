"""Turn a file into a Define, or say why it is not one."""

import gc
from dataclasses import replace
from pathlib import Path

from migrate.document import layout
from migrate.document.dataset_reader import NestingError
from migrate.document.define import Define
from migrate.document.encoding import decode
from migrate.document.names import (
    DEF_URIS,
    METADATA_VERSION,
    ODM,
    Element,
    local,
    namespace,
    tag_of,
)
from migrate.document.parser import DECLARATION, parse
from migrate.errors import InputError
from migrate.files import MEGABYTE


def read_define(
    data: bytes, path: Path, *, only_first: bool = False, with_layout: bool = True
) -> Define:
    """With `only_first`, a file with several MetaDataVersions is read for the first of them.

    Without its layout a define keeps neither its text nor its line numbers, and cannot be written.
    It is then a third the size.
    """
    source = decode(data, path)
    version = _version(parse(source.text, path, keeps_indentation=False), path)
    match = DECLARATION.match(source.text)
    declaration = match[0] if match else ""
    split = layout.split if with_layout else layout.split_as_far_as_namespaces
    parts = split(source.text[len(declaration) :])
    namespaces = layout.declared_namespaces(parts[1::2])
    parts[1::2] = [layout.in_version(tag, "2.1") if "xmlns" in tag else tag for tag in parts[1::2]]
    root = parse(declaration + "".join(parts), path, keeps_indentation=with_layout)
    if root.tag != ODM + "ODM":
        raise InputError(
            f"{path}: the ODM element is not in the namespace of ODM 1.2 or 1.3, so this is not a "
            "define.xml of version 1.0, 2.0 or 2.1. Check its xmlns attribute."
        )
    versions = root.findall(f"{ODM}Study/{METADATA_VERSION}")
    if not versions or (len(versions) > 1 and not only_first):
        raise InputError(
            f"{path}: a define.xml has one Study with one MetaDataVersion, and this file has "
            f"{len(versions)}. Use a file that describes one set of datasets."
        )
    if with_layout:
        spelled = layout.record(root, parts, declaration)
    else:
        spelled, source = layout.Layout(declaration, "\n"), replace(source, text="")
    define = Define(root, versions[0], version, namespaces, source, spelled)
    try:
        define.datasets  # noqa: B018 - Built now, while a refusal can still name the file.
    except NestingError as error:
        raise InputError(f"{path}: {error}. Check its def:ValueListRef elements.") from None
    return define


def reclaim(data: bytes) -> None:
    """Free a large file's tree, once it is out of use, before the next one is built.

    The views refer to each other, so only the garbage collector can let go of it. For a source
    of 2 MB this lowers the peak from 132 MB to 113 MB.
    """
    if len(data) > MEGABYTE:
        gc.collect()


def version_of(data: bytes, path: Path) -> str:
    return _version(parse(decode(data, path).text, path), path)


def _version(root: Element, path: Path) -> str:
    """The version whose namespace the file uses. DefineVersion is too often wrong or absent."""
    if (name := local(tag_of(root))) != "ODM":
        raise InputError(
            f"{path}, line {root.sourceline}: the file is XML that starts with <{name}>, and a "
            "define.xml starts with <ODM>. Check that it is the file you meant."
        )
    versions = {uri: version for version, uri in DEF_URIS.items()}
    for metadata in root.iter("{*}MetaDataVersion"):
        for element in metadata.iter("{*}*"):
            for name in (*element.keys(), tag_of(element)):
                if version := versions.get(namespace(name)):
                    return version
    raise InputError(
        f"{path}, line {root.sourceline}: the file is ODM but not a define.xml: it has no metadata "
        "in the namespace of Define-XML 1.0, 2.0 or 2.1. Check that it is the file you meant."
    )
