"""Choose each publishing set's terminology release.

The date comes from --ct-version, a decision, SEND's trial summary, the only release of the set
given with --ct, or the file itself, in that order. It is never guessed.
"""

from migrate.document.define import Define
from migrate.document.views import STUDY
from migrate.evidence import fields, survey
from migrate.evidence.data_folder import open_dataset
from migrate.evidence.datafile import UnreadableError
from migrate.evidence.dates import ANY_SET, find_date, read_set_and_date
from migrate.evidence.decisions import Decision
from migrate.evidence.releases import sets_of
from migrate.rules.base import Ask, Note, Reports, rule
from migrate.rules.context import Choice, Context
from migrate.standards.claims import cited_dates
from migrate.wording import listed

_SUMMARY = ("TSPARMCD", "TSVAL", "TSVCDREF", "TSVCDVER")


@rule("terminology-release")
def terminology_release(define: Define, context: Context) -> Reports:
    summary = _trial_summary(define, context)
    given = {s: Choice(date, "Given with --ct-version.") for s, date in context.dates.items()}
    by_decision = {
        its_set: Choice(date, f"By {row}.")
        for row in context.decisions.take("ct_version", STUDY.__eq__)
        for its_set, date in map(read_set_and_date, fields.parts(row.value))
    }
    context.named_sets = {*given, *by_decision} - {ANY_SET}
    # With no known guide, a coded codelist can still only be SDTM's or ADaM's.
    for its_set in dict.fromkeys(
        (*sets_of(context.claim.family or "ADaM"), *sorted(context.named_sets))
    ):
        stated = (s.get(its_set) or s.get(ANY_SET) for s in (given, by_decision, _by_data(summary)))
        yield from _choose(define, context, its_set, next(filter(None, stated), None))
    for its_set, choice in given.items():
        yield Decision(STUDY, "ct_version", f"{its_set}={choice.date}".lstrip("="), choice.reason)
    yield from _remarks(define, context, summary)


def _choose(define: Define, context: Context, its_set: str, choice: Choice | None) -> Reports:
    files = [release for release in context.releases if release.publishing_set == its_set]
    if not choice and len(files) == 1:
        choice = Choice(files[0].date, f"The date of {files[0].path.name}.", is_stated=False)
    elif not choice and (cited := cited_dates(define, its_set)):
        choice = Choice(cited[0], "The file declares it.")
    if not choice:
        return
    context.chosen[its_set] = choice
    if files and not context.release(its_set):
        yield Ask(
            STUDY,
            f"The {its_set} release is {choice.date}, and --ct has only "
            f"{listed(r.date for r in files)}, so no NCI code was added from it. Supply that "
            "release, or choose another with --ct-version.",
        )


def _by_data(summary: list[dict[str, str]]) -> dict[str, Choice]:
    for record in summary:
        if record["TSPARMCD"].upper() == "SNDCTVER" and (date := find_date(record["TSVAL"])):
            return {"SEND": Choice(date, "TS gives it as SNDCTVER.")}
    return {}


def _remarks(define: Define, context: Context, summary: list[dict[str, str]]) -> Reports:
    hints = {r["TSVCDVER"] for r in summary if "CDISC" in r["TSVCDREF"].upper() and r["TSVCDVER"]}
    if hints and context.claim.family == "SDTM" and context.target == "2.1":
        yield Note(
            f"TS cites CDISC terminology {listed(sorted(hints), 3)} in TSVCDVER. That is a hint at "
            "the study's release, and was not used."
        )
    if define.dialects == {"1.0"} and not context.releases:
        yield Note(
            "Define-XML 1.0 has no NCI codes, so its codelists cannot be linked to CDISC "
            "terminology without --ct."
        )


def _trial_summary(define: Define, context: Context) -> list[dict[str, str]]:
    for dataset in define.datasets:
        if context.data and dataset.name.upper() == "TS" and (path := context.data.find(dataset)):
            try:
                return list(survey.records(open_dataset(path), _SUMMARY))
            except UnreadableError:
                break  # has-no-data asks about every file that cannot be read.
    return []
