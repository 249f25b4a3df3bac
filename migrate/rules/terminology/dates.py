"""Bring the date of a terminology release that the file declares up to the one chosen.

With --fix or --ct-version, a set that is written like `SDTM Terminology` becomes SDTM.
"""

from migrate.document.define import Define
from migrate.document.names import Element
from migrate.document.views import STUDY
from migrate.facts import Facts, Which
from migrate.matter import ask
from migrate.rules.base import Steps, rule
from migrate.rules.grounds import assumed, exact
from migrate.rules.shared.declarations import restate
from migrate.rules.study import Study
from migrate.rules.terminology.release import OnlyReleaseGiven
from migrate.standards.claims import cited_dates, set_of_standard, terminology_standards


class WhichReleaseIsReplaced(Facts):
    title = "The define cites several releases of terminology"
    says = (
        "The define uses {publishing_set} terminology of {dates}, and it is not clear which of "
        "them {date} replaces."
    )
    advice = "Give each codelist its own date, in a ct_version decision."
    publishing_set: Which[str]
    dates: tuple[str, ...]
    date: str


class ReleaseIsOlder(Facts):
    title = "The define now cites an older release of terminology"
    says = (
        "The define cited {publishing_set} terminology of {cited}. It now cites the older {date}, "
        "since that is the only release that you gave."
    )
    advice = "Confirm that date, or supply the newer release."
    publishing_set: Which[str]
    cited: str
    date: str


@rule("terminology-date")
def terminology_date(define: Define, study: Study) -> Steps:
    for standard in terminology_standards(define):
        yield from _respell_set(define, study, standard)
    for its_set, choice in study.terminology.chosen.items():
        declared, dates = terminology_standards(define, its_set), cited_dates(define, its_set)
        if not declared or choice.date in dates:
            continue
        if len(declared) > 1:
            yield from ask(
                STUDY, WhichReleaseIsReplaced(its_set, tuple(dict.fromkeys(dates)), choice.date)
            )
            continue
        answer = ("ct_version", f"{its_set}={choice.date}")
        grounds = (
            exact(choice.reason)
            if choice.is_stated
            else assumed(OnlyReleaseGiven(choice.reason), answer)
        )
        yield from restate(define, declared[0], {"Version": choice.date}, grounds)
        if not choice.is_stated and choice.date < dates[0]:
            yield from ask(STUDY, ReleaseIsOlder(its_set, dates[0], choice.date), answer=answer)


def _respell_set(define: Define, study: Study, standard: Element) -> Steps:
    its_set, stated = set_of_standard(standard), dict(study.terminology.stated_dates)
    is_wanted = study.fix or (its_set in stated and bool(study.terminology.dates))
    if its_set and its_set != standard.get("PublishingSet") and is_wanted:
        grounds = exact("This is the standard's spelling.")
        yield from restate(define, standard, {"PublishingSet": its_set}, grounds)
