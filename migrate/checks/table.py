"""Every check, collected from the modules that find them, and CDISC's rules that they cover."""

from collections.abc import Iterator
from functools import cache

from migrate.checks import (
    agency,
    analysis_results,
    codelist_flags,
    codelists,
    crf,
    crf_pages,
    data,
    data_values,
    dataset_classes,
    dataset_names,
    datasets,
    file,
    guide,
    labels,
    links,
    origins,
    references,
    repeats,
    schema_errors,
    standards,
    structure,
    terminology,
    terms,
    usual_origins,
    variables,
    where_clauses,
)
from migrate.checks.check import Check
from migrate.checks.requirements import requirements

MODULES = (
    *(file, schema_errors, structure, repeats, standards, agency, references),
    *(datasets, dataset_classes, dataset_names, variables, where_clauses),
    *(origins, usual_origins, crf, crf_pages, codelists, codelist_flags),
    *(guide, labels, analysis_results, links, terminology, terms, data, data_values),
)
"""Each has its checks as constants, and in `CHECKS` the functions to run."""

_SENTENCES = {
    "required_attributes": "{} lacks its attribute {}",
    "required_children": "{} has no {} inside it",
    "single_children": "{} has more than one {}",
    "unique_attributes": "Two {} elements have the same {}",
    "bad_values": "{} has a {} that is not allowed",
}


@cache
def checks() -> dict[str, Check]:
    constants = (value for module in MODULES for value in vars(module).values())
    return {check.id: check for check in constants if isinstance(check, Check)}


@cache
def checks_of(version: str) -> frozenset[str]:
    return frozenset(check.id for check in checks().values() if check.is_for(version))


@cache
def cdisc_rules() -> dict[int, dict[str, str]]:
    """For each of CDISC's numbers, the checks that cover it and what each finds."""
    found: dict[int, dict[str, str]] = {}
    for number, rule, words in _coverage():
        found.setdefault(number, {}).setdefault(rule, words)
    return dict(sorted(found.items()))


def _coverage() -> Iterator[tuple[int, str, str]]:
    for check in checks().values():
        yield from ((number, check.id, check.title) for number in check.numbers())
    for section, sentence in _SENTENCES.items():
        for key, (rule, numbers) in requirements(section).items():
            yield from ((number, rule, sentence.format(*key)) for number in numbers)
