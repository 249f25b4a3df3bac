"""CDISC's stylesheet, with an index in place of each search through the whole file.

It looks each definition up by going through all of its kind, so its time grows with the square of
the file. These rewritings change no word of the page. If a later stylesheet has other expressions,
they are left as they are. benchmarks/ratios.py measures this as `render`.
"""

import re

from lxml import etree

from migrate.document.names import Element
from migrate.document.stylesheets import stylesheet_for

_XSL = "{http://www.w3.org/1999/XSL/Transform}"
_BY_OID = {
    "ItemGroupDef": "odm",
    "ItemDef": "odm",
    "CodeList": "odm",
    "MethodDef": "odm",
    "ValueListDef": "def",
    "WhereClauseDef": "def",
    "CommentDef": "def",
}
# The name of each index, what it holds, and what that is found by.
_KEYS = (
    *((kind, f"odm:MetaDataVersion/{prefix}:{kind}", "@OID") for kind, prefix in _BY_OID.items()),
    ("dataset", "odm:MetaDataVersion/odm:ItemGroupDef", "@Name"),
    ("domain", "odm:MetaDataVersion/odm:ItemGroupDef", "@Domain"),
    ("variable", "odm:MetaDataVersion/odm:ItemGroupDef/odm:ItemRef", "@ItemOID"),
    ("list-user", "odm:MetaDataVersion/odm:ItemDef/def:ValueListRef", "@ValueListOID"),
)
_KIND = f"({'|'.join(_BY_OID)})"
_ALL_OF = r"(?:\.\./\.\./|//|/odm:ODM/odm:Study/odm:MetaDataVersion/)odm:"
_IS = r" ?= ?(\$[^\]\s]+)\]"
_REWRITINGS = (
    (rf"\$g_seq{_KIND}s\[@OID{_IS}", r"key('\1', \2)"),
    (rf"{_ALL_OF}{_KIND}\[@OID{_IS}", r"key('\1', \2)"),
    (rf"\.\./odm:ItemGroupDef\[@Name{_IS}", r"key('dataset', \1)"),
    (rf"\$g_seqItemGroupDefs/odm:ItemRef\[@ItemOID{_IS}", r"key('variable', \1)"),
    (rf"\.\./\.\./odm:ItemDef/def:ValueListRef\[@ValueListOID{_IS}", r"key('list-user', \1)"),
    (r"\$g_seqItemGroupDefs\[@Domain = (\$\w+) and ", r"key('domain', \1)["),
    # The variables of a dataset that have a value list.
    (
        r"@ItemOID=\$g_seqItemDefsValueListRef/\.\./@OID",
        "key('ItemDef', @ItemOID)/def:ValueListRef",
    ),
    # The QVAL of a dataset's supplement, which is first looked for among all variables.
    (r"^\$g_seqItemDefs\[@Name='QVAL'\]$", "/.."),
    (
        r"^\$ItemDef\[@OID=\$g_seqItemGroupDefs\[@Name = (\$\w+) or @Name = (\$\w+)\](.+?)\]",
        r"key('ItemDef', (key('dataset', \1) | key('dataset', \2))\3)[@Name='QVAL']",
    ),
)


def indexed_stylesheet(version: str) -> Element:
    root = etree.fromstring(stylesheet_for(version))
    for element in root.iter(f"{_XSL}*"):
        for name in ("select", "test"):
            if expression := element.get(name):
                for search, lookup in _REWRITINGS:
                    expression = re.sub(search, lookup, expression)
                element.set(name, expression)
    for name, match, use in _KEYS:
        etree.SubElement(root, f"{_XSL}key", name=name, match=match, use=use)
    return root
