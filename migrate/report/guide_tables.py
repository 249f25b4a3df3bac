"""The tables of a reviewer's guide that a migration can fill in, with PHUSE's columns."""

from collections.abc import Iterator

from migrate.checks.table import checks
from migrate.document import names as n
from migrate.document.comments import comment_text
from migrate.document.define import Define
from migrate.document.locations import Kind, Location
from migrate.english import listed
from migrate.grouping import grouped
from migrate.record import SEVERITIES
from migrate.report.losses import losses
from migrate.report.tables import Row, Sheet, dataset_of
from migrate.run.result import Result
from migrate.standards.claims import written_claim

QUALIFIERS = "Supplemental qualifiers"


def guide_tables(result: Result, define: Define) -> list[Sheet]:
    """`define` is the output. A table with no rows is left out."""
    tables = [
        Sheet(
            "Standards and dictionaries",
            {"Standard or Dictionary": 40, "Versions Used": 40},
            list(_standards(result, define)),
        ),
        Sheet(
            "Issues summary",
            {
                "Dataset": 12,
                "Diagnostic Message": 50,
                "Severity": 10,
                "Count": 8,
                "Explanation": 60,
            },
            list(_issues(result)),
        ),
        Sheet(
            "Datasets not submitted",
            {"Dataset": 12, "Status": 26, "Explanation": 70},
            list(_not_submitted(result, define)),
        ),
        Sheet(
            QUALIFIERS, {"Dataset": 12, "QNAM": 12, "Description": 50}, list(_qualifiers(define))
        ),
        Sheet(
            "Not held after the downgrade",
            {"Information": 50, "Where": 50, "Count": 8, "Explanation": 50},
            list(_not_held(result)) if _is_downgrade(result) else [],
        ),
    ]
    return [table for table in tables if table.rows]


def _standards(result: Result, define: Define) -> Iterator[Row]:
    used = [
        (_standard_name(s.get("Name", ""), s.get("PublishingSet")), s.get("Version", ""))
        for s in define.standards()
    ]
    if not used:  # 2.0 names one guide, and has no place for the dates of terminology.
        used.append(written_claim(define))
        used += ((_standard_name("", its_set), date) for its_set, date in result.releases)
    used.append(("Define-XML", result.output.define_version))
    for codelist in define.codelists:
        if codelist.users and (dictionary := codelist.external) is not None:
            used.append((dictionary.get("Dictionary", ""), dictionary.get("Version", "")))
    for name, same in grouped(used, lambda pair: pair[0]).items():
        if name:
            yield name, listed(version for _, version in same)


def _standard_name(name: str, publishing_set: str | None) -> str:
    return f"{publishing_set} Controlled Terminology" if publishing_set else name


def _issues(result: Result) -> Iterator[Row]:
    alike = grouped(
        result.accepted_findings,
        lambda pair: (dataset_of(pair[0].location), pair[0].rule, pair[0].severity, pair[1]),
    )
    for key in sorted(alike, key=lambda key: (SEVERITIES.index(key[2]), key[:2])):
        dataset, rule, severity, reason = key
        yield dataset, f"{rule}: {checks()[rule].title}", severity, str(len(alike[key])), reason


def _not_submitted(result: Result, define: Define) -> Iterator[Row]:
    """2.0 has no flag for an empty dataset, so after a downgrade only the record has it."""
    unflagged = {c.location for c in result.changes if c.field == "HasNoData" and c.kind == "lost"}
    for dataset in define.datasets:
        if dataset.element.get(n.HAS_NO_DATA) or dataset.location in unflagged:
            yield dataset.location, "It has no records", comment_text(define, dataset.element)
    for change in result.changes:
        is_removal = change.field == "definition" and change.after is None
        if is_removal and Location.of(change.location).kind is Kind.DATASET:
            yield change.location, "Removed from the define", change.reason


def _qualifiers(define: Define) -> Iterator[Row]:
    for dataset in define.datasets:
        items = dataset.by_name["QVAL"].values if "QVAL" in dataset.by_name else []
        found = (
            (dataset.location, value, item.label)
            for item in items
            for clause in item.clauses
            for check in clause
            if check.variable.upper() == "QNAM" and check.comparator in ("EQ", "IN")
            for value in check.values
        )
        yield from dict.fromkeys(found)


def _is_downgrade(result: Result) -> bool:
    """An upgrade from 1.0 has losses too, but none that a reviewer needs to be told of."""
    source, output = result.input.define_version, result.output.define_version
    return source != "1.0" and output <= source


def _not_held(result: Result) -> Iterator[Row]:
    for loss in losses(result):
        explanation = " ".join(filter(None, [loss.why, loss.accepted_because]))
        yield loss.what, listed(loss.places), str(len(loss.places)), explanation
