"""What a check is given, and what it finds."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from migrate.document.define import Define
from migrate.document.names import Element
from migrate.document.schema import SchemaError
from migrate.document.views import Codelist, Dataset, Variable
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.library import Library
from migrate.evidence.terminology import Release
from migrate.standards.claims import Claim, main_claim
from migrate.standards.membership import Membership, memberships
from migrate.standards.profiles import Profile

Culprit = str | Dataset | Variable | Codelist | Element | SchemaError
Hits = Iterator[tuple[str, Culprit, str]]
"""A rule's id, where it is broken, and the cause. mappings/checks.toml has the rest."""


@dataclass
class Scope:
    """A define, and whatever else there is to check it against."""

    define: Define
    schema_errors: list[SchemaError] = field(default_factory=list)
    folder: Path | None = None
    """Where its links start from, if they are to be looked for."""
    profile: Profile | None = None
    library: Library = field(default_factory=Library)
    chosen: dict[str, Release] = field(default_factory=dict)
    """The release to judge by, for each publishing set."""
    as_cited: set[str] = field(default_factory=set)
    """The sets in which a codelist that cites a release is judged by that one or not at all."""
    data: DataFolder | None = None

    other_releases: list[Release] = field(default_factory=list)
    """Those in which to look for a term that the chosen release lacks."""

    @cached_property
    def claim(self) -> Claim:
        return main_claim(self.define)

    @cached_property
    def memberships(self) -> dict[Dataset, Membership]:
        return memberships(self.define, self.claim)
