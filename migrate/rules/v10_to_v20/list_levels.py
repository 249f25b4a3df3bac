"""Work out what a 1.0 value list means, which it leaves unsaid.

An item's name is a value of some variable. At the top that is the variable which the list hangs on.
An inner list does not name its variable.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from migrate.document.conditions import Check
from migrate.document.define import Define
from migrate.document.names import identifier
from migrate.document.views import Variable
from migrate.standards import domains
from migrate.standards.guides import generic
from migrate.standards.mappings import load

_BLANK = re.compile(r"|NULL")
_PROBABLY_BLANK = re.compile(r"(?i)null|[(<\[](no\b.*|none|null|blank|missing)[)>\]]")
_NEVER_TESTED = re.compile(r"STUDYID|DOMAIN|USUBJID|POOLID|SPDEVID|VISIT.*|.*(SEQ|DTC|DY|NUM)")


@dataclass(frozen=True)
class Test:
    variable: Variable
    comparator: str
    values: tuple[str, ...]
    how: str = ""
    """How the variable or the value was worked out, where the file does not simply say."""
    is_assumed: bool = False
    is_guess: bool = False

    def __str__(self) -> str:
        return str(Check(self.variable.name, self.comparator, self.values))


@dataclass(frozen=True)
class Leaf:
    """A value-level item with no list of its own, and the tests on the way down to it."""

    value: Variable
    tests: tuple[Test, ...]


def leaves(define: Define, holder: Variable, is_adam: bool) -> list[Leaf]:
    return list(_descend(define, holder, Test(top_variable(holder, is_adam), "EQ", ()), ()))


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
    # Some generators already hang the list on the result, as 2.0 does.
    is_result = re.fullmatch(r"QVAL|\w\w(ORRES|STRESC|STRESN|VAL)U?", holder.column)
    return (_topic(holder) if is_result else None) or holder


def _topic(variable: Variable) -> Variable | None:
    names = variable.dataset.by_name
    return next(
        (v for name, v in names.items() if re.fullmatch(r"QNAM|\w\w(TEST|PARM)CD", name)), None
    )


def _descend(
    define: Define, owner: Variable, level: Test, above: tuple[Test, ...]
) -> Iterator[Leaf]:
    codelist = define.codelist_of(level.variable)
    terms = codelist.values if codelist else []
    spelling = {term.upper(): term for term in terms} | {term: term for term in terms}
    for value in owner.values:
        tests = (*above, _test(level, value, owner.values, spelling))
        if value.values:
            yield from _descend(define, value, _inner_level(define, value, tests), tests)
        else:
            yield Leaf(value, tests)


def _test(level: Test, value: Variable, siblings: list[Variable], spelling: dict[str, str]) -> Test:
    name, comparator, how, is_assumed = value.name, "EQ", "", False
    term = spelling.get(name) or spelling.get(name.upper())
    values: tuple[str, ...] = (term or name,)
    if term and term != name:
        how = f"The codelist spells it {term}."
    elif not term and _BLANK.fullmatch(name):
        values, how = ("",), f"'{name}' means blank."
    elif not term and _PROBABLY_BLANK.fullmatch(name):
        values, how, is_assumed = ("",), f"'{name}' is taken to mean blank.", True
    elif name.upper() in ("*ALL*", "*DEFAULT*"):  # The conventions of the ADaM model 2.1.
        others = tuple(s.name for s in siblings if s is not value) if "D" in name.upper() else ()
        comparator, values = ("NOTIN", others) if others else ("NE", ("",))
        how, is_assumed = f"'{name}' stands for every {'other ' * bool(others)}value.", True
    how = f"{level.how} {how}".strip()
    return Test(
        level.variable, comparator, values, how, level.is_assumed or is_assumed, level.is_guess
    )


def _inner_level(define: Define, owner: Variable, above: tuple[Test, ...]) -> Test:
    """The variable that an inner list tests: by codelists, then by keys, and last by OIDs."""
    dataset, tested = owner.dataset, [test.variable for test in above]
    names = {v.name.upper() for v in owner.values if not _PROBABLY_BLANK.fullmatch(v.name)} - {""}
    free = [
        v for v in dataset.variables if v not in tested and not _NEVER_TESTED.fullmatch(v.column)
    ]
    terms = {
        v: {t.upper() for t in c.values} for v in free if (c := define.codelist_of(v)) and c.values
    }
    oids = [identifier(e) for e in (*define.value_lists(owner.item), owner.values[0].item)]
    words = [word for oid in oids for word in reversed(re.split(r"[\W_]+", oid.upper()))]
    by_oid = next((v for word in words if (v := dataset.by_name.get(word)) in free), None)

    by_codelist = [v for v in terms if names and names <= terms[v]]
    if len(by_codelist) == 1 and by_oid in (None, *by_codelist):
        return _level(by_codelist[0], "its codelist has these values")
    is_innermost = not any(value.values for value in owner.values)
    topic = _topic(owner)
    keys = [v for v in dataset.keys if v in free and (v not in terms or names & terms[v])]
    by_key = [v for v in keys if (v is topic) == is_innermost and v in (by_codelist or keys)]
    if len(by_key) == 1 and by_oid in (None, *by_key):
        return _level(
            by_key[0], "it is the key of the dataset that fits this level", is_assumed=True
        )
    if by_oid:
        return _level(by_oid, "only the list's OID names it", is_assumed=True)
    guess = next(
        iter((*by_codelist, *by_key, *([topic] if topic in free else []), *free, tested[-1]))
    )
    assert guess is not None
    return Test(
        guess, "EQ", (), f"Nothing tells the inner variable: {guess.name} is a guess.", True, True
    )


def _level(variable: Variable, evidence: str, is_assumed: bool = False) -> Test:
    return Test(
        variable, "EQ", (), f"The inner list tests {variable.name}: {evidence}.", is_assumed
    )
