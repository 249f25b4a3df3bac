"""Make the edits that a rule asks for, and read each value before and after."""

from collections.abc import Hashable, Iterator

from migrate.catalogue.property import Editor, Property
from migrate.catalogue.reader import Reader
from migrate.document import names as n
from migrate.document.sharing import Copy, Splitter
from migrate.document.views import Variable
from migrate.rules.base import Edit
from migrate.rules.watch import Rewritten, Watch


def make_edits(editor: Editor, edits: list[Edit]) -> Iterator[Copy | Rewritten]:
    needed = [edit for edit in edits if not _is_so_already(editor, edit)]
    yield from _split(editor, needed)
    grounds = {(edit.subject, edit.property): edit.grounds for edit in needed}
    watches = {watched: Watch(editor.define, *watched) for watched in grounds}
    written = set()
    for subject, edited, value, _ in needed:
        assert edited.write, f"{edited.field} can only be watched"
        if (key := (edited.holder(subject), edited, value_key(value))) not in written:
            written.add(key)
            edited.write(editor, subject, value)
    for watched, watch in watches.items():
        yield watch.done(grounds[watched])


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
