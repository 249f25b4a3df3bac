"""A define as one HTML page, through CDISC's stylesheet."""

import re
from pathlib import Path

from lxml import etree

from migrate.document.encoding import decode
from migrate.document.parser import parse
from migrate.document.reader import read_define
from migrate.document.writer import write_define
from migrate.errors import InputError
from migrate.evidence.tables import is_workbook
from migrate.files import read_file
from migrate.report.indexed_stylesheet import indexed_stylesheet

_SCHEME = re.compile(r"([a-z][a-z0-9+.-]+):", re.IGNORECASE)
_SAFE_SCHEMES = ("http", "https", "ftp", "mailto")


def render(path: Path) -> bytes:
    data = read_file(path)
    if is_workbook(data):
        raise InputError(f"{path}: this is a workbook. Generate the define, and render that.")
    define = read_define(data, path)
    if define.version == "1.0":
        raise InputError(
            f"{path}: it is Define-XML 1.0, which CDISC's stylesheet does not show. Upgrade it "
            "first, with `define-migrate upgrade`, and render the output."
        )
    # Written afresh, it has the namespaces that the stylesheet expects.
    source = parse(decode(write_define(define), path).text, path)
    stylesheet = indexed_stylesheet(define.version)
    transform = etree.XSLT(stylesheet, access_control=etree.XSLTAccessControl.DENY_ALL)
    try:
        page = transform(source)
    except etree.XSLTApplyError as error:
        raise InputError(
            f"{path}: the stylesheet cannot show it ({error}). `validate` may find the cause."
        ) from None
    for link in page.iter("{*}a"):
        if not _is_safe(link.get("href", "")):
            del link.attrib["href"]
    for head in page.getroot().iterchildren("head"):
        head.insert(0, etree.Element("meta", charset="utf-8"))
    return etree.tostring(page, method="html", encoding="utf-8")


def _is_safe(href: str) -> bool:
    """A browser ignores blanks and control characters in a scheme."""
    scheme = _SCHEME.match(re.sub(r"[\x00-\x20]", "", href))
    return scheme is None or scheme[1].lower() in _SAFE_SCHEMES
