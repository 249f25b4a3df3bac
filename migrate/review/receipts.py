"""What became of each row. The output is read for this, so no rule can drop a row unnoticed."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from migrate.decisions.additions import says_present
from migrate.decisions.binding import Binding, wording_of
from migrate.decisions.fields import FIELDS
from migrate.decisions.memory import Outdated
from migrate.decisions.row import Row
from migrate.decisions.things import own_location
from migrate.decisions.values import dates_by_set, names_release
from migrate.document import names as n
from migrate.document.locations import ANY, THE_STUDY, Kind
from migrate.document.views import STUDY, Subject, is_term
from migrate.english import listed, sentence_case
from migrate.facts import Facts, say
from migrate.grouping import grouped
from migrate.matter import Matter, ask
from migrate.record import Receipt, Status
from migrate.review import about_rows as why
from migrate.review.about_rows import AboutARow
from migrate.review.names import Names
from migrate.rules.ledger import Ledger
from migrate.rules.study import Study
from migrate.standards.dates import ANY_SET

RULE = "decisions"
"""The rule of every question about a row."""
_JUDGED_BY_THE_GUIDE = ("standard", "non_standard", "class", "subclass")
_ONLY_IN_21 = ("standard", "non_standard", "subclass", "origin_source", "has_no_data", "context")


class _Outcome(NamedTuple):
    """A row's status at one thing."""

    status: Status
    reason: Facts | None = None
    is_asked: bool = False


class _Effect(NamedTuple):
    """What one row did to one thing."""

    row: Row
    location: str
    status: Status
    reason: Facts | None = None
    is_asked: bool = False
    is_only_thing: bool = False
    """Whether the row names just this thing, by its own location."""


@dataclass(frozen=True)
class Audit:
    receipts: dict[Row, Receipt]
    questions: list[Matter]
    notes: list[str]
    settled: dict[tuple[str, str], Row]
    """The row that has answered each field at each location."""
    outdated: list[Outdated]
    """Where a row is out of date, and no other has answered since."""


def audit(study: Study, ledger: Ledger, names: Names) -> Audit:
    table, remaining = study.decisions.table, study.decisions.remaining()
    found = Audit({}, [], [], {}, [])
    effects: list[_Effect] = []
    for by_name in study.decisions.bindings.values():
        for name, binding in by_name.items():
            effects += _effects(study, ledger, binding, remaining.get(name), found)
    for outdated in study.decisions.outdated:
        effects += _of_outdated(study, outdated, remaining.get(outdated.thing.name), found)
    of_row = grouped(effects, lambda effect: effect.row)
    remembered = {(row.field, row.value) for row in ledger.rows_to_save if _is_downgrade(study)}
    if table.doubt:
        found.questions.extend(ask(STUDY, table.doubt, rule=RULE))
    for row in table.rows:
        if not row.is_acceptance:
            own = of_row.get(row, [])
            receipt = _receipt(study, row, own, names, row in ledger.cited)
            found.receipts[row] = replace(receipt, is_kept=_is_kept(row, remembered))
            found.questions.extend(_questions(study, row, own))
            found.questions.extend(_other_meanings(study, row))
    overruled = [effect for effect in effects if isinstance(effect.reason, why.CommandLineWins)]
    if overruled:
        found.notes.append(_note_on_overruling(study, overruled))
    return found


def _is_kept(row: Row, remembered: set[tuple[str, str]]) -> bool:
    """On the way down, it is known by saying what the downgrade would write again."""
    is_on_the_way_back = bool(row.remembered and row.remembered.kept)
    return row.is_as_offered and (is_on_the_way_back or (row.field, row.value) in remembered)


def _effects(
    study: Study, ledger: Ledger, binding: Binding, subject: Subject | None, found: Audit
) -> Iterator[_Effect]:
    winner = binding.winner(subject)
    if winner is None:
        return
    define = study.decisions.define
    location = binding.thing.name if subject is None else own_location(define, subject)
    effect = _Effect(winner, location, *_judge(study, ledger, binding, subject, winner))
    if effect.status != "overruled" or (winner.field == "standard" and not effect.is_asked):
        found.settled[location, winner.slot] = winner
    if subject is not None and effect.status == "applied":
        found.questions.extend(_stale(study, binding, subject, winner))
    for row, specificity in binding.suited(subject):
        own = effect._replace(row=row, is_only_thing=specificity.is_exact)
        if row.wanted != winner.wanted:
            reason = why.CloserRow(sentence_case(str(winner)))
            own = own._replace(status="overruled", reason=reason, is_asked=False)
        elif row != winner and effect.status == "applied":
            own = own._replace(status="already so")
        yield own


