"""Which release of Define-XML 2.1 a file's values need."""

from typing import NamedTuple

from migrate.document import names as n
from migrate.document.define import Define
from migrate.standards.claims import version_key
from migrate.standards.mappings import load


class Need(NamedTuple):
    release: str = "2.1.0"
    value: str = ""
    """The value that no earlier release has."""


def release_needed(define: Define) -> Need:
    needs = [Need()]
    for name, attributes in load("define-releases").items():
        for attribute, releases in attributes.items():
            values = {element.get(attribute) for element in define.metadata.iter(n.DEF + name)}
            needs += (Need(releases[value], value) for value in releases if value in values)
    return max(needs, key=lambda need: version_key(need.release))
