"""Agency profiles: the highest versions that an agency accepted on a date."""

import datetime
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from migrate.document.encoding import decode
from migrate.errors import InputError, OptionError
from migrate.files import read_file
from migrate.standards.claims import Claim, guide_named, version_key
from migrate.standards.mappings import folder

_KEYS = ("format", "name", "agency", "date", "define", "note", "guides")
# A name keeps its meaning, so that a command which works today gives the same output tomorrow.
_SHORT_NAMES = {"pmda": "pmda-2023"}


@dataclass(frozen=True)
class Profile:
    name: str
    agency: str
    date: datetime.date
    define: str
    guides: dict[str, str]
    note: str = ""

    @property
    def notice(self) -> str:
        return (
            f"Profile {self.name} is dated {self.date}. Check {self.agency}'s current data "
            f"standards catalog, which this tool has not read. {self.note}"
        ).strip()

    def exceeded_by(self, claim: Claim) -> str | None:
        """The highest accepted version of a guide, if the claim is above it."""
        highest = self.guides.get(claim.name)
        return highest if highest and version_key(claim.version) > version_key(highest) else None


def load_profile(name: str | Path) -> Profile:
    """A bundled profile by name, or the user's file."""
    bundled = {path.stem: path for path in sorted((folder() / "profiles").glob("*.toml"))}
    bundled |= {short: bundled[name] for short, name in _SHORT_NAMES.items()}
    path = bundled.get(str(name).lower(), Path(name))
    if not path.suffix and not path.exists():
        raise OptionError(
            f"There is no profile '{name}'. Choose {', '.join(bundled)}, or name a TOML file."
        )
    try:
        return _profile(tomllib.loads(decode(read_file(path), path).text), path)
    except ValueError as error:
        raise InputError(f"{path}: {error}. docs/pmda.md shows the form of a profile.") from None


def _profile(data: dict[str, Any], path: Path) -> Profile:
    if unknown := [key for key in data if key not in _KEYS]:
        raise ValueError(f"'{unknown[0]}' is not one of the keys {', '.join(_KEYS)}")
    if data.get("format", 1) != 1:
        raise ValueError("this release reads profiles of format 1 only")
    if "date" not in data:
        raise ValueError("a profile needs a date, such as date = 2025-03-14")
    define = str(data.get("define", "2.1"))
    if define not in ("2.0", "2.1"):
        raise ValueError(f"define is {define}, and must be 2.0 or 2.1")
    if not isinstance(listed := data.get("guides", {}), dict):
        raise ValueError("guides must be a table, headed [guides]")
    guides = {}
    for name, version in listed.items():
        claim = Claim(guide_named(name), str(version))
        if claim.version not in claim.versions:
            known = ", ".join(claim.versions) or "SDTMIG, ADaMIG and SENDIG"
            raise ValueError(f"{name} {version} is not known; the choices are {known}")
        guides[claim.name] = claim.version
    date = datetime.date.fromisoformat(str(data["date"])[:10])
    name, agency = str(data.get("name", path.stem)), str(data.get("agency", "the agency"))
    return Profile(name, agency, date, define, guides, str(data.get("note", "")))
