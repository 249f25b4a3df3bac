"""Read what an annotation says: the variables that it annotates, and for which records.

`VSORRES / VSORRESU when VSTESTCD = PULSE` annotates two variables under one condition. An
annotation is brought to that form, and its condition is read by the grammar of the decisions.
"""

import re
import unicodedata
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, product

from migrate.document.conditions import Condition, RangeCheck
from migrate.document.grammar import parse_condition

ALWAYS: Condition = ((),)
TOPICS = ("TESTCD", "QNAM", "PARMCD")
"""How the names of the variables end whose values are names themselves."""

_MOST_CLAUSES = 64
_NAME = r"(?<![A-Za-z0-9_])(?:--)?[A-Z][A-Z0-9_]*(?![A-Za-z0-9_])"
_COMPARES = r"\s*(?:[=≠<>≤≥]|[!^~]=|(?i:(?:eq|ne|is)\s|(?:not\s*)?in\s*\())"
_CHECK = rf"[A-Z][A-Z0-9_.]*{_COMPARES}"
_VALUE = r"""(?>"[^"]*"|'[^']*'|“[^”]*”|[A-Z0-9]\w*(?: (?!OR\b|AND\b)[A-Z0-9]\w*)*)"""
_OR_ELSE = r"\s*(?:,\s*(?i:or\s|and\s)?|(?i:or|and)\s|&)\s*"
_SUPPLEMENT = re.compile(
    r"(?:\b(?i:in)\s+)?(?<![A-Z])SUPP((?!QUAL)[A-Z]{2}|)[A-Z0-9]{0,4}\b\.?", re.A
)
_OF_A_SUPPLEMENT = {"QNAM", "QVAL", "QLABEL", "QORIG", "QEVAL", "IDVAR", "IDVARVAL", "RDOMAIN"}

_NOT_SUBMITTED = r"(?i:not\s+submitted|not\s+entered\s+in)|[不未](?:提交|递交)|提出(?:しない|せず)"
_OTHERWISE = r"(?<=\S)(?:[,.]?\s+(?i:else|otherwise)|[,.]\s+(?i:if|when))\b"
_OTHERWISE_NOT = re.compile(rf"{_OTHERWISE}[^,.]*(?:{_NOT_SUBMITTED}).*")
_NEXT_STATEMENT = re.compile(
    rf"[\r\n;]|,(?=\s*{_NAME}(?:\s*/\s*{_NAME})*\s+whe(?:n|re)\b)|(?<==[YN])\s+/"
)
_EXCEPT = re.compile(r"(?i:\b(?:except(?:\s+(?:when|where|if|for))?|unless)\b)|以外(?=の)")
_OPPOSITES = {"EQ": "NE", "IN": "NOTIN", "LT": "GE", "LE": "GT"}
_OPPOSITES |= {opposite: own for own, opposite in _OPPOSITES.items()}
_SPAN = re.compile(r"\b([A-Z]\w*?)(\d{1,3}) ?(?:-|to|~) ?\1(\d{1,3})\b")
_GOES_ON = re.compile(rf"(?i:(?:when|where|and|or|then|in|ne)\b)|[=≠(\[/]|{_NOT_SUBMITTED}")
_IS_UNFINISHED = re.compile(r"(?i:\b(?:when|where|and|or|then|in|if|not))$|[=≠,/(\[]$")

_THEN = r"(?i:\bthen\b)|[时時则]|の場合は?|のとき"
_FORMS = (
    rf"(?i:if\s|when\s|where\s|当|若|如果)(?P<condition>.+?)(?:{_THEN})(?P<subject>.*[A-Z].*)",
    rf"(?P<condition>{_CHECK}[^a-z]+?)(?:{_THEN})(?P<subject>.*[A-Z].*)",
    r"(?i:if|when|where)\s(?P<condition>.+)[,:](?P<subject>.+)",
    rf"(?P<condition>{_CHECK}[^a-z:]+):(?P<subject>\s*{_NAME}.*)",
    r"(?P<subject>.*?)(?:[Ww]he(?:n|re)\b|\bif\b)(?P<condition>.*)",
    rf"(?P<subject>.*?)(?:\b(?i:when|where|if|for|with)\s|当)\s*(?P<condition>\(?{_CHECK}.*)",
    rf"(?P<subject>[^=]*?)[(\[]\s*(?P<condition>{_CHECK}.*)[)\]].*",
)
_WORDS_OF_A_CONDITION = {
    r"(?i:\b(?:when|where)\b)|(?:[时時]|の場合|のとき)[\s,。]*$": " ",
    r"并且|且|かつ": " and ",
    r"或者?|または": " or ",
    r"、": ",",
    r"\bis not (?!blank|missing|null)": "ne ",
    r"\bis (?!not|blank|missing|null)": "= ",
}


