"""Dataset classes and subclasses: their spellings, where they exist, and what shows them."""

import re
from functools import cache
from typing import Any

from migrate.document.views import Dataset
from migrate.standards import domains
from migrate.standards.claims import Claim
from migrate.standards.mappings import letters, load

ADSL = "SUBJECT LEVEL ANALYSIS DATASET"
BDS = "BASIC DATA STRUCTURE"
OCCDS = "OCCURRENCE DATA STRUCTURE"
ADAM_OTHER = "ADAM OTHER"
SPECIAL_PURPOSE = "SPECIAL PURPOSE"
GENERAL_CLASSES = ("INTERVENTIONS", "EVENTS", "FINDINGS", "FINDINGS ABOUT")

_TOPICS = {"OBJ": "FINDINGS ABOUT", "TESTCD": "FINDINGS", "TERM": "EVENTS", "TRT": "INTERVENTIONS"}


def class_names() -> list[str]:
    return list(load("classes")["classes"])


def subclass_names() -> list[str]:
    return list(load("classes")["subclasses"])


def entry(class_name: str | None) -> dict[str, Any]:
    return dict(load("classes")["classes"].get(class_name, {}))


@cache
def read_class(text: str | None) -> str | None:
    """The class that `Special Purpose Domains` or `BDS` means. None for nonsense."""
    wanted = _essence(text or "")
    for name in class_names():
        if wanted in map(_essence, (name, *entry(name).get("spellings", ()))):
            return name
    return None


def _essence(text: str) -> str:
    return re.sub("GENERAL|OBSERVATIONS?|CLASS|DOMAINS?|DATASETS?", "", letters(text)).rstrip("S")


def fits_family(class_name: str, claim: Claim) -> bool:
    return claim.family is None or claim.family in entry(class_name)["families"]


def stand_in(class_name: str, claim: Claim, define_version: str) -> str | None:
    """The class to use instead, if this guide or Define-XML version lacks the one given."""
    known = entry(class_name)
    since = known.get("since", {}).get(claim.name)
    guide_lacks_it = bool(since) and claim.is_before(since)
    define_lacks_it = define_version != "2.1" and not known.get("in_20", True)
    if guide_lacks_it or define_lacks_it:
        return str(known["stand_in"])
    return None


def shown_by_variables(dataset: Dataset, claim: Claim) -> tuple[str, str] | None:
    """The class that a dataset's variables point to, and the evidence."""
    names = dataset.by_name
    if claim.family != "ADaM":
        if "QNAM" in names and "QVAL" in names:
            return "RELATIONSHIP", "it has QNAM and QVAL"
        for suffix, class_name in _TOPICS.items():
            if (topic := domains.prefix(dataset) + suffix) in names:
                return class_name, f"it has {topic}"
    if claim.family in ("SDTM", "SEND"):
        return None
    if dataset.name.upper() == "ADSL":
        return ADSL, "it is ADSL"
    if "PARAMCD" in names and ("AVAL" in names or "AVALC" in names):
        return BDS, "it has PARAMCD and an analysis value"
    if claim.family is None:
        return None
    if evidence := occurrence_evidence(dataset):
        return OCCDS, evidence
    return ADAM_OTHER, "its variables fit none of ADaM's structures"


def occurrence_evidence(dataset: Dataset) -> str | None:
    if "PARAMCD" in dataset.by_name or dataset.name.upper() == "ADSL":
        return None
    for name in (variable.column for variable in dataset.variables):
        # The sequence number tells CMTRT from a name such as ONTRT.
        if re.fullmatch(r"\w\w(TERM|TRT|DECOD)", name) and (
            name[:2] in ("AE", "CM", "MH") or f"{name[:2]}SEQ" in dataset.by_name
        ):
            return f"it has {name} and no PARAMCD"
    return None


def subclass_fits(subclass: str, class_name: str | None, claim: Claim | None = None) -> bool:
    """Whether the pair is valid and, if a guide is given, whether that version has it."""
    known = load("classes")["subclasses"].get(subclass, {})
    too_old = (
        claim is not None and claim.name == "ADaMIG" and claim.is_before(known.get("since", ""))
    )
    return bool(known) and known["parent"] == class_name and not too_old


def subclass_shown(dataset: Dataset, claim: Claim) -> tuple[str, str] | None:
    """The subclass that a dataset's variables show, and the evidence."""
    for name, known in load("classes")["subclasses"].items():
        if not subclass_fits(name, dataset.class_name, claim):
            continue
        if any(variable in dataset.by_name for variable in known.get("unless", "").split()):
            continue
        for telling in map(str.split, known["shown_by"]):
            if all(variable in dataset.by_name for variable in telling):
                return name, f"it has {' and '.join(telling)}"
    return None
