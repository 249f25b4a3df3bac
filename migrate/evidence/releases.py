"""Match a define's codelists with terminology releases."""

from collections.abc import Iterable, Mapping

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import alias
from migrate.document.views import Codelist, Dataset
from migrate.evidence.terminology import Release, StandardList
from migrate.standards.mappings import load
from migrate.standards.membership import Membership


def sets_of(family: str | None) -> list[str]:
    """The publishing sets that a family's defines draw on."""
    return {"ADaM": ["ADaM", "SDTM"], None: []}.get(family, [family or ""])


def set_of(code: str, family: str | None, releases: Iterable[Release] = ()) -> str:
    """The publishing set in which a define of this family finds a codelist."""
    if family in ("SDTM", "SEND"):
        return family
    is_adam = code in load("terminology")["adam_codelists"].split() or any(
        code in release.codelists for release in releases if release.publishing_set == "ADaM"
    )
    return "ADaM" if is_adam else "SDTM"


def cited_release(
    define: Define, codelist: Codelist, releases: Iterable[Release]
) -> Release | None:
    """The release that a 2.1 codelist cites, if it is among those given."""
    cited = define.find(n.STANDARD, codelist.element.get(n.STANDARD_OID))
    wanted = None if cited is None else (cited.get("PublishingSet"), cited.get("Version"))
    return next((r for r in releases if (r.publishing_set, r.date) == wanted), None)


def guide_codes(codelist: Codelist, memberships: Mapping[Dataset, Membership]) -> list[str]:
    """The CDISC codelists that the guide gives the variables which use a codelist."""
    codes = (code for user in codelist.users for code in memberships[user.dataset].codelists(user))
    return list(dict.fromkeys(codes))


def candidate_codes(codelist: Codelist, memberships: Mapping[Dataset, Membership]) -> list[str]:
    """The CDISC codelists that a codelist may be: the one that it names, or else the guide's."""
    return [codelist.code] if codelist.code else guide_codes(codelist, memberships)


def best_match(codelist: Codelist, candidates: Iterable[StandardList]) -> StandardList | None:
    """The candidate that has the most of a codelist's terms."""
    values = set(codelist.values)
    return max(candidates, key=lambda known: len(values & known.codes.keys()), default=None)


def mismatches(codelist: Codelist, codes: list[str], release: Release) -> int:
    """How many of a codelist's terms a release lacks, or has under another code."""
    known = best_match(codelist, (release.codelists[c] for c in codes if c in release.codelists))
    count = 0
    for term in codelist.terms:
        expected = known.codes.get(term.get("CodedValue", "")) if known else None
        if not term.get(n.EXTENDED_VALUE):
            count += expected is None or alias(term, n.NCI_CODE) not in (None, expected)
    return count
