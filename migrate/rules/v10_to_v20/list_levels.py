"""Work out what a 1.0 value list means, which it leaves unsaid.

An item's name is a value of some variable. At the top that is the variable which the list hangs on.
An inner list does not name its variable.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from migrate.document.builders import Comparison
from migrate.document.define import Define
from migrate.document.names import identifier
from migrate.document.views import Variable, by_order_number
from migrate.facts import Aside, Facts, Which
from migrate.standards import domains
from migrate.standards.guides import generic
from migrate.standards.mappings import load


class InAnotherCase(Facts):
    says = "Its codelist has it in another letter case."


class MeansBlank(Facts):
    says = "{name:quoted} is taken to mean blank."
    name: str


class MeansAllOthers(Facts):
    says = "{name:quoted} stands for every other value."
    name: str


class MeansAll(Facts):
    says = "{name:quoted} stands for every value."
    name: str


class InnerVariable(Facts):
    says = "The inner list tests {variable}: {evidence}."
    variable: str
    evidence: Aside[str]


class InnerVariableIsAGuess(Facts):
    title = "The variable that an inner value list tests is a guess"
    says = (
        "{Thing} comes from nested value lists. Nothing tells which variable the inner one tests, "
        "so {variable} is a guess."
    )
    advice = (
        "If that is wrong, put the right variable's name in the OID of that list, in the source "
        "define."
    )
    variable: Which[str]


_PROBABLY_BLANK = re.compile(r"(?i)|null|[(<\[](no\b.*|none|null|blank|missing)[)>\]]")
_NEVER_TESTED = re.compile(r"STUDYID|DOMAIN|USUBJID|POOLID|SPDEVID|VISIT.*|.*(SEQ|DTC|DY|NUM)")
_RESULT = re.compile(r"QVAL|\w\w(ORRES|STRESC|STRESN|VAL)U?")
_TOPIC = re.compile(r"QNAM|\w\w(TEST|PARM)CD")


@dataclass(frozen=True)
class Condition:
    """What one level of a list says of an item. Without values, it stands for the level itself."""

    variable: Variable
    comparator: str = "EQ"
    values: tuple[str, ...] = ()
    how: tuple[Facts, ...] = ()
    """How the variable or the value was worked out, where the file does not simply say."""
    is_assumed: bool = False

    @property
    def comparison(self) -> Comparison:
        return Comparison(self.variable.item, self.comparator, self.values)


@dataclass(frozen=True)
class InnermostItem:
    """A value-level item with no list of its own, and the conditions on the way down to it."""

    value: Variable
    conditions: tuple[Condition, ...]


def innermost_items(define: Define, holder: Variable, is_adam: bool) -> list[InnermostItem]:
    return list(_descend(define, holder, Condition(top_variable(holder, is_adam)), ()))


def described_by(tested: Variable) -> Variable | None:
    """The variable whose values a test on this one tells apart: LBORRES for LBTESTCD."""
    prefix = domains.prefix(tested.dataset)
    pairs: dict[str, str] = load("legacy")["described"]
    name = pairs.get(tested.column) or pairs.get(generic(tested.column, prefix), "")
    return tested.dataset.by_name.get(name.replace("--", prefix))


def top_variable(holder: Variable, is_adam: bool) -> Variable:
    """The variable whose values the items of a list on `holder` are."""
    others = holder.dataset.by_name
    if is_adam and holder.column != "PARAM" and "PARAMCD" in others:
        return others["PARAMCD"]
    if _RESULT.fullmatch(holder.column):  # Some generators hang the list there, as 2.0 does.
        return _topic(holder) or holder
    return holder


def conditions(define: Define, level: Condition, names: Sequence[str]) -> list[Condition]:
    """The condition that each name in a list stands for."""
    codelist = define.codelist_of(level.variable)
    terms = codelist.values if codelist else []
    spellings = {term.upper(): term for term in terms} | {term: term for term in terms}
    found = []
    for name in names:
        own = _condition(level.variable, name, names, spellings)
        how = level.how + own.how
        is_assumed = level.is_assumed or own.is_assumed
        found.append(replace(own, how=how, is_assumed=is_assumed))
    return found


def _condition(
    variable: Variable, name: str, siblings: Sequence[str], spellings: dict[str, str]
) -> Condition:
    term = spellings.get(name) or spellings.get(name.upper())
    if term and term != name:
        return Condition(variable, "EQ", (term,), (InAnotherCase(),), True)
    if not term and _PROBABLY_BLANK.fullmatch(name):
        return Condition(variable, "EQ", ("",), (MeansBlank(name),), True)
    # *ALL* and *DEFAULT* are the conventions of the ADaM model 2.1.
    if name.upper() == "*DEFAULT*" and (others := [other for other in siblings if other != name]):
        how = (MeansAllOthers(name),)
        return Condition(variable, "NOTIN", tuple(others), how, is_assumed=True)
    if name.upper() in ("*ALL*", "*DEFAULT*"):
        return Condition(variable, "NE", ("",), (MeansAll(name),), True)
    return Condition(variable, "EQ", (name,))


def _topic(variable: Variable) -> Variable | None:
    others = variable.dataset.by_name
    return next((others[name] for name in others if _TOPIC.fullmatch(name)), None)


def _descend(
    define: Define, owner: Variable, level: Condition, above: tuple[Condition, ...]
) -> Iterator[InnermostItem]:
    # Nested lists are numbered afresh, so they must be read in the order of their old numbers.
    is_nested = bool(above) or any(value.values for value in owner.values)
    values = by_order_number(owner.values) if is_nested else owner.values
    names = [value.name for value in values]
    for value, own in zip(values, conditions(define, level, names), strict=True):
        so_far = (*above, own)
        if value.values:
            yield from _descend(define, value, _inner_level(define, value, so_far), so_far)
        else:
            yield InnermostItem(value, so_far)


def _inner_level(define: Define, owner: Variable, above: tuple[Condition, ...]) -> Condition:
    """The variable that an inner list tests: by codelists, then by keys, and last by OIDs."""
    tested = [condition.variable for condition in above]
    variables = owner.dataset.variables
    free = [v for v in variables if v not in tested and not _NEVER_TESTED.fullmatch(v.column)]
    names = {v.name.upper() for v in owner.values if not _PROBABLY_BLANK.fullmatch(v.name)} - {""}
    terms = {variable: found for variable in free if (found := _terms(define, variable))}
    by_oid = _named_in_oids(define, owner, free)

    by_codelist = [variable for variable in terms if names and names <= terms[variable]]
    if len(by_codelist) == 1 and by_oid in (None, *by_codelist):
        return _level(by_codelist[0], "its codelist has these values", is_assumed=False)

    # The test code belongs to the innermost level, and no other key does.
    topic = _topic(owner)
    is_innermost = not any(value.values for value in owner.values)
    keys = [key for key in owner.dataset.keys if key in free and (key is topic) == is_innermost]
    by_key = [key for key in keys if key not in terms or names & terms[key]]
    if by_codelist:
        by_key = [key for key in by_key if key in by_codelist]
    if len(by_key) == 1 and by_oid in (None, *by_key):
        return _level(by_key[0], "it is the key of the dataset that fits this level")
    if by_oid:
        return _level(by_oid, "only the list's OID names it")

    free_topic = [variable for variable in free if variable is topic]
    guess = next(iter([*by_codelist, *by_key, *free_topic, *free]), tested[-1])
    how = (InnerVariableIsAGuess(guess.name),)
    return Condition(guess, how=how, is_assumed=True)


def _terms(define: Define, variable: Variable) -> set[str]:
    codelist = define.codelist_of(variable)
    return {value.upper() for value in codelist.values} if codelist else set()


def _named_in_oids(define: Define, owner: Variable, free: list[Variable]) -> Variable | None:
    for element in (*define.value_lists(owner.item), owner.values[0].item):
        for word in reversed(re.split(r"[\W_]+", identifier(element).upper())):
            if (variable := owner.dataset.by_name.get(word)) in free:
                return variable
    return None


def _level(variable: Variable, evidence: str, is_assumed: bool = True) -> Condition:
    how = (InnerVariable(variable.name, evidence),)
    return Condition(variable, how=how, is_assumed=is_assumed)
