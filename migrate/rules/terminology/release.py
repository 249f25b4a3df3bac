"""Choose each publishing set's terminology release.

The date comes from --ct-version, a decision, SEND's trial summary, the only release of the set
given with --ct, or the file itself, in that order. It is never guessed. The choice is made before
any rule runs, so skipping this rule only leaves out its questions and notes.
"""

from migrate.document.define import Define
from migrate.document.views import STUDY
from migrate.english import listed
from migrate.record import Decision
from migrate.rules.base import Ask, Note, Steps, rule
from migrate.rules.study import Study


@rule("terminology-release")
def terminology_release(define: Define, study: Study) -> Steps:
    plan = study.terminology
    for its_set, choice in plan.chosen.items():
        files, release = plan.library.of_set(its_set), plan.release(its_set)
        is_settled = choice.is_stated and release and release.contents.date == choice.date
        if release and release.disagreement and not is_settled:
            yield Ask(
                STUDY,
                f"{release.disagreement} It was used as {its_set} terminology {choice.date}. Check "
                "that it is the study's release.",
            )
        if files and not release:
            yield Ask(
                STUDY,
                f"The {its_set} release is {choice.date}, and --ct has only "
                f"{listed((file.date for file in files), 8)}, so no NCI code was added from it. "
                "Supply that release, or choose another with --ct-version.",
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
