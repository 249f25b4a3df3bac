"""Bring the date of a terminology release that the file declares up to the one chosen.

With --fix or --ct-version, a set that is written like `SDTM Terminology` becomes SDTM.
"""

from migrate.document.define import Define
from migrate.document.names import Element
from migrate.document.views import STUDY
from migrate.english import listed
from migrate.rules.base import Ask, Steps, rule
from migrate.rules.grounds import assumed, exact
from migrate.rules.shared.declarations import restate
from migrate.rules.study import Study
from migrate.standards.claims import cited_dates, set_of_standard, terminology_standards


@rule("terminology-date")
def terminology_date(define: Define, study: Study) -> Steps:
    for standard in terminology_standards(define):
        yield from _respell_set(define, study, standard)
    for its_set, choice in study.terminology.chosen.items():
        declared, dates = terminology_standards(define, its_set), cited_dates(define, its_set)
        if not declared or choice.date in dates:
            continue
        if len(declared) > 1:
            yield Ask(
                STUDY,
                f"The file uses {its_set} terminology {listed(dates)}, and it is not clear "
                f"which of them {choice.date} replaces. Give each codelist a ct_version decision.",
            )
            continue
        answer = ("ct_version", f"{its_set}={choice.date}")
        grounds = exact(choice.reason) if choice.is_stated else assumed(choice.reason, answer)
        yield from restate(define, declared[0], {"Version": choice.date}, grounds)
        if not choice.is_stated and choice.date < dates[0]:
            yield Ask(
                STUDY,
                f"The file cited {its_set} terminology {dates[0]}, and now cites the older "
                f"{choice.date} from --ct. Confirm that with --ct-version, or supply the other.",
                answer=answer,
            )


def _respell_set(define: Define, study: Study, standard: Element) -> Steps:
    its_set, stated = set_of_standard(standard), dict(study.terminology.stated_dates)
    is_wanted = study.fix or (its_set in stated and bool(study.terminology.dates))
    if its_set and its_set != standard.get("PublishingSet") and is_wanted:
        grounds = exact("This is the standard's spelling.")
        yield from restate(define, standard, {"PublishingSet": its_set}, grounds)
