"""A result of draft ARM must keep its datasets, and select the same records of each."""

import re
from collections.abc import Iterator, Sequence

from migrate.document import names as n
from migrate.document.comments import comment_of
from migrate.document.conditions import Clause, in_words
from migrate.document.define import Define
from migrate.document.descriptions import content
from migrate.document.names import DRAFT_ARM, Element
from migrate.proof.balance import Gap
from migrate.proof.prose import plainly
from migrate.record import Entry

# Being one of several values counts as being equal.
_SPELLINGS = {
    "NE": r"\^=|~=|!=|¬=|<>|ne\b|not\s*in\b",
    "GE": r">=|ge\b",
    "LE": r"<=|le\b",
    "GT": r">|gt\b",
    "LT": r"<|lt\b",
    "EQ": r"=|eq\b|in\b",
}
_SAME = {"IN": "EQ", "NOTIN": "NE"}
_QUOTED = re.compile(r""""[^"]*"|'[^']*'|“[^”]*”|\u2018[^\u2019]*\u2019""")
_COMPARISON = re.compile(
    r"(?i)\b([a-z_]\w*)\b\s*(?:"
    + "|".join(f"(?P<{name}>{spelling})" for name, spelling in _SPELLINGS.items())
    + ")"
)


def analysis_gaps(
    draft: Element, result: Element, output: Define, entries: Sequence[Entry]
) -> Iterator[Gap]:
    holder = result.find(n.ANALYSIS_DATASETS)
    if holder is None or any(e.is_decided for e in entries if e.change.field == "analysis"):
        return
    comment = comment_of(output, holder)
    remarks = "" if comment is None else plainly("".join(map(str, comment.itertext())))
    for source in draft.iterchildren(DRAFT_ARM + "AnalysisDataset"):
        criteria = source.iterchildren(DRAFT_ARM + "SelectionCriteria")
        text = plainly(" ".join(content(e) for outer in criteria for e in outer.iter("{*}*")))
        for ref in source.iterchildren("{*}ItemGroupRef"):
            oid = ref.get("ItemGroupOID", "")
            same = [kept for kept in holder if kept.get("ItemGroupOID") == oid]
            clauses = [output.clause(c) for kept in same for c in output.where_clauses(kept)]
            if oid and not same:
                yield Gap("analysis dataset", [oid], [])
            elif text not in remarks and not any(_selects(c, text) for c in clauses or [()]):
                yield Gap("selection", [text], [in_words(clauses)])


def _selects(clause: Clause, text: str) -> bool:
    """Whether a clause makes each comparison that plainly stands in the text."""
    made = {(c.variable.upper(), _SAME.get(c.comparator, c.comparator)) for c in clause}
    tested = {variable for variable, _ in made}
    written = {
        (match[1].upper(), match.lastgroup)
        for match in _COMPARISON.finditer(_QUOTED.sub('""', text))
        if match[1].upper() in tested or not clause
    }
    return written <= made
