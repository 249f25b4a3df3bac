"""Parse XML without reading or fetching anything that it names."""

import re
from pathlib import Path

from lxml import etree

from migrate.document.names import Element
from migrate.errors import InputError

DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")
_PROLOG = re.compile(r"(?:\s+|<!--.*?-->|<\?.*?\?>)*+", re.DOTALL)
_INTERNAL_SUBSET = re.compile(r"""<!DOCTYPE(?:[^"'>\[]|"[^"]*"|'[^']*')*+\[""")
_CUT_SHORT = "the file ends before its elements do, so it is probably cut short. Copy it again"
_BARE_AMPERSAND = "there is a bare & in the text. Write it as &amp;"
_CAUSES = {
    "Excessive depth": "elements are nested more than 256 deep, which no define is. Check the file",
    "Premature end": _CUT_SHORT,
    "xmlParseEntityRef": _BARE_AMPERSAND,
    "EntityRef": _BARE_AMPERSAND,
    "Start tag expected": "this is not XML. Check that it is the file you meant",
}


def parse(text: str, path: Path, *, keeps_indentation: bool = True) -> Element:
    prolog = _PROLOG.match(text)
    start = prolog.end() if prolog else 0
    if re.match(r"(?i)<(!doctype\s+)?html\b", text[start : start + 30]):
        raise InputError(
            f"{path}: this is an HTML page, such as a browser saves. Use the XML file itself."
        )
    if _INTERNAL_SUBSET.match(text, start):
        line = text.count("\n", 0, start) + 1
        raise InputError(
            f"{path}, line {line}: the DOCTYPE declares entities or other markup, which are never "
            "expanded. Write their text out and remove the DOCTYPE."
        )
    if declaration := DECLARATION.match(text):
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    parser = etree.XMLParser(
        resolve_entities=False,
        no_network=True,
        encoding="utf-8",
        remove_blank_text=not keeps_indentation,
    )
    try:
        root = etree.fromstring(text.encode("utf-8", "replace"), parser)
    except etree.XMLSyntaxError as error:
        raise InputError(f"{path}, line {error.lineno}: {_cause(error, text)}.") from None
    for entry in parser.error_log:
        if entry.type == etree.ErrorTypes.WAR_UNDECLARED_ENTITY:
            raise InputError(f"{path}, line {entry.line}: {entry.message}. Write its text out.")
    return root


def _cause(error: etree.XMLSyntaxError, text: str) -> str:
    message = re.sub(r",? line \d+, column \d+$", "", error.msg or "").strip()
    for sign, cause in _CAUSES.items():
        if sign in message:
            return cause
    if (error.lineno or 0) > text.rstrip().count("\n") and not text.rstrip().endswith(">"):
        return _CUT_SHORT
    return f"the XML is not well-formed ({message}). Correct that line in a text editor"
