"""Origins, and the methods and predecessors that they call for."""

import re

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.checks.repeats import DD0009
from migrate.decisions.fields import METHOD_TYPES
from migrate.decisions.values import NONE
from migrate.document import names as n
from migrate.document.descriptions import description
from migrate.document.names import Element
from migrate.document.views import Variable, pages
from migrate.facts import Aside, Facts, Which
from migrate.standards import origins

# fmt: off
DD0072 = Check("DD0072", "Error", "Origin is missing",
               field="origin_type", only_submissions=True, cdisc=(154, 155))
DD0074 = Check("DD0074", "Error", "Value-level item's origin differs from its variable's",
               field="origin_type", against_the_variable=True)
DD0073 = Check("DD0073", "Error", "Origin type is not allowed", field="origin_type", cdisc=(160,))
DM0004 = Check("DM0004", "Warning", "Origin's source is missing, or does not fit its type",
               field="origin_source", since="2.1")
DD0042 = Check("DD0042", "Error", "Derived variable has no method", field="method", cdisc=(73,))
DD0061 = Check("DD0061", "Error", "Predecessor is not named", field="predecessor")
DD0148 = Check("DD0148", "Warning", "Predecessor is not written as DATASET.VARIABLE",
               field="predecessor")
DD0104 = Check("DD0104", "Warning", "Method type is missing or wrong",
               field="type", cdisc=(208, 209))
# fmt: on

_NAME = r"[\w-]{2,32}\.[A-Za-z_][\w-]{0,31}"
_PREDECESSOR = re.compile(
    rf"(?is){_NAME}((\s*[,;]\s*|\s+(or|and)\s+){_NAME})*\.?(,?\s+whe(re|n)\b.*)?"
)


@kind_of(DD0072)
class NoOrigin(Facts):
    says = "{Thing} has no origin."
    advice = "Give an origin to the variable, or to each of its value-level items."


class SeveralOrigins(Facts):
    title = "Variable has several origins"
    says = "{Thing} has several origins, and Define-XML 2.0 allows only one."
    advice = "Choose one origin."


@kind_of(DD0074)
class OriginDiffersFromVariable(Facts):
    says = "{Thing} has the origin {origins}, and its variable {variable} has {of_variable}."
    advice = (
        "Where origins vary, give them to the value-level items only, and give the variable none."
    )
    origins: tuple[str, ...]
    variable: str
    of_variable: tuple[str, ...]


def presence(scope: Scope) -> Findings:
    for variable in scope.define.items:
        own, parent = variable.origins, variable.parent
        if not own and not variable.values and not (parent and parent.origins):
            yield scope.breach(DD0072, variable, NoOrigin())
        if len(own) > 1 and scope.define.version == "2.0":
            yield scope.breach(DD0009, own[1], SeveralOrigins(), field="origin_type")
        if own and parent:
            yield from _against_the_variable(scope, variable, parent)


def _against_the_variable(scope: Scope, value: Variable, parent: Variable) -> Findings:
    ours, theirs = origin_types(value), origin_types(parent)
    if ours and theirs and set(ours).isdisjoint(theirs):
        found = OriginDiffersFromVariable(ours, parent.name, theirs)
        suggest = NONE if can_hand_down(parent) else None
        yield scope.breach(DD0074, value, found, suggest, field_of=parent)


def can_hand_down(variable: Variable, *, to_new_items: bool = False) -> bool:
    """Its items that have no origin would take its own, along with whatever that lacks."""
    lacks_pages = any(origins.is_from_crf(own) and not pages(own) for own in variable.origins)
    lacks_source = any(
        own.get("Type") == "Predecessor" and not description(own) for own in variable.origins
    )
    has_no_heirs = not to_new_items and all(item.origins for item in variable.values)
    return has_no_heirs or not (lacks_pages or lacks_source)


@kind_of(DD0073)
class UnknownOriginType(Facts):
    says = (
        "{Thing} has the origin {origin:quoted}, and the origins of {family} are {allowed:whole}."
    )
    advice = "Choose one of the origins that are allowed."
    tips = {"--fix": "A migration with --fix corrects the letter case."}
    origin: Which[str]
    family: str
    allowed: Aside[tuple[str, ...]]


@kind_of(DD0042)
class DerivedWithoutMethod(Facts):
    says = "{Thing} has the origin Derived, and has no method."
    advice = "Add a method that says how the values are derived. A comment does not count."


