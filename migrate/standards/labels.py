"""The labels that the guides give their datasets and variables."""

from functools import cache
from typing import Any

from migrate.standards.claims import Claim
from migrate.standards.guides import generic, guide
from migrate.standards.mappings import folder, load

_LONGEST = 40
"""What a transport file can hold. A guide's label that is longer cannot be followed."""


@cache
def guide_label(claim: Claim, domain: str, variable: str = "") -> str | None:
    """The label of a guide's variable, or with no variable, of its dataset."""
    tables = found.tables if (found := guide(claim)) else {}
    if domain not in tables or (variable and variable not in tables[domain].cores):
        return None
    label = _written(claim, domain, variable)
    if label is None or len(label) > _LONGEST:
        return None
    return label.removesuffix(".")


def is_label_of(claim: Claim, domain: str, label: str) -> bool:
    """Whether any version of a guide labels a dataset so. One version often uses two of them."""
    known = (guide_label(Claim(claim.name, version), domain) for version in claim.versions)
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
