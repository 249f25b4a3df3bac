"""Give codelists their NCI codes and def:ExtendedValue, from the release chosen with --ct.

A codelist takes the code of the guide's codelist for its variables if that has at least half of its
terms. No coded value is changed, and no code that the file has is replaced.
"""

from migrate.catalogue.properties import EXTENDED, NCI_CODE
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import alias
from migrate.document.views import STUDY, Codelist
from migrate.english import listed
from migrate.evidence.releases import best_match, candidate_codes, cited_release, set_of, sets_of
from migrate.evidence.terminology import Release, StandardList
from migrate.rules.base import Ask, Edit, Steps, rule
from migrate.rules.grounds import assumed, exact
from migrate.rules.study import Study
from migrate.rules.terminology.ranking import ranking
from migrate.standards.membership import memberships


@rule("codelist-codes")
def codelist_codes(define: Define, study: Study) -> Steps:
    if not study.terminology.releases:
        return
    members = memberships(define, study.claim)
    for codelist in define.codelists:
        row = study.decisions.find(codelist, "non_standard")
        if codelist.external is None and not (row and row.value == "Yes"):
            yield from _code(define, study, codelist, candidate_codes(codelist, members))
    if study.target != "2.1" and (ranks := ranking(define, study, sets_of(study.family))):
        yield Ask(
            STUDY,
            f"No NCI code was added from a set with several releases.{ranks} Choose with "
            "--ct-version.",
            answer=("ct_version", ""),
        )


def _code(define: Define, study: Study, codelist: Codelist, codes: list[str]) -> Steps:
    releases = {
        code: release
        for code in codes
        if (release := _release_for(define, study, codelist, code)) and code in release.codelists
    }
    known = best_match(codelist, (release.codelists[code] for code, release in releases.items()))
    if known is None:
        return
    if not codelist.code:
        total = len(codelist.values)
        found = sum(value in known.codes for value in codelist.values)
        if not found or found * 2 < total:
            return
        reason = f"The guide gives its variable {known}, which has {found} of its {total} terms."
        grounds = exact(reason) if found == total else assumed(reason, ("non_standard", "No"))
        yield Edit(codelist, NCI_CODE, known.code, grounds)
    yield from _terms(codelist, known, releases[known.code])


def _release_for(define: Define, study: Study, codelist: Codelist, code: str) -> Release | None:
    """The release that a codelist cites, or else the one chosen for its set."""
    plan = study.terminology
    if codelist.element.get(n.STANDARD_OID):
        return cited_release(define, codelist, plan.releases)
    return plan.release(set_of(code, study.family, plan.releases))


def _terms(codelist: Codelist, known: StandardList, release: Release) -> Steps:
    outside, synonyms = [], []
    for term in codelist.terms:
        value = term.get("CodedValue", "")
        if alias(term, n.NCI_CODE) or term.get(n.EXTENDED_VALUE):
            continue
        if code := known.codes.get(value):
            yield Edit(term, NCI_CODE, code, exact(f"Its code in {release}."))
        elif known.is_extensible:
            yield Edit(term, EXTENDED, "Yes", exact(f"{release} lacks it."))
            if proper := known.synonyms.get(value.lower()):
                synonyms.append(f"'{value}' for '{proper}'")
        else:
            outside.append(f"'{value}'")
    if synonyms:
        yield Ask(
            codelist,
            f"It has a synonym where {known} has a term: {listed(synonyms, 5)}. Use CDISC's term "
            "in the data and the define.",
        )
    if outside:
        yield Ask(
            codelist,
            f"{known} cannot be extended, and {release} does not have {listed(outside, 5)}. Change "
            "the data and the define, or explain it in the reviewer's guide.",
        )
