"""Origins, the methods of derived variables, and pages of the annotated CRF."""

import re

from migrate.checks.base import Hits, Scope
from migrate.document import names as n
from migrate.document.descriptions import description
from migrate.document.names import Element
from migrate.document.views import Variable
from migrate.english import listed
from migrate.standards import origins


def types(scope: Scope) -> Hits:
    family, is_21 = scope.claim.family, scope.define.version == "2.1"
    in_21 = [name for name in origins.type_names() if origins.uses_type(family, name)]
    allowed = in_21 if is_21 else origins.words_in_20(family)
    for variable in scope.define.items:
        own, parent = variable.origins, variable.parent
        if not own and not variable.values and not (parent and parent.origins):
            yield "DD0072", variable, "It has no origin."
        if own and parent and parent.origins and _types(variable).isdisjoint(_types(parent)):
            yield (
                "DD0074",
                variable,
                f"It is {listed(sorted(_types(variable)))}, and {parent.name} is "
                f"{listed(sorted(_types(parent)))}.",
            )
        if len(own) > 1 and not is_21:
            yield "DD0073", variable, "It has several origins, and 2.0 allows one."
        for origin in own:
            name, source = origin.get("Type", ""), origin.get("Source")
            kind = origins.read_kind(name)
            if family and name.strip() and name not in allowed:
                yield (
                    "DD0073",
                    variable,
                    f"'{name}' is not an origin of {family}, which has {listed(allowed)}.",
                )
            elif family and is_21 and not origins.pair_fits(family, name, source):
                wanted = " or ".join(origins.sources_for(family, name)) or "none"
                yield (
                    "DM0004",
                    variable,
                    f"{name} has {f'source {source}' if source else 'no source'}; {family} "
                    f"allows {wanted}.",
                )
            if kind and kind.type == "Derived" and not _has_method(variable):
                yield "DD0042", variable, "It is derived and has no method."
            if kind and kind.type == "Predecessor":
                yield from _predecessor(variable, description(origin))


def _predecessor(variable: Variable, text: str) -> Hits:
    if not text:
        yield "DD0061", variable, "Its origin is Predecessor, with no text."
    elif not re.search(r"\w\.[A-Za-z_]", text):
        yield "DD0148", variable, f"Its predecessor is '{text}'."


def methods(scope: Scope) -> Hits:
    for method in scope.define.metadata.iterchildren(n.METHOD_DEF):
        if (kind := method.get("Type", "")) not in ("Computation", "Imputation"):
            yield "DD0104", method, f"Its type is '{kind}'."


def _types(variable: Variable) -> set[str]:
    return {origin.get("Type", "").strip() for origin in variable.origins}


def _has_method(variable: Variable) -> bool:
    """A method may be given for the whole variable, or left to its value-level items."""
    family = (variable, *variable.values, *filter(None, [variable.parent]))
    return any(member.ref.get("MethodOID") for member in family)


def crf_pages(scope: Scope) -> Hits:
    define = scope.define
    crfs, needs_crf = define.annotated_crf(), False
    for item, uses in define.uses.items():
        for origin in item.iterchildren(n.ORIGIN):
            cited = [ref.get("leafID") for ref in origin.iterchildren(n.DOCUMENT_REF)]
            if not _is_from_crf(origin) or scope.claim.family in ("SEND", "ADaM"):
                if define.version == "2.0" and not _is_from_crf(origin) and set(cited) & set(crfs):
                    yield (
                        "DD0111",
                        origin,
                        f"Its origin is {origin.get('Type')}, yet it cites the CRF.",
                    )
                continue
            needs_crf = True
            if not any(
                _has_pages(owner) for owner in (origin, *(v.item for u in uses for v in u.values))
            ):
                yield "DD0035", origin, "It was collected on the CRF, and gives no page."
            elif crfs and cited and set(cited).isdisjoint(crfs):
                yield (
                    "DD0075",
                    origin,
                    f"Its pages are in '{cited[0]}', which is not the annotated CRF.",
                )
    if needs_crf and not crfs:
        yield (
            "DD0103",
            define.metadata,
            "Variables were collected on the CRF, and none is declared.",
        )
    for leaf in (define.find(n.LEAF, name) for name in crfs[:1]):
        if leaf is not None and (href := leaf.get(n.HREF, "")).rpartition("/")[2] != "acrf.pdf":
            yield "DD0102", leaf, f"The annotated CRF is '{href}'."
    for ref in define.all(n.PAGE_REF):
        if not ref.get("PageRefs", "").strip() and not (
            ref.get("FirstPage") and ref.get("LastPage")
        ):
            yield "DD0037", ref, "A page reference has neither pages nor a whole range."


def _is_from_crf(origin: Element) -> bool:
    name = origin.get("Type")
    return name == "CRF" or (
        name == "Collected" and origin.get("Source") in ("Investigator", "Subject")
    )


def _has_pages(element: Element) -> bool:
    return next(element.iter(n.PAGE_REF), None) is not None
