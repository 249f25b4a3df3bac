"""The schema errors of a source and of its output, and which of them are the same."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from migrate.checks.base import Scope
from migrate.checks.runner import schema_findings
from migrate.document.reader import read_define
from migrate.document.schema import PlacedFault, SchemaError, find_faults, locate
from migrate.matter import Matter


def faults_in(xml: bytes, version: str, validator: str, schema: Path | None) -> list[PlacedFault]:
    return find_faults(xml.decode(), version, validator, schema)


def located_errors(
    data: bytes, path: Path, faults: list[PlacedFault]
) -> tuple[tuple[SchemaError, ...], list[Matter]]:
    """The errors, and the findings that it takes the schema to find."""
    if not faults:
        return (), []
    define = read_define(data, path)
    errors = locate(define, faults)
    return tuple(errors), schema_findings(Scope(define, errors))


def mark_inherited(
    errors: Iterable[SchemaError], before: Iterable[SchemaError]
) -> tuple[SchemaError, ...]:
    """A migration can move and copy what is at fault, so an error is known by its fault alone."""
    known = {error.fault for error in before}
    return tuple(replace(error, inherited=error.fault in known) for error in errors)
