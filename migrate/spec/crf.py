"""Which of a workbook's documents is the annotated CRF. No cell says so."""

import re
from collections.abc import Sequence

from migrate.spec.tables import SheetRow

UNLISTED_CRF = "LF.acrf"
"""What pages are in if no document is the CRF. It has no row until a decision declares it."""
_SIGNS = (
    ("Href", r"(^|[/\\])acrf\.pdf$"),
    ("ID", r"^(LF\.)?(a|blank)crf$"),
    ("Href", r"(^|[/\\])blankcrf\.pdf$"),
    ("Title", r"annotated.*(crf|case report)|\bacrf\b"),
)
"""The surest first."""


def crf_row(documents: Sequence[SheetRow]) -> SheetRow | None:
    fitting = (
        row
        for column, pattern in _SIGNS
        for row in documents
        if re.search(pattern, row[column], re.IGNORECASE)
    )
    return next(fitting, None)
