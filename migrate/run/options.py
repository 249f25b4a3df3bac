"""Every option of a migration or a validation, listed once for the API and the command line."""

import inspect
import os
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, NamedTuple, ParamSpec, Protocol, TypeVar

from migrate.record import Decision

AnyPath = str | os.PathLike[str]
Dates = str | Collection[str] | Mapping[str, str]
P = ParamSpec("P")
T = TypeVar("T")
R_co = TypeVar("R_co", covariant=True)


class Flag(NamedTuple):
    """How an option is given on the command line, where its name has hyphens."""

    metavar: str
    """Blank for a switch."""
    help: str
    type: object


def option(default: object, metavar: str, help: str, type: object = str) -> Any:
    return field(default=default, metadata={"flag": Flag(metavar, help, type)})


def switch(help: str) -> Any:
    return option(False, "", help, bool)


@dataclass(frozen=True, kw_only=True)
class CheckOptions:
    """What a define is checked with. These are the options of `validate`."""

    data: AnyPath | bool = option(True, "DIR", "The datasets. Default: those beside the source.")
    acrf: AnyPath | None = option(None, "PDF", "The annotated CRF, for page numbers.")
    ct: AnyPath | Iterable[AnyPath] = option(
        (), "PATH", "A terminology release file, or a folder of them. Repeatable.", list[str]
    )
    ct_version: Dates = option(
        (), "[SET=]DATE", "The date of the study's terminology release. Repeatable.", list[str]
    )
    profile: AnyPath | None = option(
        None,
        "NAME|FILE",
        "An agency's highest versions: pmda-2021, pmda-2023 (pmda), pmda-2025 or a TOML file.",
    )
    decisions: AnyPath | Iterable[Decision] = option(
        (), "FILE", "Read decisions from a .csv or .xlsx file."
    )
    validator: str = option(
        "xmlschema",
        "xmlschema|lxml",
        "lxml is faster than xmlschema, the default, and finds the same errors.",
    )
    schema: AnyPath | None = option(None, "XSD", "Your own schema to validate against.")


@dataclass(frozen=True, kw_only=True)
class Options(CheckOptions):
    """The options of a migration."""

    to: str | None = option(
        None, "2.1|2.0", "The Define-XML version. Default: 2.1 up, and the file's own down."
    )
    ig: str | None = option(None, "VERSION", "The version of SDTMIG, ADaMIG or SENDIG to claim.")
    fix: bool = switch("Apply the repairs that have one right answer.")
    skip: str | Collection[str] = option((), "RULE", "Leave a rule out. Repeatable.", list[str])


class Operation(Protocol[P, R_co]):
    def __call__(self, source: AnyPath, *args: P.args, **kwargs: P.kwargs) -> R_co: ...


def taking(options: Callable[P, T]) -> Callable[[Callable[[AnyPath, T], R_co]], Operation[P, R_co]]:
    """Have a function of a source and its options take those options as keyword arguments."""

    def decorate(function: Callable[[AnyPath, T], R_co]) -> Operation[P, R_co]:
        @wraps(function)
        def call(source: AnyPath, *args: P.args, **kwargs: P.kwargs) -> R_co:
            return function(source, options(*args, **kwargs))

        own, keywords = inspect.signature(function), inspect.signature(options).parameters
        parameters = [own.parameters["source"], *keywords.values()]
        vars(call)["__signature__"] = own.replace(parameters=parameters)
        return call

    return decorate
