"""Attributes and children that are missing, blank or of no use, by structure.toml."""

from collections.abc import Iterator

from migrate.checks.base import NO_FIELD, Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.checks.datasets import DD0057
from migrate.checks.requirements import field_that_sets, requirements
from migrate.checks.ways_out import WayOut
from migrate.decisions.values import NONE
from migrate.document import names as n
from migrate.document.descriptions import content
from migrate.document.names import Element, context_of, local, name_of, parent_of
from migrate.document.schema_faults import what_it_must_be
from migrate.facts import Facts, Which
from migrate.standards.mappings import load

DD0003 = Check("DD0003", "Reject", "A required attribute is missing or blank", since="1.0")
DM0009 = Check("DM0009", "Error", "An attribute that Define-XML requires is missing or blank")
DD0006 = Check("DD0006", "Reject", "A required element is missing or blank", since="1.0")
DD0090 = Check("DD0090", "Error", "Analysis display has no description", field="description")
DD0117 = Check("DD0117", "Error", "Result documentation has no description", field="documentation")
DD0010 = Check("DD0010", "Warning", "Define-XML does not use this ODM attribute")
DD0011 = Check("DD0011", "Warning", "Define-XML does not use this ODM element")
DD0064 = Check("DD0064", "Error", "An alias has the wrong context")

_BY_ID = {check.id: check for check in (DD0003, DM0009, DD0006, DD0057, DD0090, DD0117)}
_ALIAS_CONTEXTS = {
    n.ITEM_GROUP_DEF: n.DOMAIN_DESCRIPTION,
    **dict.fromkeys((n.CODELIST, *n.TERMS), n.NCI_CODE),
}
_ALIAS_FIELDS = {n.DOMAIN_DESCRIPTION: "domain_label", n.NCI_CODE: "nci_code"}


def elements_named(scope: Scope, name: str) -> Iterator[Element]:
    return scope.define.root.iter(n.ODM + name, n.DEF + name, n.ARM + name)


def field_for(element: Element, name: str) -> str:
    """The decision field that sets an attribute or a child of an element."""
    if element.tag == n.PAGE_REF and next(element.iterancestors(n.ORIGIN), None) is not None:
        return "pages"
    if element.tag == n.ALIAS:
        return _ALIAS_FIELDS.get(context_of(element), NO_FIELD)
    return field_that_sets(name_of(element), name) or NO_FIELD


def _children(element: Element, name: str) -> Iterator[Element]:
    return element.iterchildren(n.ODM + name, n.DEF + name, n.ARM + name)


def _attribute(element: Element, name: str) -> str | None:
    value = element.get(name)
    if value is None:
        return next((value for key, value in element.items() if local(key) == name), None)
    return value


@kind_of(DD0003, DM0009)
class AttributeIsBlank(Facts):
    title = "A required attribute is blank"
    says = "In {thing}, the attribute {attribute} of the XML element {element} is blank. {must_be}"
    advice = "Give the attribute a value. {way_out}"
    attribute: Which[str]
    element: Which[str]
    way_out: WayOut = None

    @property
    def must_be(self) -> str:
        return what_it_must_be(self.element, self.attribute)


class AttributeIsAbsent(AttributeIsBlank):
    title = "A required attribute is missing"
    says = (
        "In {thing}, the XML element {element} lacks the attribute {attribute}, which Define-XML "
        "requires."
    )


def attributes(scope: Scope) -> Findings:
    """The schema finds most that are missing, but it lets many be blank."""
    for (tag, name), (rule, numbers) in requirements("required_attributes").items():
        for element in elements_named(scope, tag):
            value = _attribute(element, name)
            if value is None and rule == DD0003.id:
                continue
            if not (value or "").strip():
                kind = AttributeIsAbsent if value is None else AttributeIsBlank
                found, field = kind(name, tag), field_for(element, name)
                yield scope.breach(_BY_ID[rule], element, found, field=field, cdisc=numbers)


@kind_of(DD0006)
class TextIsBlank(Facts):
    title = "A required text is blank"
    says = "In {thing}, the {element} of the XML element {parent} is blank."
    advice = "Enter the text. {way_out}"
    element: Which[str]
    parent: Which[str]
    way_out: WayOut = None


class ProtocolHasNoName(Facts):
    title = "The protocol has no name"
    says = "The define's {element} is blank."
    advice = "Enter the protocol's number or name. {way_out}"
    element: Which[str]
    way_out: WayOut = None


class StudyHasNoName(ProtocolHasNoName):
    title = "The study has no name"
    advice = "Enter the study's short name, which is usually its STUDYID. {way_out}"


class StudyHasNoDescription(ProtocolHasNoName):
    title = "The study has no description"
    advice = "Enter the study's title, or a short description of it. {way_out}"


BLANK_STUDY_TEXTS = {
    "StudyName": StudyHasNoName,
    "StudyDescription": StudyHasNoDescription,
    "ProtocolName": ProtocolHasNoName,
}


