"""Read the `accept` rows that release 0.3.0 saved. No other module knows their form.

Such a row has a key for each matter that it closed, made of the place and the sort of the matter.
For an assumption it has a digest of the values. For any other matter it has only a digest of that
release's sentence, which cannot be made again, and the sentence itself if it closed just one.
"""

import re
from collections.abc import Container, Iterator
from dataclasses import replace
from enum import Enum, auto

from migrate.decisions.seen import SeenCell, digest
from migrate.document.views import STUDY
from migrate.facts import Private, compared, flattened
from migrate.matter import Matter
from migrate.review.of_changes import AssumedToStay, OfAChange
from migrate.review.recognition import Recogniser, in_any_order

_PIECE = re.compile(r"(?s)(?<!\w)'.*?'(?!\w)|-?\w+(?:[.:/+-]\w+)*|[^\w\s]")
"""A quoted value, a word or number, or a sign."""
_LONGEST_QUOTE = 1000
"""A longer sentence was cut here."""
_ASKED_OF_THE_WHOLE = ("guide-impact", "has-no-data", "codelist-codes")
"""These rules asked one question, with no field, about the variables of a dataset or the terms of a
codelist, of which each is now a matter."""
_CUT_SHORT = re.compile(r" and \d+ more\b")


class Likeness(Enum):
    """How a matter compares with the one that a row was saved for."""

    SAME = auto()
    CHANGED = auto()
    NOT_COMPARED = auto()


def keys(matter: Matter, recogniser: Recogniser) -> list[str]:
    locations, sort = matter.covers, f"question {matter.field}"
    if matter.need == "loss":
        return []
    if matter.breach:
        sort = "finding"
    elif isinstance(matter.found, OfAChange):
        sort = f"assumption {matter.found.field}"
    elif _was_asked_of_the_whole(matter):
        locations, sort = (matter.reported_at,), "question "
    return [digest(f"{place} {sort}") for place in recogniser.places(locations)]


def _was_asked_of_the_whole(matter: Matter) -> bool:
    return matter.rule in _ASKED_OF_THE_WHOLE and matter.within not in ("", STUDY)


def likeness(seen: SeenCell, matter: Matter, recogniser: Recogniser) -> Likeness:
    """`seen` has one of the matter's keys."""
    states = {state for key in keys(matter, recogniser) for state in seen.all_states.get(key, ())}
    if isinstance(matter.found, OfAChange):
        is_same = not states.isdisjoint(_states(matter.found, recogniser))
        return Likeness.SAME if is_same else Likeness.CHANGED
    found = {_against(quote, matter) for state, quote in seen.quotes if state in states}
    if Likeness.SAME in found:
        return Likeness.SAME
    return Likeness.CHANGED if found == {Likeness.CHANGED} else Likeness.NOT_COMPARED


def _states(assumption: OfAChange, recogniser: Recogniser) -> Iterator[str]:
    if isinstance(assumption, AssumedToStay):
        yield digest("")
        return
    for reading in recogniser.readings():
        values = (value or "nothing" for value in (assumption.before, assumption.after))
        yield digest(" > ".join(in_any_order(reading(value)) for value in values))


def _against(quote: str, matter: Matter) -> Likeness:
    """The present values must stand in the quote, in order."""
    rest, result = _PIECE.findall(quote), Likeness.SAME
    for fact in compared(matter.found).values():
        values = [value for value in flattened(fact) if value not in (None, "")]
        if any(isinstance(value, Private) for value in values):
            return Likeness.NOT_COMPARED
        for shown, value in enumerate(values):
            is_counted = rest[:3] == ["and", str(len(values) - shown), "more"]
            if shown and is_counted:
                result = Likeness.NOT_COMPARED
                break
            after = _after(str(value), rest)
            if after is None:
                return Likeness.NOT_COMPARED if _may_omit(quote, matter) else Likeness.CHANGED
            rest = after
    return result


def _may_omit(quote: str, matter: Matter) -> bool:
    was_one_of_a_list = _was_asked_of_the_whole(matter) and bool(_CUT_SHORT.search(quote))
    return was_one_of_a_list or len(quote) > _LONGEST_QUOTE


def _after(value: str, pieces: list[str]) -> list[str] | None:
    """The pieces that follow a value, with or without quotation marks. None if it is not there."""
    forms = _PIECE.findall(f"'{value}'"), _PIECE.findall(value)
    for start in range(len(pieces)):
        for form in forms:
            if pieces[start : start + len(form)] == form:
                return pieces[start + len(form) :]
    return None


def closed_along(question: Matter, answered: Container[tuple[str, str]]) -> bool:
    """Whether a row that closed a finding closed a rule's question about the same field too."""
    is_a_question = question.need in ("blocking", "question") and not question.breach
    is_by_field = is_a_question and not _was_asked_of_the_whole(question)
    return is_by_field and (question.location, question.field) in answered


def without(seen: SeenCell, met: set[str]) -> SeenCell:
    """What is left to save of a cell, once the matters that were met have the present form.

    Its quotes go, since they may name a subject.
    """
    left = frozenset(mark for mark in seen.marks if mark[0] not in met)
    return replace(seen, marks=left, quotes=frozenset())


def note_without_quotes(note: str, seen: SeenCell) -> str:
    """A saved row had the same sentence in its note."""
    for _, quote in seen.quotes if seen.marks else ():
        note = note.replace(quote.removesuffix("..."), "")
    return note
