"""Apply the decisions that correct the study, datasets, variables, documents and results.

What several variables share is split first, so that a decision changes only what it names.
"""

from dataclasses import replace

from migrate.catalogue.origins import origin_with_pages
from migrate.catalogue.properties import KEYS, PAGES, PREDECESSOR, ROLE_CODELIST, VALUE_KEY
from migrate.decisions.effects import key_names
from migrate.decisions.row import Row
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import replace_text
from migrate.document.locations import Kind
from migrate.document.views import STUDY, Dataset
from migrate.facts import Aside, Facts
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.content.edits import edits_for
from migrate.rules.content.orphans import Orphans
from migrate.rules.grounds import decided
from migrate.rules.study import Study
from migrate.rules.watch import Relocation, all_done, watch_around
from migrate.standards.keys import find_key, supplemental_keys


class PagesNeedAnOrigin(Facts):
    title = "aCRF pages were given to something with no origin"
    says = "{Thing} has no origin, so it cannot take the pages of {row}."
    advice = "Give it an origin."
    row: Aside[str]


class PagesNeedACrf(Facts):
    title = "The define names no aCRF"
    says = "The decisions give aCRF pages, but the define names no aCRF, so they were not applied."
    advice = "Give the file name of the aCRF."


@rule("decided-content")
def decided_content(define: Define, study: Study) -> Steps:
    if not study.decisions.bindings:
        return
    yield edits_for(study, Kind.STUDY, [define.root])
    yield from _texts(define, study)
    yield from _method_types(define, study)
    yield edits_for(study, Kind.DOCUMENT, define.metadata.findall(n.LEAF))
    yield edits_for(study, Kind.DISPLAY, define.all(n.RESULT_DISPLAY))
    yield edits_for(study, Kind.RESULT, define.all(n.ANALYSIS_RESULT))
    for dataset, row in study.decisions.rows_for(define.datasets, "keys").items():
        yield from _keys(define, dataset, row)
    yield from _variables(define, study)
    if edits := edits_for(study, Kind.DATASET, define.datasets):
        relocation = Relocation(define)  # Datasets that share a name go by their SAS names.
        yield edits
        yield relocation.done()


def _texts(define: Define, study: Study) -> Steps:
    """A text that is corrected under its own OID changes for all of its users."""
    definitions = define.metadata.iterchildren(n.METHOD_DEF, n.COMMENT_DEF)
    for element, row in study.decisions.rows_for(definitions, "text").items():
        watches = watch_around(define, element)
        replace_text(element, n.DESCRIPTION, row.wanted)
        yield from all_done(watches, decided(row))


def _method_types(define: Define, study: Study) -> Steps:
    methods = define.metadata.iterchildren(n.METHOD_DEF)
    for method, row in study.decisions.rows_for(methods, "type").items():
        watches = watch_around(define, method)
        method.set("Type", row.value)
        yield from all_done(watches, decided(row))


def _keys(define: Define, dataset: Dataset, row: Row) -> Steps:
    """The row gives all the keys, so a supplemental qualifier that it leaves out is none."""
    keys = []
    for name in key_names(row):
        key = find_key(define, dataset, name)
        if key is None:
            raise row.refusal(f"{dataset.location} has no variable {name}")
        keys.append(key)
    yield Edit(dataset, KEYS, tuple(keys), decided(row))
    numbers = dict.fromkeys(supplemental_keys(define, dataset))
    numbers |= {key: str(number) for number, key in enumerate(keys, 1) if key.parent}
    yield [Edit(key, VALUE_KEY, number, decided(row)) for key, number in numbers.items()]


def _variables(define: Define, study: Study) -> Steps:
    define.refresh()
    edits = edits_for(study, Kind.VARIABLE, define.items)
    for variable, row in study.decisions.rows_for(define.items, "role").items():
        if define.find(n.CODELIST, variable.ref.get("RoleCodeListOID")) is None:
            reason = f"The file does not define this codelist, and {row} gives the role."
            edits.append(Edit(variable, ROLE_CODELIST, None, replace(decided(row), reason=reason)))
    if edits:
        orphans = Orphans(define, study, (n.METHOD_DEF,))
        yield edits
        yield from orphans.remove(edits[0].grounds)


@rule("decided-reference")
def decided_reference(define: Define, study: Study) -> Steps:
    """Apply `predecessor` and `pages` decisions, to the origins as the decisions have left them."""
    rows = study.decisions.rows_for(define.items, "predecessor")
    yield [Edit(item, PREDECESSOR, row.wanted, decided(row)) for item, row in rows.items()]
    edits = []
    for item, row in study.decisions.rows_for(define.items, "pages").items():
        if row.wanted and origin_with_pages(item) is None:
            yield from ask(
                item, PagesNeedAnOrigin(str(row)), answer=("origin_type", ""), same_as=("DD0072",)
            )
        elif row.wanted and not define.annotated_crf():
            yield from ask(
                STUDY, PagesNeedACrf(), answer=("annotated_crf", ""), same_as=("DD0103",)
            )
        else:
            edits.append(Edit(item, PAGES, row.wanted, decided(row)))
    yield edits
