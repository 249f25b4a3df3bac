"""Turn the rows of a decisions table into edits, and refuse those that cannot be made."""

from collections.abc import Iterable

from migrate.catalogue.fields import NONE
from migrate.catalogue.property import Property
from migrate.decisions.decision import Decision
from migrate.decisions.table import Target
from migrate.document.define import Define
from migrate.document.views import Codelist, Dataset, Subject, Variable
from migrate.rules.base import Edit
from migrate.rules.grounds import decided
from migrate.rules.study import Study
from migrate.rules.watch import is_term


def target_of(define: Define, subject: Subject) -> Target:
    if isinstance(subject, Dataset | Variable | Codelist):
        return subject
    return define.term_location(subject) if is_term(subject) else define.location(subject)


def rows_for(
    define: Define, study: Study, subjects: Iterable[Subject], field: str
) -> list[tuple[Subject, Decision]]:
    if not study.decisions.has(field):
        return []
    found = ((s, study.decisions.find(target_of(define, s), field)) for s in subjects)
    return [(subject, row) for subject, row in found if row]


def edits_for(
    define: Define, study: Study, subjects: Iterable[Subject], entries: Iterable[Property]
) -> list[Edit]:
    subjects, found = list(subjects), []
    for entry in entries:
        (field,) = entry.decisions
        for subject, row in rows_for(define, study, subjects, field.name):
            try:
                value = field.read(row.value)  # A field may allow less for this kind of thing.
            except ValueError as error:
                raise study.decisions.refusal(row, str(error)) from None
            found.append(Edit(subject, entry, None if value == NONE else value, decided(row)))
    return found
