"""Which release of terminology each publishing set has. It is never guessed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from migrate.decisions.table import Table
from migrate.decisions.values import dates_by_set, standard_attributes
from migrate.document.define import Define
from migrate.document.locations import THE_STUDY
from migrate.document.names import identifier
from migrate.english import listed
from migrate.evidence import survey
from migrate.evidence.data_folder import DataFolder, open_dataset
from migrate.evidence.datafile import UnreadableError
from migrate.evidence.library import Library
from migrate.evidence.releases import sets_of
from migrate.evidence.terminology import Release
from migrate.standards.claims import publishing_set, terminology_standards
from migrate.standards.dates import ANY_SET, find_date

_SUMMARY = ("TSPARMCD", "TSVAL", "TSVCDREF", "TSVCDVER")
TrialSummary = list[dict[str, str]]


@dataclass(frozen=True)
class Choice:
    """The release of one publishing set, and what says so."""

    date: str
    reason: str
    is_stated: bool = True
    """False if it rests only on which file was given."""


@dataclass(frozen=True)
class ReleasePlan:
    library: Library = field(default_factory=Library)
    """The files that were given with --ct."""
    dates: Mapping[str, str] = field(default_factory=dict)
    """What was given with --ct-version."""
    chosen: Mapping[str, Choice] = field(default_factory=dict)
    named_sets: frozenset[str] = frozenset()
    """The publishing sets that the user named."""
    hints: frozenset[str] = frozenset()
    """The versions of CDISC terminology that SDTM's trial summary cites."""
    overrides: tuple[str, ...] = ()
    """A sentence for each date that was used though the trial summary gives another."""

    @property
    def stated_dates(self) -> tuple[tuple[str, str], ...]:
        return tuple((name, own.date) for name, own in self.chosen.items() if own.is_stated)

    def release(self, its_set: str) -> Release | None:
        """The file of the release that was chosen for a set, if it was given."""
        choice = self.chosen.get(its_set)
        return self.library.find(its_set, choice.date) if choice else None


def plan_releases(
    define: Define,
    family: str | None,
    dates: Mapping[str, str],
    library: Library,
    table: Table,
    data: DataFolder | None,
) -> ReleasePlan:
    summary = _trial_summary(define, data)
    given = {its_set: Choice(date, "Given with --ct-version.") for its_set, date in dates.items()}
    decided = {
        its_set: Choice(date, f"By {row}.")
        for row in table.at(THE_STUDY, "ct_version")
        for its_set, date in dates_by_set(row.value).items()
    }
    named_sets = frozenset({*given, *decided} - {ANY_SET})
    declared = _declared_dates(define, table)
    stated = {its_set: choice.date for its_set, choice in (decided | given).items()}
    library = library.with_dates(stated)
    chosen = {}
    # With no known guide, a coded codelist can still only be SDTM's or ADaM's.
    for its_set in (*sets_of(family or "ADaM"), *sorted(named_sets)):
        by_user = (source.get(its_set) or source.get(ANY_SET) for source in (given, decided))
        choice = next(filter(None, by_user), None)
        if choice is None and its_set == "SEND":
            choice = _in_summary(summary)
        if choice := choice or _only_file(library.of_set(its_set)) or declared.get(its_set):
            chosen[its_set] = choice
    cited = (row["TSVCDVER"] for row in summary if "CDISC" in row["TSVCDREF"].upper())
    hints = frozenset(filter(None, cited))
    overrides = tuple(_overrides(chosen, summary, hints))
    return ReleasePlan(library, dates, chosen, named_sets, hints, overrides)


def _overrides(
    chosen: Mapping[str, Choice], summary: TrialSummary, hints: frozenset[str]
) -> Iterator[str]:
    of_send = _in_summary(summary)
    in_data = {
        ("SEND", "SNDCTVER"): [of_send.date] if of_send else [],
        ("SDTM", "TSVCDVER"): sorted(filter(None, map(find_date, hints))),
    }
    for (its_set, place), dates in in_data.items():
        if dates and its_set in chosen and chosen[its_set].date not in dates:
            yield (
                f"The {its_set} terminology is taken to be of {chosen[its_set].date}, though TS "
                f"gives {listed(dates)} as {place}. {chosen[its_set].reason}"
            )


def _only_file(files: list[Release]) -> Choice | None:
    if len(files) != 1:
        return None
    (release,) = files
    reason = f"{release.path.name} is the only {release.publishing_set} release in --ct."
    return Choice(release.contents.date or release.date, reason, is_stated=False)


def _declared_dates(define: Define, table: Table) -> dict[str, Choice]:
    """The first release of each set that the file declares, or that a decision has it declare."""
    declared = {
        identifier(standard): {str(name): value for name, value in standard.items()}
        for standard in terminology_standards(define)
    }
    declared |= {row.target.name: standard_attributes(row.value) for row in table.declarations()}
    found: dict[str, Choice] = {}
    for attributes in declared.values():
        if its_set := publishing_set(attributes.get("PublishingSet", "")):
            found.setdefault(
                its_set, Choice(attributes.get("Version", ""), "The file declares it.")
            )
    return found


def _in_summary(summary: TrialSummary) -> Choice | None:
    for row in summary:
        if row["TSPARMCD"].upper() == "SNDCTVER" and (date := find_date(row["TSVAL"])):
            return Choice(date, "TS gives it as SNDCTVER.")
    return None


def _trial_summary(define: Define, data: DataFolder | None) -> TrialSummary:
    for dataset in define.datasets:
        if data and dataset.name.upper() == "TS" and (path := data.find(dataset)):
            try:
                return list(survey.records(open_dataset(path, dataset), _SUMMARY))
            except UnreadableError:
                break  # has-no-data asks about every file that cannot be read.
    return []
