"""The few pages that a person signs: all that a run rested on, decided, accepted and lost."""

from collections.abc import Iterable, Iterator, Sequence

from migrate.checks.table import checks
from migrate.document.locations import ANY, Location
from migrate.english import counted, listed
from migrate.grouping import grouped
from migrate.record import Accepted, Receipt
from migrate.report import wording
from migrate.report.losses import losses
from migrate.report.tables import Row, Sheet
from migrate.run.result import Result

_PLACES_NAMED = 4


def sign_off_tables(result: Result) -> list[Sheet]:
    """The rows that a downgrade keeps for the way back are left out, since nobody decided them."""
    deciding = [r for r in result.receipts if not (r.decision.is_acceptance or r.is_kept)]
    return [
        Sheet(
            "Decisions",
            {"Field": 15, "Value": 30, "Given": 9, "Covers": 46},
            list(_decisions(deciding)),
        ),
        Sheet(
            "Acceptances",
            {"Rule": 24, "Reason": 30, "Covers": 46},
            list(_acceptances(result.accepted)),
        ),
        Sheet(
            "Losses",
            {"What": 22, "Where": 28, "Count": 7, "Why": 25, "Accepted because": 18},
            list(_losses(result)),
        ),
    ]


def _decisions(receipts: Sequence[Receipt]) -> Iterator[Row]:
    """Rows that say the same of different things share a line, which names each of them."""
    alike = grouped(
        receipts, lambda r: (r.decision.field, r.decision.value, wording.how_given(r), _outcome(r))
    )
    by_field = grouped(alike, lambda key: key[0])
    for key in (key for keys in by_field.values() for key in keys):
        field, value, given, outcome = key
        yield field, value, given, outcome + _covered(alike[key])


def _outcome(receipt: Receipt) -> str:
    is_in_force = receipt.status in ("applied", "already so")
    return "" if is_in_force else f"NOT APPLIED ({receipt.status}): "


def _covered(receipts: list[Receipt]) -> str:
    """A pattern has the count of its places."""
    single, patterns = [], []
    for receipt in receipts:
        location = Location.of(receipt.decision.location)
        if ANY in str(location) or len(receipt.covers) > 1:
            patterns.append(f"{location.spoken} ({counted(len(receipt.covers), 'place')})")
        else:
            single.append(location)
    return ", ".join([*_by_owner(single), *patterns])


def _by_owner(locations: list[Location]) -> Iterator[str]:
    """The terms of one codelist, and the items of one variable, stand in one pair of brackets."""
    for owner, same in grouped(locations, lambda location: location.owner).items():
        if owner in same:
            yield str(owner)
        if members := [at.spoken_member + at.repeat for at in same if at != owner]:
            yield f"{owner}[{'; '.join(members)}]"


def _acceptances(accepted: Iterable[Accepted]) -> Iterator[Row]:
    """An accepted loss has its reason among the losses."""
    others = (entry for entry in accepted if not entry.is_loss)
    alike = grouped(others, lambda entry: (entry.rule, entry.reason, entry.is_compared))
    for same in alike.values():
        covers = listed((wording.spoken(entry.location) for entry in same), _PLACES_NAMED)
        yield _with_title(same[0].rule), wording.reason_for(same[0]), covers


def _losses(result: Result) -> Iterator[Row]:
    for loss in losses(result):
        places, count = listed(loss.places, _PLACES_NAMED), str(len(loss.places))
        yield loss.what, places, count, loss.why, loss.accepted_because or "Not yet accepted"


def _with_title(rule: str) -> str:
    """A check's number alone would not tell the signer what was accepted."""
    return f"{rule}: {checks()[rule].title}" if rule in checks() else rule