def _of_outdated(
    study: Study, outdated: Outdated, subject: Subject | None, found: Audit
) -> Iterator[_Effect]:
    row, specificity, thing = outdated[:3]
    suits = FIELDS[thing.location.kind][row.field].suits
    if (
        subject is not None
        and specificity.is_pattern
        and suits
        and not suits(subject, row, study.family)
    ):
        return
    location = thing.name if subject is None else own_location(study.decisions.define, subject)
    effect = _Effect(row, location, "out of date", outdated.reason, True, specificity.is_exact)
    binding = study.decisions.bindings.get(row.slot, {}).get(thing.name)
    newer = (
        [m.row for m in binding.suited(subject) if not specificity.beats(m.specificity)]
        if binding
        else []
    )
    if newer:
        reason = why.NewerRow(sentence_case(str(newer[0])))
        yield effect._replace(status="overruled", reason=reason, is_asked=False)
    elif subject is None and outdated.was_there:
        yield effect._replace(status="overruled", reason=why.NotInTheOutput(), is_asked=False)
    else:
        found.outdated.append(outdated)
        yield effect


def _judge(
    study: Study, ledger: Ledger, binding: Binding, subject: Subject | None, row: Row
) -> _Outcome:
    in_force = _Outcome("already so" if row in binding.already_so else "applied")
    if (row.target, row.field) == (THE_STUDY, "ct_version"):  # 2.0 has no place to read it from.
        is_replaced = is_replaced_date(study, row, only_by_another=True)
        return _Outcome("overruled", why.CommandLineWins()) if is_replaced else in_force
    if row.field == "repair":
        return _Outcome("applied" if row.value in ledger.acting else "already so")
    if binding.obstacle:  # A pattern passes over what has no evidence.
        is_named = any(specificity.is_exact for _, specificity in binding.matches)
        return _Outcome("overruled", why.UndoneByARule(binding.obstacle), is_asked=is_named)
    if _holds(study, binding, subject, row):
        return in_force
    return _not_in_the_output(study, ledger, binding, subject, row)


def _holds(study: Study, binding: Binding, subject: Subject | None, row: Row) -> bool:
    if subject is None:
        return (row.field, row.value) == ("present", "No")
    return binding.field.holds(study.decisions.define, subject, row)


def _not_in_the_output(
    study: Study, ledger: Ledger, binding: Binding, subject: Subject | None, row: Row
) -> _Outcome:
    """Why the output does not say what a row does. Only what the user cannot expect is asked."""
    if row.field == "empty_reason":  # Whatever still lacks a reason is asked about by has-no-data.
        return _Outcome("overruled", why.NothingIsEmpty())
    if _yields_to_the_command_line(study, row):
        return _Outcome("overruled", why.CommandLineWins())
    if _is_downgrade(study) and _is_for_the_way_back(study, binding, subject, row):
        return _Outcome("already so", why.KeptForTheWayBack())
    if subject is None:
        is_undeclared = binding.thing.location.kind == Kind.STANDARD and not study.guide.previous
        return _Outcome("overruled", why.NotInTheOutput(), row.field == "present" or is_undeclared)
    first = study.decisions.row_for(subject, binding.field.follows)
    if first and first.wanted is None:
        return _Outcome("overruled", why.NothingLeft(sentence_case(str(first))))
    if row.field == "pages" and not study.decisions.define.annotated_crf():
        return _Outcome("overruled", why.WaitsForTheCrf())  # The rule has asked for that.
    return _Outcome("overruled", _why_not(study, ledger, binding, subject), is_asked=True)


def _is_downgrade(study: Study) -> bool:
    return study.target == "2.0" and study.in_21


def _is_for_the_way_back(study: Study, binding: Binding, subject: Subject | None, row: Row) -> bool:
    """A downgrade saves what its 2.1 form said, which the options and other rows had a part in."""
    is_judged_anew = study.guide.is_new and row.field in _JUDGED_BY_THE_GUIDE
    is_declaration = row.field == "standard" and binding.thing.location.kind == Kind.STANDARD
    follows_a_row = subject is not None and study.decisions.row_for(subject, "origin_type")
    is_its_source = row.field == "origin_source" and bool(follows_a_row)
    is_remembered = row.is_as_offered and row.field in _ONLY_IN_21
    was_so = row in binding.already_so
    return was_so or is_judged_anew or is_declaration or is_its_source or is_remembered


def is_replaced_date(study: Study, row: Row, *, only_by_another: bool = False) -> bool:
    """Whether --ct-version gives the date of all the sets that a row does."""
    if (row.target, row.field) != (THE_STUDY, "ct_version"):
        return False
    given, own = study.terminology.dates, dates_by_set(row.value)
    instead = {its_set: given.get(its_set) or given.get(ANY_SET) for its_set in own}
    return all(instead.values()) and not (only_by_another and instead == own)


