"""A change that cites a decision must be at a thing that the row names, and have the row's value.

The row is read here as it was written, and not as the rules have understood it.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from migrate.proof.balance import Gap
from migrate.proof.prose import plainly
from migrate.record import Citation, Entry

# A row makes the changes whose field is spelled like its own, and those that are listed here.
_ALSO_CHANGES = {
    "created": "CreationDateTime",
    "description": "StudyDescription",
    "data_type": "type",
    "dictionary_version": "dictionary",
    "domain_label": "domain description",
    "metadata_name": "MetaDataVersion name",
    "name": "StudyName",
    "origin_source": "origin",
    "origin_type": "origin",
    "present": "definition",
    "protocol": "ProtocolName",
    "reference_data": "IsReferenceData",
    "sas_name": "SASFieldName|SASDatasetName",
}
# The values of these fields are not written as the row gives them.
_NOT_HELD = ("annotated_crf", "file", "parameter", "standard", "subclass", "text", "value")
_FLAGS = ("extended", "has_no_data")
_OF_PARTS = ("origin_source", "origin_type", "pages", "predecessor", "dictionary_version", "keys")
_SOURCES = {"investigator", "sponsor", "subject", "vendor"}
_COLLECTED = {"crf", "edt", "collected"}
_SIMPLE_CHECK = re.compile(r"(?:^| and )\w+=(\w+)(?= and |$)")


def citation_gaps(entries: Sequence[Entry], locations: Sequence[str]) -> Iterator[Gap]:
    """`locations` are what the thing is called in the output, and what it was called before."""
    has_new_condition = any(e.is_decided and e.change.field == "where" for e in entries)
    respelled = _respelled(entries)
    for entry in entries:
        row, change = entry.cites, entry.change
        if row is None or not _is_direct(row, entry):
            continue
        meanings = [row, *(replace(row, location=old) for old in respelled.get(row.location, ()))]
        pairs = product(meanings, locations)
        if not any(_names(own, at, entry, has_new_condition) for own, at in pairs):
            yield Gap("decision", [f"a row for {row.location}"], [f"a change to {change.field}"])
        elif not _has_value(row, entry):
            yield Gap("decision", [f"{row.field} {row.value or 'none'}"], [change.after or "none"])


def _respelled(entries: Sequence[Entry]) -> dict[str, list[str]]:
    """For each term that a row gives another value, its new location and the row's own."""
    found: dict[str, list[str]] = {}
    for row in (entry.cites for entry in entries):
        if row is not None and row.field == "value":
            new = f"{row.location.partition('[')[0]}[{row.value}]"
            found.setdefault(new, []).append(row.location)
    return found


def _is_direct(row: Citation, entry: Entry) -> bool:
    """A row may bring other changes with it, as when a method is left with no user and goes."""
    if row.field == "present" and ":" in entry.change.location.partition("[")[0]:
        return False
    if (row.field, row.value) == ("origin_type", None) and entry.new:
        return False  # An item keeps the origin that it had from its variable.
    own = row.field.replace("_", " ?")
    spellings = "|".join(filter(None, [own, _ALSO_CHANGES.get(row.field)]))
    is_spelled_so = re.fullmatch(rf"(?is)(.* )?({spellings})", entry.change.field)
    return bool(is_spelled_so) and row.field not in _NOT_HELD


def _names(row: Citation, location: str, entry: Entry, has_new_condition: bool) -> bool:
    wanted, _, wanted_member = (part.strip() for part in row.location.partition("["))
    owner, _, member = location.partition("[")
    pattern = ".*".join(map(re.escape, "".join(wanted.split()).split("*")))
    if row.field == "present":  # What a thing holds goes with it.
        pattern += r"(\..*)?"
    if not re.fullmatch(pattern, "".join(owner.split()), re.IGNORECASE):
        return False
    if not wanted_member:
        return not member or wanted.endswith("*") or row.field == "present"
    if has_new_condition or "*" in wanted_member:
        return True
    wanted_member = wanted_member.rpartition("]")[0]
    if ":" in owner:  # A term is recorded at its codelist.
        return wanted_member.strip(" \"'“”\u2018\u2019") in entry.change.field
    values = _SIMPLE_CHECK.findall(wanted_member)
    return bool(member) and all(value.upper() in member.upper() for value in values)


def _has_value(row: Citation, entry: Entry) -> bool:
    texts = [plainly(text) for text in entry.new]
    if row.field == "present":
        return bool(texts) == (row.value == "Yes")
    if row.value is None or (row.field in _FLAGS and row.value == "No"):
        return not texts or row.field in _OF_PARTS
    wanted, written = _words(row.value), _words(" ".join(texts))
    if row.field == "origin_type":
        return _as_types(wanted) <= _as_types(written)
    if row.field == "origin_source":  # 2.0 has a source only in its words CRF and eDT.
        sources = _SOURCES.intersection(written)
        return not sources or "none" in wanted or not sources.isdisjoint(wanted)
    if row.field == "keys":
        own = [key for key in row.value.lower().split(", ") if "." not in key]
        return [word for word in written if word in own] == own
    if row.field == "pages":
        return set(wanted) <= set(written)
    if row.field == "where":
        return all(value in entry.new for value in _SIMPLE_CHECK.findall(row.value))
    if row.field == "method" and row.value.startswith("method:"):
        return bool(texts)  # It names a method, whose own text is then the new value.
    if row.field == "comment":  # It joins any comment that is there.
        return any(f" {plainly(row.value)} " in f" {text} " for text in texts)
    return plainly(row.value) in texts


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", text.lower())


def _as_types(words: list[str]) -> set[str]:
    return {"collected" if word in _COLLECTED else word for word in words} - {"none"}
