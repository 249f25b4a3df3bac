"""How a fault in the XML is settled: by a decision field, by a repair, or only in the source.

One kind of fault has a field in one element and none in the next. Such a kind has the fact
`way_out`, which `Scope.breach` fills in, and ends its advice with it.
"""

from migrate.facts import Aside, Facts, Shared

WayOut = Shared[Aside[Facts | None]]


class ByDecision(Facts):
    says = "A decision with the field {field:quoted} settles this."
    field: Shared[str]


class ByDecisionElsewhere(ByDecision):
    says = "A decision for {place} with the field {field:quoted} settles this."
    place: Shared[str]


class ByRemoval(ByDecision):
    says = (
        "A decision can only remove what has the fault, with the field {field:quoted}. To keep "
        "it, correct the source define."
    )


class ByRepair(Facts):
    says = "The repair {repair}, which a decision can run, settles this."
    repair: Shared[str]


class ByKeepingTheFirst(ByRepair):
    says = "The repair {repair}, which a decision can run, keeps the first."


class ByRenaming(ByRepair):
    says = (
        "The repair {repair}, which a decision can run, removes an exact copy and renames any "
        "other."
    )


class InTheSource(Facts):
    says = "No decision can settle this, so the source define must change."


_REPAIRS = {"second-copies": ByKeepingTheFirst, "repeated-definitions": ByRenaming}


def with_way_out(found: Facts, field: str, repair: str, elsewhere: str) -> Facts:
    """`elsewhere` is the location of the row that settles it, if that is not the fault's own."""
    if "way_out" not in found.roles:
        return found
    return type(found)(**vars(found) | {"way_out": _way_out(field, repair, elsewhere)})


def _way_out(field: str, repair: str, elsewhere: str) -> Facts:
    if repair:
        return _REPAIRS.get(repair, ByRepair)(repair)
    if field == "present":
        return ByRemoval(field)
    if field and elsewhere:
        return ByDecisionElsewhere(field, elsewhere)
    return ByDecision(field) if field else InTheSource()
