"""What 1.0 says by the place or the order of things, the output must say in so many words."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from migrate.document import names as n
from migrate.document.conditions import Clause, RangeCheck, in_words
from migrate.document.descriptions import content
from migrate.document.names import Element
from migrate.document.views import Codelist, Dataset, Variable
from migrate.proof.balance import Gap
from migrate.proof.prose import plainly
from migrate.record import Entry

# A list that hangs on a result, or on a variable of ADaM, is a list of these.
_TOPIC = re.compile(r"QNAM|PARAMCD|\w\w(TEST|PARM)CD")
_MAY_MEAN_BLANK = re.compile(r"(?i)null|[(<\[].*[)>\]]")
_NUMBER = re.compile(r"-?\d+(\.\d+)?")


def condition_gaps(
    old: Variable, listed: Sequence[Variable], new: Variable, entries: Sequence[Entry]
) -> Iterator[Gap]:
    """`listed` are all the places of the item in its dataset's lists. Each clause must be one."""
    own = [entry for entry in entries if entry.change.field == "where"]
    if not own or any(e.is_decided for e in own) or any(place.clauses for place in listed):
        return
    is_assumed = any(entry.change.kind == "assumed" for entry in own)
    paths, own_path = list(map(_path, listed)), _path(old)
    has_its_own = any(_follows(clause, own_path, is_assumed) for clause in new.clauses)
    are_founded = all(any(_follows(c, path, is_assumed) for path in paths) for c in new.clauses)
    if not (has_its_own and are_founded):
        yield Gap("where", [" > ".join(step.name for step in own_path)], [in_words(new.clauses)])


def _path(item: Variable) -> list[Variable]:
    """From the dataset's variable down to the item."""
    return [*_path(item.parent), item] if item.parent else [item]


def _follows(clause: Clause, path: list[Variable], is_assumed: bool) -> bool:
    holder, *steps = path
    if len(clause) != len(steps):
        return False
    first = clause[0].variable.upper()
    tests_the_holder = first == holder.column or _TOPIC.fullmatch(first) is not None
    pairs = zip(clause, steps, strict=True)
    return tests_the_holder and all(_says(check, step.name, is_assumed) for check, step in pairs)


def _says(check: RangeCheck, name: str, is_assumed: bool) -> bool:
    if is_assumed and name.upper() in ("*ALL*", "*DEFAULT*"):
        return True
    if check.comparator != "EQ" or len(check.values) != 1:
        return False
    (value,) = check.values
    is_blank = not value and _MAY_MEAN_BLANK.fullmatch(name) is not None
    return value == name or (is_assumed and (is_blank or value.upper() == name.upper()))


def key_gaps(old: Dataset, new: Dataset, entries: Sequence[Entry]) -> Iterator[Gap]:
    written = old.element.get(n.DOMAIN_KEYS, "")
    is_decided = any(entry.is_decided for entry in entries if entry.change.field == "keys")
    if is_decided or old.keys or not written.strip() or n.DOMAIN_KEYS in new.element.attrib:
        return
    listed = re.findall(r"[^\s,;]+", written.upper())
    names = dict.fromkeys(name.removeprefix(f"{old.name.upper()}.") for name in listed)
    keys = [key.column for key in new.keys]
    if [name for name in names if name in new.by_name] != keys:
        yield Gap("keys", [written], [", ".join(keys)])


def term_gaps(old: Element, new: Element, entries: Sequence[Entry]) -> Iterator[Gap]:
    """A term may go as a copy of another, or by a change that is not called exact."""
    was, now = Codelist(old, "").terms, Codelist(new, "").terms
    told = [e for e in entries if e.is_decided or e.change.kind != "exact"]
    excused = {place for entry in told for place in entry.places or ()}
    staying = set(map(_meaning, now))
    if gone := [t for t in was if _meaning(t) not in staying and n.place_of(t) not in excused]:
        yield Gap("terms", [term.get("CodedValue", "") for term in gone], [])
    before, after = _places(was, n.RANK_IN_10), _places(now, "OrderNumber")
    if before and after and not any("OrderNumber" in term.attrib for term in was):
        common = sorted(
            before.keys() & after.keys(), key=lambda value: (before[value], after[value])
        )
        for first, second in pairwise(common):
            if after[first] > after[second]:
                yield Gap("term order", [first, second], [second, first])
                return


def _meaning(term: Element) -> tuple[str | None, frozenset[str]]:
    decodes = (text for decode in term.iter(n.DECODE) for text in decode.iter(n.TRANSLATED_TEXT))
    return term.get("CodedValue"), frozenset(plainly(content(text)) for text in decodes)


def _places(terms: list[Element], attribute: str) -> dict[str, float]:
    """Each value's number. A value that is listed twice, or has none, has no place to keep."""
    counts = Counter(term.get("CodedValue", "") for term in terms)
    numbers = {term.get("CodedValue", ""): term.get(attribute, "").strip() for term in terms}
    return {
        value: float(number)
        for value, number in numbers.items()
        if counts[value] == 1 and _NUMBER.fullmatch(number)
    }
