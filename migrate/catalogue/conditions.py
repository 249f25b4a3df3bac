"""Read a condition that is written as in a location, and give it to a value-level item."""

import csv
import re

from migrate.catalogue.fields import NONE, free_text
from migrate.catalogue.property import Editor
from migrate.document import edits
from migrate.document import names as n
from migrate.document.builders import Comparison, add_where_clause
from migrate.document.conditions import SIGNS, Clause, RangeCheck
from migrate.document.define import Define
from migrate.document.views import Variable

_NAME = r"[A-Za-z_]\w*(?:\.\w+)?"
_OPERATOR = r"(?:\s*(?:!=|<=|>=|=|<|>)|\s+(?:not\s+)?in\s*\(|\s+is\s+blank\b)"
_COMPARATORS = {sign: name for name, sign in SIGNS.items()}


def read_where(text: str) -> str:
    text = free_text(text)
    if text != NONE:
        parse_condition(text)
    return text


def parse_condition(text: str) -> list[Clause]:
    inside = text[1:-1] if text.startswith("[") and text.endswith("]") else text
    return [tuple(map(_check, _split("and", clause))) for clause in _split("or", inside)]


def _split(word: str, text: str) -> list[str]:
    """The word joins two checks only where a second one follows. It may be part of a value."""
    return re.split(rf"(?i)\s+{word}\s+(?={_NAME}{_OPERATOR})", text)


def _check(text: str) -> RangeCheck:
    text = re.sub(rf"(?i)^({_NAME})\s+is\s+blank$", r"\1=", text.strip())
    if match := re.fullmatch(rf"(?s)({_NAME})\s*(!=|<=|>=|=|<|>)\s*(.*)", text):
        name, sign, value = match.groups()
        is_quoted = re.fullmatch(r"""("[^"]*"|'[^']*')""", value)
        return RangeCheck(name.upper(), _COMPARATORS[sign], (value[1:-1] if is_quoted else value,))
    if match := re.fullmatch(rf"(?i)({_NAME})\s+(not\s+)?in\s*\((.+)\)", text):
        values = next(csv.reader([match[3]], skipinitialspace=True))
        comparator = "NOTIN" if match[2] else "IN"
        return RangeCheck(match[1].upper(), comparator, tuple(map(str.strip, values)))
    raise ValueError(
        f"'{text}' is not a condition. Write one like LBTESTCD=GLUC and LBSPEC in (BLOOD, URINE)"
    )


def write_where(editor: Editor, item: Variable, text: str | None) -> None:
    """The new clauses keep the old one's comment, which says how datasets are joined."""
    define = editor.define
    if text is not None and not item.parent:
        raise ValueError(f"{item.location} is a whole variable, which has no where clause")
    comments = [clause.get(n.COMMENT_OID) for clause in define.where_clauses(item.ref)]
    for ref in item.ref.findall(n.WHERE_CLAUSE_REF):
        edits.remove(ref)
    for clause in parse_condition(text) if text else ():
        comparisons = [
            Comparison(_tested(define, item, check.variable).item, check.comparator, check.values)
            for check in clause
        ]
        values = ".".join(check.values[0] for check in clause)
        oid = add_where_clause(
            define, f"{item.dataset.location}.{item.column}.{values}", comparisons
        )
        made = define.find(n.WHERE_CLAUSE_DEF, oid)
        assert made is not None
        edits.put(made, n.COMMENT_OID, next(filter(None, comments), None))
        edits.add(item.ref, n.WHERE_CLAUSE_REF, {"WhereClauseOID": oid})


def _tested(define: Define, item: Variable, name: str) -> Variable:
    dataset_name, _, column = name.rpartition(".")
    named = [dataset for dataset in define.datasets if dataset.location.upper() == dataset_name]
    for dataset in named if dataset_name else [item.dataset]:
        if column in dataset.by_name:
            return dataset.by_name[column]
    raise ValueError(
        f"{dataset_name or item.dataset.location} has no variable {column}. Write another "
        "dataset's like DM.SEX"
    )
