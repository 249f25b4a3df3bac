"""The fields of a decisions table: what a user may write in each, and what that means."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from migrate.standards import classes
from migrate.standards.claims import TERMINOLOGY, Claim, publishing_set, read_claim
from migrate.standards.dates import find_date, read_set_and_date
from migrate.standards.mappings import letters, load

NONE = "none"
"""The value that takes something away, since a blank decides nothing."""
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