def study_texts(scope: Scope) -> Findings:
    """The schema finds a name that is empty, but not one that is all white space."""
    for name, kind in BLANK_STUDY_TEXTS.items():
        for element in scope.define.root.iter(n.ODM + name):
            text = content(element)
            if text.isspace() or (not text and kind is StudyHasNoDescription):
                field = field_for(parent_of(element), name)
                yield scope.breach(DD0006, element, kind(name), field=field)


def texts(scope: Scope) -> Findings:
    for element in scope.define.root.iter(n.TRANSLATED_TEXT, n.TITLE):
        if not content(element).strip() and not _is_label(element):
            holder = parent_of(element) if element.tag == n.TRANSLATED_TEXT else element
            owner = parent_of(holder)
            found = TextIsBlank(name_of(holder), name_of(owner))
            suggest = NONE if owner.tag == n.ORIGIN else None
            yield scope.breach(
                DD0006, element, found, suggest, field=field_for(owner, found.element)
            )


def _is_label(text: Element) -> bool:
    """A blank label of a dataset has a check of its own."""
    return text.tag == n.TRANSLATED_TEXT and parent_of(parent_of(text)).tag == n.ITEM_GROUP_DEF


@kind_of(DD0006, DD0090, DD0117)
class ChildIsAbsent(Facts):
    says = "In {thing}, the XML element {parent} has no {element}."
    advice = "Add what is missing. {way_out}"
    aspect = "absent"
    parent: Which[str]
    element: Which[str]
    way_out: WayOut = None


def required_children(scope: Scope) -> Findings:
    if scope.define.version == "1.0":
        return
    for (tag, name), (rule, numbers) in requirements("required_children").items():
        for element in elements_named(scope, tag):
            if next(_children(element, name), None) is None:
                found, field = ChildIsAbsent(tag, name), field_for(element, name)
                if name == "TranslatedText" and (owner := element.getparent()) is not None:
                    field = field_for(owner, tag)
                yield scope.breach(_BY_ID[rule], element, found, field=field, cdisc=numbers)


@kind_of(DD0011)
class ElementNotUsed(Facts):
    says = (
        "In {thing}, the XML element {parent} holds the element {element}, which Define-XML does "
        "not use."
    )
    advice = "Reviewers will not see it. Remove it from the source define."
    parent: str
    element: Which[str]


@kind_of(DD0010)
class AttributeNotUsed(Facts):
    says = (
        "In {thing}, the XML element {element} has the attribute {attribute}, which Define-XML "
        "does not use."
    )
    advice = ElementNotUsed.advice
    element: Which[str]
    attribute: Which[str]


def unused(scope: Scope) -> Findings:
    table = load("structure")
    for tag, names in table["unused_children"].items():
        tags = [f"{{*}}{name}" for name in names.split()]
        for element in scope.define.root.iter(*tags):
            parent = element.getparent()
            is_odm = not n.is_extension(n.tag_of(element))
            if is_odm and parent is not None and name_of(parent) == tag:
                yield scope.breach(DD0011, element, ElementNotUsed(tag, name_of(element)))
    for tag, names in table["unused_attributes"].items():
        for element in elements_named(scope, tag):
            for name in filter(element.get, names.split()):
                yield scope.breach(DD0010, element, AttributeNotUsed(tag, name))


@kind_of(DD0064)
class WrongAliasContext(Facts):
    says = "{Thing} has an Alias whose Context is {context:quoted}, and not {proper}."
    advice = (
        "Use DomainDescription on a dataset, and nci:ExtCodeID on a codelist or a term. {way_out}"
    )
    tips = {"--fix": "A migration with --fix corrects the letter case."}
    context: Which[str]
    proper: str
    way_out: WayOut = None


def alias_contexts(scope: Scope) -> Findings:
    for alias in scope.define.metadata.iter(n.ALIAS):
        parent, written = alias.getparent(), alias.get("Context", "")
        proper = None if parent is None else _ALIAS_CONTEXTS.get(n.tag_of(parent))
        if proper and written.strip() and written != proper and not _is_intended(scope, alias):
            yield scope.breach(DD0064, alias, WrongAliasContext(written, proper))


def _is_intended(scope: Scope, alias: Element) -> bool:
    """2.1 adds long SAS names, and CDISC's examples give codelists a sponsor's own codes."""
    context, name = alias.get("Context"), alias.get("Name", "").strip()
    if context == "SAS":
        return scope.define.version == "2.1"
    is_on_codelist = next(alias.iterancestors(n.CODELIST), None) is not None
    is_nci_code = name.startswith("C") and name[1:].isdecimal()
    return is_on_codelist and not is_nci_code and context_of(alias) not in _ALIAS_FIELDS


CHECKS = (attributes, study_texts, texts, required_children, unused, alias_contexts)
