"""Make the edits that a rule asks for, and read each value before and after."""

from collections.abc import Hashable, Iterator

from migrate.catalogue.property import Editor
from migrate.document import names as n
from migrate.document.sharing import Copy, Splitter
from migrate.document.views import Variable
from migrate.rules.base import Edit
from migrate.rules.watch import Rewritten, Watch


def make_edits(editor: Editor, edits: list[Edit]) -> Iterator[Copy | Rewritten]:
    needed = [edit for edit in edits if not _is_so_already(editor, edit)]
    yield from _split(editor, needed)
    # Two decisions may set parts of one property, such as a dictionary's name and its version.
    latest = {(edit.subject, edit.property.field): edit for edit in needed}.values()
    watches = [(Watch(editor.define, e.subject, e.property), e) for e in latest]
    written = set()
    for edit in needed:
        key = edit.property.holder(edit.subject), _wish(edit)
        if key not in written:
            written.add(key)
            _write(editor, edit)
    for watch, edit in watches:
        # If `has` found a difference, there is one, though it may be only of white space.
        is_known_to_differ = edit.property.has is not None and edit.grounds.row is not None
        yield watch.reformatted(edit.grounds) if is_known_to_differ else watch.done(edit.grounds)


def _write(editor: Editor, edit: Edit) -> None:
    try:
        edit.property.write(editor, edit.subject, edit.value)
    except ValueError as error:
        if edit.grounds.row is None:
            raise
        raise edit.grounds.row.refusal(str(error)) from None


def _wish(edit: Edit) -> Hashable:
    return edit.property, edit.value if isinstance(edit.value, Hashable) else repr(edit.value)


def _is_so_already(editor: Editor, edit: Edit) -> bool:
    """Nothing is split for an edit that would change nothing. Others may change the notation."""
    can_tell = edit.property.has is not None or isinstance(edit.subject, Variable)
    return can_tell and edit.property.is_so(editor.define, edit.subject, edit.value)


def _split(editor: Editor, edits: list[Edit]) -> list[Copy]:
    """Give each variable its own ItemDef or ItemRef, unless all who share it want the same."""
    wishes: dict[Variable, list[Hashable]] = {}
    ref_wishes: dict[Hashable, list[Variable]] = {}
    for edit in edits:
        if not isinstance(edit.subject, Variable):
            continue
        if n.ITEM_REF in edit.property.owners:
            ref_wishes.setdefault(_wish(edit), []).append(edit.subject)
        else:
            wishes.setdefault(edit.subject, []).append(_wish(edit))
    splitter = Splitter(editor.define)
    for group in ref_wishes.values():
        splitter.separate_refs(group)
    splitter.partition({variable: tuple(wish) for variable, wish in wishes.items()})
    if splitter.copies:
        editor.forget_comments()
    return splitter.copies
