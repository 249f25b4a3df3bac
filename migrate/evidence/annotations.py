"""The annotations on each page of an annotated CRF."""

import io
import logging
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from migrate.errors import InputError
from migrate.files import read_file
from migrate.progress import report_progress

_MOST_PAGES = 5_000
_MOST_ANNOTATIONS = 100_000
_LONGEST_ANNOTATION = 2_000


@dataclass(frozen=True)
class AnnotatedCrf:
    path: Path
    pages: tuple[tuple[str, ...], ...]
    """The texts on each page, from the first."""


def read_annotated_crf(path: Path) -> AnnotatedCrf:
    data = read_file(path)
    if b"%PDF-" not in data[:1024]:
        raise InputError(f"{path}: this is not a PDF. Check --acrf.")
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # It warns of flaws that it mends.
    try:
        pages = _read_pages(data, path)
    except InputError:
        raise
    except Exception:  # On a damaged file, pypdf can raise nearly anything.
        raise InputError(f"{path}: the PDF is damaged. Save or export it again.") from None
    if not any(pages):
        raise InputError(
            f"{path}: the PDF has no text annotations. If it was flattened or printed to PDF, use "
            "the copy in which the annotations can still be edited."
        )
    return AnnotatedCrf(path, pages)


def _read_pages(data: bytes, path: Path) -> tuple[tuple[str, ...], ...]:
    from pypdf import PdfReader
    from pypdf.errors import DependencyError

    encrypted = InputError(f"{path}: the PDF is encrypted. Save a copy without security settings.")
    try:
        reader = PdfReader(io.BytesIO(data))
    except DependencyError:
        raise encrypted from None
    if reader.is_encrypted:
        raise encrypted
    count, pages, annotations = len(reader.pages), [], 0
    for number, page in enumerate(reader.pages):
        report_progress(path.name, number / count)
        found = _resolved(page.get("/Annots")) or ()
        annotations += len(found)
        if count > _MOST_PAGES or annotations > _MOST_ANNOTATIONS:
            raise InputError(
                f"{path}: the PDF has over {_MOST_PAGES:,} pages or {_MOST_ANNOTATIONS:,} "
                "annotations, the most that is read. Check that it is the annotated CRF."
            )
        pages.append(tuple(filter(None, map(_text, found))))
    return tuple(pages)


def _resolved(value: Any) -> Any:
    from pypdf.generic import NullObject

    found = None if value is None else value.get_object()
    return None if isinstance(found, NullObject) else found


def _text(reference: Any) -> str:
    annotation = _resolved(reference)
    if not isinstance(annotation, dict) or annotation.get("/Subtype") != "/FreeText":
        return ""
    contents = _resolved(annotation.get("/Contents")) or ""
    text = contents.decode("latin-1") if isinstance(contents, bytes) else str(contents)
    return " ".join(text[:_LONGEST_ANNOTATION].split())
