"""Fill in a tabulation dataset's Domain, and the parent's label on a split or SUPP-- dataset."""

import re
from itertools import takewhile

from migrate.catalogue.properties import DOMAIN, DOMAIN_LABEL
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import alias
from migrate.document.views import Dataset
from migrate.rules.base import Ask, Edit, Steps, rule
from migrate.rules.grounds import assumed, exact
from migrate.rules.study import Study
from migrate.standards import domains


@rule("domain")
def domain(define: Define, study: Study) -> Steps:
    if study.family not in ("SDTM", "SEND"):
        return
    parts: dict[str, list[Dataset]] = {}
    for dataset in define.datasets:
        if not domains.is_supplemental(dataset):
            parts.setdefault(domains.domain(dataset), []).append(dataset)
    for dataset in define.datasets:
        code = domains.domain(dataset)
        if not dataset.element.get("Domain", "").strip() and code not in domains.WITHOUT_DOMAIN:
            yield Edit(dataset, DOMAIN, code, exact("Its name and variables show the domain."))
        is_part = domains.is_split(dataset) or domains.is_supplemental(dataset)
        if is_part and not alias(dataset.element, n.DOMAIN_DESCRIPTION):
            yield from _describe_domain(dataset, code, parts.get(code, []))


def _describe_domain(dataset: Dataset, code: str, parts: list[Dataset]) -> Steps:
    """Use the domain's label if the file has it, or else what the labels of its parts share."""
    whole = [part.label for part in parts if not domains.is_split(part)]
    stated = [alias(part.element, n.DOMAIN_DESCRIPTION) for part in parts]
    if label := next(filter(None, (*whole, *stated)), None):
        yield Edit(dataset, DOMAIN_LABEL, label, exact(f"This is the label of {code}."))
    elif label := _common_start([part.label for part in parts]):
        reason = f"The file does not label {code} itself, and its parts' labels start with this."
        yield Edit(dataset, DOMAIN_LABEL, label, assumed(reason))
    else:
        yield Ask(
            dataset,
            f"The file has no label for its domain {code}. Add an Alias DomainDescription with it.",
        )


def _common_start(labels: list[str]) -> str:
    if len(labels) < 2:
        return ""
    words = [re.findall(r"\w+|\W+", label) for label in labels]
    shared = takewhile(lambda same: len(set(same)) == 1, zip(*words, strict=False))
    return re.sub(r"\W+$", "", "".join(same[0] for same in shared))
