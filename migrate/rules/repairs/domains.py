"""Fill in a tabulation dataset's Domain, and the parent's label on a split or SUPP-- dataset."""

import re
from itertools import takewhile

from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.texts import alias, set_alias
from migrate.document.views import Dataset
from migrate.rules.base import Ask, Reports, assumed, exact, rule
from migrate.rules.context import Context
from migrate.standards import domains


@rule("domain")
def domain(define: Define, context: Context) -> Reports:
    if context.claim.family not in ("SDTM", "SEND"):
        return
    parts: dict[str, list[Dataset]] = {}
    for dataset in define.datasets:
        if not domains.is_supplemental(dataset):
            parts.setdefault(domains.domain(dataset), []).append(dataset)
    for dataset in define.datasets:
        code = domains.domain(dataset)
        if not dataset.element.get("Domain", "").strip() and code not in domains.WITHOUT_DOMAIN:
            dataset.element.set("Domain", code)
            yield exact(dataset, "Domain", None, code, "Its name and variables show the domain.")
        if (domains.is_split(dataset) or domains.is_supplemental(dataset)) and not alias(
            dataset.element, n.DOMAIN_DESCRIPTION
        ):
            yield from _describe_domain(dataset, code, parts.get(code, []))


def _describe_domain(dataset: Dataset, code: str, parts: list[Dataset]) -> Reports:
    """Use the domain's label if the file has it, or else what the labels of its parts share."""
    whole = [part.label for part in parts if not domains.is_split(part)]
    stated = [alias(part.element, n.DOMAIN_DESCRIPTION) for part in parts]
    if label := next(filter(None, (*whole, *stated)), None):
        edit = exact(dataset, "domain description", None, label, f"This is the label of {code}.")
    elif label := _common_start([part.label for part in parts]):
        reason = f"The file does not label {code} itself, and its parts' labels start with this."
        edit = assumed(dataset, "domain description", None, label, reason)
    else:
        yield Ask(
            dataset,
            f"The file has no label for its domain {code}. Add an Alias DomainDescription with it.",
        )
        return
    set_alias(dataset.element, n.DOMAIN_DESCRIPTION, label)
    yield edit


def _common_start(labels: list[str]) -> str:
    words = [re.findall(r"\w+|\W+", label) for label in labels]
    shared = takewhile(lambda same: len(set(same)) == 1, zip(*words, strict=False))
    return re.sub(r"\W+$", "", "".join(same[0] for same in shared)) if len(labels) > 1 else ""
