"""A define as entries for its study, datasets, variables, codelists and analysis results."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field

from migrate.catalogue.index import read_whole
from migrate.catalogue.values import TEXT, Parts, Value, as_list, in_words, one_or_many
from migrate.compare.reader import ComparingReader
from migrate.document import names as n
from migrate.document.define import Define
from migrate.document.layout import stylesheet_of
from migrate.document.names import Element, identifier, place_of
from migrate.document.references import FOLLOWED
from migrate.document.views import STUDY, Codelist, Dataset, Variable, standard_in_words
from migrate.standards.claims import claim_in_words, main_standard

_DEFINITIONS = (n.ITEM_DEF, n.LEAF, *FOLLOWED)
_HOLDERS = (n.RESULT_DISPLAYS, n.DRAFT_DISPLAYS, n.STANDARDS)
_DISPLAYS = (n.RESULT_DISPLAY, n.DRAFT_DISPLAY)
_RESULTS = (n.ANALYSIS_RESULT, n.DRAFT_RESULT)
_NOT_THE_STUDYS = (*_DEFINITIONS, *_HOLDERS, n.ITEM_GROUP_DEF, n.CODELIST)


@dataclass(eq=False)
class Outline:
    location: str
    keys: tuple[Hashable, ...]
    """Ways to know it again in another file, the surest first."""
    values: Parts
    children: list["Outline"] = field(default_factory=list)
    order: tuple[str, list[str]] | None = None
    """Where the order of its members means something: the field for that, and their names."""


class Outliner:
    def __init__(self, define: Define, codelist_names: dict[str, str] | None = None) -> None:
        self._define = define
        self._reader = ComparingReader(define, codelist_names)

    def entries(self) -> list[Outline]:
        """Everything but the codelists."""
        define = self._define
        found = [self._study(), *map(self._dataset, define.datasets)]
        found += map(self._display, define.metadata.iter(*_DISPLAYS))
        for codelist in define.codelists:
            read_whole(self._reader, codelist.element, without=n.TERMS)  # Reaches its comment.
        return found + list(self._unused())

    def codelists(self) -> list[Outline]:
        return list(map(self._codelist, self._define.codelists))

    def _study(self) -> Outline:
        define, reader = self._define, self._reader
        values: Parts = {"Define-XML version": define.version}
        if (stylesheet := stylesheet_of(define.root)) is not None:
            values["stylesheet"] = stylesheet
        _add(values, read_whole(reader, define.root, without=(n.STUDY_ELEMENT,)))
        for study in define.root.iterchildren(n.STUDY_ELEMENT):
            _add(values, reader.parts(study, without=(n.METADATA_VERSION, n.GLOBAL_VARIABLES)))
            for names in study.iterchildren(n.GLOBAL_VARIABLES):
                _add(values, reader.parts(names))
        apart = (*_NOT_THE_STUDYS, n.STANDARD_NAME, n.STANDARD_VERSION)
        metadata = read_whole(reader, define.metadata, without=apart)
        if "name" in metadata:
            metadata["MetaDataVersion name"] = metadata.pop("name")
        _add(values, metadata)
        for holder in define.metadata.iterchildren(*_HOLDERS):
            _add(values, reader.parts(holder, without=(n.STANDARD, *_DISPLAYS)))
        if claim := claim_in_words(define):
            values["standard"] = claim
        for name, standard in self._standards():
            _add(values, {name: standard})
        return Outline(STUDY, (STUDY,), values)

    def _standards(self) -> Iterator[tuple[str, Value]]:
        main = main_standard(self._define)
        for standard in sorted(self._define.standards(), key=standard_in_words):
            name = standard.get("PublishingSet") or standard.get("Name")
            kind = "terminology" if standard.get("Type") == "CT" else "guide"
            rest = self._reader.parts(standard, without=("Name", "PublishingSet", "Version"))
            value: Parts = {TEXT: standard_in_words(standard), **rest}
            yield f"standard ({'main' if standard is main else name} {kind})", value

    def _dataset(self, dataset: Dataset) -> Outline:
        # Numbered keys are compared at their variables.
        values = read_whole(self._reader, dataset, without=(n.DOMAIN_KEYS, n.LEAF))
        values |= self._file(dataset) | self._loose(dataset.element)
        if (listed_keys := dataset.element.get(n.DOMAIN_KEYS)) is not None:
            values["keys"] = listed_keys
        keys = ("dataset", dataset.location), ("dataset OID", identifier(dataset.element))
        order = "variable order", [variable.name for variable in dataset.in_order]
        children = list(map(self._variable, dataset.variables))
        return Outline(dataset.location, keys, values, children, order)

    def _file(self, dataset: Dataset) -> Parts:
        """ArchiveLocationID leads to the dataset's file. A leaf that it does not is shown apart."""
        oid = dataset.element.get(n.ARCHIVE_LOCATION)
        found: Parts = {}
        if oid is not None:
            found["file"] = self._reader.attribute(n.ARCHIVE_LOCATION, oid, ())
        for leaf in dataset.element.iterchildren(n.LEAF):
            if leaf is not self._define.find(n.LEAF, oid):
                _add(found, {"unlinked file": self._reader.element(leaf)})
        return found

    def _variable(self, variable: Variable) -> Outline:
        values = read_whole(self._reader, variable)
        if values.get("value list") == {}:  # Its items are compared one by one.
            del values["value list"]
        if isinstance(clauses := values.get("where"), list):
            clauses.sort(key=in_words)
        if (key := variable.ref.get("KeySequence")) is not None:
            values["key"] = key
        for value_list in self._define.value_lists(variable.item):
            values |= self._loose(value_list)
        where = frozenset(
            frozenset(
                (check.variable, check.comparator, frozenset(check.values)) for check in clause
            )
            for clause in variable.clauses
        )
        keys = (
            (where, variable.name),
            where or variable.name,
            identifier(variable.item),
            variable.name,
        )
        return Outline(variable.location, keys, values, list(map(self._variable, variable.values)))

    def _loose(self, holder: Element) -> Parts:
        found: Parts = {}
        for ref in self._define.loose_refs(holder):
            name = f"undefined variable {ref.get('ItemOID')}"
            _add(found, {name: self._reader.element(ref, without=("ItemOID",))})
        return found

    def _codelist(self, codelist: Codelist) -> Outline:
        values = read_whole(self._reader, codelist.element)
        for term in codelist.terms:
            own = read_whole(self._reader, term, without=("CodedValue",))
            own["kind"] = "enumerated" if term.tag == n.ENUMERATED_ITEM else "decoded"
            for name in ("OrderNumber", n.RANK_IN_10):
                if (number := term.get(name)) is not None:
                    _add(own, {n.local(name): number})
            _add(values, {place_of(term): own})
        is_numbered = all(term.get("OrderNumber") for term in codelist.terms)
        order = None if is_numbered else ("term order", codelist.values)
        return Outline(codelist.location, _codelist_keys(codelist), values, order=order)

    def _display(self, display: Element) -> Outline:
        values = read_whole(self._reader, display)
        keys = ("display", str(values.get("name"))), ("display OID", identifier(display))
        results = [
            self._result(result, number)
            for number, result in enumerate(display.iterchildren(*_RESULTS))
        ]
        return Outline(self._define.location(display), keys, values, results)

    def _result(self, result: Element, number: int) -> Outline:
        values = read_whole(self._reader, result)
        keys = str(values), str(values.get("description")), identifier(result), number
        return Outline(self._define.location(result), keys, values)

    def _unused(self) -> Iterator[Outline]:
        """Definitions that were not reached from a dataset, a codelist, a result or the study."""
        define = self._define
        reached = self._reader.reached | {variable.item for variable in define.items}
        for element in define.metadata.iterchildren(*_DEFINITIONS):
            if element not in reached:
                values = read_whole(self._reader, element)
                refs = [self._reader.element(ref) for ref in element.iterchildren(n.ITEM_REF)]
                if (items := one_or_many(refs)) is not None:
                    values["items"] = items
                kind = n.tag_of(element)
                by_content, by_oid = (kind, str(values)), (kind, identifier(element))
                keys = (by_content, by_oid), by_content, by_oid
                yield Outline(define.location(element), keys, values)


def _codelist_keys(codelist: Codelist) -> tuple[Hashable, ...]:
    users = frozenset((user.dataset.location, user.column) for user in codelist.users)
    values, name, oid = frozenset(codelist.values), codelist.name, codelist.oid
    return (
        (name, users, values, oid),
        (name, users, values),
        (name, users),
        (name, values),
        (users, values),
        ("name", name),
        users or ("OID", oid),
        ("OID", oid),
    )


def _add(values: Parts, more: Parts) -> None:
    """A second value of the same name joins the first, so that neither hides the other."""
    for name, value in more.items():
        values[name] = [*as_list(values[name]), value] if name in values else value
