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
from migrate.facts import Aside, Facts
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import Grounds, assumed, exact
from migrate.rules.study import Study
from migrate.rules.terminology.ranking import ranking
from migrate.standards.membership import memberships


class ReleaseIsNotChosen(Facts):
    title = "Which release of terminology does the study use?"
    says = (
        "Several releases were given, and none was chosen. So no NCI code was added from them. "
        "{rankings:sentences}"
    )
    advice = "Give the date of the study's release."
    rankings: Aside[tuple[Facts, ...]]


class MatchIsLikely(Facts):
    title = "A codelist is taken to be CDISC's"
    says = "{evidence}"
    evidence: Aside[str]


class SeveralCodelistsFit(Facts):
    title = "A codelist could be any of several of CDISC's"
    says = (
        "All the terms of {thing} are in each of CDISC's codelists {candidates}. So it was given "
        "no NCI code."
    )
    advice = "Give the NCI code of the one that is meant, or confirm that the codelist is your own."
    aspect = "which"
    candidates: tuple[str, ...]


class ExtensionIsNowStandard(Facts):
    title = "An extension has become a standard term"
    says = (
        "{Thing} was an extension, and is a standard term in {release}. So it now has the NCI code "
        "{code}."
    )
    advice = (
        "Confirm that it means what CDISC's term does. If not, give it another value, in the data "
        "too."
    )
    release: Aside[str]
    code: str


class HasSynonyms(Facts):
    title = "A codelist has synonyms of CDISC's terms"
    says = "{Thing} has a synonym where CDISC's codelist {codelist} has a term: {synonyms}."
    advice = "Use CDISC's terms in the data and the define."
    aspect = "synonyms"
    codelist: Aside[str]
    synonyms: tuple[Facts, ...]


class Synonym(Facts):
    says = "{value:quoted} for {proper:quoted}"
    value: str
    proper: str


class NotInAClosedList(Facts):
    title = "A term is not in a codelist that cannot be extended"
    says = "{Thing} is not in CDISC's codelist {codelist} of {release}, which cannot be extended."
    advice = "Change the term in the data and the define, or explain it in the reviewer's guide."
    aspect = "closed"
    codelist: Aside[str]
    release: Aside[str]
    value: str


_IS_STANDARD = ("non_standard", "No")


class _Match(NamedTuple):
    known: StandardList
    release: Release
    evidence: str = ""
    is_certain: bool = True

    @property
    def grounds(self) -> Callable[[str], Grounds]:
        """A term's code is no surer than that of its codelist."""
        return (
            exact
            if self.is_certain
            else lambda reason: assumed(MatchIsLikely(reason), _IS_STANDARD)
        )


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
        yield from ask(STUDY, ReleaseIsNotChosen(ranks), answer=("ct_version", ""))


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
        yield from ask(
            codelist,
            SeveralCodelistsFit(tuple(str(match.known) for match in candidates)),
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
                yield from ask(
                    f"{codelist.location}[{value}]",
                    ExtensionIsNowStandard(str(release), code),
                    answer=("nci_code", code),
                    suggest=code,
                )
            yield Edit(term, NCI_CODE, code, match.grounds(f"This is its code in {release}."))
            yield Edit(term, EXTENDED, None, match.grounds(f"It is no extension of {release}."))
        elif term.get(n.EXTENDED_VALUE) or (extended and known.is_extensible):
            continue
        elif known.is_extensible:
            yield Edit(term, EXTENDED, "Yes", match.grounds(f"{release} lacks it."))
            if proper := known.term_for(value):
                synonyms.append(Synonym(value, proper))
        else:
            outside.append(value)
    if synonyms:
        yield from ask(codelist, HasSynonyms(str(known), tuple(synonyms)))
    for value in outside:
        yield from ask(
            f"{codelist.location}[{value}]",
            NotInAClosedList(str(known), str(release), value),
            within=codelist.location,
            same_as=("DD0024",),
        )
