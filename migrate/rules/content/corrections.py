"""Apply the decisions that correct the study, datasets, variables, documents and results.

What several variables share is split first, so that a decision changes only what it names.
"""

from dataclasses import replace

from migrate.catalogue import corrections
from migrate.catalogue.fields import NONE
from migrate.catalogue.properties import KEYS, ROLE_CODELIST, VALUE_KEY
from migrate.catalogue.writers import origin_with_pages
from migrate.decisions.decision import Decision
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import replace_text
from migrate.document.names import identifier
from migrate.document.views import Dataset, Variable
from migrate.rules.base import Ask, Edit, Steps, rule
from migrate.rules.content.orphans import Orphans
from migrate.rules.content.rows import edits_for, rows_for
from migrate.rules.grounds import decided
from migrate.rules.study import Study
from migrate.rules.watch import Relocation, all_done, watch_around
from migrate.standards.keys import find_key


@rule("decided-content")
def decided_content(define: Define, study: Study) -> Steps:
    if not study.decisions.rows:
        return
    yield edits_for(define, study, [define.root], corrections.OF_THE_STUDY)
    yield from _texts(define, study)
    documents = define.metadata.iterchildren(n.LEAF)
    yield edits_for(define, study, documents, corrections.OF_A_DOCUMENT)
    yield edits_for(define, study, define.all(n.ANALYSIS_RESULT), corrections.OF_A_RESULT)
    for dataset, row in rows_for(define, study, define.datasets, "keys"):
        assert isinstance(dataset, Dataset)
        yield from _keys(define, study, dataset, row)
    yield from _variables(define, study)
    if edits := edits_for(define, study, define.datasets, corrections.OF_A_DATASET):
        relocation = Relocation(define)  # Datasets that share a name go by their SAS names.
        yield edits
        moved = relocation.done()
        study.decisions.note_moves(moved.new_locations)
        yield moved


def _texts(define: Define, study: Study) -> Steps:
    """A text that is corrected under its own OID changes for all of its users."""
    definitions = define.metadata.iterchildren(n.METHOD_DEF, n.COMMENT_DEF)
    for element, row in rows_for(define, study, definitions, "text"):
        assert isinstance(element, n.Element)
        watches = watch_around(define, element)
        replace_text(element, n.DESCRIPTION, row.value)
        yield from all_done(watches, decided(row))


def _keys(define: Define, study: Study, dataset: Dataset, row: Decision) -> Steps:
    keys = []
    for name in [] if row.value == NONE else row.value.split(", "):
        key = find_key(define, dataset, name)
        if key is None:
            raise study.decisions.refusal(row, f"{dataset.location} has no variable {name}")
        keys.append(key)
    yield Edit(dataset, KEYS, tuple(keys), decided(row))
    numbered = enumerate(keys, 1)
    yield [Edit(key, VALUE_KEY, str(at), decided(row)) for at, key in numbered if key.parent]


def _variables(define: Define, study: Study) -> Steps:
    define.refresh()
    edits = edits_for(define, study, define.items, corrections.OF_A_VARIABLE)
    for edit in edits_for(define, study, define.items, [corrections.CODELIST]):
        edits.append(edit._replace(value=_codelist_oid(define, study, edit)))
    for variable, row in rows_for(define, study, define.items, "role"):
        assert isinstance(variable, Variable)
        if define.find(n.CODELIST, variable.ref.get("RoleCodeListOID")) is None:
            reason = f"The file does not define this codelist, and {row} gives the role."
            edits.append(Edit(variable, ROLE_CODELIST, None, replace(decided(row), reason=reason)))
    if edits:
        orphans = Orphans(define, (n.METHOD_DEF,))
        yield edits
        yield from orphans.remove(edits[0].grounds)


def _codelist_oid(define: Define, study: Study, edit: Edit) -> str | None:
    """A decision names a codelist by its OID, or by a name that only one has."""
    if edit.value is None:
        return None
    wanted = str(edit.value).removeprefix("codelist:")
    if (element := define.find(n.CODELIST, wanted)) is not None:
        return identifier(element)
    named = [codelist.oid for codelist in define.codelists if codelist.name == wanted]
    if len(named) == 1:
        return named[0]
    assert edit.grounds.row
    raise study.decisions.refusal(
        edit.grounds.row,
        f"the file has no codelist '{wanted}'. Give the OID of one, or make it with rows such as "
        f"codelist:{wanted}[TERM],present,Yes",
    )


@rule("decided-reference")
def decided_reference(define: Define, study: Study) -> Steps:
    """Apply `predecessor` and `pages` decisions, to the origins as the decisions have left them."""
    yield edits_for(define, study, define.items, [corrections.PREDECESSOR])
    edits = []
    for edit in edits_for(define, study, define.items, [corrections.PAGES]):
        assert isinstance(edit.subject, Variable)
        if edit.value and origin_with_pages(edit.subject) is None:
            message = f"It has no origin to take the pages of {edit.grounds.row}. Give it one."
            yield Ask(edit.subject, message, answer=("origin_type", ""))
        elif edit.value and not define.annotated_crf():
            message = "The decisions give pages, but the file names no annotated CRF. Name it."
            yield Ask(define.metadata, message, answer=("annotated_crf", ""))
        else:
            edits.append(edit)
    yield edits
