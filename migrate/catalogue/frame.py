"""Read and write what frames a define: its encoding, declaration, namespaces and stylesheet."""

from lxml import etree

from migrate.catalogue.property import Editor
from migrate.catalogue.reader import Reader
from migrate.catalogue.values import Remark, Value, one_or_many
from migrate.document import names as n
from migrate.document.layout import stylesheet_instructions
from migrate.document.names import Element, local, tag_of


def read_encoding(reader: Reader, root: Element) -> Value:
    source = reader.define.source
    if source.is_misdeclared and source.declared:
        return Remark(f"{source.encoding} (declared as {source.declared})")
    return Remark("UTF-8" if source.encoding.upper() == "UTF-8" else source.encoding)


def read_declaration(reader: Reader, root: Element) -> "Value | None":
    declaration = reader.define.layout.declaration
    if not declaration:
        return None
    return Remark("first line" if declaration.startswith("<") else "after blank lines")


def read_namespaces(reader: Reader, root: Element) -> Value:
    names = (uri.rpartition("/ns/")[2] for uri in reader.define.namespaces)
    return Remark(", ".join(sorted(names)))


def write_namespaces(editor: Editor, root: Element, version: str) -> None:
    editor.define.version = version
    editor.define.namespaces = {n.ODM_URIS[version], n.DEF_URIS[version]}


def read_stylesheet(reader: Reader, root: Element) -> "Value | None":
    return one_or_many([(node.text or "").strip() for node in stylesheet_instructions(root)])


def stylesheet_in_words(value: Value) -> str:
    """Just the file's name, where the instruction says no more than usual."""
    instructions = [str(text) for text in (value if isinstance(value, list) else [value])]
    usual = 'type="text/xsl" href="'
    return "; ".join(
        text.removeprefix(usual).removesuffix('"') if text.startswith(usual) else text
        for text in instructions
    )


def write_stylesheet(editor: Editor, root: Element, name: str) -> None:
    text = f'type="text/xsl" href="{name}"'
    if instructions := stylesheet_instructions(root):
        instructions[0].text = text
    else:
        root.addprevious(etree.PI("xml-stylesheet", text))


def read_element_order(reader: Reader, parent: Element) -> Value:
    """The kinds of an element's children, in the order that they come."""
    kinds: list[str] = []
    for child in parent.iterchildren("{*}*"):
        if local(tag_of(child)) not in kinds[-1:]:
            kinds.append(local(tag_of(child)))
    return Remark(", ".join(kinds))
