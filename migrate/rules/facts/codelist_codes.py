"""Give codelists their NCI codes and def:ExtendedValue, from the release chosen with --ct.

A codelist takes the code of the guide's codelist for its variables if that has at least half of its
terms. No coded value is changed, and no code that the file has is replaced.
"""

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.texts import alias, set_alias
from migrate.document.views import STUDY, Codelist
from migrate.evidence.releases import (
    best_match,
    cited_release,
    guide_codes,
    mismatches,
    set_of,
    sets_of,
)
from migrate.evidence.terminology import Release, StandardList
from migrate.rules.base import Ask, Reports, assumed, exact, rule
from migrate.rules.context import Context
from migrate.wording import listed


@rule("codelist-codes")
def codelist_codes(define: Define, context: Context) -> Reports:
    if not context.releases:
        return
    for codelist in define.codelists:
        row = context.decision(codelist, "non_standard")
        if codelist.external is not None or (row and row.value == "Yes"):
            continue
        codes = [codelist.code] if codelist.code else guide_codes(codelist, context.memberships)
        sources = {
            code: release
            for code in codes
            if (release := _release_for(define, context, codelist, code))
            and code in release.codelists
        }
        known = best_match(codelist, (release.codelists[code] for code, release in sources.items()))
        if known is None:
            continue
        release = sources[known.code]
        if not codelist.code:
            total, found = len(codelist.values), sum(v in known.codes for v in codelist.values)
            if not found or found * 2 < total:
                continue
            set_alias(codelist.element, n.NCI_CODE, known.code)
            context.newly_coded.add(codelist.oid)
            reason = (
                f"The guide gives its variable {known}, which has {found} of its {total} terms."
            )
            if found == total:
                yield exact(codelist, "NCI code", None, known.code, reason)
            else:
                yield assumed(
                    codelist, "NCI code", None, known.code, reason, ("non_standard", "No")
                )
        yield from _terms(codelist, known, release)
    if context.target != "2.1" and (
        ranks := ranking(define, context, sets_of(context.claim.family))
    ):
        message = (
            f"No NCI code was added from a set with several releases.{ranks} Choose with "
            "--ct-version."
        )
        yield Ask(STUDY, message, answer=("ct_version", ""))


def _release_for(define: Define, context: Context, codelist: Codelist, code: str) -> Release | None:
    """The release that a codelist cites, or else the one chosen for its set."""
    if codelist.element.get(n.STANDARD_OID):
        return cited_release(define, codelist, context.releases)
    return context.release(set_of(code, context.claim.family, context.releases))


def _terms(codelist: Codelist, known: StandardList, release: Release) -> Reports:
    outside, synonyms = [], []
    for term in codelist.terms:
        value = term.get("CodedValue", "")
        if alias(term, n.NCI_CODE) or term.get(n.EXTENDED_VALUE):
            continue
        if code := known.codes.get(value):
            set_alias(term, n.NCI_CODE, code)
            yield exact(codelist, f"term {value}", None, code, f"Its code in {release}.")
        elif known.is_extensible:
            term.set(n.EXTENDED_VALUE, "Yes")
            yield exact(codelist, f"term {value}", None, "extended", f"{release} lacks it.")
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


def ranking(define: Define, context: Context, publishing_sets: list[str]) -> str:
    """Sentences that rank the releases of each set for which none was chosen."""
    sentences = ""
    for its_set in publishing_sets:
        releases = [r for r in context.releases if r.publishing_set == its_set]
        if not releases or its_set in context.chosen:
            continue
        counts = dict.fromkeys(releases, 0)
        for codelist in define.codelists:
            codes = [codelist.code] if codelist.code else guide_codes(codelist, context.memberships)
            codes = [
                c for c in codes if set_of(c, context.claim.family, context.releases) == its_set
            ]
            for release in releases if codes else ():
                counts[release] += mismatches(codelist, codes, release)
        ranks = ", ".join(f"{r.date} ({counts[r]})" for r in sorted(counts, key=counts.__getitem__))
        sentences += f" {its_set} releases by mismatched terms, which is no proof: {ranks}."
    return sentences
