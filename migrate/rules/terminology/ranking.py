"""Rank the releases of a set for which none was chosen. That is a hint, and never a choice."""

from migrate.document.define import Define
from migrate.evidence.releases import candidate_codes, mismatches, set_of
from migrate.rules.study import Study
from migrate.standards.membership import memberships


def ranking(define: Define, study: Study, publishing_sets: list[str]) -> str:
    """A sentence for each set, with a space before it."""
    plan = study.terminology
    undecided = [s for s in publishing_sets if plan.files_of(s) and s not in plan.chosen]
    return "".join(_ranked(define, study, its_set) for its_set in undecided)


def _ranked(define: Define, study: Study, its_set: str) -> str:
    members, releases = memberships(define, study.claim), study.terminology.releases
    counts = dict.fromkeys(study.terminology.files_of(its_set), 0)
    for codelist in define.codelists:
        codes = candidate_codes(codelist, members)
        if in_set := [code for code in codes if set_of(code, study.family, releases) == its_set]:
            for release in counts:
                counts[release] += mismatches(codelist, in_set, release)
    best_first = sorted(counts, key=lambda release: counts[release])
    ranks = ", ".join(f"{release.date} ({counts[release]})" for release in best_first)
    return f" {its_set} releases by mismatched terms, which is no proof: {ranks}."
