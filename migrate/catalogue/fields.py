"""The fields of a decisions table: what a user may write in each, and what that means."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from migrate.standards import classes
from migrate.standards.analysis_results import REASONS
from migrate.standards.claims import TERMINOLOGY, Claim, publishing_set, read_claim
from migrate.standards.data_types import SAS_NAME
from migrate.standards.dates import find_date, read_set_and_date
from migrate.standards.mappings import letters, load

NONE = "none"
"""The value that takes something away, since a blank decides nothing."""
ACCEPT = "accept:"
_SYNONYMS = {"Y": "Yes", "TRUE": "Yes", "N": "No", "FALSE": "No"}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True, eq=False)
class Field:
    name: str
    read_one: Callable[[str], str] | None = None
    """Gives a value its proper spelling, or raises ValueError. Left out for a closed set."""
    choices: tuple[str, ...] = ()
    is_list: bool = False
    """Whether several values may be given, with semicolons between them."""

    def read(self, text: str) -> str:
        """A value in its proper spelling. An illegal one raises ValueError, with the legal ones."""
        read_one = self.read_one or self._choice
        given = [part.strip() for part in text.split(";")] if self.is_list else [text.strip()]
        return "; ".join(map(read_one, [part for part in given if part] or [text]))

    def _choice(self, text: str) -> str:
        return choice(self.name, self.choices, text)


def parts(value: str) -> list[str]:
    return value.split("; ")


def choice(field: str, choices: Iterable[str], text: str) -> str:
    wanted = letters(_SYNONYMS.get(letters(text), text))
    for known in choices:
        if letters(known) == wanted:
            return known
    raise illegal(field, choices, text)


def illegal(field: str, choices: Iterable[str], text: str) -> ValueError:
    return ValueError(f"'{text}' is not a value of {field}. Use {', '.join(choices)}")


def yes_or_no(name: str) -> Field:
    return Field(name, choices=("Yes", "No"))


def free_text(text: str) -> str:
    return _NOT_IN_XML.sub(" ", re.sub("\r\n?", "\n", text))


def acceptance(name: str) -> Field | None:
    """The field that accepts what a rule or a check raises. Its value is the reason."""
    match = re.fullmatch(r"(?i)\s*accept\s*:\s*(\S+)\s*", name)
    if match is None:
        return None
    is_check = re.fullmatch(r"(?i)[a-z]{2}\d{4}[a-z]?", match[1])
    return Field(ACCEPT + (match[1].upper() if is_check else match[1].lower()), free_text)


def required_text(text: str) -> str:
    if text == NONE:
        raise ValueError("the schema requires this value, so it cannot be none")
    return free_text(text)


def _or_none(pattern: str, text: str, wanted: str) -> str:
    if text.lower() == NONE:
        return NONE
    if not re.fullmatch(pattern, text):
        raise ValueError(f"'{text}' is not {wanted}")
    return text


def whole_number(least: int) -> Callable[[str], str]:
    def read(text: str) -> str:
        digits = r"0*[1-9][0-9]{0,8}" if least else r"[0-9]{1,9}"
        found = _or_none(digits, re.sub(r"\.0+$", "", text), f"a whole number of {least} or more")
        return found if found == NONE else str(int(found))

    return read


def sas_name(text: str) -> str:
    wanted = "a SAS name: up to 8 letters, digits and underscores"
    return _or_none(SAS_NAME, text, wanted)


def nci_code(text: str) -> str:
    found = _or_none(r"[Cc][0-9]{1,9}", text, "an NCI code, such as C66731")
    return found if found == NONE else found.upper()


def link(text: str) -> str:
    wanted = "the name of a file, such as acrf.pdf"
    return _or_none(r"(?:[^\x00-\x1f%\[\]<>\"|]|%[0-9A-Fa-f]{2})+", text, wanted)


def required_link(text: str) -> str:
    return required_text(link(text))


def variable_names(text: str) -> str:
    names = re.findall(r"[^\s,;]+", text.upper())
    if len(set(names)) < len(names) or not names:
        raise ValueError(f"'{text}' is not a list of different variables, such as STUDYID, USUBJID")
    return NONE if names == [NONE.upper()] else ", ".join(names)


def page_numbers(text: str) -> str:
    """Single pages and then ranges, as the XML has them."""
    page, wanted = r"[1-9][0-9]{0,5}", "a list of pages, such as 6 9-12"
    spaced = " ".join(re.findall(r"[^\s,;]+", re.sub(r"\s*[-\u2013]\s*", "-", text)))
    found = _or_none(rf"({page}(-{page})?( |$))+", spaced, wanted).split()
    if any(int(first) > int(last) for first, last in re.findall(r"(\d+)-(\d+)", spaced)):
        raise ValueError(f"'{text}' has a range that ends before it starts")
    return " ".join(sorted(dict.fromkeys(found), key=lambda part: "-" in part))


def analysis_reason(text: str) -> str:
    """ARM's list of reasons may be extended."""
    return next((known for known in REASONS if known == text.upper()), required_text(text))


def class_name(text: str) -> str:
    return classes.read_class(text) or choice("class", (*classes.class_names(), NONE), text)


def release_date(text: str) -> str:
    its_set, date = read_set_and_date(text)
    return f"{its_set}={date}" if its_set else date


def variable_name(text: str) -> str:
    if not re.fullmatch(r"(\w+\.)?\w+", text):
        raise ValueError(f"'{text}' is not the name of a variable, such as LBORRES")
    return text.rpartition(".")[2].upper()


def guide_names() -> tuple[str, ...]:
    return tuple(f"{name} {v}" for name in load("standards") for v in Claim(name).versions)


def standard_name(text: str) -> str:
    if text.lower() == NONE:
        return NONE
    return " ".join(value for key, value in standard_attributes(text).items() if key != "Type")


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
        raise illegal("standard", guide_names(), value)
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
