"""The Domain of each tabulation dataset, and the parent's label on a split or SUPP-- dataset."""

import re
from itertools import takewhile

from migrate.catalogue.properties import DOMAIN, DOMAIN_LABEL
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import alias
from migrate.document.views import Dataset
from migrate.facts import Facts
from migrate.matter import ask
from migrate.rules.base import Edit, Steps, rule
from migrate.rules.grounds import assumed, exact
from migrate.rules.study import Study
from migrate.standards import domains


class QualifiesSeveralDomains(Facts):
    title = "A supplemental dataset has no one parent"
    says = "{Thing} may qualify several domains, so it was given no domain code."
    advice = (
        "A submission has one SUPP-- dataset for each domain. Split it, in the data and in the "
        "source define."
    )


class ParentIsNotInTheDefine(Facts):
    title = "The parent of a SUPP-- dataset is taken from its name"
    says = "Its name shows the parent {domain}, which the file lacks."
    domain: str


class DomainIsUnknown(Facts):
    title = "The domain of a dataset is not known"
    says = "Neither the name nor the variables of {thing} show its domain."
    advice = "Give its domain code."
    aspect = "domain"


class DomainFromPrefixes(Facts):
    title = "A domain code is taken from the names"
    says = "Its name and some variables start with this."


class DomainHasNoLabel(Facts):
    title = "The label of a parent domain is not known"
    says = "{Thing} needs the label of its domain {domain}, and the define does not have that."
    advice = "Give the label of the whole domain."
    aspect = "label"
    domain: str


class LabelFromTheParts(Facts):
    title = "The label of a domain is taken from its parts"
    says = "The file does not label {domain} itself, and its parts' labels start with this."
    domain: str


@rule("domain")
def domain(define: Define, study: Study) -> Steps:
    """Fill in a tabulation dataset's Domain, and the whole domain's label on a split dataset."""
    parts = _parts(define) if study.family in ("SDTM", "SEND") else {}
    for code, datasets in parts.items():
        for dataset in datasets:
            if not dataset.element.get("Domain", "").strip() and code not in domains.WITHOUT_DOMAIN:
                yield from _fill_in(dataset, code)
            if domains.is_split(dataset):
                yield from _describe_domain(dataset, code, datasets)


@rule("supplemental-domain")
def supplemental_domain(define: Define, study: Study) -> Steps:
    """Give a SUPP-- dataset its parent's Domain and label (Define-XML 2.1, section 4.9)."""
    if study.family not in ("SDTM", "SEND"):
        return
    parts = _parts(define)
    for dataset in filter(domains.is_supplemental, define.datasets):
        code = domains.domain(dataset)
        if code in domains.WITHOUT_DOMAIN:
            if not dataset.element.get("Domain"):
                yield from ask(dataset, QualifiesSeveralDomains(), same_as=("DD0045",))
            continue
        if not domains.written_domain(dataset):
            grounds = exact(f"A SUPP-- dataset has the Domain of its parent, which is {code}.")
            if code not in parts:
                grounds = assumed(ParentIsNotInTheDefine(code))
            yield Edit(dataset, DOMAIN, code, grounds)
        if not domains.names_disagree(dataset):
            yield from _describe_domain(dataset, code, parts.get(code, []))


def _parts(define: Define) -> dict[str, list[Dataset]]:
    """The datasets of each domain, apart from supplemental ones."""
    parts: dict[str, list[Dataset]] = {}
    for dataset in define.datasets:
        if not domains.is_supplemental(dataset):
            parts.setdefault(domains.domain(dataset), []).append(dataset)
    return parts


def _fill_in(dataset: Dataset, code: str) -> Steps:
    is_plain = dataset.name.upper() == code or f"{domains.prefix(dataset)}SEQ" in dataset.by_name
    if len(domains.prefix(dataset)) != 2:
        yield from ask(dataset, DomainIsUnknown(), answer=("domain", ""), same_as=("DD0045",))
    elif is_plain:
        yield Edit(dataset, DOMAIN, code, exact("Its name and variables show the domain."))
    else:
        yield Edit(dataset, DOMAIN, code, assumed(DomainFromPrefixes()))


def _describe_domain(dataset: Dataset, code: str, parts: list[Dataset]) -> Steps:
    """Use the domain's label if the file has it, or else what the labels of its parts share."""
    if alias(dataset.element, n.DOMAIN_DESCRIPTION):
        return
    whole = [part.label for part in parts if not domains.is_split(part)]
    stated = [alias(part.element, n.DOMAIN_DESCRIPTION) for part in parts]
    by_parts = _common_start([part.label for part in parts])
    label = next(filter(None, (*whole, *stated, by_parts)), None)
    if label is None:
        yield from ask(
            dataset,
            DomainHasNoLabel(code),
            answer=("domain_label", ""),
            same_as=("DD0063", "DM0012"),
        )
    elif label == by_parts and label not in whole:
        yield Edit(
            dataset, DOMAIN_LABEL, label, assumed(LabelFromTheParts(code), ("domain_label", label))
        )
    else:
        yield Edit(dataset, DOMAIN_LABEL, label, exact(f"This is the label of {code}."))


def _common_start(labels: list[str]) -> str:
    if len(labels) < 2:
        return ""
    words = [re.findall(r"\w+|\W+", label) for label in labels]
    shared = takewhile(lambda same: len(set(same)) == 1, zip(*words, strict=False))
    return re.sub(r"\W+$", "", "".join(same[0] for same in shared))
