"""Settle definitions, terms and variables that a 1.0 file repeats, which its schema allowed.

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
from migrate.rules.base import Ask, Steps, rule
from migrate.rules.grounds import assumed, exact
from migrate.rules.study import Study
from migrate.rules.watch import Relocation, Renamed, Watch, watch_whole

_KINDS = (n.CODELIST, n.ITEM_DEF, n.ITEM_GROUP_DEF, n.VALUE_LIST_DEF, n.COMPUTATION_METHOD)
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
    for element in list(define.metadata.iterchildren(*_KINDS)):
        original = define.find(tag_of(element), identifier(element))
        if identifier(element) and original is not None and original is not element:
            yield from _repeated_definition(define, original, element)
    define.reindex()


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
    locations, new_oid = define.locations(element), define.new_oid(oid)
    element.set("OID", new_oid)
    yield Renamed(locations, oid, new_oid, assumed("An earlier definition has the same OID."))
    if not is_dataset:
        yield Ask(
            original,
            f"'{oid}' is defined twice, differently. References lead to the first, and the "
            f"second is now {new_oid}. Correct the source if some should lead to that.",
        )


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
