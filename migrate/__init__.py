"""Move CDISC define.xml files between versions: lose nothing, invent nothing, explain every change.

The names below are the public API. Every other module and name may change without notice.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from migrate.errors import InputError, MigrateError, OptionError, OutputError
from migrate.version import VERSION as __version__

if TYPE_CHECKING:
    from migrate.compare.diff import Comparison, Difference, diff
    from migrate.document.schema import SchemaError
    from migrate.matter import Matter
    from migrate.proof.reconcile import Unexplained
    from migrate.record import (
        Accepted,
        CellChange,
        Change,
        Decision,
        Doubt,
        Finding,
        Question,
        Receipt,
        WithoutCell,
    )
    from migrate.run.operations import convert, validate
    from migrate.run.result import FileInfo, Result
    from migrate.run.validation import Validation

# Each name is imported on first use. Importing them all would make `define-migrate --help`
# take 0.35 s in place of 0.08 s.
_HOMES = {
    "Accepted": "migrate.record",
    "Doubt": "migrate.record",
    "CellChange": "migrate.record",
    "Change": "migrate.record",
    "Comparison": "migrate.compare.diff",
    "Decision": "migrate.record",
    "Difference": "migrate.compare.diff",
    "FileInfo": "migrate.run.result",
    "Finding": "migrate.record",
    "Matter": "migrate.matter",
    "Question": "migrate.record",
    "Receipt": "migrate.record",
    "Result": "migrate.run.result",
    "SchemaError": "migrate.document.schema",
    "Unexplained": "migrate.proof.reconcile",
    "Validation": "migrate.run.validation",
    "WithoutCell": "migrate.record",
    "convert": "migrate.run.operations",
    "diff": "migrate.compare.diff",
    "validate": "migrate.run.operations",
}

__all__ = [
    "Accepted",
    "CellChange",
    "Change",
    "Comparison",
    "Decision",
    "Difference",
    "Doubt",
    "FileInfo",
    "Finding",
    "InputError",
    "Matter",
    "MigrateError",
    "OptionError",
    "OutputError",
    "Question",
    "Receipt",
    "Result",
    "SchemaError",
    "Unexplained",
    "Validation",
    "WithoutCell",
    "__version__",
    "convert",
    "diff",
    "validate",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'migrate' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)
