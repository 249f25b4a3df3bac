"""A report as one web page that needs nothing but itself."""

from html import escape
from pathlib import Path

from migrate.report.sheets import Report, Row, Sheet
from migrate.report.word_diff import changed_words

_FILTERS = ("File", "Dataset", "Rule", "Kind", "Severity", "Status")
_BADGES = ("Kind", "Severity", "Status")
_PAGE_SIZE = 300
"""How many rows show at first. A browser is slow to lay out ten thousand, not to hold them."""


def as_html(report: Report) -> str:
    style, script = (
        Path(__file__).with_name(f"page.{kind}").read_text(encoding="utf-8")
        for kind in ("css", "js")
    )
    summary = "".join(
        f"<dt>{escape(key)}</dt><dd>{escape(value)}</dd>\n" for key, value in report.summary
    )
    links = "".join(
        f'<a href="#{s.name.lower()}">{s.name} <b>{len(s.rows)}</b></a>' for s in report.sheets
    )
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{escape(report.title)}</title>
<style>{style}</style>
<noscript>
<style>tr.later {{ display: table-row }} .controls, .more {{ display: none }}</style>
</noscript>
</head>
<body>
<header>
<h1>{escape(report.title)}</h1>
<nav>{links}</nav>
<dl>
{summary}</dl>
</header>
{"".join(map(_section, report.sheets))}<script>{script}</script>
</body>
</html>
"""


def _section(sheet: Sheet) -> str:
    start = (
        f'<section id="{sheet.name.lower()}" '
        f'data-page-size="{_PAGE_SIZE}">\n<h2>{sheet.name}</h2>\n'
    )
    if not sheet.rows:
        return f'{start}<p class="none">None.</p>\n</section>\n'
    headings = list(sheet.columns)
    total = sum(sheet.columns.values())
    head = "".join(
        f'<th style="width:{width / total:.1%}">{name}</th>'
        for name, width in sheet.columns.items()
    )
    filters = "".join(
        _filter(sheet, headings.index(name), name) for name in _FILTERS if name in headings
    )
    rows = "".join(
        f"<tr{' class=later' * (number >= _PAGE_SIZE)}>{_cells(headings, row)}</tr>\n"
        for number, row in enumerate(sheet.rows)
    )
    return (
        f'{start}<div class="controls"><input type="search" placeholder="Search" '
        'aria-label="Search">'
        f"{filters}</div><output></output>\n"
        f"<table>\n<thead><tr>{head}</tr></thead>\n<tbody>\n{rows}</tbody>\n</table>\n"
        '<button class="more" type="button">Show more</button>\n</section>\n'
    )


def _filter(sheet: Sheet, column: int, name: str) -> str:
    values = sorted({row[column] for row in sheet.rows})
    options = "".join(
        f'<option value="{escape(value)}">{escape(value)}</option>' for value in values
    )
    return (
        f'<select data-column="{column}" aria-label="{name}">'
        f'<option value="">{name}: all</option>{options}</select>'
    )


def _cells(headings: list[str], row: Row) -> str:
    texts = dict(zip(headings, row, strict=True))
    cells = {name: escape(text) for name, text in texts.items()}
    for name in _BADGES:
        if name in cells:
            cells[name] = (
                f'<span class="badge {cells[name].lower().replace(" ", "-")}">{cells[name]}</span>'
            )
    classes = {}
    if "Before" in texts:
        sides = changed_words(texts["Before"], texts["After"])
        for name, tag, pieces in zip(("Before", "After"), ("del", "ins"), sides, strict=True):
            cells[name] = "".join(
                f"<{tag}>{escape(t)}</{tag}>" if marked else escape(t) for t, marked in pieces
            )
            classes[name] = f" class={name.lower()}" * bool(texts[name])
    return "".join(f"<td{classes.get(name, '')}>{cell}</td>" for name, cell in cells.items())
