"""An annotated CRF: the text of the annotations on each page, and the document that it is."""

import io
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from lxml import html

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.errors import InputError
from migrate.files import MEGABYTE, read_file
from migrate.progress import report_progress

_MOST_PAGES = 5_000
_MOST_ANNOTATIONS = 100_000
_MOST_LINES = 500_000
_LONGEST_ANNOTATION = 2_000
_LONGEST_MARKUP = 50_000
_LARGEST_STREAM = 8 * MEGABYTE
_MOST_STEPS = 500_000
_MOST_FORMS = 5_000
# A small PDF can unpack to any size, and pypdf's own limits let that reach a gigabyte of memory.
_LIMITS: dict[str, Any] = {
    "array_based_stream_maximum_output_length": _LARGEST_STREAM,
    "brotli_maximum_output_length": _LARGEST_STREAM,
    "lzw_maximum_output_length": _LARGEST_STREAM,
    "run_length_maximum_output_length": _LARGEST_STREAM,
    "zlib_maximum_output_length": _LARGEST_STREAM,
    "stream_parsing_work_maximum_count": _MOST_STEPS,
    "xform_maximum_invocations_per_extraction": _MOST_FORMS,
    "page_tree_maximum_entries": 4 * _MOST_PAGES,
}
_WRAPPED = re.compile(r"(?:(?<=when)|(?<=where)|(?<==)) *\n|\n(?= *(?:=|when|where|in SUPP))")

Texts = tuple[tuple[str, ...], ...]
"""The texts on each page, from the first."""


@dataclass(frozen=True)
class AnnotatedCrf:
    path: Path
    pages: Texts
    destinations: frozenset[str]
    """The names of its named destinations."""

    @property
    def href(self) -> str:
        """The link to it from its own folder. Letters of any script may stand in one."""
        return re.sub(r"""[\s%#?\[\]<>"|\\^`{}:]""", lambda sign: quote(sign[0]), self.path.name)

    @cached_property
    def printed(self) -> Texts:
        """The lines of each page itself, which is where a flattened PDF has its annotations."""
        pages, count = [], 0
        with _opened(self.path) as reader, _skipping_no_form():
            for page in _each_page(reader, self.path):
                pages.append(_boxes(page.extract_text()))
                count += len(pages[-1])
                if count > _MOST_LINES:
                    raise _too_large(self.path)
        return tuple(pages)

    def document_in(self, define: Define) -> str | None:
        """The ID of the document of this name, or else that of a file's only annotated CRF."""
        declared = list(dict.fromkeys(define.annotated_crf()))
        leaves = define.metadata.iterchildren(n.LEAF)
        named = [identifier(leaf) for leaf in leaves if file_name(leaf) == self.path.name.lower()]
        if named:
            return next((name for name in named if name in declared), named[0])
        return declared[0] if len(declared) == 1 else None


def file_name(leaf: Element) -> str:
    """The name of a document's file in small letters, without its folder."""
    link = unquote(leaf.get(n.HREF, "").partition("#")[0])
    return re.split(r"[/\\]", link)[-1].lower()


def read_annotated_crf(path: Path) -> AnnotatedCrf:
    with _opened(path) as reader:
        crf = AnnotatedCrf(path, tuple(_annotations(reader, path)), _destinations(reader))
    if not any(crf.pages) and not any(crf.printed):
        raise InputError(
            f"{path}: the PDF has neither annotations nor text. If it was scanned, or flattened to "
            "pictures, use the copy in which the annotations can still be edited."
        )
    return crf


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    from pypdf import PdfReader, apply_configuration
    from pypdf.errors import LimitReachedError

    data = read_file(path)
    if b"%PDF-" not in data[:1024]:
        raise InputError(f"{path}: this is not a PDF. Check --acrf.")
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # It warns of flaws that it mends.
    try:
        with apply_configuration(**_LIMITS):
            reader = PdfReader(io.BytesIO(data))
            if reader.is_encrypted and not reader.decrypt(""):
                raise InputError(
                    f"{path}: the PDF is encrypted. Save a copy that needs no password."
                )
            yield reader
    except InputError:
        raise
    except LimitReachedError:
        raise _too_large(path) from None
    except Exception:  # On a damaged file, pypdf can raise nearly anything.
        raise InputError(f"{path}: the PDF is damaged. Save or export it again.") from None


