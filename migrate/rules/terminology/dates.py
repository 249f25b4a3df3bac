"""Bring the date of a terminology release that the file declares up to the one chosen."""

from migrate.document.define import Define
from migrate.document.views import STUDY
from migrate.english import listed
from migrate.rules.base import Ask, Steps, rule
from migrate.rules.grounds import assumed, exact
from migrate.rules.shared.declarations import restate
from migrate.rules.study import Study
from migrate.standards.claims import cited_dates, terminology_standards


@rule("terminology-date")
def terminology_date(define: Define, study: Study) -> Steps:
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
