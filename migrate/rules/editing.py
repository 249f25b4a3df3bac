"""Make the edits that a rule asks for, and read each value before and after."""

from collections.abc import Hashable, Iterator

from migrate.catalogue.property import Editor, Property
from migrate.catalogue.reader import Reader
from migrate.decisions.table import Decisions
from migrate.document import names as n
from migrate.document.sharing import Copy, Splitter
from migrate.document.views import Variable
from migrate.rules.base import Edit
from migrate.rules.watch import Rewritten, Watch


def make_edits(
    editor: Editor, edits: list[Edit], decisions: Decisions
) -> Iterator[Copy | Rewritten]:
    needed = [edit for edit in edits if not _is_so_already(editor, edit)]
    yield from _split(editor, needed)
    # Two decisions may set parts of one property, such as a dictionary's name and its version.
    latest = {(edit.subject, edit.property.field): edit for edit in needed}.values()
    watches = [(Watch(editor.define, e.subject, e.property), e.grounds) for e in latest]
    written = set()
    for edit in needed:
        key = edit.property.holder(edit.subject), edit.property, value_key(edit.value)
        if key not in written:
            written.add(key)
            _write(editor, edit, decisions)
    yield from (watch.done(grounds) for watch, grounds in watches)


def _write(editor: Editor, edit: Edit, decisions: Decisions) -> None:
    assert edit.property.write, f"{edit.property.field} can only be watched"
    try:
        edit.property.write(editor, edit.subject, edit.value)
    except ValueError as error:
        if edit.grounds.row is None:
            raise
        raise decisions.refusal(edit.grounds.row, str(error)) from None


def value_key(value: object) -> Hashable:
    return value if isinstance(value, Hashable) else repr(value)


def _is_so_already(editor: Editor, edit: Edit) -> bool:
    """Nothing is split for an edit that would change nothing."""
    subject, edited, value, _ = edit
    if edited.has:
        return edited.has(editor, subject, value)
    if not isinstance(subject, Variable):
        return False
    present = edited.value_of(Reader(editor.define), subject)
    return value == (None if present is None else edited.words(present))


def _split(editor: Editor, edits: list[Edit]) -> list[Copy]:
    """Give each variable its own ItemDef or ItemRef, unless all who share it want the same."""
    wishes: dict[Variable, list[tuple[Property, Hashable]]] = {}
    ref_wishes: dict[tuple[Property, Hashable], list[Variable]] = {}
    for subject, edited, value, _ in edits:
        if isinstance(subject, Variable) and n.ITEM_REF in edited.owners:
            ref_wishes.setdefault((edited, value_key(value)), []).append(subject)
        elif isinstance(subject, Variable):
            wishes.setdefault(subject, []).append((edited, value_key(value)))
    splitter = Splitter(editor.define)
    for group in ref_wishes.values():
        splitter.separate_refs(group)
    splitter.partition({variable: tuple(wish) for variable, wish in wishes.items()})
    if splitter.copies:
        editor.forget_comments()
    return splitter.copies
