"""Run rules, and keep the account of what they did."""

import sys
from collections.abc import Iterable
from dataclasses import replace

from migrate.catalogue.index import DEFINITION
from migrate.catalogue.property import Editor
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.locations import Location
from migrate.document.sharing import Copy
from migrate.document.views import STUDY, elements_of, is_term
from migrate.facts import Facts
from migrate.matter import Matter
from migrate.record import (
    KINDS,
    RENAMING,
    Change,
    Citation,
    Decision,
    Entry,
    Record,
)
from migrate.rules.base import Edit, Note, Rule, Step
from migrate.rules.editing import make_edits
from migrate.rules.grounds import exact
from migrate.rules.study import Study
from migrate.rules.watch import Moved, Removed, Renamed, Rewritten


class Ledger:
    def __init__(self, define: Define) -> None:
        self.notes: list[str] = []
        self.matters: dict[Matter, None] = {}
        self.rows_to_save: list[Decision] = []
        self.cited: set[Decision] = set()
        """The rows that have changed something."""
        self.acting: set[str] = set()
        """The rules that have."""
        self.own_reasons: dict[tuple[str, str], str] = {}
        """By location and field, why a rule last changed a value that no row had asked it to."""
        self._define = define
        self._entries: list[Entry] = []
        self._latest: dict[tuple[str, str], int] = {}
        self._first_forms: dict[int, tuple[str, ...]] = {}
        self._undone: set[int] = set()
        self._moves: dict[str, str] = {}
        self._moved_texts: set[str] = set()

    def run(self, rules: Iterable[Rule], study: Study) -> None:
        for rule in rules:
            crf = study.crf.document_in(self._define) if study.crf else None
            count = len(self._entries)
            editor = Editor(self._define, in_21=study.in_21, family=study.family, crf=crf)
            has_acted = False
            for step in rule.apply(self._define, study):
                has_acted = True
                self._take(rule.name, step, editor)
            if len(self._entries) > count:
                self.acting.add(rule.name)
            if has_acted:
                self._define.refresh()

    def record(self) -> Record:
        """The net changes."""
        kept = [entry for at, entry in enumerate(self._entries) if at not in self._undone]
        return Record(kept, self._moves)

    def new_oids(self) -> dict[Location, str]:
        """The OID that a rule has given each thing which goes by one, by its location before.

        Only the change's own values tell, since some rules record it at the old location.
        """
        changes = (entry.change for entry in self._entries if entry.change.field == RENAMING)
        return {
            replace(at, name=change.before or ""): change.after or ""
            for change in changes
            if (at := Location.of(change.location)).prefix and at.name
        }

    def _take(self, rule: str, step: Step, editor: Editor) -> None:
        match step:
            case Edit() | list():
                for made in make_edits(editor, step if isinstance(step, list) else [step]):
                    self._take(rule, made, editor)
            case Removed(locations):
                self._forget(locations)
            case Rewritten():
                self._enter(rule, step)
            case Copy(location, noun, old_oid, new_oid):
                reason = f"It shared its {noun} with others, and now has a copy of its own."
                self._rename(rule, Renamed([location], old_oid, new_oid, exact(reason)))
            case Renamed():
                self._rename(rule, step)
            case Moved(new_locations):
                self._move(new_locations)
            case Matter():
                self.matters[replace(step, rule=rule)] = None
            case Note(text):
                self.notes.append(text)
            case Decision():
                self.rows_to_save.append(step)

    def _enter(self, rule: str, edit: Rewritten) -> None:
        before, after, grounds = edit.before, edit.after, edit.grounds
        if before == after and not edit.is_reformatted:
            return
        field, places = _field_and_places(edit)
        if grounds.row:
            self.cited.add(grounds.row)
        if grounds.moved_to:
            self._moved_texts.update(text.strip() for text in before.texts)
        for location in _locations(edit):
            if self.cited and not grounds.row:
                self.own_reasons[location, field] = grounds.reason
            words = before.words, after.words
            change = Change(
                rule,
                grounds.kind,
                location,
                field,
                *words,
                sys.intern(grounds.reason),
                grounds.answer,
                grounds.is_restorable,
                (grounds.why,) if grounds.why else (),
            )
            overruled = before.texts if grounds.overrules else ()
            entry = Entry(change, places, before.texts, after.texts, overruled, grounds.moved_to)
            if row := grounds.row:
                cites = Citation(row.location, row.field, row.wanted)
                entry = replace(entry, cites=cites, is_decided=True)
            if before == after:
                self._entries.append(entry)
            else:
                self._net(entry, before.form, after.form)

    def _net(self, entry: Entry, old_form: tuple[str, ...], new_form: tuple[str, ...]) -> None:
        """An edit that starts where the last one ended carries that one on."""
        key = entry.change.location, entry.change.field
        at = self._latest.get(key)
        if at is None or not _carries_on(self._entries[at], entry):
            self._latest[key] = len(self._entries)
            self._first_forms[len(self._entries)] = old_form
            self._entries.append(entry)
            return
        # Where one row takes back what another did, the value may now be in another definition.
        is_by_two_rows = self._entries[at].overruled and entry.overruled
        net = _joined(self._entries[at], entry)
        if net.change.before is None and not self._moved_texts.isdisjoint(entry.overruled):
            # The text was the source's own, though it stood in another property there.
            net = replace(net, change=replace(net.change, before=entry.change.before))
        self._entries[at] = net
        is_as_before = net.old == net.new and self._first_forms[at] == new_form
        if is_as_before and net.change.is_notation and not is_by_two_rows:
            self._undone.add(at)
            del self._latest[key]

    def _rename(self, rule: str, step: Renamed) -> None:
        locations, old_oid, new_oid, grounds = step
        for at in locations:
            change = Change(rule, grounds.kind, at, RENAMING, old_oid, new_oid, grounds.reason)
            change = replace(change, why=(grounds.why,) if grounds.why else ())
            self._entries.append(Entry(change, (), (), ()))

    def _move(self, new_locations: dict[str, str]) -> None:
        """Everything is recorded at the location that it has in the output."""
        if not new_locations:
            return

        def now(location: str) -> str:
            return new_locations.get(location, location)

        for at, entry in enumerate(self._entries):
            if entry.change.location in new_locations or entry.moved_to:
                change = replace(entry.change, location=now(entry.change.location))
                moved_to = tuple(map(now, entry.moved_to))
                self._entries[at] = replace(entry, change=change, moved_to=moved_to)
        self._latest = {(now(at), field): index for (at, field), index in self._latest.items()}
        self.matters = {matter.moved(now): None for matter in self.matters}
        moved_before = set(self._moves.values())
        self._moves = {old: now(new) for old, new in self._moves.items()} | {
            old: new for old, new in new_locations.items() if old not in moved_before
        }

    def _forget(self, removed: set[str]) -> None:
        """Nothing is asked or assumed any more of what a decision has removed."""
        self.matters = {m: None for m in self.matters if m.location not in removed}
        for at, entry in enumerate(self._entries):
            if entry.change.kind == "assumed" and entry.change.location in removed:
                change = entry.change.settled("A decision has since removed it.")
                self._entries[at] = replace(entry, change=change)


