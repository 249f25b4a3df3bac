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
from migrate.standards.claims import terminology_standards
from migrate.wording import listed

_SUMMARY = ("TSPARMCD", "TSVAL", "TSVCDREF", "TSVCDVER")


@rule("terminology-release")
def terminology_release(define: Define, context: Context) -> Reports:
    given = {s: Choice(date, "Given with --ct-version.") for s, date in context.dates.items()}
    by_decision = {
        its_set: Choice(date, f"By {row}.")
        for row in context.decisions.take("ct_version", STUDY.__eq__)
        for its_set, date in map(read_set_and_date, fields.parts(row.value))
    }
    summary = _trial_summary(define, context)
    named = [find_date(r["TSVAL"]) for r in summary if r["TSPARMCD"].upper() == "SNDCTVER"]
    by_data = {"SEND": Choice(named[0], "TS gives it as SNDCTVER.")} if named and named[0] else {}
    # With no known guide, a coded codelist can still only be SDTM's or ADaM's.
    usual = sets_of(context.claim.family or "ADaM")
    for its_set in dict.fromkeys((*usual, *given, *by_decision)):
        if its_set == ANY_SET:
            continue
        files = [release for release in context.releases if release.publishing_set == its_set]
        declared = [
            s.get("Version", "")
            for s in terminology_standards(define)
            if s.get("PublishingSet") == its_set
        ]
        candidates = [
            *(
                source.get(its_set) or source.get(ANY_SET)
                for source in (given, by_decision, by_data)
            ),
            Choice(files[0].date, f"The date of {files[0].path.name}.", is_stated=False)
            if len(files) == 1
            else None,
            Choice(declared[0], "The file declares it.") if declared else None,
        ]
        if choice := next(filter(None, candidates), None):
            context.chosen[its_set] = choice
            if files and not context.release(its_set):
                yield Ask(
                    STUDY,
                    f"The {its_set} release is {choice.date}, and --ct has only "
                    f"{listed(r.date for r in files)}, so no NCI code was added from it. Supply "
                    "that release, or choose another with --ct-version.",
                )
        if its_set in given or its_set in by_decision:
            context.named_sets.add(its_set)
    for its_set, date in context.dates.items():
        value = f"{its_set}={date}".lstrip("=")
        yield Decision(STUDY, "ct_version", value, "Given with --ct-version.")
    hints = {r["TSVCDVER"] for r in summary if "CDISC" in r["TSVCDREF"].upper() and r["TSVCDVER"]}
    if hints and context.claim.family == "SDTM" and context.target == "2.1":
        yield Note(
            f"TS cites CDISC terminology {listed(sorted(hints), 3)} in TSVCDVER. That is a hint at "
            "the study's release, and was not used."
        )
    if "1.0" in define.dialects and not context.releases:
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
