"""Keep the first where only one is allowed: of descriptions, decodes, or texts in one language.

The others are recorded as lost. So this is no part of --fix, and is never suggested.
"""

from migrate.document import edits
from migrate.document.define import Define
from migrate.document.second_copies import second_copies
from migrate.facts import Facts
from migrate.rules.base import Steps, rule
from migrate.rules.grounds import lost
from migrate.rules.study import Study
from migrate.rules.watch import all_done, watch_around


class SecondCopyIsGone(Facts):
    title = "A second text or reference was removed"
    says = "Only one is allowed, so the first was kept."


@rule("second-copies")
def remove_second_copies(define: Define, study: Study) -> Steps:
    for element in reversed(second_copies(define.metadata)):
        watches = watch_around(define, element)
        edits.remove(element)
        yield from all_done(watches, lost(SecondCopyIsGone()))