@contextmanager
def _skipping_no_form() -> Iterator[None]:
    """Where a form on a page meets a limit, pypdf leaves its text out, and only logs that."""
    from pypdf.errors import LimitReachedError

    def raise_at_a_limit(record: logging.LogRecord) -> bool:
        values = record.args if isinstance(record.args, dict) else {}
        if "limit" in values or isinstance(values.get("exception"), LimitReachedError):
            raise LimitReachedError
        return False

    logger = logging.getLogger("pypdf._page")
    logger.setLevel(logging.WARNING)
    logger.addFilter(raise_at_a_limit)
    try:
        yield
    finally:
        logger.removeFilter(raise_at_a_limit)
        logger.setLevel(logging.NOTSET)


def _too_large(path: Path) -> InputError:
    return InputError(
        f"{path}: the PDF has more than is read, which is {_MOST_PAGES:,} pages and "
        f"{_MOST_ANNOTATIONS:,} annotations, and on one page {_LARGEST_STREAM // MEGABYTE} MB of "
        f"drawing, {_MOST_STEPS:,} drawing steps or {_MOST_FORMS:,} forms. Check that it is the "
        "annotated CRF."
    )


def _each_page(reader: Any, path: Path) -> Iterator[Any]:
    count = len(reader.pages)
    if count > _MOST_PAGES:
        raise _too_large(path)
    for number, page in enumerate(reader.pages):
        report_progress(path.name, number / count)
        yield page


def _annotations(reader: Any, path: Path) -> Iterator[tuple[str, ...]]:
    count = 0
    for page in _each_page(reader, path):
        found = _resolved(page.get("/Annots")) or ()
        count += len(found)
        if count > _MOST_ANNOTATIONS:
            raise _too_large(path)
        yield tuple(filter(None, map(_text, found)))


def _destinations(reader: Any) -> frozenset[str]:
    return frozenset(_decoded(name).removeprefix("/") for name in reader.named_destinations)


def _boxes(text: str) -> tuple[str, ...]:
    lines = _WRAPPED.sub(" ", text).splitlines()
    return tuple(line[:_LONGEST_ANNOTATION] for line in lines if line.strip())


def _resolved(value: Any) -> Any:
    from pypdf.generic import NullObject

    found = None if value is None else value.get_object()
    return None if isinstance(found, NullObject) else found


def _text(reference: Any) -> str:
    annotation = _resolved(reference)
    if not isinstance(annotation, dict) or annotation.get("/Subtype") != "/FreeText":
        return ""
    plain = _decoded(_resolved(annotation.get("/Contents"))).strip()
    return (plain or _rich_text(_decoded(_resolved(annotation.get("/RC")))))[:_LONGEST_ANNOTATION]


def _decoded(value: Any) -> str:
    if hasattr(value, "get_data"):  # A stream.
        data = value.get_data()[:_LONGEST_MARKUP]
        is_wide = data.startswith((b"\xfe\xff", b"\xff\xfe"))
        return str(data.decode("utf-16" if is_wide else "utf-8", "replace"))
    return value.decode("latin-1") if isinstance(value, bytes) else str(value or "")


def _rich_text(markup: str) -> str:
    """Some editors write only the XHTML form of an annotation."""
    lines = re.sub(
        r"(?i)</p>|<br\b[^>]*>", "\n", re.sub(r"<\?.*?\?>", "", markup[:_LONGEST_MARKUP])
    )
    return str(html.fromstring(f"<div>{lines}</div>").text_content()).strip()
