"""The differences between two defines in the terminal, by dataset, with like ones collapsed."""

import re
from collections.abc import Iterator

from rich.console import RenderableType
from rich.padding import Padding
from rich.text import Text

from migrate.compare.diff import Comparison, Difference
from migrate.english import listed
from migrate.grouping import grouped
from migrate.report import wording
from migrate.report.tables import dataset_of
from migrate.report.terminal import labelled, plain, table
from migrate.report.word_diff import Pieces, changed_words

_WIDESPREAD = 3
"""A difference that more datasets than this share is shown once, ahead of them all."""
_FEW, _MANY = 3, 12
_SHORT = 30
_CONTEXT = 40


def comparison(result: Comparison, *, verbose: bool = False) -> Iterator[RenderableType]:
    differences = result.differences
    tally = wording.tally([d.category for d in differences], ("content", "version"))
    files = (("Old", result.old), ("New", result.new))
    yield labelled(
        [
            *((role, plain(f"{f.path}\n{wording.versions(f)}")) for role, f in files),
            ("Differences", plain(tally)),
            *(("Note", plain(note)) for note in result.notes),
        ]
    )
    if differences:
        yield from _counts(differences)
    sections: dict[str, list[list[Difference]]] = {}
    for same in grouped(differences, _likeness).values():
        by_dataset = grouped(same, lambda d: dataset_of(d.location))
        if len(by_dataset) > _WIDESPREAD:
            by_dataset = {"Several datasets": same}
        for heading, group in by_dataset.items():
            sections.setdefault(heading, []).append(group)
    for heading in sorted(sections, key=lambda name: (name != "study", name != "Several datasets")):
        groups = sorted(sections[heading], key=lambda group: group[0].category)
        yield plain(f"\n{heading}", "bold underline")
        yield Padding(
            Text("\n").join(_lines(group, heading, verbose) for group in groups),
            (0, 0, 0, 2),
            expand=False,
        )


def _counts(differences: tuple[Difference, ...]) -> Iterator[RenderableType]:
    made = table("Where", "Content", "Version")
    for heading, group in grouped(differences, lambda d: dataset_of(d.location)).items():
        content = sum(difference.category == "content" for difference in group)
        made.add_row(plain(heading), str(content or "-"), str(len(group) - content or "-"))
    yield plain("")
    yield made


def _likeness(d: Difference) -> tuple[object, ...]:
    """Things that came or went are alike, whatever their labels."""
    values = (d.old is None,) if d.field == "definition" else (d.old, d.new)
    return d.category, d.field, *values


def _lines(group: list[Difference], heading: str, verbose: bool) -> Text:
    """A few locations stand in the line itself. Many are counted, and listed beneath it."""
    names = [re.sub(rf"^{re.escape(heading)}(\.|$)|^codelist:", "", d.location) for d in group]
    names = [wording.spoken(name) for name in dict.fromkeys(names) if name]
    if len(names) <= _FEW:
        return _line(group, listed(names), verbose)
    shown = names if verbose else names[: _MANY if group[0].field == "definition" else _FEW]
    if rest := len(names) - len(shown):
        shown.append(f"... and {rest} more: see --verbose.")
    listing = plain("".join(f"\n    {name}" for name in shown), "dim")
    return _line(group, f"{len(names)} items,", verbose) + listing


def _line(group: list[Difference], where: str, verbose: bool) -> Text:
    first = group[0]
    style = "yellow" if first.category == "content" else "dim"
    head = Text.assemble(
        plain(f"{first.category} ", style),
        plain(f"{where} " if where else "", "bold"),
        plain(f"{first.field}:"),
    )
    old, new = first.old, first.new
    if first.field == "definition" and len(group) > 1:
        return head + (plain(" added", "green") if old is None else plain(" removed", "red"))
    if old is None or new is None:
        return Text.assemble(
            head,
            plain(f" added {new}", "green") if old is None else plain(f" removed {old}", "red"),
        )
    if max(len(old), len(new)) < _SHORT and "\n" not in old + new:
        return Text.assemble(
            head, " ", plain(old or "''", "red"), " -> ", plain(new or "''", "green")
        )
    was, now = changed_words(old, new)
    return Text.assemble(
        head,
        "\n  - ",
        _marked(was, "[-{}-]", "red", verbose),
        "\n  + ",
        _marked(now, "{{+{}+}}", "green", verbose),
    )


def _marked(pieces: Pieces, brackets: str, colour: str, verbose: bool) -> Text:
    """Changed words stand in brackets as well as colour, so that they show in a log file too."""
    text = Text()
    for words, is_changed in pieces:
        if is_changed:
            text += (
                plain(brackets.format(words.rstrip()), f"bold {colour}")
                + words[len(words.rstrip()) :]
            )
        elif len(pieces) > 1 and len(words) > 3 * _CONTEXT and not verbose:
            text += plain(f"{words[:_CONTEXT]} ... {words[-_CONTEXT:]}")
        else:
            text += plain(words)
    return text
