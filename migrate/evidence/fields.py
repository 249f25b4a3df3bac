"""The fields of a decisions table, and the values that each may have."""

import re
from collections.abc import Callable
from functools import cache

from migrate.evidence.dates import find_date, read_set_and_date
from migrate.standards import classes, origins
from migrate.standards.claims import TERMINOLOGY, Claim, publishing_set, read_claim
from migrate.standards.mappings import letters, load

NONE = "none"
"""The value that takes something away, since a blank decides nothing."""
FIELDS = (
    "standard",
    "ct_version",
    "context",
    "class",
    "subclass",
    "non_standard",
    "has_no_data",
    "comment",
    "origin_type",
    "origin_source",
    "value_list_variable",
)
_LISTS = ("subclass", "origin_type", "origin_source", "ct_version")
_SYNONYMS = {"Y": "Yes", "TRUE": "Yes", "N": "No", "FALSE": "No"}


@cache
def choices(field: str) -> tuple[str, ...]:
    """The values of a field that has a closed set of them."""
    guides = (f"{name} {v}" for name in load("standards") for v in Claim(name).versions)
    closed = {
        "standard": guides,
        "context": ("Submission", "Other"),
        "class": (*classes.class_names(), NONE),
        "subclass": (*classes.subclass_names(), NONE),
        "non_standard": ("Yes", "No"),
        "has_no_data": ("Yes", "No"),
        "origin_type": (*origins.type_names(), "CRF", "eDT"),
        "origin_source": (*origins.SOURCES, NONE),
    }
    return tuple(closed.get(field, ()))


def read_field(text: str) -> str:
    for field in FIELDS:
        if letters(field) == letters(text):
            return field
    raise ValueError(f"'{text}' is not a field. The fields are {', '.join(FIELDS)}")


@cache
def read_value(field: str, text: str) -> str:
    """A value in its proper spelling. Raises ValueError, with the legal values, if it has none."""
    read = _READERS.get(field, lambda part: _choice(field, part))
    parts = text.split(";") if field in _LISTS else [text]
    return "; ".join([read(part.strip()) for part in parts if part.strip()] or [read(text)])


def parts(value: str) -> list[str]:
    return value.split("; ")


def standard_attributes(value: str) -> dict[str, str]:
    """The attributes of the def:Standard that a `standard` value names. Status only if given."""
    match = re.fullmatch(
        r"(.*?)(?:\s+(final|draft|provisional))?", value, re.IGNORECASE | re.DOTALL
    )
    assert match is not None
    text, status = match[1], {"Status": match[2]} if match[2] else {}
    words = text.split()
    if words and words[0].upper() == TERMINOLOGY and (date := find_date(words[-1])):
        named = publishing_set(words[1]) if len(words) == 3 else None
        if named or len(words) == 2:
            its_set = {"PublishingSet": named} if named else {}
            return {"Name": TERMINOLOGY, "Type": "CT", **its_set, "Version": date, **status}
    claim = read_claim(text, None)
    if not claim:
        raise _illegal("standard", value)
    return {"Name": claim.name, "Type": "IG", "Version": claim.version, **status}


def _standard(text: str) -> str:
    if text.lower() == NONE:
        return NONE
    return " ".join(value for key, value in standard_attributes(text).items() if key != "Type")


def _date(text: str) -> str:
    return "=".join(filter(None, read_set_and_date(text)))


def _variable_name(text: str) -> str:
    if not re.fullmatch(r"(\w+\.)?\w+", text):
        raise ValueError(f"'{text}' is not the name of a variable, such as LBORRES")
    return text.rpartition(".")[2].upper()


def _choice(field: str, text: str) -> str:
    wanted = letters(_SYNONYMS.get(letters(text), text))
    for choice in choices(field):
        if letters(choice) == wanted:
            return choice
    raise _illegal(field, text)


def _illegal(field: str, text: str) -> ValueError:
    return ValueError(f"'{text}' is not a value of {field}. Use {', '.join(choices(field))}")


_READERS: dict[str, Callable[[str], str]] = {
    "standard": _standard,
    "ct_version": _date,
    "class": lambda text: classes.read_class(text) or _choice("class", text),
    "comment": lambda text: re.sub(
        "[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", " ", re.sub("\r\n?", "\n", text)
    ),
    "value_list_variable": _variable_name,
}
