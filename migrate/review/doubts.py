"""Pick out the assumed sources that the file itself gives a reason to doubt."""

import re
from collections.abc import Iterable
from dataclasses import replace

from migrate.catalogue.origins import kinds_of, source_suits
from migrate.document.define import Define
from migrate.document.locations import Location
from migrate.document.views import Variable
from migrate.facts import Aside, Facts, Shared
from migrate.matter import Matter, ask
from migrate.record import Change
from migrate.standards import domains
from migrate.standards.origins import OriginKind

_SELF_REPORTED = re.compile(r"(?i)questionnaire|diary|diaries|e?PRO\b|(patient|self).reported")
_FROM_A_LABORATORY = ("LB", "MB", "MS", "IS", "PC", "GF", "CP", "EG")
_DOSING = ("EX", "EC", "DA")
_RESULTS = ("ORRES", "STRESC", "STRESN", "STRESU", "NRIND", "STNRLO", "STNRHI", "TOXGR")


class DoubtfulSource(Facts):
    dataset: Shared[Aside[str]]


class MayBeFromTheSubject(DoubtfulSource):
    title = "Did the subject give these answers?"
    says = (
        "{Thing} is part of a questionnaire or diary, and the investigator is assumed to have "
        "recorded the answers."
    )
    advice = (
        "If the subject did, on paper or by ePRO, give Subject as the source. Otherwise confirm "
        "Investigator."
    )


class MayBeFromTheLaboratory(DoubtfulSource):
    title = "Did the laboratory derive these values?"
    says = (
        "{Thing} holds laboratory or ECG results, and the sponsor is assumed to have derived them."
    )
    advice = "If the laboratory did, give Vendor as the source. Otherwise confirm Sponsor."


class MayNotBeFromAVendor(DoubtfulSource):
    title = "Did a vendor supply this dosing data?"
    says = "{Thing} holds dosing data that came by electronic transfer, so a vendor is assumed."
    advice = (
        "If it is from a subject's diary or from the site, give Subject or Investigator as the "
        "source. Otherwise confirm Vendor."
    )


def find_doubts(define: Define, changes: Iterable[Change]) -> list[Matter]:
    """In the order of the datasets. A variable's value-level items share one if they all agree."""
    assumed = {
        change.location: change
        for change in changes
        if change.kind == "assumed" and change.answer and change.answer[0] == "origin_source"
    }
    found = []
    for variable in (variable for dataset in define.datasets for variable in dataset.variables):
        found += _doubts([variable], assumed)
        of_values = _doubts(variable.values, assumed)
        are_alike = len({(doubt.found, doubt.assumed) for doubt in of_values}) == 1
        if are_alike and len(of_values) > 1 and _reaches_only(variable, of_values):
            covers = tuple(doubt.location for doubt in of_values)
            all_items = Location.of(f"{variable.location}[*]")
            of_values = [replace(of_values[0], at=all_items, covers=covers, answer_at=covers)]
        found += of_values
    return found


def _reaches_only(variable: Variable, doubts: list[Matter]) -> bool:
    """Whether a wildcard row with the assumed source would leave the other items as they are."""
    doubted, source = {doubt.location for doubt in doubts}, doubts[0].assumed
    others = (item for item in variable.values if item.location not in doubted)
    return not any(source_suits("SDTM", kinds_of(item), source) for item in others)


def _doubts(items: list[Variable], assumed: dict[str, Change]) -> list[Matter]:
    doubts = []
    for item in items:
        if (change := assumed.get(item.location)) and (kind := _reason(item)):
            found = kind(item.dataset.location)
            doubts += ask(item, found, need="doubt", answer=change.answer, rule=change.rule)
    return doubts


def _reason(item: Variable) -> type[DoubtfulSource] | None:
    code, kinds = domains.prefix(item.dataset), kinds_of(item)
    is_result = item.column[2:] in _RESULTS
    is_self_reported = code == "QS" or _SELF_REPORTED.search(item.dataset.label)
    is_answer = item.column[2:] in ("ORRES", "TERM", "OCCUR")
    if is_self_reported and is_answer and OriginKind("Collected", "Investigator") in kinds:
        return MayBeFromTheSubject
    if code in _FROM_A_LABORATORY and is_result and OriginKind("Derived", "Sponsor") in kinds:
        return MayBeFromTheLaboratory
    if code in _DOSING and OriginKind("Collected", "Vendor") in kinds:
        return MayNotBeFromAVendor
    return None