@kind_of(DM0004)
class SourceDoesNotFit(Facts):
    title = "Origin's source does not fit its type"
    says = (
        "{Thing} has the origin {origin} with the source {source}, and for that origin {family} "
        "allows {allowed:or}."
    )
    advice = "Choose a source that is allowed. The source says who supplied the value."
    origin: Which[str]
    source: str
    family: str
    allowed: Aside[tuple[str, ...]]


class NoSource(SourceDoesNotFit):
    title = "Origin has no source"
    says = (
        "{Thing} has the origin {origin} with no source, and for that origin {family} needs "
        "{allowed:or}."
    )


@kind_of(DD0061)
class PredecessorNotNamed(Facts):
    says = "{Thing} has the origin Predecessor, and does not name the variable that it copies."
    advice = "Name that variable as DATASET.VARIABLE, such as DM.AGE."


@kind_of(DD0148)
class PredecessorNotAVariable(Facts):
    says = "{Thing} gives its predecessor as {predecessor:quoted}."
    advice = (
        "Name the variable that it copies, such as DM.AGE. If it is more than a copy, its origin "
        "is Derived."
    )
    predecessor: str


def types(scope: Scope) -> Findings:
    family, is_21 = scope.claim.family, scope.define.version == "2.1"
    in_21 = [name for name in origins.type_names() if origins.uses_type(family, name)]
    allowed = tuple(in_21 if is_21 else origins.words_in_20(family))
    for variable in scope.define.items:
        for origin in variable.origins:
            name = origin.get("Type", "")
            if family and name.strip() and name not in allowed:
                yield scope.breach(DD0073, variable, UnknownOriginType(name, family, allowed))
            elif family and is_21 and name.strip():
                yield from _source(scope, variable, origin, family)
            kind = origins.read_kind(name)
            if kind and kind.type == "Derived" and not has_method(variable):
                yield scope.breach(DD0042, variable, DerivedWithoutMethod())
            if kind and kind.type == "Predecessor":
                yield from _predecessor(scope, variable, description(origin))


def _source(scope: Scope, variable: Variable, origin: Element, family: str) -> Findings:
    name, source = origin.get("Type", ""), origin.get("Source")
    if source not in (None, *origins.SOURCES) or origins.pair_fits(family, name, source):
        return
    allowed = tuple(origins.sources_for(family, name) or [NONE])
    only = None if allowed[1:] else allowed[0]
    if source:
        yield scope.breach(DM0004, variable, SourceDoesNotFit(name, source, family, allowed), only)
    else:
        found = NoSource(name, "", family, allowed)
        yield scope.breach(DM0004, variable, found, only, severity="Error")


def _predecessor(scope: Scope, variable: Variable, text: str) -> Findings:
    if not text:
        yield scope.breach(DD0061, variable, PredecessorNotNamed())
    elif not _PREDECESSOR.fullmatch(text):
        yield scope.breach(DD0148, variable, PredecessorNotAVariable(text))


@kind_of(DD0104)
class WrongMethodType(Facts):
    title = "Method has the wrong type"
    says = "{Thing} has the type {method_type:quoted}."
    advice = "Choose Computation, or Imputation if the method replaces missing values."
    method_type: str


class NoMethodType(Facts):
    title = "Method has no type"
    says = "{Thing} has no type."
    advice = WrongMethodType.advice


def methods(scope: Scope) -> Findings:
    """A type that is blank is reported like any other blank attribute."""
    for method in scope.define.metadata.iterchildren(n.METHOD_DEF):
        written = method.get("Type")
        if written is None:
            yield scope.breach(DD0104, method, NoMethodType(), cdisc=(208,))
        elif written.strip() and written not in METHOD_TYPES:
            meant = written.strip().capitalize()
            suggest = meant if meant in METHOD_TYPES else None
            yield scope.breach(DD0104, method, WrongMethodType(written), suggest, cdisc=(209,))


def origin_types(variable: Variable) -> tuple[str, ...]:
    return tuple(sorted({origin.get("Type", "").strip() for origin in variable.origins} - {""}))


def has_method(variable: Variable) -> bool:
    """A method may be given for the whole variable, or left to its value-level items."""
    family = (variable, *variable.values, *filter(None, [variable.parent]))
    return any(member.ref.get("MethodOID") for member in family)


CHECKS = (presence, types, methods)
