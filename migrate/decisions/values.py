"""What a user may write in a field, and its proper spelling."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial

from migrate.standards import classes
from migrate.standards.analysis_results import REASONS
from migrate.standards.claims import TERMINOLOGY, Claim, publishing_set, read_claim
from migrate.standards.data_types import SAS_NAME as _SAS_NAME
from migrate.standards.dates import find_date, read_set_and_date
from migrate.standards.mappings import letters, load

NONE = "none"
"""The value that takes something away, since a blank decides nothing."""
FROM_DATA, FROM_VALUES = "from data", "from values"
"""The values that have something built from the datasets, or from the define's where clauses."""
_SYNONYMS = {"Y": "Yes", "TRUE": "Yes", "N": "No", "FALSE": "No"}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class Values:
    spell: Callable[[str], str] | None = None
    """Gives a value its proper spelling, or raises ValueError. Left out for a closed set."""
    choices: tuple[str, ...] = ()
    is_list: bool = False
    """Whether several values may be given, with semicolons between them."""
    is_text: bool = False
    """Whether any text is legal, so that None could be a word."""
    is_required: bool = False

    def read(self, field: str, text: str) -> str:
        """A value in its proper spelling. An illegal one raises ValueError, with the legal ones."""
        given = [part.strip() for part in text.split(";")] if self.is_list else [text.strip()]
        given = list(filter(None, given)) or [text]
        value = "; ".join(
            self.spell(p) if self.spell else _choice(field, self.choices, p) for p in given
        )
        if self.is_required and value == NONE:
            raise ValueError("the schema requires this value, so it cannot be none")
        return value


def parts(value: str) -> list[str]:
    return value.split("; ")


def one_of(*choices: str, is_list: bool = False) -> Values:
    return Values(choices=choices, is_list=is_list)


def _choice(field: str, choices: Iterable[str], text: str) -> str:
    wanted = letters(_SYNONYMS.get(letters(text), text))
    for known in choices:
        if letters(known) == wanted:
            return known
    raise _illegal(field, choices, text)


def _illegal(field: str, choices: Iterable[str], text: str) -> ValueError:
    return ValueError(f"'{text}' is not a value of {field}. Use {', '.join(choices)}")


def _free_text(text: str) -> str:
    return _NOT_IN_XML.sub(" ", re.sub("\r\n?", "\n", text)).strip()


def _or_none(pattern: str, wanted: str, text: str) -> str:
    if text.lower() == NONE:
        return NONE
    if not re.fullmatch(pattern, text):
        raise ValueError(f"'{text}' is not {wanted}")
    return text


def whole_number(least: int) -> Values:
    def spell(text: str) -> str:
        digits = r"0*[1-9][0-9]{0,8}" if least else r"[0-9]{1,9}"
        found = _or_none(digits, f"a whole number of {least} or more", re.sub(r"\.0+$", "", text))
        return found if found == NONE else str(int(found))

    return Values(spell)


def _nci_code(text: str) -> str:
    return _or_none(r"[Cc][0-9]{1,9}", "an NCI code, such as C66731", text.upper())


def _variable_names(text: str) -> str:
    names = re.findall(r"[^\s,;]+", text.upper())
    if len(set(names)) < len(names) or not names:
        raise ValueError(f"'{text}' is not a list of different variables, such as STUDYID, USUBJID")
    return NONE if names == [NONE.upper()] else ", ".join(names)


def _page_numbers(text: str) -> str:
    """Single pages and then ranges, as the XML has them."""
    page, wanted = r"[1-9][0-9]{0,5}", "a list of pages, such as 6 9-12"
    spaced = " ".join(re.findall(r"[^\s,;]+", re.sub(r"\s*[-\u2013]\s*", "-", text)))
    found = _or_none(rf"({page}(-{page})?( |$))+", wanted, spaced).split()
    if any(int(first) > int(last) for first, last in re.findall(r"(\d+)-(\d+)", spaced)):
        raise ValueError(f"'{text}' has a range that ends before it starts")
    return " ".join(sorted(dict.fromkeys(found), key=lambda part: "-" in part))