@dataclass(frozen=True)
class Annotation:
    page: int
    variables: frozenset[str]
    """What it annotates. For a supplemental qualifier that is QNAM and QVAL."""
    condition: Condition
    """What is true of its records: the values that it gives, and those that it tests."""
    names: frozenset[str]
    """Every name in it that is not a value, though it may be only in a remark."""
    domain: str = ""
    """The DM of DM.SEX."""
    supplement: str = ""
    """The DM of SUPPDM."""
    is_series: bool = False
    """Whether it ends a list of names with `etc`."""


def read_annotations(
    page: int, text: str, known: Collection[str] = (), *, is_printed: bool = False
) -> Iterator[Annotation]:
    """`known` are the define's values. Printed text has the words of the form mixed in."""
    for statement in _statements(unicodedata.normalize("NFKC", text), known):
        statement = _OTHERWISE_NOT.sub("", statement)
        if not re.search(_NOT_SUBMITTED, statement) and re.search("[A-Z]{2}", statement):
            yield _read(page, statement, known, is_printed)


def _statements(text: str, known: Collection[str]) -> list[str]:
    """A line is a statement of its own, unless it plainly belongs to the one before."""
    found: list[str] = []
    for line in filter(None, (" ".join(line.split()) for line in _NEXT_STATEMENT.split(text))):
        if found and _belongs_to(found[-1], line, known):
            found[-1] += f" {line}"
        else:
            found.append(line)
    return found


def _belongs_to(statement: str, line: str, known: Collection[str]) -> bool:
    """A narrow box may wrap in the middle of a value."""
    begun, words = statement.rpartition("=")[2].strip(" \"'“"), line.rstrip("\"'”").split()
    values = (" ".join([begun, *words[:count]]) for count in range(1, len(words) + 1))
    is_wrapped = "=" in statement and any(value in known for value in values)
    return is_wrapped or bool(_GOES_ON.match(line) or _IS_UNFINISHED.search(statement))


def _read(page: int, statement: str, known: Collection[str], is_printed: bool) -> Annotation:
    statement, exceptions = _EXCEPT.subn(
        lambda word: "when" if word[0].isascii() else "", statement
    )
    form = next(filter(None, (re.fullmatch(form, statement) for form in _FORMS)), None)
    subject, tests = (form["subject"], form["condition"]) if form else (statement, "")
    supplement, is_qualifier = _SUPPLEMENT.search(statement), _SUPPLEMENT.search(subject)
    subject, tests = (_SUPPLEMENT.sub(" ", part) for part in (subject, tests))
    domain = re.search(r"(?<![A-Z])([A-Z]{2})\.[A-Z]{2}", subject)
    subject = _SPAN.sub(lambda span: ", ".join(_codes(span[0])), subject)
    given, tested = _condition(subject, known), _condition(tests.replace(": ", " = "), known)
    if exceptions and tested != ALWAYS:
        tested = _negated(tested)
    variables = set() if _is_remark(statement) else _annotated(subject, given, is_printed)
    if is_qualifier and variables:
        given, variables = _as_qualifier(given, variables)
    condition = tuple(own + more for own in given for more in tested)
    values = (value for clause in condition for check in clause for value in check.values)
    in_values = {name for value in values for name in re.findall(_NAME, value)}
    return Annotation(
        page,
        frozenset(variables),
        condition,
        frozenset(set(re.findall(_NAME, f"{subject} {tests}")) - in_values | variables),
        domain=domain[1] if domain else "",
        supplement=supplement[1] if supplement else "",
        is_series="etc" in statement,
    )


