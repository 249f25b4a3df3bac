"""Settle definitions, terms and variables that a file repeats, which the schema of 1.0 allowed.

An exact copy is removed. A different definition under the same OID gets a new OID and is asked
about, since references lead only to the first.
"""

from collections.abc import Iterable
from dataclasses import replace

from migrate.catalogue.index import DEFINITION
from migrate.catalogue.properties import DECODE, KEYS, TERM_ORDER
from migrate.document import edits
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.descriptions import content
from migrate.document.names import Element, identifier, local, tag_of
from migrate.document.views import Codelist, Dataset, Subject
from migrate.facts import Aside, Facts
from migrate.matter import ask
from migrate.rules.base import Steps, rule
from migrate.rules.grounds import assumed, exact
from migrate.rules.study import Study
from migrate.rules.watch import Relocation, Renamed, Watch, watch_whole


class OidIsDefinedTwice(Facts):
    title = "One OID has two different definitions"
    says = (
        "The source defines {oid:quoted} twice, differently. {Thing} has the first definition, and "
        "the second is now {new_oid}."
    )
    advice = "If some references should lead to the second, correct them in the source define."
    oid: Aside[str]
    new_oid: Aside[str]


class SecondHasANewOid(Facts):
    title = "A repeated OID was replaced"
    says = "An earlier definition has the same OID."


_KINDS = (
    *(n.CODELIST, n.ITEM_DEF, n.ITEM_GROUP_DEF, n.VALUE_LIST_DEF, n.COMPUTATION_METHOD),
    *(n.METHOD_DEF, n.COMMENT_DEF, n.WHERE_CLAUSE_DEF, n.LEAF),
)
# The original overrules its copy, so the copy's text need not be looked for.
_COPY = replace(
    exact("It was an exact copy of an earlier one, and 2.0 allows no repeats."), overrules=True
)


@rule("repeated-definitions")
def repeated_definitions(define: Define, study: Study) -> Steps:
    for codelist in define.codelists:
        yield from _repeated_terms(define, codelist)
    for dataset in define.datasets:
        yield from _repeated_variables(define, dataset)
    for original, element in _repeats(define, define.metadata.iterchildren(*_KINDS)):
        yield from _repeated_definition(define, original, element)
    for _, element in _repeats(define, define.metadata.iter(n.RESULT_DISPLAY, n.ANALYSIS_RESULT)):
        yield _renamed(define, element)  # Nothing refers to these, so there is nothing to ask.
    define.reindex()


def _repeats(define: Define, elements: Iterable[Element]) -> list[tuple[Element, Element]]:
    """Each that has the OID of an earlier one, after that one."""
    pairs = ((define.find(tag_of(e), identifier(e)), e) for e in elements if identifier(e))
    return [(first, own) for first, own in pairs if first is not None and first is not own]


def _repeated_terms(define: Define, codelist: Codelist) -> Steps:
    for term in codelist.terms:
        for text in _copies(term.iterfind(f"{n.DECODE}/{n.TRANSLATED_TEXT}"), n.LANG):
            watch = Watch(define, term, DECODE)
            edits.remove(text)
            yield watch.done(_COPY)
    for term in _copies(codelist.terms, "CodedValue", ignored="Rank"):
        watches = Watch(define, term, DEFINITION), Watch(define, codelist, TERM_ORDER)
        edits.remove(term)
        yield from (watch.done(_COPY) for watch in watches)


def _repeated_variables(define: Define, dataset: Dataset) -> Steps:
    refs = _copies(dataset.element.iterchildren(n.ITEM_REF), "ItemOID", ignored="OrderNumber")
    if not refs:
        return
    dataset = next(current for current in define.datasets if current.element is dataset.element)
    relocation, its_keys = Relocation(define), Watch(define, dataset, KEYS)
    copies: list[Subject] = [subject for ref in refs for subject in define.subjects(ref)]
    watches = [watch for copy in copies for watch in watch_whole(define, copy)]
    for ref in refs:
        define.remove(ref)
    dataset.variables = [variable for variable in dataset.variables if variable.ref not in refs]
    yield from (watch.gone(_COPY) for watch in watches)
    yield its_keys.done(_COPY)
    yield relocation.done()


def _repeated_definition(define: Define, original: Element, element: Element) -> Steps:
    oid, is_dataset = identifier(element), element.tag == n.ITEM_GROUP_DEF
    if _says(original) == _says(element) and not is_dataset:
        is_codelist = element.tag == n.CODELIST
        watches = watch_whole(define, Codelist(element, oid) if is_codelist else element)
        define.remove(element)
        yield from (watch.gone(_COPY) for watch in watches)
        return
    yield _renamed(define, element)
    if not is_dataset:
        yield from ask(define.locations(original), OidIsDefinedTwice(oid, identifier(element)))


def _renamed(define: Define, element: Element) -> Renamed:
    oid = identifier(element)
    locations, new_oid = define.locations(element), define.new_oid(oid)
    element.set("ID" if element.tag == n.LEAF else "OID", new_oid)
    return Renamed(locations, oid, new_oid, assumed(SecondHasANewOid()))


def _copies(elements: Iterable[Element], key: str, ignored: str = "") -> list[Element]:
    """The elements that say just what the first one with the same key does."""
    first: dict[str | None, Element] = {}
    copies = []
    for element in elements:
        original = first.setdefault(element.get(key), element)
        if original is not element and _says(original, ignored) == _says(element, ignored):
            copies.append(element)
    return copies


def _says(element: Element, ignored: str = "") -> list[object]:
    return [
        (e.tag, {k: v for k, v in e.items() if local(k) != ignored}, content(e).strip())
        for e in element.iter("{*}*")
    ]