def _condition(text: str) -> str:
    """The grammar is applied when the file is known, since its values need no quotation marks."""
    return NONE if text.lower() == NONE else _free_text(text)


def _analysis_reason(text: str) -> str:
    """ARM's list of reasons may be extended."""
    return text.upper() if text.upper() in REASONS else _free_text(text)


def _class_name(text: str) -> str:
    return classes.read_class(text) or _choice("class", CLASS.choices, text)


def _release_date(text: str) -> str:
    its_set, date = read_set_and_date(text)
    return f"{its_set}={date}" if its_set else date


def _date_and_time(text: str) -> str:
    """A date alone is refused, since its time would have to be made up."""
    if re.fullmatch(
        r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?(Z|[+-](0\d|1[0-3]):\d\d|[+-]14:00)?", text
    ):
        with suppress(ValueError):
            return datetime.fromisoformat(text).isoformat()
    raise ValueError(f"'{text}' is not a date and a time, such as 2026-03-31T14:30:00")


def dates_by_set(value: str) -> dict[str, str]:
    """What a `ct_version` value says. The key "" holds the date for any other set."""
    return dict(map(read_set_and_date, parts(value)))


def _variable_name(text: str) -> str:
    if not re.fullmatch(r"(\w+\.)?\w+", text):
        raise ValueError(f"'{text}' is not the name of a variable, such as LBORRES")
    return text.rpartition(".")[2].upper()


def _standard_name(text: str) -> str:
    if text.lower() == NONE:
        return NONE
    return " ".join(value for key, value in standard_attributes(text).items() if key != "Type")


def names_release(standard: str) -> bool:
    return standard.startswith(TERMINOLOGY)


def standard_attributes(value: str) -> dict[str, str]:
    """The attributes of the def:Standard that a `standard` value names. Status only if given."""
    words = value.split()
    status = {}
    if len(words) > 1 and words[-1].lower() in ("final", "draft", "provisional"):
        status = {"Status": words.pop()}
    if release := _release_attributes(words):
        return release | status
    claim = read_claim(" ".join(words), None)
    if not claim:
        raise _illegal("standard", STANDARD.choices, value)
    return {"Name": claim.name, "Type": "IG", "Version": claim.version, **status}


def _release_attributes(words: list[str]) -> dict[str, str] | None:
    """Read `CDISC/NCI SDTM 2020-12-18`, in which the set may be left out."""
    if len(words) not in (2, 3) or words[0].upper() != TERMINOLOGY:
        return None
    date = find_date(words[-1])
    its_set = publishing_set(words[1])
    if date is None or (len(words) == 3 and its_set is None):
        return None
    named_set = {"PublishingSet": its_set} if its_set else {}
    return {"Name": TERMINOLOGY, "Type": "CT", **named_set, "Version": date}


_GUIDES = (f"{name} {version}" for name in load("standards") for version in Claim(name).versions)
_LINK = r"(?:[^\x00-\x1f%\[\]<>\"|]|%[0-9A-Fa-f]{2})+"

TEXT = Values(_free_text, is_text=True)
REQUIRED_TEXT = replace(TEXT, is_required=True)
TERMS = Values(_free_text, is_list=True, is_required=True)
YES_OR_NO = one_of("Yes", "No")
YES_NO_OR_NONE = one_of("Yes", "No", NONE)
SAS_NAME = Values(
    partial(_or_none, _SAS_NAME, "a SAS name: up to 8 letters, digits and underscores")
)
LINK = Values(partial(_or_none, _LINK, "the name of a file, such as acrf.pdf"))
REQUIRED_LINK = replace(LINK, is_required=True)
NCI_CODE = Values(_nci_code)
VARIABLE = Values(_variable_name)
VARIABLES = Values(_variable_names)
PAGES = Values(_page_numbers)
CONDITION = Values(_condition)
REASON = replace(REQUIRED_TEXT, spell=_analysis_reason)
CLASS = Values(_class_name, (*classes.class_names(), NONE))
DATE_AND_TIME = Values(_date_and_time)
RELEASES = Values(_release_date, is_list=True)
STANDARD = Values(_standard_name, tuple(_GUIDES))