def _field_and_places(edit: Rewritten) -> tuple[str, tuple[str, ...] | None]:
    """A term is recorded as a part of its codelist."""
    field, is_whole = edit.property.field, edit.property is DEFINITION
    if is_term(edit.subject):
        term = n.place_of(elements_of(edit.subject)[0])
        return term if is_whole else f"{term} {field}", (term,)
    return field, None if is_whole else edit.property.places


def _locations(edit: Rewritten) -> list[str]:
    if edit.grounds.at:
        return [edit.grounds.at]
    return [STUDY] if getattr(edit.subject, "tag", None) == n.STANDARD else edit.locations


def _carries_on(earlier: Entry, later: Entry) -> bool:
    same_value = (earlier.change.after, earlier.new) == (later.change.before, later.old)
    # What a rule added and the user then took away would net to nothing, and so go unrecorded.
    was_added, is_removed = earlier.change.before is None, later.change.after is None
    is_withdrawn = was_added and is_removed and bool(later.overruled)
    return same_value and later.change.before is not None and not is_withdrawn


def _joined(earlier: Entry, later: Entry) -> Entry:
    """The reader cares where a value began and ended, and about the gravest thing on the way."""
    first, last = earlier.change, later.change
    change = replace(last, before=first.before, is_restorable=False)
    if not later.overruled:
        is_graver = KINDS.index(last.kind) > KINDS.index(first.kind)
        change = replace(
            change,
            rule=last.rule if is_graver and last.kind == "lost" else first.rule,
            kind=last.kind if is_graver else first.kind,
            reason=first.reason if last.reason in first.reason else f"{first.reason} {last.reason}",
            answer=last.answer if is_graver else last.answer or first.answer,
            why=_gravest_why(first, last),
        )
    overruled = earlier.overruled
    if later.overruled:
        overruled += earlier.old + later.overruled
    moved_to = earlier.moved_to + later.moved_to
    return replace(
        later,
        change=change,
        old=earlier.old,
        overruled=overruled,
        moved_to=moved_to,
        is_decided=earlier.is_decided or later.is_decided,
    )


def _gravest_why(*steps: Change) -> tuple[Facts, ...]:
    gravest = max((step.kind for step in steps), key=KINDS.index)
    return tuple(dict.fromkeys(why for step in steps if step.kind == gravest for why in step.why))