def _yields_to_the_command_line(study: Study, row: Row) -> bool:
    if study.guide.of_decisions and row.field in _JUDGED_BY_THE_GUIDE:
        return True
    if row.field != "standard":
        return False
    if names_release(row.value):
        return any(date not in row.value for date in study.terminology.dates.values())
    return study.guide.in_step(row) != row


def _why_not(study: Study, ledger: Ledger, binding: Binding, subject: Subject) -> Facts:
    define, field = study.decisions.define, binding.field.property.field
    if is_term(subject):
        field = f"{n.place_of(subject)} {field}"
    if reason := ledger.own_reasons.get((define.location(subject), field)):
        return why.UndoneByARule(reason)
    return why.NoPlaceForIt(study.target)


def _stale(study: Study, binding: Binding, subject: Subject, row: Row) -> Iterator[Matter]:
    """A translation or code that was written for the old text is kept, and asked about."""
    define = study.decisions.define
    kept = binding.wording & wording_of(define, binding.field, subject)
    stale = [f"{what} ({text})" for what, text in sorted(kept) if text]
    if stale and row.wanted and row not in binding.already_so:
        found = why.OldTextRemains(sentence_case(str(row)), tuple(stale))
        yield from ask(own_location(define, subject), found, rule=RULE)


def _receipt(
    study: Study, row: Row, effects: list[_Effect], names: Names, is_cited: bool
) -> Receipt:
    """A row that held from the start is cited if it made a value more precise, as eDT does."""
    if not effects:
        reason = _said(_why_unmatched(study, row))
        return Receipt(row.as_decision(), "unmatched", reason, (), row.location)
    order = ("out of date", "applied", "already so", "overruled")
    first = min(effects, key=lambda effect: (not effect.is_asked, order.index(effect.status)))
    covers = tuple(effect.location for effect in effects if effect.status == first.status)
    at = names.in_a_row(first.location, row.field) if first.is_only_thing else row.location
    status = "applied" if is_cited and first.status == "already so" else first.status
    return Receipt(row.as_decision(), status, _said(first.reason), covers, at, row.is_as_offered)


def _said(reason: Facts | None) -> str:
    return say(reason.says, reason) if reason else ""


def _why_unmatched(study: Study, row: Row) -> Facts:
    if row.is_unclear:
        return why.WordOrNothing(row.value)
    if says_present(row, Kind.VARIABLE) or says_present(row, Kind.DATASET):
        return why.CannotBeAdded()
    if study.decisions.things.find(row.target):
        return why.NoneHasTheField(row.field)
    is_condition = row.target.problem and ANY not in row.location and " " in row.location
    return why.ConditionNotUnderstood(row.target.problem) if is_condition else why.MatchesNothing()


def _questions(study: Study, row: Row, effects: list[_Effect]) -> Iterator[Matter]:
    of_the_row, answer = AboutARow.of(row), (row.field, "")
    if row.is_unclear:
        unclear = why.RowIsUnclear(*of_the_row, _why_unmatched(study, row))
        yield from ask(row.location, unclear, answer=answer, rule=RULE)
    elif not effects:
        unmatched = why.RowNamesNothing(*of_the_row, _why_unmatched(study, row))
        yield from ask(row.location, unmatched, rule=RULE)
    asked = (effect for effect in effects if effect.is_asked)
    for (status, reason), same in grouped(asked, lambda e: (e.status, e.reason)).items():
        assert reason is not None
        locations = [effect.location for effect in same]
        if status == "out of date":
            outdated = why.RowIsOutOfDate(*of_the_row, reason)
            yield from ask(locations, outdated, answer=answer, rule=RULE)
        else:
            within = row.location if len(locations) > 1 else ""
            undone = why.RowDoesNotHold(*of_the_row, reason)
            yield from ask(locations, undone, within=within, rule=RULE)


def _other_meanings(study: Study, row: Row) -> Iterator[Matter]:
    """A location may be some checks of the source's items, and another item's new condition."""
    things = study.decisions.things
    if not row.target.condition or not (renamed := things.renamed_to(row.target)):
        return
    meant = things.find(row.target)
    if (
        not any(specificity.is_exact for _, specificity in meant)
        and [t for t, _ in meant] != renamed
    ):
        taken = tuple(thing.name for thing, _ in meant)
        found = why.RowMayMeanAnother(sentence_case(str(row)), taken, renamed[0].name)
        yield from ask(row.location, found, rule=RULE)


def _note_on_overruling(study: Study, effects: list[_Effect]) -> str:
    rows = listed(sorted(effect.location for effect in effects), 6)
    if study.guide.of_decisions is None:
        return f"The command line overruled the decisions for {rows}."
    return (
        f"The decisions were saved for {study.guide.of_decisions}, so {study.claim} overruled them "
        f"for {rows}. To have them stand, remove the study's standard row."
    )
