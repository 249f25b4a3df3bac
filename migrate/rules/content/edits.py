"""Turn rows into edits, for the fields whose values are written as they stand."""

from collections.abc import Sequence

from migrate.decisions.fields import FIELDS
from migrate.document.locations import Kind
from migrate.document.views import Subject
from migrate.rules.base import Edit
from migrate.rules.grounds import decided
from migrate.rules.study import Study


def edits_for(study: Study, kind: Kind, subjects: Sequence[Subject]) -> list[Edit]:
    return [
        Edit(subject, field.writer, row.wanted, decided(row))
        for field in FIELDS[kind].values()
        if field.writer
        for subject, row in study.decisions.rows_for(subjects, field.name).items()
    ]
