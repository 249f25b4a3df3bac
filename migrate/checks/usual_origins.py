"""Variables whose origin is nearly always the same."""

from collections import Counter

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.checks.origins import has_method, origin_types
from migrate.facts import Aside, Facts
from migrate.standards import origins

# fmt: off
DD0105 = Check("DD0105", "Warning", "Study day is not Derived", field="origin_type")
DD0106 = Check("DD0106", "Warning", "DOMAIN is not Assigned", field="origin_type")
DD0107 = Check("DD0107", "Warning", "RDOMAIN is not Assigned", field="origin_type")
DD0108 = Check("DD0108", "Warning", "STUDYID is not from the Protocol", field="origin_type")
DD0109 = Check("DD0109", "Warning", "The origin of USUBJID varies between datasets",
               field="origin_type")
DD0110 = Check("DD0110", "Warning", "The origin of VISITNUM varies between datasets",
               field="origin_type")
# fmt: on

_USUAL_IN_SDTM = {
    "DOMAIN": (DD0106, "Assigned"),
    "RDOMAIN": (DD0107, "Assigned"),
    "STUDYID": (DD0108, "Protocol"),
}
_SAME_EVERYWHERE = {"USUBJID": DD0109, "VISITNUM": DD0110}


@kind_of(DD0106, DD0107, DD0108)
class UnusualOrigin(Facts):
    says = "{Thing} has the origin {origins}, and such a variable is usually {usual}."
    advice = "Correct the origin, or accept it if it is right for this study."
    origins: tuple[str, ...]
    usual: Aside[str]


@kind_of(DD0105)
class StudyDayNotDerived(UnusualOrigin):
    advice = (
        "A study day is worked out from dates. Make its origin Derived and give it a method, or "
        "accept the origin if it is right for this study."
    )


def usual_origins(scope: Scope) -> Findings:
    if scope.claim.family != "SDTM":
        return
    for dataset, member in scope.memberships.items():
        usual = {}
        if "USUBJID" in dataset.by_name:  # In trial design a day is planned, and not derived.
            usual = {member.prefix + day: (DD0105, "Derived") for day in ("DY", "STDY", "ENDY")}
        for name, (check, wanted) in (usual | _USUAL_IN_SDTM).items():
            written = origin_types(dataset.by_name[name]) if name in dataset.by_name else ()
            known = {kind.type for kind in map(origins.read_kind, written) if kind}
            if known and wanted not in known:
                variable = dataset.by_name[name]
                is_safe = not variable.values and (wanted != "Derived" or has_method(variable))
                found = (StudyDayNotDerived if check is DD0105 else UnusualOrigin)(written, wanted)
                yield scope.breach(check, variable, found, wanted if is_safe else None)


@kind_of(DD0109, DD0110)
class OriginVaries(Facts):
    says = (
        "{Thing} has the origin {origins}, and the same variable has {elsewhere} in "
        "{datasets:counted other dataset}."
    )
    advice = "Give the variable the same origin everywhere, or accept this if it does differ."
    origins: tuple[str, ...]
    elsewhere: tuple[str, ...]
    datasets: Aside[int]


def same_everywhere(scope: Scope) -> Findings:
    datasets = scope.define.datasets if scope.is_tabulation else []
    for name, check in _SAME_EVERYWHERE.items():
        # Trial design has the planned visits, which do come from elsewhere.
        uses = [d.by_name[name] for d in datasets if name in d.by_name and "USUBJID" in d.by_name]
        written = {use: types for use in uses if (types := origin_types(use))}
        for commonest, count in Counter(written.values()).most_common(1):
            for use, own in written.items():
                if own != commonest:
                    yield scope.breach(check, use, OriginVaries(own, commonest, count))


CHECKS = (usual_origins, same_everywhere)
