"""Children and values that are given twice, by structure.toml."""

from collections.abc import Callable

from migrate.checks.base import Findings, Scope
from migrate.checks.check import Check, kind_of
from migrate.checks.requirements import requirements
from migrate.checks.structure import elements_named, field_for
from migrate.checks.ways_out import WayOut
from migrate.document import names as n
from migrate.document.names import name_of
from migrate.facts import Aside, Facts, Which

# fmt: off
DD0009 = Check("DD0009", "Error", "An element is given twice", since="1.0")
DD0062 = Check("DD0062", "Error", "A text has the same language twice", since="1.0", cdisc=(63,))
OD0041 = Check("OD0041", "Error", "Variable is listed twice", field="present", since="1.0")
OD0042 = Check("OD0042", "Warning", "An order number is used twice",
               repair="order-numbers", since="1.0")
OD0079 = Check("OD0079", "Error", "Term is listed twice in its codelist",
               field="present", since="1.0")
DD0089 = Check("DD0089", "Error", "Two analysis displays have the same name", field="name")
# fmt: on


@kind_of(DD0009)
class ChildGivenTwice(Facts):
    says = "In {thing}, the XML element {parent} has more than one {element}."
    advice = "Keep only one of them. {way_out}"
    parent: Which[str]
    element: Which[str]
    way_out: WayOut = None


def single_children(scope: Scope) -> Findings:
    singles = requirements("single_children")
    for name in dict.fromkeys(name for _, name in singles):
        parents = set()
        for element in elements_named(scope, name):
            parent = element.getparent()
            if parent is not None and parent in parents and (name_of(parent), name) in singles:
                found, field = ChildGivenTwice(name_of(parent), name), field_for(parent, name)
                numbers = singles[name_of(parent), name].cdisc
                yield scope.breach(DD0009, element, found, field=field, cdisc=numbers)
            parents.add(parent)


@kind_of(OD0041)
class ItemListedTwice(Facts):
    says = "{Thing} is listed a second time in its dataset or value list, as {oid:quoted}."
    advice = "List it only once."
    oid: Aside[str]


@kind_of(OD0042)
class OrderNumberUsedTwice(Facts):
    says = (
        "{Thing} has the OrderNumber {number:quoted}, which an earlier entry of the same list has "
        "too."
    )
    advice = "Give each entry a number of its own. {way_out}"
    tips = {"--fix": "A migration with --fix numbers them afresh."}
    number: str
    way_out: WayOut = None


@kind_of(OD0079)
class TermListedTwice(Facts):
    says = "{Thing} is listed more than once."
    advice = "Keep only one of them."
    term: str


@kind_of(DD0062)
class LanguageGivenTwice(Facts):
    says = "In {thing}, one text is given twice in the language {language:quoted}."
    advice = "Keep one text for each language. {way_out}"
    language: Which[str]
    way_out: WayOut = None


@kind_of(DD0089)
class DisplayNameUsedTwice(Facts):
    says = "{Thing} has the name {name:quoted}, which another display has too."
    advice = "Rename one of the displays."
    name: str


_BY_ID: dict[str, tuple[Check, Callable[[str], Facts]]] = {
    OD0041.id: (OD0041, ItemListedTwice),
    OD0042.id: (OD0042, OrderNumberUsedTwice),
    OD0079.id: (OD0079, TermListedTwice),
    DD0062.id: (DD0062, LanguageGivenTwice),
    DD0089.id: (DD0089, DisplayNameUsedTwice),
}


def unique_attributes(scope: Scope) -> Findings:
    for (tag, name), (rule, numbers) in requirements("unique_attributes").items():
        check, kind = _BY_ID[rule]
        seen = set()
        for element in elements_named(scope, tag):
            value = element.get(n.LANG if name == "lang" else name)
            if value is not None and (element.getparent(), value) in seen:
                yield scope.breach(check, element, kind(value), cdisc=numbers)
            seen.add((element.getparent(), value))


CHECKS = (single_children, unique_attributes)
