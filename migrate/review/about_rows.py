"""The questions about a row of the decisions, and the reasons that its receipt may give."""

from migrate.decisions.row import Row
from migrate.english import sentence_case
from migrate.facts import Aside, Facts, Shared, Which


class AboutARow(Facts):
    row: Aside[str]
    row_location: str
    field: Which[Shared[str]]
    value: str

    @staticmethod
    def of(row: Row) -> tuple[str, str, str, str]:
        return sentence_case(str(row)), row.location, row.field, row.value


class RowNamesNothing(AboutARow):
    title = "A decision names nothing"
    says = "{row} ({row_location}, {field}, {value}) was not applied. {reason}"
    advice = "Correct the row's location or field, or remove the row."
    aspect = "unmatched"
    reason: Aside[Facts]


class RowIsUnclear(RowNamesNothing):
    title = "A decision could be meant in two ways"
    advice = (
        "To remove the value, write none in small letters. For the word itself, put it in "
        "quotation marks."
    )


class RowIsOutOfDate(AboutARow):
    title = "A decision is out of date"
    says = "{row} ({row_location}, {field}, {value}) was not applied to {thing}. {reason}"
    advice = "Give a new answer, or remove the row to leave that as the source has it."
    aspect = "outdated"
    reason: Facts


class RowDoesNotHold(AboutARow):
    title = "A decision could not be carried out"
    says = (
        "{row} ({row_location}, {field}, {value}) does not hold for {thing} in the output. {reason}"
    )
    advice = "Correct the row, or remove it."
    aspect = "overruled"
    reason: Shared[Aside[Facts]]


class RowMayMeanAnother(Facts):
    title = "A decision may name the wrong value-level item"
    says = (
        "{row} was taken to name {taken}, as its location did in the source. Another row gives "
        "that very condition to {other}."
    )
    advice = "If the row is for that other item alone, give that item's location in the row."
    aspect = "ambiguous"
    row: Aside[str]
    taken: tuple[str, ...]
    other: str


class OldTextRemains(Facts):
    title = "A translation or code may no longer fit its text"
    says = "{row} changed the text of {thing}, which still has its {remaining:whole}."
    advice = "Check that they agree with the new text. If not, correct them in the source define."
    aspect = "stale"
    row: Aside[str]
    remaining: tuple[str, ...]


# Why a row was not applied


class MatchesNothing(Facts):
    says = "The define has nothing at that location."


class NoneHasTheField(Facts):
    says = "The define has that location, but the field {field} does not apply there."
    field: Aside[str]


class CannotBeAdded(Facts):
    says = "Only a dataset or variable that the data has, or that the guide defines, can be added."


class ConditionNotUnderstood(Facts):
    says = "The define has nothing at that location, and it is not a condition. {problem}."
    problem: Aside[str]


class WordOrNothing(Facts):
    says = "{value:quoted} could be that word, or could mean no value."
    value: str


class CloserRow(Facts):
    says = "{row} names it more closely."
    row: Aside[str]


class NewerRow(Facts):
    says = "{row} answers for it as it is now."
    row: Aside[str]


class NothingLeft(Facts):
    says = "{row} leaves nothing for it to apply to."
    row: Aside[str]


class WaitsForTheCrf(Facts):
    says = "The define names no aCRF yet. It applies once an annotated_crf row has named one."


class NotInTheOutput(Facts):
    says = "It is not in the output."


class CommandLineWins(Facts):
    says = "The command line overrules it."


class NothingIsEmpty(Facts):
    says = "It has nothing empty that lacks a reason."


class KeptForTheWayBack(Facts):
    says = "It holds what the 2.1 file said, for a later upgrade."


class UndoneByARule(Facts):
    says = "{reason}"
    reason: Aside[str]


class NoPlaceForIt(Facts):
    says = "It could not be applied there in Define-XML {version}."
    version: Aside[str]
