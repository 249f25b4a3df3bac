"""List what 2.0 cannot hold as decisions, so that an upgrade can put it back. It edits nothing."""

from collections import Counter

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.views import STUDY, Codelist, Dataset, standard_in_words
from migrate.evidence import fields
from migrate.evidence.dates import find_date
from migrate.evidence.decisions import Decision
from migrate.evidence.releases import set_of
from migrate.rules.base import Reports, rule
from migrate.rules.context import Context
from migrate.rules.facts.decided_origin import kinds_of
from migrate.rules.facts.links import Link
from migrate.standards import origins
from migrate.standards.claims import (
    STATUSES,
    Claim,
    claim_of,
    guide_standards,
    main_standard,
    terminology_standards,
)

_NOTE = "What the 2.1 file says. 2.0 cannot hold it."


@rule("remember")
def remember(define: Define, context: Context) -> Reports:
    facts = [
        (STUDY, "context", define.root.get(n.CONTEXT, "")),
        (STUDY, "standard", str(context.claim) if context.claim.is_main else ""),
        *((f"standard:{identifier(s)}", "standard", _value(s)) for s in define.standards()),
        ("*", "non_standard", "No"),
    ]
    usual = _usual_terminology(define)
    facts += [(STUDY, "ct_version", f"{name}={s.get('Version')}") for name, s in usual.items()]
    main = main_standard(define)
    for dataset in define.datasets:
        # A companion's datasets are always listed, so that their guide does not rest on a default.
        expected = main if context.memberships[dataset].claim.is_main else None
        facts += _link(define, dataset, expected, len(guide_standards(define)) > 1)
        facts.append((dataset.location, "class", dataset.class_name or fields.NONE))
        if dataset.subclasses or (context.claim.family == "ADaM" and dataset.class_name):
            facts.append(
                (dataset.location, "subclass", "; ".join(dataset.subclasses) or fields.NONE)
            )
        facts.append((dataset.location, "has_no_data", dataset.element.get(n.HAS_NO_DATA, "")))
    for codelist in define.codelists:
        expected = usual.get(set_of(codelist.code, context.claim.family)) if codelist.code else None
        facts += _link(define, codelist, expected)
    facts += _variables(define, context.claim)
    yield from (Decision(*fact, _NOTE) for fact in facts if fact[2])


def _value(standard: Element) -> str:
    name = standard_in_words(standard) if standard.get("Type") == "CT" else claim_of(standard)
    status = standard.get("Status", "")
    return f"{name} {status}" if status.capitalize() in STATUSES else str(name)


def _usual_terminology(define: Define) -> dict[str, Element]:
    """Of each publishing set's releases, the one that most codelists cite."""
    users = Counter(codelist.element.get(n.STANDARD_OID) for codelist in define.codelists)
    dated = [s for s in terminology_standards(define) if find_date(s.get("Version", ""))]
    usual: dict[str, Element] = {}
    for standard in sorted(dated, key=lambda standard: -users[identifier(standard)]):
        if name := standard.get("PublishingSet"):
            usual.setdefault(name, standard)
    return usual


def _link(
    define: Define, thing: Dataset | Codelist, expected: Element | None, always: bool = False
) -> list[tuple[str, str, str]]:
    link = Link.of(thing.element)
    standard = define.find(n.STANDARD, link.oid) if link.oid else None
    facts = [(thing.location, "non_standard", "Yes")] if link.is_flagged else []
    if standard is None and not link.is_flagged and (isinstance(thing, Dataset) or thing.code):
        facts.append((thing.location, "standard", fields.NONE))
    elif standard is not None and (always or link.is_flagged or standard is not expected):
        facts.append((thing.location, "standard", _value(standard)))
    return facts


def _variables(define: Define, claim: Claim) -> list[tuple[str, str, str]]:
    facts = []
    for variable in define.items:
        at, kinds = variable.location, kinds_of(variable)
        facts.append((at, "non_standard", variable.ref.get(n.IS_NON_STANDARD, "")))
        facts.append((at, "has_no_data", variable.ref.get(n.HAS_NO_DATA, "")))
        if len(kinds) > 1 or any(
            not origins.word_in_20(claim.family, kind, True) for kind in kinds
        ):
            facts.append((at, "origin_type", "; ".join(kind.type for kind in kinds)))
        if any(
            origins.sources_for(claim.family, k.type) != [k.source][: bool(k.source)] for k in kinds
        ):
            facts.append((at, "origin_source", "; ".join(k.source or fields.NONE for k in kinds)))
    return facts
