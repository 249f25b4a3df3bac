"""Pick out the assumed sources that the file itself gives a reason to doubt."""

import re
from collections.abc import Iterable

from migrate.catalogue.origins import kinds_of, source_suits
from migrate.document.define import Define
from migrate.document.views import Variable
from migrate.record import Change, Doubt
from migrate.standards import domains
from migrate.standards.origins import OriginKind

_SELF_REPORTED = re.compile(r"(?i)questionnaire|diary|diaries|e?PRO\b|(patient|self).reported")
_FROM_A_LABORATORY = ("LB", "MB", "MS", "IS", "PC", "GF", "CP", "EG")
_DOSING = ("EX", "EC", "DA")
_RESULTS = ("ORRES", "STRESC", "STRESN", "STRESU", "NRIND", "STNRLO", "STNRHI", "TOXGR")


def find_doubts(define: Define, changes: Iterable[Change]) -> list[Doubt]:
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
        are_alike = len({(doubt.reason, doubt.answer) for doubt in of_values}) == 1
        if are_alike and len(of_values) > 1 and _reaches_only(variable, of_values):
            first, covers = of_values[0], tuple(doubt.location for doubt in of_values)
            location = f"{variable.location}[*]"
            of_values = [Doubt(first.rule, location, first.reason, first.answer, covers)]
        found += of_values
    return found


def _reaches_only(variable: Variable, doubts: list[Doubt]) -> bool:
    """Whether a wildcard row with the assumed source would leave the other items as they are."""
    doubted, source = {doubt.location for doubt in doubts}, doubts[0].answer[1]
    others = (item for item in variable.values if item.location not in doubted)
    return not any(source_suits("SDTM", kinds_of(item), source) for item in others)


def _doubts(items: list[Variable], assumed: dict[str, Change]) -> list[Doubt]:
    return [
        Doubt(change.rule, item.location, reason, change.answer, (item.location,))
        for item in items
        if (change := assumed.get(item.location)) and change.answer and (reason := _reason(item))
    ]


def _reason(item: Variable) -> str | None:
    code, kinds = domains.prefix(item.dataset), kinds_of(item)
    is_result = item.column[2:] in _RESULTS
    is_self_reported = code == "QS" or _SELF_REPORTED.search(item.dataset.label)
    is_answer = item.column[2:] in ("ORRES", "TERM", "OCCUR")
    if is_self_reported and is_answer and OriginKind("Collected", "Investigator") in kinds:
        return (
            "This is a questionnaire or diary, and the investigator is assumed to have recorded "
            "the answers. If the subject did, on paper or by ePRO, the source is Subject."
        )
    if code in _FROM_A_LABORATORY and is_result and OriginKind("Derived", "Sponsor") in kinds:
        return (
            "This is a laboratory value, and the sponsor is assumed to have derived it. If the "
            "laboratory did, the source is Vendor."
        )
    if code in _DOSING and OriginKind("Collected", "Vendor") in kinds:
        return (
            "This is dosing data that came by electronic transfer, so a vendor is assumed. If it "
            "is from a subject's diary or the site, the source is Subject or Investigator."
        )
    return None
