"""Rank the releases of a set for which none was chosen. That is a hint, and never a choice."""

from migrate.document.define import Define
from migrate.evidence.releases import candidate_codes, mismatches
from migrate.evidence.terminology import read_contents
from migrate.facts import Facts
from migrate.progress import report_progress
from migrate.rules.study import Study
from migrate.standards.membership import memberships


class Ranking(Facts):
    says = (
        "The {publishing_set} releases that you gave, with the number of terms that do not match "
        "each, are {releases}. That is a hint, and no proof."
    )
    publishing_set: str
    releases: tuple[str, ...]


def ranking(define: Define, study: Study, publishing_sets: list[str]) -> tuple[Facts, ...]:
    plan = study.terminology
    undecided = [s for s in publishing_sets if plan.library.of_set(s) and s not in plan.chosen]
    return tuple(_ranked(define, study, its_set) for its_set in undecided)


def _ranked(define: Define, study: Study, its_set: str) -> Ranking:
    members, plan = memberships(define, study.claim), study.terminology
    codes = {
        codelist: [c for c in candidate_codes(codelist, members) if study.set_of(c) == its_set]
        for codelist in define.codelists
    }
    releases, counts = plan.library.of_set(its_set), {}
    for number, release in enumerate(releases):
        report_progress(f"Ranking {release}", number / len(releases))
        contents = read_contents(release.path)  # Not kept: eighty releases would fill the memory.
        counts[release.date] = sum(mismatches(c, codes[c], contents) for c in codes if codes[c])
    best_first = sorted(counts, key=lambda date: counts[date])
    return Ranking(its_set, tuple(f"{date} ({counts[date]})" for date in best_first))
