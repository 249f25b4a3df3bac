"""A table of text, which the web page and the workbook both lay out."""

import re
from dataclasses import dataclass

Row = tuple[str, ...]


@dataclass(frozen=True)
class Sheet:
    name: str
    columns: dict[str, int]
    """Each heading, and its width in characters."""
    rows: list[Row]


def dataset_of(location: str) -> str:
    """The heading under which a location is listed: LB, study or codelists."""
    match = re.match(r"([a-z]+):|[^.\[]*", location)
    assert match is not None
    return f"{match[1]}s" if match[1] else match[0]