def _negated(condition: Condition) -> Condition:
    """One check of each clause must fail."""
    opposites = (
        [replace(c, comparator=_OPPOSITES[c.comparator]) for c in own] for own in condition
    )
    return tuple(islice(product(*opposites), _MOST_CLAUSES))


def _is_remark(statement: str) -> bool:
    return re.match(r"(?i)\W*(?:note|see|link\w*)\b|[^=]*\bRELREC\b", statement) is not None


def _annotated(subject: str, given: Condition, is_printed: bool) -> set[str]:
    """The names that it starts with, and those to which it gives a value."""
    head = subject.partition("=")[0]
    if not is_printed:
        lead = r"(?:[^A-Za-z]*[A-Z]?[a-z]+){0,2}?"  # As in `Start date: AESTDTC`.
        run = re.match(rf"{lead}((?:[^A-Za-z]*?(?:{_NAME}|\band\b|\bor\b))+)", head)
        head = run[1] if run else ""
    names = set(re.findall(_NAME, head))
    if "[" in head:  # `--DTC [AEDTC, CMDTC]` lists the variables that it stands for.
        names = {name for name in names if not name.startswith("--")}
    return names | {check.variable for clause in given for check in clause} if names else names


def _as_qualifier(given: Condition, variables: set[str]) -> tuple[Condition, set[str]]:
    """`RACEOTH in SUPPDM` is `QVAL when QNAM = RACEOTH`."""
    own = (variables & _OF_A_SUPPLEMENT) | {"QNAM", "QVAL"}
    if names := sorted(variables - _OF_A_SUPPLEMENT):
        return ((RangeCheck("QNAM", "IN", tuple(names)),),), own
    return given, own


def _condition(text: str, known: Collection[str]) -> Condition:
    """The longest start of a text that is a condition. A remark may follow it."""
    start = re.search(rf"\(*(?<![A-Za-z0-9_]){_CHECK}", text)
    if start is None:
        return ALWAYS
    text = text[start.start() :]
    for words, plain in _WORDS_OF_A_CONDITION.items():
        text = re.sub(words, plain, text)
    text = re.sub(rf"\s*,\s*(?={_CHECK})", " and ", text).strip()
    # Two checks with no word between them must both hold.
    text = re.sub(r"(?<=[A-Z0-9\"'”])(?<!AND)(?<!OR) (?=\(?[A-Z][A-Z0-9_]* ?=)", " and ", text)
    for attempt in _attempts(text):
        with suppress(ValueError):
            clauses = parse_condition(attempt, known)
            return tuple(tuple(map(_tidied, clause)) for clause in clauses)
    return ALWAYS


def _attempts(text: str) -> Iterator[str]:
    yield text
    several = rf"(=|≠|[!^~]=|\b(?i:ne))\s*({_VALUE}(?:{_OR_ELSE}{_VALUE}(?!{_COMPARES}))+)"
    words = re.sub(several, _as_list, text).split()
    for count in range(len(words), 0, -1):
        attempt = " ".join(words[:count]).rstrip(",.")
        if not attempt.endswith("="):
            yield attempt


def _as_list(several: re.Match[str]) -> str:
    """Annotators write `= SYSBP, DIABP` for `in (SYSBP, DIABP)`."""
    values = re.findall(rf"(?:^|{_OR_ELSE})({_VALUE})", several[2])
    return f" {'in' if several[1] == '=' else 'not in'} ({', '.join(values)})"


def _tidied(check: RangeCheck) -> RangeCheck:
    """A value in capitals ends where a remark starts, and a test code has no blank or slash."""
    name = check.variable.rpartition(".")[2]
    values = [re.sub(r"(?<=[A-Z0-9]{2}) \(?[a-z].*", "", value) for value in check.values]
    if name.endswith(TOPICS):
        values = [code for value in check.values for code in _codes(value)]
    comparator = check.comparator
    if len(values) > 1:
        comparator = {"EQ": "IN", "NE": "NOTIN"}.get(comparator, comparator)
    return replace(check, variable=name, comparator=comparator, values=tuple(values))


def _codes(value: str) -> list[str]:
    if span := _SPAN.fullmatch(value):
        numbers = range(int(span[2]), int(span[3]) + 1)
        return [f"{span[1]}{number:0{len(span[2])}}" for number in numbers]
    return re.findall(_NAME, value) or [value]
