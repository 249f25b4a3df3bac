"""List what 2.0 cannot hold as decisions, so that an upgrade can put it back. It edits nothing."""

from collections import Counter
from collections.abc import Iterator

from migrate.catalogue.links import Link
from migrate.catalogue.origins import kinds_of
from migrate.decisions.values import NONE
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.names import Element, identifier
from migrate.document.views import STUDY, Codelist, Dataset, Variable, standard_in_words
from migrate.evidence.releases import set_of
from migrate.record import Decision
from migrate.rules.base import Steps, rule
from migrate.rules.study import Study
from migrate.standards import origins
from migrate.standards.claims import (
    STATUSES,
    claim_of,
    guide_standards,
    main_standard,
    terminology_standards,
)
from migrate.standards.dates import find_date
from migrate.standards.membership import memberships
from migrate.standards.origins import OriginKind

REMEMBERED = "What the 2.1 file says. 2.0 cannot hold it."
Rows = Iterator[tuple[str, str, str]]
"""A location, a field and a value, which is blank if there is nothing to remember."""


@rule("remember")
def remember(define: Define, study: Study) -> Steps:
    usual = _usual_terminology(define)
    rows = [*_study(define, study, usual), *_datasets(define, study)]
    for codelist in define.codelists:
        expected = usual.get(set_of(codelist.code, study.family)) if codelist.code else None
        rows += _link(define, codelist, expected)
    for variable in define.items:
        rows += _variable(variable, study.family)
    yield from (Decision(at, field, value, REMEMBERED) for at, field, value in rows if value)


def _study(define: Define, study: Study, usual: dict[str, Element]) -> Rows:
    yield STUDY, "context", define.root.get(n.CONTEXT, "")
    if study.claim.is_main:
        yield STUDY, "standard", str(study.claim)
    for standard in define.standards():
        yield f"standard:{identifier(standard)}", "standard", _value(standard)
    yield "*", "non_standard", "No"
    for its_set, standard in usual.items():
        yield STUDY, "ct_version", f"{its_set}={standard.get('Version')}"


def _datasets(define: Define, study: Study) -> Rows:
    # Among several guides each dataset's is listed, so that none rests on a default.
    only_guide = main_standard(define) if len(guide_standards(define)) == 1 else None
    for dataset, member in memberships(define, study.claim).items():
        yield from _link(define, dataset, only_guide if member.claim.is_main else None)
        yield dataset.location, "class", dataset.class_name or NONE
        if dataset.subclasses or (study.family == "ADaM" and dataset.class_name):
            yield dataset.location, "subclass", "; ".join(dataset.subclasses) or NONE
        yield dataset.location, "has_no_data", dataset.element.get(n.HAS_NO_DATA, "")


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


def _link(define: Define, thing: Dataset | Codelist, expected: Element | None) -> Rows:
    """`expected` is the standard that an upgrade would link it to by itself."""
    link = Link.of(thing.element)
    standard = define.find(n.STANDARD, link.oid) if link.oid else None
    would_be_linked = isinstance(thing, Dataset) or bool(thing.code)
    if link.is_flagged:
        yield thing.location, "non_standard", "Yes"
    if standard is not None and (link.is_flagged or standard is not expected):
        yield thing.location, "standard", _value(standard)
    elif standard is None and would_be_linked and not link.is_flagged:
        yield thing.location, "standard", NONE


def _variable(variable: Variable, family: str | None) -> Rows:
    at, kinds = variable.location, kinds_of(variable)
    yield at, "non_standard", variable.ref.get(n.IS_NON_STANDARD, "")
    yield at, "has_no_data", variable.ref.get(n.HAS_NO_DATA, "")
    has_words = all(origins.word_in_20(family, kind, has_pages=True) for kind in kinds)
    if len(kinds) > 1 or not has_words:
        yield at, "origin_type", "; ".join(kind.type for kind in kinds)
    if not all(_is_only_source(family, kind) for kind in kinds):
        yield at, "origin_source", "; ".join(kind.source or NONE for kind in kinds)


def _is_only_source(family: str | None, kind: OriginKind) -> bool:
    """Whether the type allows just this source, or this lack of one."""
    own = [kind.source] if kind.source else []
    return origins.sources_for(family, kind.type) == own
