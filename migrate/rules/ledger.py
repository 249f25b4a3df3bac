"""Run rules, and keep the account of what they did."""

import sys
from collections.abc import Iterable
from dataclasses import replace

from migrate.catalogue.index import DEFINITION
from migrate.catalogue.property import Editor
from migrate.decisions.decision import Decision
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.sharing import Copy
from migrate.document.views import STUDY, elements_of
from migrate.english import listed, sentence_case
from migrate.record import KINDS, RENAMING, Change, Entry, Question, Record, answer_field
from migrate.rules.base import Ask, Edit, Note, Rule, Step
from migrate.rules.editing import make_edits
from migrate.rules.grounds import exact
from migrate.rules.study import Study
from migrate.rules.watch import Moved, Renamed, Rewritten, is_term


class Ledger:
    def __init__(self, define: Define, study: Study) -> None:
        self.notes: list[str] = []
        self.rows_to_save: list[Decision] = []
        self._define, self._study = define, study
        self._entries: list[Entry] = []
        self._latest: dict[tuple[str, str], int] = {}
        self._first_forms: dict[int, tuple[str, ...]] = {}
        self._undone: set[int] = set()
        self._moves: dict[str, str] = {}
        self._questions: dict[Question, None] = {}

    def run(self, rules: Iterable[Rule]) -> None:
        for rule in rules:
            editor = Editor(self._define, in_21=self._study.in_21, family=self._study.family)
            has_acted = False
            for step in rule.apply(self._define, self._study):
                has_acted = True
                self._take(rule.name, step, editor)
            if has_acted:
                self._define.refresh()

    def record(self) -> Record:
        """The net changes. An assumption that a decision agrees with is no longer one."""
        kept = (entry for at, entry in enumerate(self._entries) if at not in self._undone)
        return Record(list(map(self._confirmed, kept)), self._moves)

    def questions(self) -> list[Question]:
        """The questions that no decision answers, and one for each decision that found nothing."""
        decisions = self._study.decisions
        questions = [still for q in self._questions if (still := self._still_open(q))]
        if decisions.doubt:
            questions.append(Question("decisions", STUDY, decisions.doubt, blocking=False))
        for row in decisions.unmatched():
            message = (
                f"{sentence_case(str(row))} ({row.location}, {row.field}, {row.value}) matches "
                "nothing that can take it. Correct its location, or remove it."
            )
            questions.append(Question("decisions", row.location, message, blocking=False))
        return questions

    def all_notes(self) -> list[str]:
        overruled = [location for location, _ in self._study.decisions.overruled]
        if not overruled:
            return self.notes
        return [
            *self.notes,
            f"The decisions were saved for {self._study.guide.of_decisions}, so "
            f"{self._study.claim} overruled them for {listed(overruled, 6)}. To have them stand, "
            "remove the study's standard row.",
        ]

    def _still_open(self, question: Question) -> Question | None:
        """A question about several things stays open for those that no decision has settled."""
        if not question.covers:
            return None if self._settled(question) else question
        left = [at for at in question.covers if not self._settled(replace(question, location=at))]
        return replace(question, covers=tuple(left)) if left else None

    def _take(self, rule: str, step: Step, editor: Editor) -> None:
        match step:
            case Edit() | list():
                edits = step if isinstance(step, list) else [step]
                for made in make_edits(editor, edits, self._study.decisions):
                    self._take(rule, made, editor)
            case Rewritten():
                self._enter(rule, step)
            case Copy(location, noun, old_oid, new_oid):
                reason = f"It shared its {noun} with others, and now has a copy of its own."
                self._rename(rule, Renamed([location], old_oid, new_oid, exact(reason)))
            case Renamed():
                self._rename(rule, step)
            case Moved(new_locations):
                self._move(new_locations)
            case Ask():
                self._ask(rule, step)
            case Note(text):
                self.notes.append(text)
            case Decision():
                self.rows_to_save.append(step)

    def _ask(self, rule: str, ask: Ask) -> None:
        subject, message, blocking, answer, covers, suggestion = ask
        for at in [subject] if isinstance(subject, str) else self._define.locations(subject):
            question = Question(rule, at, message, blocking, answer, tuple(covers), suggestion)
            self._questions[question] = None

    def _enter(self, rule: str, edit: Rewritten) -> None:
        before, after, grounds = edit.before, edit.after, edit.grounds
        if before == after and not edit.is_reformatted:
            return
        field, places = _field_and_places(edit)
        for location in _locations(edit):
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
            )
            overruled = before.texts if grounds.overrules else ()
            entry = Entry(change, places, before.texts, after.texts, overruled, grounds.moved_to)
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
        net = self._entries[at] = _joined(self._entries[at], entry)
        if net.old == net.new and net.change.is_notation and self._first_forms[at] == new_form:
            self._undone.add(at)
            del self._latest[key]

    def _rename(self, rule: str, step: Renamed) -> None:
        locations, old_oid, new_oid, grounds = step
        for at in locations:
            change = Change(rule, grounds.kind, at, RENAMING, old_oid, new_oid, grounds.reason)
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
        self._questions = {
            replace(q, location=now(q.location), covers=tuple(map(now, q.covers))): None
            for q in self._questions
        }
        moved_before = set(self._moves.values())
        self._moves = {old: now(new) for old, new in self._moves.items()} | {
            old: new for old, new in new_locations.items() if old not in moved_before
        }

    def _confirmed(self, entry: Entry) -> Entry:
        row = self._settled(entry.change) if entry.change.kind == "assumed" else None
        if row is None:
            return entry
        change = replace(entry.change, kind="exact", reason=f"Confirmed by {row}.", answer=None)
        return replace(entry, change=change)

    def _settled(self, matter: Change | Question) -> Decision | None:
        return self._study.decisions.settling(matter.location, answer_field(matter))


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
        )
    overruled = earlier.overruled
    if later.overruled:
        overruled += earlier.old + later.overruled
    moved_to = earlier.moved_to + later.moved_to
    return Entry(change, later.places, earlier.old, later.new, overruled, moved_to)
