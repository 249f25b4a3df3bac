"""Move CDISC define.xml files between versions: lose nothing, invent nothing, explain every change.

The names below are the public API. Every other module and name may change without notice.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from migrate.errors import InputError, MigrateError, OptionError, OutputError
from migrate.version import VERSION as __version__

if TYPE_CHECKING:
    from migrate.checks.runner import Finding
    from migrate.compare.diff import Comparison, Difference, diff
    from migrate.document.schema import SchemaError
    from migrate.evidence.decisions import Decision
    from migrate.pipeline import convert
    from migrate.result import FileInfo, Result
    from migrate.rules.ledger import Change, Question
    from migrate.validation import Validation, validate

__all__ = [
    "Change",
    "Comparison",
    "Decision",
    "Difference",
    "FileInfo",
    "Finding",
    "InputError",
    "MigrateError",
    "OptionError",
    "OutputError",
    "Question",
    "Result",
    "SchemaError",
    "Validation",
    "__version__",
    "convert",
    "diff",
    "validate",
]


def __getattr__(name: str) -> Any:
    """Import the API on first use, so that `define-migrate --help` does not wait for it."""
    if name in __all__:
        for module in ("pipeline", "validation", "compare.diff", "result"):
            if found := getattr(import_module(f"migrate.{module}"), name, None):
                return found
    raise AttributeError(f"module 'migrate' has no attribute '{name}'")
