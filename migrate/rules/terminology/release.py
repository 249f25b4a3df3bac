"""Choose each publishing set's terminology release.

The date comes from --ct-version, a decision, SEND's trial summary, the only release of the set
given with --ct, or the file itself, in that order. It is never guessed. The choice is made before
any rule runs, so skipping this rule only leaves out its questions and notes.
"""

from migrate.document.define import Define
from migrate.document.views import STUDY
from migrate.english import listed
from migrate.facts import Aside, Facts, Which
from migrate.matter import ask
from migrate.record import Decision
from migrate.rules.base import Note, Steps, rule
from migrate.rules.study import Study


class OnlyReleaseGiven(Facts):
    title = "The only release that you gave is taken to be the study's"
    says = "{evidence}"
    evidence: Aside[str]


class ReleaseIsMisnamed(Facts):
    title = "A terminology file may be of another release"
    says = "{disagreement} It was used as {publishing_set} terminology of {date}."
    advice = "Check that this is the study's release."
    aspect = "name"
    disagreement: Aside[str]
    publishing_set: Which[str]
    date: str


class ReleaseWasNotGiven(Facts):
    title = "The study's release of terminology was not supplied"
    says = (
        "The study uses {publishing_set} terminology of {date}, but the files that you gave are of "
        "{given}. So no NCI code was added from it."
    )
    advice = "Supply the file of that release, or correct the study's date."
    aspect = "absent"
    publishing_set: Which[str]
    date: str
    given: Aside[tuple[str, ...]]


@rule("terminology-release")
def terminology_release(define: Define, study: Study) -> Steps:
    plan = study.terminology
    for its_set, choice in plan.chosen.items():
        files, release = plan.library.of_set(its_set), plan.release(its_set)
        is_settled = choice.is_stated and release and release.contents.date == choice.date
        if release and release.disagreement and not is_settled:
            yield from ask(STUDY, ReleaseIsMisnamed(release.disagreement, its_set, choice.date))
        if files and not release:
            yield from ask(
                STUDY, ReleaseWasNotGiven(its_set, choice.date, tuple(file.date for file in files))
            )
    yield from map(Note, plan.library.notes)
    for its_set, date in plan.dates.items():
        value = f"{its_set}={date}" if its_set else date
        yield Decision(STUDY, "ct_version", value, "Given with --ct-version.")
    if plan.hints and study.family == "SDTM" and study.target == "2.1":
        yield Note(
            f"TS cites CDISC terminology {listed(sorted(plan.hints), 3)} in TSVCDVER. That is a "
            "hint at the study's release, and was not used."
        )
    if study.source.dialects == {"1.0"} and not plan.library:
        yield Note(
            "Define-XML 1.0 has no NCI codes, so its codelists cannot be linked to CDISC "
            "terminology without --ct."
        )
