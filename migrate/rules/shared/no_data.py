"""The comments that go with HasNoData until the user gives a reason."""

from migrate.document import names as n
from migrate.document.comments import comment_text
from migrate.document.define import Define
from migrate.document.views import Subject, elements_of

STATEMENTS = {
    "DATASET": "The dataset has no records.",
    "VARIABLE": "The variable has no values in the dataset.",
    "VALUE": "The variable has no values in the records that meet this condition.",
}


def is_flagged(thing: Subject) -> bool:
    return elements_of(thing)[-1].get(n.HAS_NO_DATA) is not None


def lacks_a_reason(define: Define, thing: Subject) -> bool:
    return comment_text(define, elements_of(thing)[0]) in ("", *STATEMENTS.values())
