"""The building blocks of terminal output. Users' text only ever enters it through `plain`."""

import re
from collections.abc import Iterable

from rich import box
from rich.cells import cell_len, set_cell_size
from rich.table import Table
from rich.text import Text

STYLES = {
    "exact": "green",
    "assumed": "yellow",
    "lost": "red",
    "Reject": "bold red",
    "Error": "red",
    "Warning": "yellow",
    **dict.fromkeys(("ready", "no errors"), "green"),
    **dict.fromkeys(("to judge", "open", "errors"), "yellow"),
    **dict.fromkeys(("blocked", "invalid", "unproved", "failed"), "bold red"),
}
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def plain(text: object, style: str = "") -> Text:
    """Text as it is: never markup, and with no character that could command the terminal."""
    return Text(_CONTROL.sub(lambda match: ascii(match[0])[1:-1], str(text)), style)


def clipped(text: str, width: int) -> str:
    text = " ".join(text.split())
    return text if cell_len(text) <= width else set_cell_size(text, max(width - 3, 1)) + "..."


def table(*headings: str) -> Table:
    """A table whose cells wrap and are never cut."""
    made = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for heading in headings:
        made.add_column(heading, overflow="fold", justify="right" if heading == "Count" else "left")
    return made


def labelled(rows: Iterable[tuple[Text | str, Text]]) -> Table:
    """Labels on the left, and text that wraps beside them."""
    grid = Table.grid(padding=(0, 2, 0, 0))
    grid.add_column(style="bold", no_wrap=True)
    grid.add_column(overflow="fold")
    for label, text in rows:
        grid.add_row(label, text)
    return grid
