"""What a caller can ask for, checked and turned into what the rules and checks use."""

import os
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from migrate.decisions.files import read_decision_file
from migrate.decisions.table import Decision, Decisions
from migrate.document.schema import VALIDATORS
from migrate.errors import OptionError
from migrate.evidence.annotations import AnnotatedCrf, read_annotated_crf
from migrate.standards.dates import read_set_and_date

AnyPath = str | os.PathLike[str]
Dates = str | Collection[str] | Mapping[str, str]
TARGETS = ("2.0", "2.1")


def check_target(to: str | None) -> None:
    if to is not None and to not in TARGETS:
        raise OptionError(f"Define-XML {to} cannot be written. Choose {' or '.join(TARGETS)}.")


def check_validator(validator: str) -> None:
    if validator not in VALIDATORS:
        raise OptionError(f"There is no validator '{validator}'. Choose {' or '.join(VALIDATORS)}.")


def paths(given: AnyPath | Iterable[AnyPath]) -> list[Path]:
    return [Path(given)] if isinstance(given, str | os.PathLike) else [Path(p) for p in given]


def dates(given: Dates) -> dict[str, str]:
    """Each publishing set's date. The key "" holds the date for any other set."""
    if isinstance(given, Mapping):
        given = [f"{name}={date}" for name, date in given.items()]
    found: dict[str, str] = {}
    for text in [given] if isinstance(given, str) else given:
        try:
            its_set, date = read_set_and_date(text)
        except ValueError as error:
            raise OptionError(f"--ct-version: {error}.") from None
        if found.setdefault(its_set, date) != date:
            raise OptionError(
                f"--ct-version gives both {found[its_set]} and {date}. Name the set of each, as in "
                f"SDTM={date}."
            )
    return found


def decisions(given: AnyPath | Iterable[Decision]) -> Decisions:
    if isinstance(given, str | os.PathLike):
        file = read_decision_file(Path(given))
        return Decisions(file.rows, str(given), file.doubt)
    return Decisions(given)


def annotated_crf(given: AnyPath | None) -> AnnotatedCrf | None:
    return None if given is None else read_annotated_crf(Path(given))
