"""Apply `standard` decisions for the study, and declare those listed as standard:OID.

If the file names a guide with no version, --ig supplies it.
"""

from migrate.catalogue.properties import GUIDE, STATUS
from migrate.decisions.row import Row
from migrate.decisions.values import standard_attributes
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import decided, exact
from migrate.rules.shared.declarations import declare, restate
from migrate.rules.study import Study
from migrate.rules.study.guide import claim_in
from migrate.standards.claims import main_standard


@rule("decided-standard")
def decided_standard(define: Define, study: Study) -> Steps:
    row = study.decisions.row_for(define.root, "standard")
    if row is not None:
        yield from _main_guide(define, study, row)
    elif study.guide.stated.version == study.guide.ig and not study.guide.written.version:
        yield from _supply_version(define, study)
    if study.in_21:
        yield from _declarations(define, study)


def _main_guide(define: Define, study: Study, row: Row) -> Steps:
    claim, standard = study.guide.stated, main_standard(define)
    written, proper = define.metadata.get(n.STANDARD_NAME), claim.name_in("2.0")
    is_misspelled = define.version == "2.0" and bool(written and proper) and written != proper
    if claim == study.guide.written and not is_misspelled:
        if standard is not None:
            yield from _status(standard, row)
    elif standard is not None:
        yield from _restate(define, standard, row)
    elif study.source.dialects == {"2.1"}:
        yield from declare(define, standard_attributes(row.value), decided(row))
    else:
        name = claim.name_in("2.0") or claim.name
        attributes = {n.STANDARD_NAME: name, n.STANDARD_VERSION: claim.version}
        yield Edit(define.metadata, GUIDE, attributes, decided(row))


def _supply_version(define: Define, study: Study) -> Steps:
    grounds = exact(f"--ig gives the version of {study.guide.written}.")
    if (standard := main_standard(define)) is None:
        yield Edit(define.metadata, GUIDE, {n.STANDARD_VERSION: study.guide.ig}, grounds)
    else:
        yield from restate(define, standard, {"Version": study.guide.ig}, grounds)


def _declarations(define: Define, study: Study) -> Steps:
    for row in study.decisions.table.declarations():
        oid = row.target.name
        standard = define.find(n.STANDARD, oid)
        if standard is None:
            yield from declare(define, standard_attributes(row.value), decided(row), oid)
        elif study.guide.is_command_lines(claim_in(row)):
            yield from _status(standard, row)  # guide-version is about to do the rest.
        else:
            yield from _restate(define, standard, row)


def _restate(define: Define, standard: Element, row: Row) -> Steps:
    attributes = standard_attributes(row.value)
    attributes.pop("Status", None)
    yield from restate(define, standard, {"PublishingSet": None, **attributes}, decided(row))
    yield from _status(standard, row)


def _status(standard: Element, row: Row) -> Steps:
    if status := standard_attributes(row.value).get("Status"):
        yield Edit(standard, STATUS, status, decided(row))
