"""Give codelists their NCI codes and def:ExtendedValue, from the release chosen with --ct.

A codelist takes the code of the guide's codelist for its variables if that has at least half of its
terms. A value-level codelist is matched by its TS parameter or by its terms. A term that is marked
as extended gets its code if the release has it. No coded value or existing code is changed.
"""

from collections.abc import Callable
from typing import NamedTuple

from migrate.catalogue.properties import EXTENDED, NCI_CODE
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import alias
from migrate.document.views import STUDY, Codelist
from migrate.english import listed
from migrate.evidence.releases import (
    best_match,
    candidate_codes,
    cited_release,
    likely_lists,
    sets_of,
)
from migrate.evidence.terminology import Release, StandardList
from migrate.rules.base import Ask, Edit, Steps, rule
from migrate.rules.grounds import Grounds, assumed, exact
from migrate.rules.study import Study
from migrate.rules.terminology.ranking import ranking
from migrate.standards.membership import memberships

_IS_STANDARD = ("non_standard", "No")


class _Match(NamedTuple):
    known: StandardList
    release: Release
    evidence: str = ""
    is_certain: bool = True

    @property
    def grounds(self) -> Callable[[str], Grounds]:
        """A term's code is no surer than that of its codelist."""
        return exact if self.is_certain else lambda reason: assumed(reason, _IS_STANDARD)


@rule("codelist-codes")
def codelist_codes(define: Define, study: Study) -> Steps:
    if not study.terminology.library:
        return
    members = memberships(define, study.claim)
    for codelist in define.codelists:
        row = study.decisions.row_for(codelist, "non_standard")
        is_uncoded_by_choice = not codelist.code and study.decisions.row_for(codelist, "nci_code")
        if not codelist.terms or (row and row.value == "Yes") or is_uncoded_by_choice:
            continue
        match = _by_guide(define, study, codelist, candidate_codes(codelist, members))
        if match is None and _is_open_at_value_level(codelist, study):
            candidates = _by_terms(study, codelist)
            match = candidates[0] if len(candidates) == 1 else None
            yield from _ask_which(codelist, candidates)
        if match is not None:
            yield from _code(codelist, match, study)
    if study.target != "2.1" and (ranks := ranking(define, study, sets_of(study.family))):
        yield Ask(
            STUDY,
            f"No NCI code was added from a set with several releases.{ranks} Choose with "
            "--ct-version.",
            answer=("ct_version", ""),
        )


def _by_guide(define: Define, study: Study, codelist: Codelist, codes: list[str]) -> _Match | None:
    releases = {
        code: release
        for code in codes
        if (release := release_for(define, study, codelist, code)) and code in release.codelists
    }
    known = best_match(codelist, (release.codelists[code] for code, release in releases.items()))
    if known is None:
        return None
    if codelist.code:
        return _Match(known, releases[known.code])
    total = len(codelist.values)
    found = sum(value in known.codes for value in codelist.values)
    if found * 2 < total:
        return None
    users = listed((user.location for user in codelist.users), 2)
    evidence = f"CDISC's codelist for {users} is {known}, which has {found} of its {total} terms."
    is_for_a_variable = any(user.column != "TSVAL" for user in codelist.users)
    return _Match(known, releases[known.code], evidence, found == total and is_for_a_variable)


def release_for(define: Define, study: Study, codelist: Codelist, code: str) -> Release | None:
    """The release that a codelist cites, or else the one chosen for its set."""
    if codelist.element.get(n.STANDARD_OID):
        return cited_release(define, codelist, study.terminology.library)
    return study.terminology.release(study.set_of(code))


def _is_open_at_value_level(codelist: Codelist, study: Study) -> bool:
    """A 2.1 author who has flagged a codelist is not overruled by a likeness of terms."""
    is_value_level = bool(codelist.users) and all(user.parent for user in codelist.users)
    is_flagged = codelist.element.get(n.IS_NON_STANDARD) is not None
    return is_value_level and not codelist.code and not is_flagged


def _by_terms(study: Study, codelist: Codelist) -> list[_Match]:
    releases = filter(None, map(study.terminology.release, sets_of(study.family)))
    return [
        _Match(known, release, f"{known} has every one of its terms.", is_certain=False)
        for release in releases
        for known in likely_lists(codelist, release)
        if study.set_of(known.code) == release.publishing_set
    ]


def _ask_which(codelist: Codelist, candidates: list[_Match]) -> Steps:
    if len(candidates) > 1:
        yield Ask(
            codelist,
            f"Its terms are all in {listed((str(match.known) for match in candidates), 4)}, so it "
            "was given no NCI code. Say which of those it is, or confirm that it is your own.",
            answer=("non_standard", "Yes"),
        )


def _code(codelist: Codelist, match: _Match, study: Study) -> Steps:
    known, release = match.known, match.release
    if not codelist.code:
        yield Edit(codelist, NCI_CODE, known.code, match.grounds(match.evidence))
    outside, synonyms = [], []
    for term in codelist.terms:
        value = term.get("CodedValue", "")
        extended = study.decisions.row_for(term, "extended")
        if own := alias(term, n.NCI_CODE):
            is_decided = study.decisions.row_for(term, "nci_code") is not None
            if is_decided and own == known.codes.get(value) and not extended:
                yield Edit(term, EXTENDED, None, exact(f"It is no extension of {release}."))
            continue
        if code := known.codes.get(value):
            if study.decisions.row_for(term, "nci_code") or (extended and extended.value == "Yes"):
                continue
            if term.get(n.EXTENDED_VALUE):
                yield Ask(
                    f"{codelist.location}[{value}]",
                    f"It was an extension, and is a standard term in {release}, so it now has the "
                    f"code {code}. Confirm that it means what CDISC's does. If not, give it "
                    "another value, in the data too.",
                    answer=("nci_code", code),
                    suggestion=code,
                )
            yield Edit(term, NCI_CODE, code, match.grounds(f"This is its code in {release}."))
            yield Edit(term, EXTENDED, None, match.grounds(f"It is no extension of {release}."))
        elif term.get(n.EXTENDED_VALUE) or (extended and known.is_extensible):
            continue
        elif known.is_extensible:
            yield Edit(term, EXTENDED, "Yes", match.grounds(f"{release} lacks it."))
            if proper := known.term_for(value):
                synonyms.append(f"'{value}' for '{proper}'")
        else:
            outside.append(f"'{value}'")
    if synonyms:
        yield Ask(
            codelist,
            f"It has a synonym where {known} has a term: {listed(synonyms, 5)}. Use CDISC's term "
            "in the data and the define.",
            in_full=synonyms,
        )
    if outside:
        yield Ask(
            codelist,
            f"{known} cannot be extended, and {release} does not have {listed(outside, 5)}. Change "
            "the data and the define, or explain it in the reviewer's guide.",
            in_full=outside,
        )
