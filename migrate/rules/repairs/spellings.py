"""Names and versions that a validator wants spelled one way."""

import re

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.setters import origins_in_words, set_class
from migrate.rules.base import Reports, assumed, exact, rule
from migrate.rules.context import Context
from migrate.rules.facts.links import followers
from migrate.rules.v20_to_v21.standards import respelled
from migrate.standards import classes, origins
from migrate.standards.claims import claim_of, guide_standards, written_claim

_REASON = "This is the standard's spelling."


@rule("meddra-version")
def meddra_version(define: Define, context: Context) -> Reports:
    """Give a MedDRA version the decimal that a spreadsheet drops: 19 is 19.0 (DD0025)."""
    for codelist in define.codelists:
        if (external := codelist.external) is not None and codelist.is_meddra:
            before = external.get("Version", "")
            if match := re.fullmatch(
                r"(?i)\s*(?:v(?:ersion)?\.?\s*)?(\d\d?)(?:[.,]([01]))?\s*", before
            ):
                external.set("Version", after := f"{match[1]}.{match[2] or 0}")
                yield exact(codelist, "version", before, after, "MedDRA versions end in .0 or .1.")


@rule("standard-spelling")
def standard_spelling(define: Define, context: Context) -> Reports:
    """Spell the standard, classes and origin types as this Define-XML version does."""
    for standard in guide_standards(define):
        name, version = standard.get("Name", ""), standard.get("Version", "")
        if claim := claim_of(standard):
            standard.attrib.update({"Name": claim.name, "Version": claim.version})
            yield from respelled(context, claim, name, version, str(claim))
            yield from followers(define, standard, f"{name} {version}")
    claim = context.claim
    if context.target == "2.0" and claim and (spelling := claim.name_in("2.0")):
        yield from respelled(context, claim, *written_claim(define), f"{spelling} {claim.version}")
        define.metadata.attrib.update(
            {n.STANDARD_NAME: spelling, n.STANDARD_VERSION: claim.version}
        )
    for dataset in define.datasets:
        if (proper := classes.read_class(before := dataset.class_name)) and proper != before:
            other = classes.stand_in(proper, claim, context.target)
            set_class(dataset, other or proper, as_element=context.target == "2.1")
            if other:
                reason = f"{claim} has no {proper} here."
                yield assumed(dataset, "class", before, other, reason, ("class", other))
            else:
                yield exact(dataset, "class", before, proper, _REASON)
    allowed = origins.type_names() if context.target == "2.1" else origins.words_in_20(claim.family)
    words = {word.lower(): word for word in allowed}
    for item in define.uses:
        before = origins_in_words(item)
        for origin in item.iterchildren(n.ORIGIN):
            if word := words.get(origin.get("Type", "").strip().lower()):
                origin.set("Type", word)
        if (after := origins_in_words(item)) != before:
            yield exact(item, "origin", before, after, _REASON)
