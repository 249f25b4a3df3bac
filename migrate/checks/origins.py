"""Origins, and the methods and predecessors that they call for."""

import re
from collections import Counter

from migrate.checks.base import Hit, Hits, Scope
from migrate.decisions.values import NONE
from migrate.document import names as n
from migrate.document.descriptions import child, description
from migrate.document.names import Element
from migrate.document.views import Variable, pages
from migrate.english import listed
from migrate.standards import origins

_NAME = r"[\w-]{2,32}\.[A-Za-z_][\w-]{0,31}"
_PREDECESSOR = re.compile(
    rf"(?is){_NAME}((\s*[,;]\s*|\s+(or|and)\s+){_NAME})*\.?(,?\s+whe(re|n)\b.*)?"
)
_USUAL_IN_SDTM = {
    "DOMAIN": ("DD0106", "Assigned"),
    "RDOMAIN": ("DD0107", "Assigned"),
    "STUDYID": ("DD0108", "Protocol"),
}
_SAME_EVERYWHERE = {"USUBJID": "DD0109", "VISITNUM": "DD0110"}


def presence(scope: Scope) -> Hits:
    for variable in scope.define.items:
        own, parent = variable.origins, variable.parent
        if not own and not variable.values and not (parent and parent.origins):
            yield Hit("DD0072", variable, "It has no origin.")
        if len(own) > 1 and scope.define.version == "2.0":
            cause = "It has several origins, and 2.0 allows one."
            yield Hit("DD0009", own[1], cause, answer="origin_type")
        if own and parent:
            yield from _against_the_variable(variable, parent)


def _against_the_variable(value: Variable, parent: Variable) -> Hits:
    ours, theirs = _types(value), _types(parent)
    if ours and theirs and set(ours).isdisjoint(theirs):
        cause = f"It is {listed(ours)}, and {parent.name} is {listed(theirs)}."
        yield Hit("DD0074", value, cause, NONE if can_hand_down(parent) else None, None, parent)


def can_hand_down(variable: Variable, *, to_new_items: bool = False) -> bool:
    """Its items that have no origin would take its own, along with whatever that lacks."""
    lacks_pages = any(origins.is_from_crf(own) and not pages(own) for own in variable.origins)
    lacks_source = any(
        own.get("Type") == "Predecessor" and not description(own) for own in variable.origins
    )
    has_no_heirs = not to_new_items and all(item.origins for item in variable.values)
    return has_no_heirs or not (lacks_pages or lacks_source)


def types(scope: Scope) -> Hits:
    family, is_21 = scope.claim.family, scope.define.version == "2.1"
    in_21 = [name for name in origins.type_names() if origins.uses_type(family, name)]
    allowed = in_21 if is_21 else origins.words_in_20(family)
    for variable in scope.define.items:
        for origin in variable.origins:
            name = origin.get("Type", "")
            if family and name.strip() and name not in allowed:
                cause = f"'{name}' is not an origin of {family}, which has {listed(allowed)}."
                yield Hit("DD0073", variable, cause)
            elif family and is_21 and name.strip():
                yield from _source(variable, origin, family)
            kind = origins.read_kind(name)
            if kind and kind.type == "Derived" and not _has_method(variable):
                yield Hit("DD0042", variable, "It is derived and has no method.")
            if kind and kind.type == "Predecessor":
                yield from _predecessor(variable, origin)


def _source(variable: Variable, origin: Element, family: str) -> Hits:
    name, source = origin.get("Type", ""), origin.get("Source")
    if source not in (None, *origins.SOURCES) or origins.pair_fits(family, name, source):
        return
    fitting = origins.sources_for(family, name) or [NONE]
    has = f"source {source}" if source else "no source"
    cause = f"{name} has {has}; {family} allows {' or '.join(fitting)}."
    only = None if fitting[1:] else fitting[0]
    yield Hit("DM0004", variable, cause, only, severity=None if source else "Error")


def _predecessor(variable: Variable, origin: Element) -> Hits:
    text = description(origin)
    if not text:
        has = "no" if child(origin, n.DESCRIPTION) is None else "a blank"
        yield Hit("DD0061", variable, f"Its origin is Predecessor, with {has} description.")
    elif not _PREDECESSOR.fullmatch(text):
        yield Hit("DD0148", variable, f"Its predecessor is '{text}'.")


def usual_origins(scope: Scope) -> Hits:
    if scope.claim.family != "SDTM":
        return
    for dataset, member in scope.memberships.items():
        usual = {}
        if "USUBJID" in dataset.by_name:  # In trial design a day is planned, and not derived.
            usual = {member.prefix + day: ("DD0105", "Derived") for day in ("DY", "STDY", "ENDY")}
        for name, (rule, wanted) in (usual | _USUAL_IN_SDTM).items():
            found = _types(dataset.by_name[name]) if name in dataset.by_name else []
            known = {kind.type for kind in map(origins.read_kind, found) if kind}
            if known and wanted not in known:
                variable = dataset.by_name[name]
                is_safe = not variable.values and (wanted != "Derived" or _has_method(variable))
                cause = f"Its origin is {listed(found)}."
                yield Hit(rule, variable, cause, wanted if is_safe else None)


def same_everywhere(scope: Scope) -> Hits:
    datasets = scope.define.datasets if scope.is_tabulation else []
    for name, rule in _SAME_EVERYWHERE.items():
        # Trial design has the planned visits, which do come from elsewhere.
        uses = [d.by_name[name] for d in datasets if name in d.by_name and "USUBJID" in d.by_name]
        found = {use: listed(_types(use)) for use in uses if _types(use)}
        for commonest, count in Counter(found.values()).most_common(1):
            for use, own in found.items():
                if own != commonest:
                    yield Hit(rule, use, f"It is {own} here, and {commonest} in {count} others.")


def methods(scope: Scope) -> Hits:
    for method in scope.define.metadata.iterchildren(n.METHOD_DEF):
        if (kind := method.get("Type")) is None:
            yield Hit("DD0104", method, "It has no type.", cdisc=(208,))
        elif kind not in ("Computation", "Imputation"):
            yield Hit("DD0104", method, f"Its type is '{kind}'.", cdisc=(209,))


def _types(variable: Variable) -> list[str]:
    return sorted({origin.get("Type", "").strip() for origin in variable.origins} - {""})


def _has_method(variable: Variable) -> bool:
    """A method may be given for the whole variable, or left to its value-level items."""
    family = (variable, *variable.values, *filter(None, [variable.parent]))
    return any(member.ref.get("MethodOID") for member in family)


CHECKS = (presence, types, usual_origins, same_everywhere, methods)
