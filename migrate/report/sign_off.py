"""The few pages that a person signs: all that a run rested on, decided, accepted and lost."""

from collections.abc import Iterator, Sequence

from migrate.checks.table import checks
from migrate.english import counted, listed
from migrate.grouping import grouped
from migrate.record import ACCEPT, Receipt
from migrate.report import wording
from migrate.report.guide_tables import losses
from migrate.report.tables import Row, Sheet
from migrate.run.result import Result

_PLACES_NAMED = 4


def sign_off_tables(result: Result) -> list[Sheet]:
    accepting = [r for r in result.receipts if r.decision.is_acceptance]
    deciding = [r for r in result.receipts if not r.decision.is_acceptance]
    return [
        Sheet(
            "Decisions",
            {"Field": 15, "Value": 30, "Given": 9, "Covers": 46},
            list(_decisions(deciding)),
        ),
        Sheet(
            "Acceptances", {"Rule": 24, "Reason": 30, "Covers": 46}, list(_acceptances(accepting))
        ),
        Sheet("Losses", {"What": 25, "Where": 37, "Count": 8, "Why": 30}, list(losses(result))),
    ]


def _decisions(receipts: Sequence[Receipt]) -> Iterator[Row]:
    """Rows that say the same of different things share a line, which names each of them."""
    alike = grouped(
        receipts, lambda r: (r.decision.field, r.decision.value, wording.how_given(r), _outcome(r))
    )
    by_field = grouped(alike, lambda key: key[0])
    for key in (key for keys in by_field.values() for key in keys):
        field, value, given, outcome = key
        yield field, value, given, outcome + _by_owner([_reach(r) for r in alike[key]])


def _outcome(receipt: Receipt) -> str:
    is_in_force = receipt.status in ("applied", "already so")
    return "" if is_in_force else f"NOT APPLIED ({receipt.status}): "


def _reach(receipt: Receipt) -> str:
    location = wording.spoken(receipt.decision.location)
    if "*" not in location and len(receipt.covers) < 2:
        return location
    return f"{location} ({counted(len(receipt.covers), 'place')})"


def _by_owner(locations: list[str]) -> str:
    """The terms of one codelist, and the items of one variable, stand in one pair of brackets."""
    parts = []
    owned = grouped(locations, lambda at: at.partition("[")[0] if at.endswith("]") else at)
    for owner, same in owned.items():
        members = "; ".join(at.partition("[")[2].removesuffix("]") for at in same if at != owner)
        parts += [owner] * (owner in same) + [f"{owner}[{members}]"] * (same != [owner])
    return ", ".join(parts)


def _acceptances(receipts: Sequence[Receipt]) -> Iterator[Row]:
    closing = (receipt for receipt in receipts if receipt.covers)
    alike = grouped(closing, lambda receipt: (receipt.decision.field, receipt.decision.value))
    for (field, reason), same in alike.items():
        places = list(dict.fromkeys(at for receipt in same for at in receipt.covers))
        covers = listed(map(wording.spoken, places), _PLACES_NAMED)
        yield _with_title(field.removeprefix(ACCEPT)), reason, covers


def _with_title(rule: str) -> str:
    """A check's number alone would not tell the signer what was accepted."""
    return f"{rule}: {checks()[rule].title}" if rule in checks() else rule
