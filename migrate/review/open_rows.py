"""The rows of a saved table that are yet to be filled in. Left as they are, they change nothing."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from migrate.decisions.seen import together
from migrate.document.locations import ANY
from migrate.english import counted
from migrate.matter import Matter
from migrate.record import Decision, Receipt
from migrate.review.answers import Key, keys_of
from migrate.review.conclusion import OutputIsInvalid
from migrate.review.forms import Form, all_accepted, seeing
from migrate.review.groups import groups
from migrate.review.saved_table import readable


def open_rows(
    forms: Mapping[str, Form], settled: Iterable[Decision], receipts: Sequence[Receipt]
) -> list[Decision]:
    stale = [receipt.decision for receipt in receipts if receipt.status == "out of date"]
    taken = set(keys_of(settled, receipts)) - set(keys_of(stale, receipts))
    rows: dict[Key, Decision] = {}
    for group in groups(form.matter for form in forms.values() if _has_rows(form.matter)):
        for row in _rows([forms[matter.id] for matter in group], taken):
            key = row.location, row.field, row.seen if ANY in row.location else row.which
            first = rows.setdefault(key, row)
            if row.suggestion and not (first.suggestion or first.value):
                rows[key] = replace(first, suggestion=row.suggestion, seen=row.seen)
    return list(rows.values())


def _has_rows(matter: Matter) -> bool:
    """No row could make an invalid file valid, apart from those for its errors."""
    if matter.need == "warning":
        return matter.is_offered
    return not isinstance(matter.found, OutputIsInvalid)


def _rows(group: list[Form], taken: set[Key]) -> Iterator[Decision]:
    first = group[0].matter
    if first.need in ("routine", "loss") and len(group) > 1:
        count = counted(
            len(group), "routine assumption" if first.need == "routine" else "lost value"
        )
        note = (
            f"{first.title}: {count}. To accept them all, give your reason as the value. "
            f"For example: {first.cause}"
        )
        yield from all_accepted(group, "", note)
        return
    for form in group:
        yield from _rows_of_one(form, taken)


def _rows_of_one(form: Form, taken: set[Key]) -> Iterator[Decision]:
    matter = form.matter
    note = f"{matter.title} ({matter.rule}). {matter.text}"
    answers = [
        readable(replace(row, value=matter.assumed, suggestion=matter.suggested_value))
        for row in _blank_answers(form, note)
        if (row.location, row.field, "") not in taken
    ]
    yield from answers
    yield from _suggested_rows(form, note, taken)
    has_no_value_to_confirm = matter.need == "routine" and not matter.assumed
    if not answers or has_no_value_to_confirm:
        yield from form.accepted("", note)


def _suggested_rows(form: Form, note: str, taken: set[Key]) -> Iterator[Decision]:
    """The rows come together or not at all, so none is offered if the user has settled one."""
    rows = [row for row, _ in form.suggestion]
    if not rows or any((row.location, row.field, "") in taken for row in rows):
        return
    if len(rows) > 1:
        note = f"One of {len(rows)} rows that go together for {form.matter.name}. {note}"
    for row in form.suggested(note):
        yield replace(row, value="", suggestion=row.value)


def _blank_answers(form: Form, note: str) -> list[Decision]:
    """One row, such as VS.VSORRES[*], stands for all the items of a doubt."""
    matter = form.matter
    if matter.need == "doubt" and matter.at.member == ANY:
        asked = [seen for _, seen in form.answer_at]
        seen = replace(together(asked), offered=asked[0].offered, version=asked[0].version)
        return seeing(Decision(matter.location, matter.field, "", note), seen)
    return form.answered("", note)
