"""Which domain a dataset belongs to: split, supplemental and associated-persons datasets too."""

import re

from migrate.document.views import Dataset

WITHOUT_DOMAIN = ("RELREC", "POOLDEF", "RELSUB", "RELSPEC", "APRELSUB")


def is_supplemental(dataset: Dataset) -> bool:
    return dataset.name.upper().startswith(("SUPP", "SQAP")) and len(dataset.name) > 4


def is_associated(dataset: Dataset) -> bool:
    name = dataset.name.upper()
    return name.startswith("SQAP") or (name.startswith("AP") and len(name) >= 4)


def domain(dataset: Dataset) -> str:
    """What Domain should be: QS for QSMM and for SUPPQSMM, APMH for APMH."""
    name = dataset.name.upper()
    if name in WITHOUT_DOMAIN:
        return name
    written = dataset.element.get("Domain", "").strip().upper()
    if re.fullmatch(r"(AP)?[A-Z0-9]{2}", written):
        return written
    if is_supplemental(dataset):
        parent = name[2:] if name.startswith("SQAP") else name[4:]
        return parent[:4] if parent.startswith("AP") else parent[:2]
    if is_associated(dataset):
        return name[:4]
    is_prefixed = any(variable.startswith(name[:2]) for variable in dataset.by_name)
    return name[:2] if is_prefixed or not dataset.variables else name


def prefix(dataset: Dataset) -> str:
    """What -- stands for in the dataset's variable names."""
    code = domain(dataset)
    return code[2:] if is_associated(dataset) and len(code) == 4 else code


def is_split(dataset: Dataset) -> bool:
    if is_supplemental(dataset):
        return False
    code = domain(dataset)
    return dataset.location.upper() != code and dataset.location.upper().startswith(code)
