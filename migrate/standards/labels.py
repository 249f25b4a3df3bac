"""The labels that the guides give their datasets and variables."""

import re
from functools import cache
from typing import Any

from migrate.standards.claims import Claim
from migrate.standards.guides import digits_in, generic, guide
from migrate.standards.mappings import folder, load

LONGEST_LABEL = 40
"""What a transport file can hold. A guide's label that is longer cannot be followed."""


@cache
def guide_label(claim: Claim, domain: str, variable: str = "") -> str | None:
    """The label of a guide's variable, or with no variable, of its dataset."""
    tables = found.tables if (found := guide(claim)) else {}
    if domain not in tables or (variable and variable not in tables[domain].cores):
        return None
    label = _written(claim, domain, variable)
    if label is None or len(label) > LONGEST_LABEL:
        return None
    return label.removesuffix(".")


@cache
def analysis_label(claim: Claim, structures: tuple[str, ...], variable: str) -> str | None:
    """ADaMIG's label for a variable, from the first of these structures that words one."""
    tables = found.tables if (found := guide(claim)) else {}
    for structure in (name for name in structures if name in tables):
        entry = tables[structure].entry(variable)
        if entry and (pattern := _written(claim, structure, entry)):
            digits = digits_in(variable, entry) or {}
            label = "".join(digits.get(word, word) for word in re.split(r"\b", pattern))
            return label if len(label) <= LONGEST_LABEL else None
    return None


def is_label_of(claim: Claim, domain: str, label: str) -> bool:
    """Whether CDISC labels a dataset so anywhere. One version of a guide often has two labels."""
    known = [guide_label(Claim(claim.name, version), domain) for version in claim.versions]
    known += load("labels/others").get(claim.family or "", {}).get(domain, [])
    return any(same_label(label, other) for other in known if other)


def _written(claim: Claim, domain: str, variable: str) -> str | None:
    versions = _versions(claim.name)
    if claim.version not in versions:
        return None
    for version in list(versions)[list(versions).index(claim.version) :: -1]:
        changes = versions[version]
        own = changes.get(domain, {}).get(variable or "label")
        if label := own or changes.get("any", {}).get(generic(variable, domain)):
            return str(label)
    return None


@cache
def _versions(guide_name: str) -> dict[str, Any]:
    """The oldest first."""
    name = f"labels/{guide_name.lower()}"
    return load(name) if (folder() / f"{name}.toml").exists() else {}


def same_label(one: str, other: str) -> bool:
    """The guides themselves vary in letter case, spacing and a closing full stop."""
    first, second = ("".join(text.lower().split()).removesuffix(".") for text in (one, other))
    return first == second
