"""Names and versions that a validator wants spelled one way."""

import re

from migrate.catalogue.properties import CLASS, CLASS_IN_20, DICTIONARY, GUIDE, ORIGIN
from migrate.document import names as n
from migrate.document.define import Define
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import assumed, exact
from migrate.rules.shared.classes import ClassStandsIn
from migrate.rules.shared.declarations import respelling, restate
from migrate.rules.study import Study
from migrate.rules.watch import Watch, all_done, watch_around
from migrate.standards import classes, origins
from migrate.standards.claims import claim_of, guide_standards, written_claim

_SPELLING = exact("This is the standard's spelling.")
_MEDDRA_VERSION = re.compile(r"(?i)\s*(?:v(?:ersion)?\.?\s*)?(\d\d?)(?:[.,]([01]))?\s*")


@rule("meddra-version")
def meddra_version(define: Define, study: Study) -> Steps:
    """Give a MedDRA version the decimal that a spreadsheet drops: 19 is 19.0 (DD0025)."""
    for codelist in define.codelists:
        dictionary = codelist.external
        if dictionary is None or not codelist.is_meddra:
            continue
        if match := _MEDDRA_VERSION.fullmatch(dictionary.get("Version", "")):
            watch = Watch(define, codelist, DICTIONARY)
            dictionary.set("Version", f"{match[1]}.{match[2] or 0}")
            yield watch.done(exact("MedDRA versions end in .0 or .1."))


@rule("alias-context")
def alias_context(define: Define, study: Study) -> Steps:
    """Spell the context of each alias as the standard does: nci:ExtCodeId is nci:ExtCodeID."""
    for alias in filter(n.is_misspelled_alias, define.all(n.ALIAS)):
        watches = watch_around(define, alias)
        alias.set("Context", n.context_of(alias))
        yield from all_done(watches, _SPELLING)


@rule("standard-spelling")
def standard_spelling(define: Define, study: Study) -> Steps:
    """Spell the standard, classes and origin types as this Define-XML version does."""
    yield from _guides(define, study)
    yield from _classes(define, study)
    yield from _origins(define, study)


def _guides(define: Define, study: Study) -> Steps:
    for standard in guide_standards(define):
        if claim := claim_of(standard):
            written = standard.get("Name", ""), standard.get("Version", "")
            grounds, questions = respelling(study, claim, *written)
            proper = {"Name": claim.name, "Version": claim.version}
            yield from restate(define, standard, proper, grounds)
            yield from questions
    claim = study.claim
    if study.target == "2.0" and claim and (name := claim.name_in("2.0")):
        grounds, questions = respelling(study, claim, *written_claim(define))
        proper = {n.STANDARD_NAME: name, n.STANDARD_VERSION: claim.version}
        yield Edit(define.metadata, GUIDE, proper, grounds)
        yield from questions


def _classes(define: Define, study: Study) -> Steps:
    written_as = CLASS if study.target == "2.1" else CLASS_IN_20
    for dataset in define.datasets:
        proper = classes.read_class(dataset.class_name)
        if proper is None or proper == dataset.class_name:
            continue
        if other := classes.stand_in(proper, study.claim, study.target):
            grounds = assumed(
                ClassStandsIn(f"Define-XML {study.target} with {study.claim}", proper),
                ("class", other),
            )
            yield Edit(dataset, written_as, other, grounds)
        else:
            yield Edit(dataset, written_as, proper, _SPELLING)


def _origins(define: Define, study: Study) -> Steps:
    allowed = origins.type_names() if study.target == "2.1" else origins.words_in_20(study.family)
    spellings = {word.lower(): word for word in allowed}
    for item in define.uses:
        for origin in item.iterchildren(n.ORIGIN):
            written = origin.get("Type", "")
            proper = spellings.get(written.strip().lower(), written)
            if proper != written:
                watch = Watch(define, item, ORIGIN)
                origin.set("Type", proper)
                yield watch.done(_SPELLING)
