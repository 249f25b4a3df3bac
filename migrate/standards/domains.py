"""Which domain a dataset belongs to: split, supplemental and associated-persons datasets too."""

import re

from migrate.document.views import Dataset

WITHOUT_DOMAIN = ("RELREC", "POOLDEF", "RELSUB", "RELSPEC", "APRELSUB", "SUPPQUAL")
"""SUPPQUAL itself holds the qualifiers of many domains."""
_CODE = re.compile(r"(AP)?[A-Z0-9]{2}")
# These belong to no domain, so their first two letters say nothing about one.
_UNPREFIXED = re.compile(r"STUDYID|DOMAIN|USUBJID|SUBJID|POOLID|SPDEVID|APID|VISIT.*|EPOCH|TAETORD")


def is_supplemental(dataset: Dataset) -> bool:
    return dataset.name.upper().startswith(("SUPP", "SQAP")) and len(dataset.name) > 4


def is_associated(dataset: Dataset) -> bool:
    name = dataset.name.upper()
    return name.startswith("SQAP") or (name.startswith("AP") and len(name) >= 4)


def parent_name(dataset: Dataset) -> str:
    """The dataset that a supplemental one qualifies: QSMM for SUPPQSMM, and APMH for SQAPMH."""
    name = dataset.name.upper()
    return name.removeprefix("SQ" if name.startswith("SQAP") else "SUPP")


def parent_of(supplement: Dataset, datasets: list[Dataset]) -> Dataset | None:
    """The dataset that a supplemental one qualifies, or else the first part of its domain."""
    others = [dataset for dataset in datasets if not is_supplemental(dataset)]
    named = (other for other in others if other.location.upper() == parent_name(supplement))
    parts = (other for other in others if domain(other) == domain(supplement))
    return next(named, None) or next(parts, None)


def domain(dataset: Dataset) -> str:
    """What Domain should be: QS for QSMM and for SUPPQSMM, APMH for APMH."""
    name, written = dataset.name.upper(), written_domain(dataset)
    if name in WITHOUT_DOMAIN:
        return name
    if written and (not names_disagree(dataset) or has_prefix(dataset, written[-2:])):
        return written
    if is_supplemental(dataset):
        parent = parent_name(dataset)
        return parent[:4] if parent.startswith("AP") else parent[:2]
    if is_associated(dataset):
        return name[:4]
    if has_prefix(dataset, name[:2]) or not dataset.variables or len(name) == 2:
        return name[:2]
    return written or name


def written_domain(dataset: Dataset) -> str | None:
    """What Domain says, if that has the form of a domain's code."""
    written = dataset.element.get("Domain", "").strip().upper()
    return written if _CODE.fullmatch(written) else None


def names_disagree(dataset: Dataset) -> bool:
    """Whether Domain is a code that the dataset's name does not start with."""
    written, name = written_domain(dataset), dataset.name.upper()
    if written is None or name in WITHOUT_DOMAIN:
        return False
    return not (parent_name(dataset) if is_supplemental(dataset) else name).startswith(written)


def has_prefix(dataset: Dataset, code: str) -> bool:
    return any(
        name.startswith(code) and not _UNPREFIXED.fullmatch(name) for name in dataset.by_name
    )


def prefix(dataset: Dataset) -> str:
    """What -- stands for in the dataset's variable names."""
    code = domain(dataset)
    return code[2:] if is_associated(dataset) and len(code) == 4 else code


def is_split(dataset: Dataset) -> bool:
    if is_supplemental(dataset):
        return False
    code = domain(dataset)
    return dataset.location.upper() != code and dataset.location.upper().startswith(code)
