"""Build small dataset and terminology files."""

import json

import pandas
import pyreadstat
from pypdf import PdfWriter
from pypdf.annotations import FreeText
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

HEADER = ["Code", "Codelist Code", "Codelist Extensible (Yes/No)", "Codelist Name"]
HEADER += ["CDISC Submission Value", "CDISC Synonym(s)"]
# code: (name, extensible, terms as VALUE=CODE or VALUE=CODE=SYNONYM)
LISTS = {
    "C66731": ("SEX", "No", ["F=C16576=Female", "M=C20197=Male"]),
    "C66742": ("NY", "No", ["N=C49487", "Y=C49488", "U=C17998"]),
    "C66769": ("AESEV", "No", ["MILD=C41338", "MODERATE=C41339", "SEVERE=C41340"]),
    "C66741": ("VSTESTCD", "Yes", ["PULSE=C49676=Heart Beat", "WEIGHT=C25208"]),
    "C66738": ("TSPARMCD", "Yes", ["TITLE=C49802"]),
    "C66781": ("AGEU", "No", ["YEARS=C29848"]),
    "C71620": ("UNIT", "Yes", ["µg=C48152", "kg=C28252"]),
}


def terminology_rows(**changed):
    rows = [HEADER]
    for code, (name, extensible, terms) in (LISTS | changed).items():
        rows.append([code, "", extensible, name, name, ""])
        for value, its_code, *synonym in (term.split("=") for term in terms):
            rows.append([its_code, code, "", name, value, "".join(synonym)])
    return rows


def release(folder, date="2020-12-18", its_set="SDTM", **changed):
    path = folder / f"{its_set} Terminology {date}.txt"
    folder.mkdir(exist_ok=True)
    path.write_text("\n".join(map("\t".join, terminology_rows(**changed))), encoding="utf-8")
    return path


def write_dataset(path, form=None, **columns):
    """`form` is xpt5, xpt8, json10, json11 or ndjson, and defaults by the file's name."""
    form = form or {".xpt": "xpt5", ".json": "json11", ".ndjson": "ndjson"}[path.suffix.lower()]
    path.parent.mkdir(exist_ok=True)
    is_text = {name: all(isinstance(v, str) for v in values) for name, values in columns.items()}
    if form.startswith("xpt"):
        series = {
            n: pandas.Series(v, dtype=object if is_text[n] else float) for n, v in columns.items()
        }
        pyreadstat.write_xport(
            pandas.DataFrame(series), str(path), file_format_version=int(form[-1])
        )
        return path
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    kind = "type" if form == "json10" else "dataType"
    items = [{"name": name, kind: "string" if is_text[name] else "float"} for name in columns]
    header = {"records": len(rows), "columns": items}
    if form == "json10":
        group = {
            "records": len(rows),
            "items": [{"name": "ITEMGROUPDATASEQ", "type": "integer"}, *items],
            "itemData": [[number, *row] for number, row in enumerate(rows, 1)],
        }
        lines = [{"clinicalData": {"itemGroupData": {"IG.X": group}}}]
    else:
        lines = [header, *rows] if form == "ndjson" else [header | {"rows": rows}]
    path.write_text("\n".join(map(json.dumps, lines)), encoding="utf-8")
    return path


def write_crf(path, *pages):
    """A PDF with these annotations on each page."""
    writer = PdfWriter()
    for number, texts in enumerate(pages):
        writer.add_blank_page(595, 842)
        for text in texts:
            writer.add_annotation(number, FreeText(text=text, rect=(0, 0, 200, 20)))
    writer.write(path)
    return path


def write_flattened_crf(path, *pages):
    """A PDF with these lines as the text of each page."""
    font = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}
    fonts = {
        NameObject("/F"): DictionaryObject({NameObject(k): NameObject(v) for k, v in font.items()})
    }
    writer = PdfWriter()
    for lines in pages:
        page, stream = writer.add_blank_page(595, 842), DecodedStreamObject()
        shown = " ".join(f"({line}) Tj 0 -20 Td" for line in lines)
        stream.set_data(f"BT /F 10 Tf 20 800 Td {shown} ET".encode())
        resources = {NameObject("/Font"): DictionaryObject(fonts)}
        page[NameObject("/Resources")] = DictionaryObject(resources)
        page.replace_contents(stream)
    writer.write(path)
    return path
