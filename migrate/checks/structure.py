"""Attributes and children that are missing, blank, repeated or of no use, by structure.toml."""

from collections.abc import Iterator

from migrate.checks.base import NO_ANSWER, Hit, Hits, Scope
from migrate.checks.table import field_that_sets, requirements
from migrate.decisions.values import NONE
from migrate.document import names as n
from migrate.document.descriptions import content
from migrate.document.names import Element, context_of, local, name_of, parent_of
from migrate.standards.mappings import load

_REQUIRED_TEXT = (n.TRANSLATED_TEXT, n.TITLE, n.ODM + "StudyDescription")
_ALIAS_CONTEXTS = {
    n.ITEM_GROUP_DEF: n.DOMAIN_DESCRIPTION,
    **dict.fromkeys((n.CODELIST, *n.TERMS), n.NCI_CODE),
}
_ALIAS_FIELDS = {n.DOMAIN_DESCRIPTION: "domain_label", n.NCI_CODE: "nci_code"}


def _named(scope: Scope, name: str) -> Iterator[Element]:
    return scope.define.root.iter(n.ODM + name, n.DEF + name, n.ARM + name)


def _children(element: Element, name: str) -> Iterator[Element]:
    return element.iterchildren(n.ODM + name, n.DEF + name, n.ARM + name)


def _attribute(element: Element, name: str) -> str | None:
    value = element.get(name)
    if value is None:
        return next((value for key, value in element.items() if local(key) == name), None)
    return value


def attributes(scope: Scope) -> Hits:
    """The schema finds most that are missing, but it lets many be blank."""
    for (tag, name), (rule, numbers) in requirements("required_attributes").items():
        for element in _named(scope, tag):
            value = _attribute(element, name)
            if value is None and rule == "DD0003":
                continue
            if not (value or "").strip():
                cause = f"{name} of {tag} is {'missing' if value is None else 'blank'}."
                yield Hit(rule, element, cause, answer=_answer(element, name), cdisc=numbers)


def _answer(element: Element, name: str) -> str:
    if element.tag == n.PAGE_REF and next(element.iterancestors(n.ORIGIN), None) is not None:
        return "pages"
    if element.tag == n.ALIAS:
        return _ALIAS_FIELDS.get(context_of(element), NO_ANSWER)
    return field_that_sets(name_of(element), name) or NO_ANSWER


def texts(scope: Scope) -> Hits:
    for element in scope.define.root.iter(*_REQUIRED_TEXT):
        if not content(element).strip() and not _is_label(element):
            holder = parent_of(element) if element.tag == n.TRANSLATED_TEXT else element
            owner = parent_of(holder)
            cause = f"{name_of(holder)} of {name_of(owner)} is blank."
            suggestion = NONE if owner.tag == n.ORIGIN else None
            yield Hit("DD0006", element, cause, suggestion, _answer(owner, name_of(holder)))


def _is_label(text: Element) -> bool:
    """A blank label of a dataset has a check of its own."""
    return text.tag == n.TRANSLATED_TEXT and parent_of(parent_of(text)).tag == n.ITEM_GROUP_DEF


def required_children(scope: Scope) -> Hits:
    if scope.define.version == "1.0":
        return
    for (tag, name), (rule, numbers) in requirements("required_children").items():
        for element in _named(scope, tag):
            if next(_children(element, name), None) is None:
                answer = _answer(element, name)
                if name == "TranslatedText" and (owner := element.getparent()) is not None:
                    answer = _answer(owner, tag)
                yield Hit(rule, element, f"{tag} has no {name}.", answer=answer, cdisc=numbers)


def single_children(scope: Scope) -> Hits:
    singles = requirements("single_children")
    for name in dict.fromkeys(name for _, name in singles):
        parents = set()
        for element in _named(scope, name):
            parent = element.getparent()
            if parent is not None and parent in parents and (name_of(parent), name) in singles:
                rule, numbers = singles[name_of(parent), name]
                cause = f"{name_of(parent)} has more than one {name}."
                yield Hit(rule, element, cause, answer=_answer(parent, name), cdisc=numbers)
            parents.add(parent)


def unique_attributes(scope: Scope) -> Hits:
    for (tag, name), (rule, numbers) in requirements("unique_attributes").items():
        seen = set()
        for element in _named(scope, tag):
            value = element.get(n.LANG if name == "lang" else name)
            if value is not None and (element.getparent(), value) in seen:
                yield Hit(rule, element, f"Another {tag} has the {name} '{value}'.", cdisc=numbers)
            seen.add((element.getparent(), value))


def unused(scope: Scope) -> Hits:
    table = load("structure")
    for tag, names in table["unused_children"].items():
        tags = [f"{{*}}{name}" for name in names.split()]
        for element in scope.define.root.iter(*tags):
            parent = element.getparent()
            is_odm = not n.is_extension(n.tag_of(element))
            if is_odm and parent is not None and name_of(parent) == tag:
                yield Hit("DD0011", element, f"{tag} holds {name_of(element)}.")
    for tag, names in table["unused_attributes"].items():
        for element in _named(scope, tag):
            for name in filter(element.get, names.split()):
                yield Hit("DD0010", element, f"{tag} has the attribute {name}.")


def alias_contexts(scope: Scope) -> Hits:
    for alias in scope.define.metadata.iter(n.ALIAS):
        parent, written = alias.getparent(), alias.get("Context", "")
        proper = None if parent is None else _ALIAS_CONTEXTS.get(n.tag_of(parent))
        if proper and written.strip() and written != proper and not _is_intended(scope, alias):
            yield Hit("DD0064", alias, f"An alias has the context '{written}', not {proper}.")


def _is_intended(scope: Scope, alias: Element) -> bool:
    """2.1 adds long SAS names, and CDISC's examples give codelists a sponsor's own codes."""
    context, name = alias.get("Context"), alias.get("Name", "").strip()
    if context == "SAS":
        return scope.define.version == "2.1"
    is_on_codelist = next(alias.iterancestors(n.CODELIST), None) is not None
    is_nci_code = name.startswith("C") and name[1:].isdecimal()
    return is_on_codelist and not is_nci_code and context_of(alias) not in _ALIAS_FIELDS


CHECKS = (
    attributes,
    texts,
    required_children,
    single_children,
    unique_attributes,
    unused,
    alias_contexts,
)
