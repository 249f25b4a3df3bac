"""What a workbook has that openpyxl cannot carry over into a copy."""

import io
import re
import zipfile

from migrate.spec.editing.package import sheet_parts

_BY_NAME = {
    r"xl/vbaProject": "macros",
    r"xl/(activeX|ctrlProps)/": "buttons or other controls",
    r"xl/embeddings/": "embedded files",
    r"xl/charts/": "some of the formatting of charts",
    r"xl/diagrams/": "SmartArt",
    r"xl/media/.*\.(emf|wmf|svg)$": "pictures in a vector format",
    r"xl/richData/": "pictures inside cells",
    r"xl/threadedComments/": "the threads of comments, which become plain notes",
    r"xl/(slicers|timelines)/": "slicers",
    r"xl/(connections\.xml|queryTables/)": "connections to data",
    r"xl/metadata\.xml": "the spilling of formulas, which become array formulas",
    r"xl/revisions/": "tracked changes",
    r"_xmlsignatures/": "a digital signature",
}
_IN_A_SHEET = {
    rb"<\w+:sparklineGroup\b": "sparklines",
    rb"<x14:conditionalFormatting\b": "conditional formats that need Excel 2010 or later",
    rb"<customSheetView\b": "custom views",
    rb"<protectedRange\b": "ranges that may be edited in spite of protection",
    rb"<(legacyDrawingHF|picture)\b": "a picture in its header or background",
}
_SHAPE = re.compile(rb"<(\w+:)?(sp|cxnSp)[ >]")


def would_be_lost(data: bytes) -> list[str]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        drawings = (name for name in names if re.fullmatch(r"xl/drawings/[^/]+\.xml", name))
        has_shapes = any(_SHAPE.search(archive.read(name)) for name in drawings)
    lost = [words for sign, words in _BY_NAME.items() if any(re.match(sign, n) for n in names)]
    if has_shapes:
        lost.append("shapes or text boxes")
    for title, xml in sheet_parts(data):
        lost += (
            f"{words} on {title}" for sign, words in _IN_A_SHEET.items() if re.search(sign, xml)
        )
    return lost
