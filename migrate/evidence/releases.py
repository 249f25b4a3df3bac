"""Match a define's codelists with terminology releases."""

from collections.abc import Iterable, Mapping

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import alias
from migrate.document.views import Codelist, Dataset
from migrate.evidence.library import Library
from migrate.evidence.terminology import Contents, Release, StandardList
from migrate.standards.claims import set_of_standard
from migrate.standards.mappings import letters, load
from migrate.standards.membership import Membership, trial_parameter


def sets_of(family: str | None) -> list[str]:
    """The publishing sets that a family's defines draw on."""
    if family is None:
        return []
    return ["ADaM", "SDTM"] if family == "ADaM" else [family]


def set_of(code: str, family: str | None, adam: Release | None = None) -> str:
    """The publishing set in which a define of this family finds a codelist."""
    if family in ("SDTM", "SEND"):
        return family
    is_listed = code in load("terminology")["adam_codelists"].split()
    return "ADaM" if is_listed or (adam and code in adam.codelists) else "SDTM"


def cited_release(define: Define, codelist: Codelist, library: Library) -> Release | None:
    """The release that a 2.1 codelist cites, if it is among those given."""
    cited = define.find(n.STANDARD, codelist.element.get(n.STANDARD_OID))
    if cited is None:
        return None
    return library.find(set_of_standard(cited), cited.get("Version"))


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


def likely_lists(codelist: Codelist, release: Release) -> list[StandardList]:
    """The CDISC codelists that a value-level codelist may be, of which the guide says nothing.

    Those that have all of its terms, narrowed to the one that it or its TS parameter is named for.
    """
    values = codelist.values
    if not any(character.isalpha() for value in values for character in value):
        return []  # Any scale has 1, 2 and 3.
    having_all = [
        known
        for known in release.contents.homes.get(values[0], ())
        if all(value in known.codes for value in values)
    ]
    words = [codelist.name, *codelist.oid.split("."), *map(trial_parameter, codelist.users)]
    names = {letters(word) for word in words if word}
    named = [known for known in having_all if letters(known.name) in names]
    return named or (having_all if len(values) > 1 else [])


def mismatches(codelist: Codelist, codes: list[str], contents: Contents) -> int:
    """How many of a codelist's terms a release lacks, or has under another code."""
    known = best_match(codelist, (contents.codelists[c] for c in codes if c in contents.codelists))
    count = 0
    for term in codelist.terms:
        expected = known.codes.get(term.get("CodedValue", "")) if known else None
        if not term.get(n.EXTENDED_VALUE):
            count += expected is None or alias(term, n.NCI_CODE) not in (None, expected)
    return count
