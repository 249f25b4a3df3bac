"""The datasets and variables of each guide version, and of its model."""

import re
from dataclasses import dataclass
from functools import cache, cached_property

from migrate.standards.claims import Claim, read_claim
from migrate.standards.mappings import folder, load

_CORES = {"required": "Req", "expected": "Exp", "conditional": "Cond", "permissible": "Perm"}
_PLACEHOLDERS = {"xx": r"\d\d", "zz": r"\d\d", "y": r"\d+", "w": r"\d", "*": r"\w+", "--": r"\w\w"}
_PLACEHOLDER = re.compile("|".join(map(re.escape, _PLACEHOLDERS)))


@dataclass(frozen=True)
class Table:
    """One dataset of a guide. In ADaM it is a structure, and its names may be patterns."""

    class_name: str
    cores: dict[str, str]
    numeric: frozenset[str]
    codelists: dict[str, tuple[str, ...]]

    def entry(self, variable: str) -> str | None:
        """The name under which this table lists a variable."""
        if variable in self.cores:
            return variable
        match = self._patterns and self._matcher.fullmatch(variable)
        return self._patterns[match.lastindex - 1] if match and match.lastindex else None

    @cached_property
    def _patterns(self) -> list[str]:
        patterns = [name for name in self.cores if not re.fullmatch(r"[A-Z0-9_]+", name)]
        return sorted(patterns, key=lambda name: name.startswith("*"))

    @cached_property
    def _matcher(self) -> re.Pattern[str]:
        source = "|".join(f"({name})" for name in self._patterns)
        return re.compile(_PLACEHOLDER.sub(lambda m: _PLACEHOLDERS[m[0]], source))


def digits_in(variable: str, pattern: str) -> dict[str, str] | None:
    """What each placeholder stands for: zz is 01 in ANL01FL. None if the name does not fit."""
    groups = _PLACEHOLDER.sub(lambda m: f"({_PLACEHOLDERS[m[0]]})", pattern)
    match = re.fullmatch(groups, variable)
    return match and dict(zip(_PLACEHOLDER.findall(pattern), match.groups(), strict=True))


@dataclass(frozen=True)
class Guide:
    claim: Claim
    tables: dict[str, Table]
    model: dict[str, frozenset[str]]

    @cached_property
    def codelists(self) -> dict[str, tuple[str, ...]]:
        """Each variable's codelists, and each --SUFFIX's where all domains agree on it."""
        found: dict[str, set[tuple[str, ...]]] = {}
        for domain, table in self.tables.items():
            for name in table.cores:
                for key in {name, generic(name, domain)}:
                    found.setdefault(key, set()).add(table.codelists.get(name, ()))
        return {name: codes.pop() for name, codes in found.items() if len(codes) == 1}


def generic(variable: str, domain: str) -> str:
    """LBTESTCD in LB as --TESTCD."""
    return "--" + variable[2:] if len(domain) == 2 and variable.startswith(domain) else variable


@cache
def guide(claim: Claim) -> Guide | None:
    """The tables of a guide version, or None if mappings/ lacks them."""
    if between := claim.entry.get("between", {}).get(claim.version):
        return _between(claim, *between)
    name = f"guides/{claim.name.lower()}-{claim.version}"
    if not re.fullmatch(r"[\d.]{1,9}", claim.version) or not (folder() / f"{name}.toml").exists():
        return None
    data = load(name)
    base = guide(read_claim(claim.entry["base"], None)) if "base" in claim.entry else None
    tables = dict(base.tables) if base else {}
    tables |= {domain: _table(entry) for domain, entry in data["datasets"].items()}
    model = load(f"models/sdtm-{data['model']}") if "model" in data else {}
    return Guide(claim, tables, {group: frozenset(v.split()) for group, v in model.items()})


def _between(claim: Claim, earlier_version: str, later_version: str) -> Guide | None:
    """An amendment has the domains of the version before it, and at most the next's variables."""
    earlier, later = (guide(Claim(claim.name, v)) for v in (earlier_version, later_version))
    if earlier is None or later is None:
        return None
    return Guide(claim, {name: later.tables[name] for name in earlier.tables}, later.model)


def nearest_guide(claim: Claim) -> Claim | None:
    """The closest version of a guide that mappings/ has tables for."""
    known = [Claim(claim.name, version) for version in claim.versions]
    known = [other for other in known if guide(other)]
    later = [other for other in known if claim.is_before(other.version)]
    return next(iter(later), known[-1] if known else None)


@cache
def published_in(domain: str) -> str | None:
    """The first guide or model in which CDISC publishes a domain."""
    if domain[:1] in ("X", "Y", "Z"):  # These are kept for sponsors.
        return None
    names = (name for name in load("standards") if Claim(name).family in ("SDTM", "SEND"))
    claims = (Claim(name, version) for name in names for version in Claim(name).versions)
    guides = [found for found in map(guide, claims) if found]
    for found in guides:
        if domain in found.tables:
            return str(found.claim)
    if any(domain in found.model for found in guides):
        return "the SDTM"
    return "CDISC's terminology" if domain in load("terminology")["other_domains"].split() else None


def _table(entry: dict[str, str]) -> Table:
    links = (link.split("=") for link in entry.get("codelists", "").split())
    return Table(
        entry["class"],
        {name: core for key, core in _CORES.items() for name in entry.get(key, "").split()},
        frozenset(entry.get("numeric", "").split()),
        {name: tuple(codes.split("/")) for name, codes in links},
    )
